use readers::{Matrix, Source};

use crate::writers::{npy, zip};
use crate::{assert_refused, draws, fixture, fixture_path, options, read, source};

const BY_ROW: [f64; 6] = [0.25, -1.5, 3.0, 0.125, -2.0, 7.0];
const BY_COLUMN: [f64; 6] = [0.25, 0.125, -1.5, -2.0, 3.0, 7.0];

pub(crate) const ARRAYS: [(&str, &str, [f64; 6]); 7] = [
    ("rows.npy", "", BY_ROW),
    ("half.npy", "", BY_ROW),
    ("columns.npy", "", BY_COLUMN),
    ("stored.npz", "", BY_ROW),
    ("two.npz", "variable=x", BY_ROW),
    ("scipy.mat", "", BY_COLUMN),
    ("octave.mat", "", BY_COLUMN),
];

/// The raw forms of `values`, each with the values that it holds.
pub(crate) fn raw_forms(values: &[f64]) -> [(&'static str, Vec<u8>, Vec<f64>); 4] {
    let singles = || values.iter().map(|&x| x as f32);
    let rounded = Vec::from_iter(singles().map(f64::from));
    [
        (
            "f64",
            values.iter().flat_map(|x| x.to_le_bytes()).collect(),
            values.to_vec(),
        ),
        (
            "f64be",
            values.iter().flat_map(|x| x.to_be_bytes()).collect(),
            values.to_vec(),
        ),
        (
            "f32",
            singles().flat_map(f32::to_le_bytes).collect(),
            rounded.clone(),
        ),
        (
            "f32be",
            singles().flat_map(f32::to_be_bytes).collect(),
            rounded,
        ),
    ]
}

#[test]
fn an_array_is_a_stream_a_column_or_a_matrix() {
    for (name, words, stored) in ARRAYS {
        assert_eq!(read(fixture(name), words).0, stored, "{name}");
        assert_eq!(
            read(fixture(name), &format!("{words} column=2")).0,
            [-1.5, -2.0]
        );
        assert_refused(
            source(fixture(name)),
            &format!("{words} column=4"),
            "3 columns",
        );

        let file = Source::open(fixture_path(name)).unwrap();
        let matrix = Matrix::read(file, &options(words)).unwrap();
        assert_eq!((matrix.rows(), matrix.columns()), (2, 3), "{name}");
        assert_eq!([0, 1, 2, 3, 4, 5].map(|i| matrix.get(i / 3, i % 3)), BY_ROW);
    }
}

#[test]
fn variables_are_chosen_by_name() {
    assert_eq!(
        read(fixture("two.npz"), "variable=y").0,
        [-2.0, -1.0, 0.0, 1.0]
    );
    assert_eq!(read(fixture("scipy.mat"), "variable=n").0, [3.0]);
    for (name, words, cause) in [
        ("two.npz", "", "\"x\" (2 x 3), \"y\" (4 values); choose one"),
        ("two.npz", "variable=q", "there is no variable \"q\""),
        ("scipy.mat", "variable=z", "\"z\" (complex)"),
        ("scipy.mat", "variable=s", "a struct"),
        ("rows.npy", "variable=x", "no variables"),
        ("rows.npy", "format=f64", "this is npy, not f64"),
        ("v4.mat", "", "save('draws.mat', 'x', '-v7')"),
    ] {
        assert_refused(source(fixture(name)), words, cause);
    }
}

#[test]
fn a_cut_or_altered_array_is_an_error() {
    for (name, words, _) in [ARRAYS[0], ARRAYS[4], ARRAYS[5]] {
        let bytes = fixture(name);
        let cut = source(&bytes[..bytes.len() - 9]);
        assert_refused(cut, words, "cut");
    }
    assert_refused(
        source(fixture("rows.npy").repeat(2)),
        "",
        "more data follows",
    );
    let mut altered = fixture("stored.npz");
    let value = altered
        .windows(8)
        .position(|bytes| bytes == 0.25f64.to_le_bytes());
    altered[value.unwrap()] ^= 1;
    assert_refused(source(altered), "", "checksum");
}

#[test]
fn raw_values_are_read_as_stated_and_refused_as_anything_else() {
    let laws: [fn(f64) -> f64; 6] = [
        |x| x,
        |x| 100.0 + x,
        |x| (x * 100.0).round() / 100.0,
        |x| f64::from(x as f32),
        |x| (x.abs() * 4194304.0).floor() / 16777216.0,
        |x| 1e-9 * x.exp(),
    ];
    for law in laws {
        let forms = raw_forms(&Vec::from_iter(draws(300).into_iter().map(law)));
        for (name, bytes, values) in &forms {
            assert_eq!(read(bytes, &format!("format={name}")).0, *values);
            assert_refused(
                source(bytes),
                "format=text",
                &format!("give --format {name}"),
            );
            for (other, ..) in forms.iter().filter(|other| other.0 != *name) {
                assert_refused(
                    source(bytes),
                    &format!("format={other}"),
                    &format!("they fit {name}:"),
                );
            }
        }
    }
    assert_refused(
        source("0.5\n".repeat(300)),
        "format=f64",
        "give --format text",
    );
}

/// A faulty sampler must reach the battery, and not be turned away as bad input.
#[test]
fn strange_doubles_are_still_doubles() {
    let mut inputs =
        Vec::from([0.0, 0.1, 0.5, 1.0, 1.0 / 3.0, f64::INFINITY].map(|x| vec![x; 600]));
    inputs.extend(draws(200).into_iter().map(|x| vec![x; 600]));
    inputs.push(
        draws(600)
            .iter()
            .map(|x| (x.abs() / 4.0).powi(1000))
            .collect(),
    );
    inputs.push(draws(600).iter().map(|x| x.round()).collect());
    for start in [0xfeff, 0xfffe, 0xbf_bbef, 0x08_8b1f, 8, 4000] {
        let first = f64::from_bits(0x3fe0_0000_0000_0000 | start);
        inputs.push([vec![first], draws(600)].concat());
    }
    for values in inputs {
        for words in ["", "format=f64"] {
            assert_eq!(read(&raw_forms(&values)[0].1, words).0, values);
        }
    }
}

#[test]
fn a_cut_last_value_is_a_warning() {
    let (values, said) = read(&raw_forms(&draws(300))[0].1[..2395], "");
    assert_eq!(values, draws(299));
    assert!(said.contains("3 of its 8 bytes"), "{said}");
}

#[test]
fn a_stuck_value_whose_bytes_are_printable_is_read_as_stated() {
    let stuck = f64::from_le_bytes(*b"1234567?");
    let (values, _) = read(stuck.to_le_bytes().repeat(600), "format=f64");
    assert_eq!(values, [stuck; 600]);
}

#[test]
fn what_stands_in_front_of_raw_values_is_no_draw() {
    let doubles = &raw_forms(&draws(600))[0].1;
    let counted = [&600u32.to_le_bytes()[..], doubles].concat();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &counted).unwrap();
    let found = crate::read_in_batches(Source::open(&file).unwrap(), "", 7).unwrap();
    assert_eq!(found.0, draws(600));

    let halves = draws(2000)
        .into_iter()
        .map(|x| (((x as f32).to_bits() >> 16) as u16).to_le_bytes());
    let indexed = (1..600u32).flat_map(|i| [i.to_le_bytes(), (i as f32).sin().to_le_bytes()]);
    for (bytes, cause) in [
        (halves.flatten().collect(), "floats of 16 bits"),
        (counted, "a header that is not known"),
        (
            [b"DRAWS v2", &doubles[..]].concat(),
            "a header that begins \"DRAW\"",
        ),
        (
            [&42u64.to_le_bytes()[..], doubles].concat(),
            "value 1 looks like an integer",
        ),
        (
            indexed.flatten().collect(),
            "integers and floats take turns",
        ),
        (
            (0..600u64)
                .flat_map(|i| (i * i % 17).to_le_bytes())
                .collect(),
            "look like integers",
        ),
    ] {
        assert_refused(source(bytes), "", cause);
    }
}

#[test]
fn integers_beyond_doubles_are_not_rounded_silently() {
    let integers = [(1i64 << 53) + 1, 1 << 60, -(1 << 53) - 1, 7];
    let array = npy("=i8", "4,", &integers.map(i64::to_ne_bytes).concat());
    let column = integers.map(|n| format!("{n}\n")).concat() + &"1e300\n".repeat(99);
    for bytes in [array, column.into(), format!("{integers:?}").into()] {
        let said = read(bytes, "").1;
        assert!(said.contains("rounded 2 integers beyond 2^53"), "{said}");
    }
}

#[test]
fn a_zip_may_hold_arrays_or_one_file() {
    let array = fixture("rows.npy");
    let by_finder = zip(&[("x.npy", &array), ("__MACOSX/._x.npy", b"\0\x05")]);
    assert_eq!(read(by_finder, "").0, BY_ROW);
    assert_eq!(read(zip(&[("x.csv", b"x\n0.5\n")]), "").0, [0.5]);
    let two = zip(&[("a.csv", b"0.5\n"), ("b.csv", b"0.5\n")]);
    assert_refused(source(two), "", "several files: \"a.csv\", \"b.csv\"");
}

#[test]
fn a_large_struct_is_a_rival_and_an_appended_variable_wins() {
    assert_refused(source(fixture("struct.mat")), "", "\"s\" (a struct");
    assert_eq!(read(fixture("struct.mat"), "variable=t").0.len(), 300);
    let mat = fixture("octave.mat");
    let (values, said) = read([&mat[..], &mat[128..]].concat(), "");
    assert_eq!(values, BY_COLUMN);
    assert!(said.contains("as it was last saved"), "{said}");
}
