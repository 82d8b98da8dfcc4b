//! Endless and oversized inputs are refused.

use std::io::{self, Cursor, Read};

use readers::{Matrix, Source};

use crate::writers::{gzip, npy};
use crate::{assert_refused, fixture, options, source};

fn endless(start: impl Into<Vec<u8>>, byte: u8) -> Source {
    Source::new(Cursor::new(start.into()).chain(io::repeat(byte)))
}

fn npy_header(shape: &str) -> Vec<u8> {
    npy("<f8", shape, &[])
}

#[test]
fn endless_text_without_values_ends_in_an_error() {
    for byte in *b"x7 \"#" {
        assert_refused(endless("", byte), "", "limit of 4 MiB");
    }
    let start = "0.5\n".repeat(100);
    for byte in *b"x7 \"" {
        assert_refused(endless(&*start, byte), "", "line 101");
    }
    let comments = format!("# {}\n", "-".repeat(60_000)).repeat(1200);
    assert_refused(source(start + &comments), "", "limit of 64 MiB");
}

#[test]
fn a_header_is_not_believed() {
    assert_refused(
        endless(*b"\x93NUMPY\x02\x00\xff\xff\xff\xff", b' '),
        "",
        "limit of 64 KiB",
    );
    assert_refused(
        source(npy_header("4294967296, 4294967296")),
        "column=7",
        "cut short",
    );
    assert_refused(source(npy_header("-1,")), "", "damaged");
    let error = Matrix::read(endless(npy_header("65536, 65536"), 0), &options(""));
    assert!(
        error
            .unwrap_err()
            .to_string()
            .contains("limit of 2^26 values")
    );

    let mat = fixture("octave.mat");
    let first_length = u32::from_le_bytes(mat[132..136].try_into().unwrap()) as usize;
    let many = [&mat[..128], &mat[128..136 + first_length].repeat(10_001)].concat();
    assert_refused(source(many), "", "limit of 10000 variables");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}0.5{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(crate::read(nested(64), "").0, [0.5]);
    assert_refused(source(nested(65)), "", "limit of 64 nested brackets");
    assert_refused(endless("", b'['), "", "limit of 64 nested brackets");
    let cells = "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n".repeat(70);
    assert_refused(source(cells), "", "limit of 64");

    let packed = |layers| (0..layers).fold(b"0.5\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(crate::read(packed(4), "").0, [0.5]);
    assert_refused(source(packed(5)), "", "limit of 4 layers");
}

#[test]
fn endless_brackets_and_padding_end_in_an_error() {
    assert_refused(endless("[0.5, ", b'7'), "", "limit of 64 KiB");
    assert_refused(
        endless(format!("[{}", "0.5, ".repeat(9999)), b' '),
        "",
        "limit of 64 MiB",
    );
    assert_refused(endless(gzip(b"0.5\n"), 0), "", "padding is over the limit");
    assert_refused(source(gzip(b"").repeat(10_002)), "", "10000 empty members");
    let fields = String::from_iter((0..70_000).map(|i| format!("\"x{i}\": 1, ")));
    assert_refused(source(format!("{{{fields}}}")), "", "limit of 65536 fields");
}

#[test]
fn little_may_be_unpacked_from_next_to_nothing() {
    let zeros = gzip(&gzip(&[0; 1 << 20]).repeat(80));
    let bomb = [gzip(&gzip(&fixture("octave.mat"))), zeros].concat();
    assert_refused(source(bomb), "", "64 MiB and 200 times its size");
}
