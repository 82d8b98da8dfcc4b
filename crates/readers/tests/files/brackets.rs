//! JSON and printed arrays.

use readers::Storage;

use crate::{assert_no_streams, assert_refused, draws, read, source, storage, streams};

const VALUES: [f64; 4] = [0.25, -1.5, 1e-5, 3.125];

#[test]
fn every_language_gives_the_same_values() {
    for text in [
        "[0.25, -1.5, 1e-05, 3.125]",
        "\u{feff}[\r\n    0.25,\r\n    -1.5,\r\n    1e-5,\r\n    3.125,\r\n]\r\n",
        "[ 2.500e-01 -1.500e+00\n  1.000e-05  3.125e+00]",
        "array([[ 0.25, -1.5 ],\n       [ 1.e-05, 3.125]], shape=(2, 2), dtype=float32)",
        "tensor([0.25, -1.5, 1e-5, 3.125], device='cuda:0', grad_fn=<MulBackward0>)",
        "array('d', [0.25, -1.5, 1e-05, 3.125])",
        "Float32[0.25, -1.5, 1.0f-5, 3.125]",
        "[0.25; -1.5; 1.0e-5; 3.125;;]",
        "single([0.25 1e-05;-1.5 3.125])",
        "[][]float64{[]float64{0.25, -1.5}, []float64{1e-05, 3.125}}",
        "# from R\nx <- c(0.25, -1.5, 1e-05, 3.125)",
        "Run { seed: 7, x: [0.25, -1.5, 1.0E-5, 3.125] }",
        r#"["0.25", "-1.5", "1e-5", "3.125"]"#,
        r#"{"0": 0.25, "1": -1.5, "2": 1e-5, "3": 3.125}"#,
        r#"[["a", 0.25], ["b", -1.5], ["c", 1e-5], ["d", 3.125]]"#,
        r#"{"columns": ["x"], "index": [0, 1, 2, 3], "data": [[0.25], [-1.5], [1e-5], [3.125]]}"#,
    ] {
        assert_eq!(read(text, "").0, VALUES, "{text}");
    }
    let (values, _) = read("[NaN, -Infinity, +Inf, \"NaN\"]", "");
    assert_eq!(format!("{values:?}"), "[NaN, -inf, inf, NaN]");
    assert_eq!(
        storage("[1.5, -0.125, 2.375]", ""),
        Some(Storage::Decimals(3))
    );
}

#[test]
fn a_column_is_a_field_or_a_place_in_the_rows() {
    for (text, words) in [
        (
            r#"[{"t": 0.5, "\u00b5": 0.25}, {"µ": -1.5, "t": 0.7}]"#,
            "column=µ",
        ),
        (
            r#"{"a": {"t": [0.5, 0.7], "x": [0.25, -1.5]}}"#,
            "column=a.x",
        ),
        (r#"{"a": {"t": [0.5, 0.7], "x": [0.25, -1.5]}}"#, "column=x"),
        (
            r#"{"0": {"0": 0.5, "1": 0.7}, "1": {"0": 0.25, "1": -1.5}}"#,
            "column=1",
        ),
        (
            r#"{"columns": ["t", "x"], "data": [[0.5, 0.25], [0.7, -1.5]]}"#,
            "column=x",
        ),
    ] {
        assert_refused(source(text), "", "several columns");
        assert_eq!(read(text, words).0, VALUES[..2], "{text}");
        assert_eq!(read(text, "column=all").0, [0.5, 0.25, 0.7, -1.5], "{text}");
    }
    assert_eq!(
        read("[[0.5, 0.25], [0.7, -1.5]]", "column=2").0,
        VALUES[..2]
    );
    assert_refused(source("[0.5, 0.25]"), "column=2", "there is no column");
}

#[test]
fn what_is_not_accounted_for_names_its_place() {
    #[rustfmt::skip]
    let cases = [
        ("[0.5, 0.25, ..., 0.75]", "line 1: \"...\" at byte 13 is not a number; the print was shortened"),
        ("[[0.5 0.25]\n ...\n [0.5 0.75]]", "print(x.tolist())"),
        ("[0.5,\n null]", "line 2: \"null\" at byte 2 is not a number; JSON has it for NaN"),
        ("[0.5, true]", "\"true\""),
        ("[0.5, (1+2j)]", "\"1+2j\""),
        ("[0.5, Fraction(1, 3)]", "\"Fraction\""),
        ("[0.5,, 0.25]", "\",\" at byte 6 is out of place"),
        ("[0.5, 0.25)", "\")\""),
        ("[0.5, 0.25", "cut short"),
        ("[0.5, 0.25]\ndone", "line 2: \"done\""),
        ("[0,5, 1,25]", "decimal commas"),
        ("[0.5, [0.25]]", "not nested as"),
        ("[3]\n[0.5, 0.25, 0.75]", "--column all"),
        ("[1 2;3 4;;;5 6;7 8]", "two dimensions"),
        ("[1 2;3]", "list 2 has 1"),
        ("{\"x\": 0.5}\n{\"y\": \"a\"}", "line 2: a record has no \"x\""),
        ("[{\"x\": 0.5}, null]", "where a record with \"x\" should"),
        ("{\"x\": 0.5, \"x\": 0.25}", "comes twice"),
    ];
    for (text, cause) in cases {
        assert_refused(source(text), "", cause);
    }
    let late = "{\"x\": 0.5}\n".repeat(2000) + "{\"x\": 0.5, \"y\": 0.25}";
    assert_refused(source(&late), "", "line 2001: the field \"y\"");
    assert_eq!(read(late, "column=x").0.len(), 2001);
}

#[test]
fn a_field_or_a_row_is_found_beyond_the_head() {
    let values = draws(250_000);
    let text = format!("{{\"x\": {values:?}, \"y\": {values:?}}}");
    assert_refused(source(&text), "", "1 \"x\", 2 \"y\"");
    assert!(read(&text, "column=y").0 == values);

    let row = format!("{values:?}").replace([',', '[', ']'], "");
    let file = tempfile::NamedTempFile::new().unwrap();
    let matrix = format!("[{row};{row}]");
    std::fs::write(&file, &matrix).unwrap();
    let found = crate::read_in_batches(readers::Source::open(&file).unwrap(), "", 999).unwrap();
    assert_eq!(found.0[..3], [values[0], values[0], values[1]]);
    assert_refused(source(matrix), "", "name a file");
}

#[test]
fn lists_are_the_rows_of_a_matrix() {
    for (text, labels) in [
        ("[0.25, -1.5]\n[1e-5, 3.125]", ""),
        ("[0.25 -1.5;1e-5 3.125]", ""),
        ("{7: [0.25, -1.5], 3: [1e-5, 3.125]}", "7 3"),
        (
            r#"{"seed": [7, 3], "x": [[0.25, -1.5], [1e-5, 3.125]]}"#,
            "7 3",
        ),
        (
            r#"[{"x": [0.25, -1.5], "seed": 7}, {"seed": 3, "x": [1e-5, 3.125]}]"#,
            "7 3",
        ),
        (
            r#"[{"seed": 7, "a": 0.25, "b": -1.5}, {"b": 3.125, "a": 1e-5, "seed": 3}]"#,
            "7 3",
        ),
    ] {
        let rows = Vec::from_iter(VALUES.chunks(2).map(Vec::from));
        assert_eq!(streams(text, "").unwrap(), (rows, labels.into()), "{text}");
    }
    assert_no_streams("[[0.5, 0.25], [0.75]]", "", "list 2 has 1");
    assert_no_streams(
        "[[[1, 5], [3, 2]], [[8, 6], [4, 0]]]",
        "",
        "three dimensions",
    );
}
