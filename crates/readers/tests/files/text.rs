use std::io::{self, Cursor, Read};

use readers::{Matrix, Reader, Source};

use crate::{assert_refused, draws, options, read, source};

const VALUES: [f64; 4] = [0.25, -1.5, 1e-5, 3.125];

#[test]
fn every_writer_gives_the_same_values() {
    #[rustfmt::skip]
    let cases = [
        ("# draws\n2.50e-01\n-1.50e+00\n1.00e-05\n3.125e+00\n", "1 comment line"),
        (",0\n0,0.25\n1,-1.5\n2,1e-05\n3,3.125\n", "index in column 1; header on line 1"),
        ("0\n0.25\n-1.5\n1e-05\n3.125\n", "column 1 \"0\""),
        ("0,0.25\n1,-1.5\n2,1e-05\n3,3.125", "index in column 1"),
        (",x\n7,0.25\n2,-1.5\n9,1e-05\n3,3.125", "index in column 1"),
        ("1.0e+00 0.25\n2.0e+00 -1.5\n3.0e+00 1e-05\n4.0e+00 3.125", "index in column 1"),
        ("\"\",\"x\"\n\"1\",0.25\n\"2\",-1.5\n\"3\",1e-05\n\"4\",3.125\n", "column 2 \"x\""),
        ("\"\";\"x\"\n\"1\";0,25\n\"2\";-1,5\n\"3\";1e-05\n\"4\";3,125\n", "semicolons, decimal commas"),
        ("\"x\"\n\"1\" 0.25\n\"2\" -1.5\n\"3\" 1e-05\n\"4\" 3.125\n", "column 2 \"x\""),
        ("0.25 -1.5 1e-05\n3.125\n", "3 columns read row by row"),
        ("[1]  0.25000 -1.50000  0.00001\n[4]  3.12500\n", "5 decimals; index in column 1"),
        ("   2.5000000e-01\n  -1.5000000e+00\n   1.0000000e-05\n   3.1250000e+00\n", "8 significant"),
        ("0.25,-1.5,1e-05,3.125,", "commas"),
        (" 0.25000000D+00-0.15000000D+01\n 0.10000000D-040.31250000D+01\n", "2 columns"),
        (".2500-1.500\n.00001 +3.125\n", "2 columns"),
        ("\u{feff}0,25\r\n-1,5\r\n1E-05\r\n3,125\r\n", "decimal commas, one column"),
        ("Wert, normal\r0,25\r\u{2212}1,5\r1E-05\r3,125", "header on line 1"),
        ("sep=;\nRun 7 of 9\n\nid;x;\n;(mm);\n1;0,25;\n2;-1,5;\n3;1E-5;\n4;3,125;\n;;\n", "header on line 4"),
        ("x,note\n\"0,25\",\"a, \"\"b\"\"\"\n\"-1,5\",\"c\nd\"\n\"1e-5\",e\n\"3,125\",f\n", "words in column 2"),
        ("1000 normal draws\n0.25\n\n-1.5\n# halfway\n1e-5\n3.125\n\n\n", "1 empty line among the values, from line 3"),
        ("x\r\r\n0.25\r\r\n-1.5\r\r\n1e-5\r\r\n3.125\r\r\n", "header on line 1"),
    ];
    for (text, words) in cases {
        let (values, said) = read(text, "");
        assert_eq!(values, VALUES, "{text}: {said}");
        assert!(said.contains(words), "{text}: {said}");
    }
}

#[test]
fn utf16_is_read_in_both_orders_with_or_without_its_mark() {
    let values = draws(900);
    let rows = values
        .iter()
        .map(|x| format!("\u{1f3b2}\t{x}\r\n").replace('.', ","));
    let table = format!("name\tmy x\r\n{}", String::from_iter(rows));
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = Vec::from_iter(format!("{mark}{table}").encode_utf16().flat_map(order));
            let (found, said) = read(bytes, "");
            assert_eq!(found, values);
            assert!(
                said.contains("UTF-16") && said.contains("\"my x\""),
                "{said}"
            );
        }
    }
}

#[test]
fn odd_spellings_keep_their_value() {
    let text =
        "0.10000000-119\n-0.5+100\n-.1235\nInf\n-Infinity\n1.#INF00\nnan\n-nan(ind)\n-1.#IND\n";
    let (values, _) = read(text, "");
    let infinity = f64::INFINITY;
    assert_eq!(
        values[..6],
        [1e-120, -5e99, -0.1235, infinity, -infinity, infinity]
    );
    assert_eq!(values[6..].iter().filter(|x| x.is_nan()).count(), 3);
}

#[test]
fn two_columns_of_integers_are_not_decimal_commas() {
    assert_eq!(
        read("1,17\n2,5\n3,40\n4,11\n5,8\n", "").0,
        [17.0, 5.0, 40.0, 11.0, 8.0]
    );
    assert_eq!(
        read("a,b\n4,17\n2,5\n3,40\n", "column=b").0,
        [17.0, 5.0, 40.0]
    );
    assert_eq!(read("4,17\n2,5\n3,40\n", "").0, [4.17, 2.5, 3.4]);
}

#[test]
fn an_unreadable_cell_gives_its_line_and_text_wherever_it_is() {
    for bad in [
        "NA",
        "#NUM!",
        "******",
        "######",
        "1.2.3",
        "0.12x",
        "about 0.123456",
    ] {
        for (count, line) in [(40, 1), (40, 2), (40, 20), (40, 40), (6000, 5900)] {
            let mut cells = Vec::from_iter(draws(count).iter().map(f64::to_string));
            cells[line - 1] = bad.into();
            let word = bad.split(' ').next().unwrap();
            assert_refused(
                source(cells.join("\n")),
                "",
                &format!("line {line}: \"{word}"),
            );
            let rows = cells
                .iter()
                .enumerate()
                .map(|(i, x)| format!("{i},{x}\r\n"));
            let table = format!(",x\r\n{}", String::from_iter(rows));
            assert_refused(
                source(table),
                "",
                &format!("line {}: \"{bad}\" in column 2", line + 1),
            );
        }
    }
}

#[test]
fn a_row_that_breaks_the_pattern_is_an_error() {
    #[rustfmt::skip]
    let cases = [
        (",x\n0,0.5\n1,\n2,0.7\n3,0.1\n", "line 3: the cell in column 2 is empty"),
        ("i,x\n0,\n1,0.5\n2,0.7\n3,0.1\n", "line 2: the cell in column 2 is empty"),
        ("x\n０．５\n0.7\n0.1\n", "line 2"),
        ("x\n0.5\n\"\"\n0.7\n0.1\n", "line 3: the cell in column 1 is empty"),
        ("0.1,0.2,0.3\n0.4,0.5,\n0.7,0.8,0.9\n", "line 2: the cell in column 3 is empty"),
        (",x\n0,0.5\n1\n2,0.7\n3,0.1\n", "line 3: the row has 1 cell"),
        ("0.5\n0.6\n0.7 0.8\n0.9\n0.1\n", "line 3: \"0.8\" in column 2 stands where"),
        ("0.5\n0.6\n0,7\n0.9\n0.1\n", "line 3: \"0,7\""),
        ("0,5\n0,6\n1.234,5\n0,9\n0,1\n0,2\n0,3\n0,4\n0,5\n", "line 3: \"1.234,5\""),
        ("i,x\n1,0.5\n2,0.6\n3,0.7\n4,0.1\nTotal,1.9\n", "line 6: \"Total\""),
        ("i,x\n1,\n2,\n3,\n", "no values beside them"),
        ("hello\nworld\n", "line 2: \"world\""),
        ("# nothing\n", "no numbers"),
        ("", "empty"),
    ];
    for (text, cause) in cases {
        assert_refused(source(text), "", cause);
    }
}

#[test]
fn unlike_columns_must_be_chosen() {
    let table = "a,B,a\n0.1,0.2,0.3\n0.4,0.5,0.6\n";
    assert_refused(source(table), "", "1 \"a\", 2 \"B\", 3 \"a\"; choose one");
    assert_refused(source(table), "column=a", "several columns have that name");
    assert_refused(source(table), "column=4", "there is no column \"4\"");
    assert_refused(source(table), "variable=a", "--column chooses");
    assert_eq!(read(table, "column=b").0, [0.2, 0.5]);
    assert_eq!(read(table, "column=3").0, [0.3, 0.6]);
    assert_eq!(read(table, "column=all").0.len(), 6);
    assert_eq!(read("0,1\n0.1,0.2\n0.4,0.5\n", "column=1").0, [0.2, 0.5]);
    assert_eq!(read("# a b\n0.1 0.2\n0.4 0.5\n", "column=b").0, [0.2, 0.5]);

    let timed = (0..)
        .zip(draws(50))
        .map(|(i, x)| format!("{} {x}\n", f64::from(i) / 8.0));
    assert_refused(source(String::from_iter(timed)), "", "several columns");
}

#[test]
fn a_vector_may_be_one_huge_line() {
    let values = draws(250_000);
    for separator in [" ", ","] {
        let line = Vec::from_iter(values.iter().map(f64::to_string)).join(separator);
        assert!(line.len() > 4 << 20);
        assert!(read(&line, "").0 == values);
        let numbered = source(format!("0{separator}{line}\n1{separator}{line}\n"));
        let matrix = Matrix::read(numbered, &options("")).unwrap();
        assert_eq!((matrix.rows(), matrix.columns()), (2, values.len()));
    }
}

#[test]
fn cells_of_every_length_keep_their_lines_counted() {
    let (mut table, mut values) = ("note,x\r\n".to_owned(), Vec::new());
    for length in 1..300 {
        let (note, zeros) = ("a,".repeat(length), "0".repeat(length));
        table += &format!("\"{note}\",{length}.5{zeros}\r\n");
        values.push(length as f64 + 0.5);
    }
    assert_eq!(read(&table, "").0, values);
    assert_refused(source(table + "a,b"), "", "line 301: ");
}

#[test]
fn values_are_given_before_a_slow_pipe_has_more() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    let text = String::from_iter(draws(520).iter().map(|x| format!("{x}\n")));
    let pipe = Source::new(Cursor::new(text).chain(Stalled));
    let mut reader = Reader::open(pipe, &options("")).unwrap();
    assert_eq!(reader.read(&mut [0.0; 512]).unwrap(), 512);
}

#[test]
fn hexadecimal_floats_are_exact() {
    let text = "0x1.8p-2\n-0X1P+3\n0x0.0p+0\n0x0.0000000000001p-1022\n0x1.fffffffffffffp1023\n";
    assert_eq!(read(text, "").0, [0.375, -8.0, 0.0, 5e-324, f64::MAX]);
    assert_eq!(crate::storage(text, ""), None);
    for bad in ["0xdeadbeef", "0x1.00000000000001p0"] {
        assert_refused(source(format!("{text}{bad}")), "", "line 6");
    }
}

#[test]
fn a_count_above_the_values_must_be_right() {
    let lines = String::from_iter(draws(600).iter().map(|x| format!("{x}\n")));
    for count in ["600", "200 3"] {
        assert_eq!(read(format!("{count}\n{lines}"), "").0, draws(600));
    }
    let mut reader = Reader::open(source(format!("99999\n{lines}")), &options("")).unwrap();
    reader.read(&mut [0.0; 500]).unwrap();
    assert!(reader.warnings()[0].contains("took line 1 for a count of 99999"));
    for (text, cause) in [
        (
            format!("600 {}", lines.replace('\n', " ")),
            "value 1, \"600\", looks like a count",
        ),
        (
            format!("[600, {}]", lines.replace('\n', ", ")),
            "value 1, \"600\", looks like a count",
        ),
        (format!("0.0\n1.0\n600\n{lines}"), "also --skip 3"),
        (
            format!("{lines}600\n"),
            "the last value, 600, is the number",
        ),
    ] {
        assert_refused(source(&text), "", cause);
        assert!(read(text, "column=all").0.contains(&600.0));
    }
    for count in [42, 601] {
        let text = format!("{count}\n{lines}");
        assert_refused(source(&text), "", "line 1: this looks like a count");
        assert_eq!(read(text, "column=all").0[0], f64::from(count));
    }
}

#[test]
fn many_lines_that_could_be_one_number_or_two_are_refused() {
    let text = String::from_iter((0..300).map(|i| format!("{},{}\n", i * i % 7, 1 + i % 9)));
    assert_refused(source(&text), "", "--decimal comma");
    assert_eq!(read(&text, "decimal=comma").0[..2], [0.1, 1.2]);
    assert_eq!(read(&text, "decimal=point").0[..4], [0.0, 1.0, 1.0, 2.0]);
}

#[test]
fn no_draw_is_passed_over_as_a_word_or_a_title() {
    let rows = |row: fn(f64) -> String| String::from_iter(draws(60).into_iter().map(row));
    for (text, cause) in [
        (
            rows(|x| format!("7 [{x}, {x}, {x}] 0.5 0.5\n")),
            "is not a number, but has one",
        ),
        (
            rows(|x| format!("u={x} {x}\n")),
            "is not a number, but has one",
        ),
        (
            format!("x: 0.1 0.2 0.3\n{}", rows(|x| format!("{x} {x}\n"))),
            "line 1",
        ),
        (
            format!("[{}]", rows(|x| format!("{x:.8}+{x:.8}j {x:.8}+0.5j\n"))),
            "line",
        ),
        ("0.5 NA 0.25 0.75".into(), "\"NA\" in column 2"),
        ("0.5,,0.25,0.75".into(), "column 2 is empty"),
        ("0.5 0.125 oops 0.25".into(), "\"oops\""),
    ] {
        assert_refused(source(text), "", cause);
    }
    assert_eq!(
        read(
            rows(|x| format!("[12:00:01.{}] {x}\n", x.to_bits() % 999)),
            ""
        )
        .0,
        draws(60)
    );
}

#[test]
fn a_matrix_keeps_its_labels_apart_and_has_even_rows() {
    let table = "\"\",\"seed\",\"V1\",\"V2\"\n\"1\",65,0.1,0.2\n\"2\",1,0.3,0.4\n\"3\",9,0.5,0.6\n";
    let matrix = Matrix::read(source(table), &options("")).unwrap();
    assert_eq!(
        (matrix.rows(), matrix.columns(), matrix.get(2, 0)),
        (3, 2, 0.5)
    );
    assert_eq!(matrix.column_names(), ["V1", "V2"]);
    let (name, labels) = matrix.row_labels().unwrap();
    assert_eq!((name, labels.join(" ").as_str()), ("seed", "65 1 9"));

    let error = Matrix::read(source("0.1 0.2 0.3\n0.4 0.5 0.6\n0.7\n"), &options(""));
    assert!(
        error
            .unwrap_err()
            .to_string()
            .starts_with("line 3: the row has 1 value")
    );
}
