//! Forms that are not read are named, whatever follows their signature.

use crate::binary::raw_forms;
use crate::writers::{gzip, zip};
use crate::{assert_refused, draws, fixture, source};

#[test]
fn a_signature_is_never_taken_for_raw_values() {
    let after = |gap: usize, mark: &[u8]| [&vec![0; gap], mark].concat();
    let v4 = |words: [u32; 5], order: fn(u32) -> [u8; 4]| {
        [words.map(order).as_flattened(), b"x\0"].concat()
    };
    for (start, name) in [
        (after(0, b"\x89HDF\r\n\x1a\n"), "h5py"),
        (after(1024, b"\x89HDF\r\n\x1a\n"), "h5py"),
        (after(0, b"CDF\x02"), "NetCDF"),
        (after(0, b"ARROW1\0\0"), "read_feather"),
        (after(0, b"\x40\0\0\0\0\0\0\0{\"x\":{\"d"), "safetensors"),
        (after(0, b"X\n\0\0\0\x03\0\x04"), "readRDS"),
        (after(0, b"\x80\x04\x95\x10\x20\0\0\0\0\0\0"), "pickle"),
        (after(257, b"ustar\x0000"), "tar -xOf"),
        (v4([51, 1, 3, 0, 2], u32::to_le_bytes), "Matlab v4"),
        (v4([1000, 600, 1, 0, 2], u32::to_be_bytes), "Matlab v4"),
    ] {
        for (format, values, _) in raw_forms(&draws(600)) {
            let bytes = [&start[..], &values].concat();
            assert_refused(source(gzip(&bytes)), "", name);
            assert_refused(source(bytes), &format!("format={format}"), name);
        }
    }
    let mut hdf5 = fixture("scipy.mat");
    hdf5[125] = 2;
    assert_refused(source(hdf5), "", "v7.3 file, which is HDF5; export");
    assert_refused(source(zip(&[("x/data.pkl", b"\x80")])), "", "torch.load");
    assert_refused(
        source(zip(&[("content.xml", b"<a/>")])),
        "",
        "save it as .xlsx",
    );
}
