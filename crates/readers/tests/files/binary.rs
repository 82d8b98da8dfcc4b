use std::io::Write;

use flate2::write::GzEncoder;
use readers::{Matrix, Source};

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
fn raw_forms(values: &[f64]) -> [(&'static str, Vec<u8>, Vec<f64>); 4] {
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
fn forms_that_cannot_be_read_get_the_line_that_exports_them() {
    let mut hdf5 = fixture("scipy.mat");
    hdf5[125] = 2;
    assert_refused(source(hdf5), "", "v7.3 file, which is HDF5; export");
    assert_refused(source(b"X\n\0\0\0\x03\0\x04\x02\x02"), "", "writeBin");
    assert_refused(
        source([&b"PK\x05\x06"[..], &[0; 18]].concat()),
        "",
        "save it as CSV",
    );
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
fn fortran_records_lose_their_markers() {
    let sevenths = Vec::from_iter((1..=64).map(|i| f64::from(i) / 7.0));
    let mut bytes = fixture("records.bin");
    for words in ["", "format=f64", "format=fortran"] {
        assert_eq!(read(&bytes, words).0, sevenths);
    }
    *bytes.last_mut().unwrap() = 1;
    assert_refused(source(bytes), "", "record 2 has different lengths");

    for (name, contents, values) in raw_forms(&draws(3000)) {
        let order = if name.ends_with("be") {
            u32::to_be_bytes
        } else {
            u32::to_le_bytes
        };
        for length in [contents.len() / 3000, contents.len()] {
            let marker = order(length as u32);
            let records = contents
                .chunks(length)
                .flat_map(|r| [&marker, r, &marker].concat());
            assert!(
                read(Vec::from_iter(records), "").0 == values,
                "{name} {length}"
            );
        }
    }
}

#[test]
fn gzip_is_unpacked() {
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(b"x\n0.5\n-0.25\n").unwrap();
    assert_eq!(read(packed.finish().unwrap(), "").0, [0.5, -0.25]);
}

#[test]
fn a_stuck_value_whose_bytes_are_printable_is_read_as_stated() {
    let stuck = f64::from_le_bytes(*b"1234567?");
    let (values, _) = read(stuck.to_le_bytes().repeat(600), "format=f64");
    assert_eq!(values, [stuck; 600]);
}
