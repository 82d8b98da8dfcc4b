//! Endless and oversized inputs are refused.

use std::io::{self, Cursor, Read};

use readers::{Matrix, Source};

use crate::{assert_refused, fixture, options, source};

fn endless(start: impl Into<Vec<u8>>, byte: u8) -> Source {
    Source::new(Cursor::new(start.into()).chain(io::repeat(byte)))
}

fn npy_header(shape: &str) -> Vec<u8> {
    let text = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &[text.len() as u8, 0][..],
        text.as_bytes(),
    ]
    .concat()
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
