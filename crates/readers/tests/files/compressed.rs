use crate::writers::PACKERS;
use crate::{assert_refused, fixture, read, source};

const TEXT: &[u8] = b"0.5\n-0.25\n";

fn members() -> Vec<Vec<u8>> {
    let xz = cfg!(feature = "xz").then(|| fixture("x.xz"));
    PACKERS.iter().map(|pack| pack(TEXT)).chain(xz).collect()
}

#[test]
fn members_are_joined_and_padding_is_passed_over() {
    for member in members() {
        let bytes = [&member[..], &member, &[0; 5], &member, &[0; 512]].concat();
        assert_eq!(read(bytes, "").0, [0.5, -0.25].repeat(3));
    }
}

#[test]
fn a_cut_a_wrong_checksum_or_anything_after_the_end_is_an_error() {
    for member in members() {
        assert_refused(source(&member[..member.len() - 2]), "", "cut or damaged");
        let place = format!("ends at byte {}", member.len());
        assert_refused(source([&member[..], b"0.75\n"].concat()), "", &place);
        let mut altered = member.clone();
        altered[member.len() - 3] ^= 4;
        assert_refused(source(altered), "", "cut or damaged");
    }
}

#[cfg(feature = "zstd")]
#[test]
fn zstd_may_have_frames_to_skip_but_no_huge_window() {
    let skippable = b"\x50\x2a\x4d\x18\x04\0\0\0abcd";
    assert_eq!(
        read([&skippable[..], &PACKERS[1](TEXT)].concat(), "").0,
        [0.5, -0.25]
    );
    assert_refused(
        source(b"\x28\xb5\x2f\xfd\x00\xa8\x01\0\0"),
        "",
        "limit of 128 MiB",
    );
}

#[cfg(not(feature = "xz"))]
#[test]
fn a_form_that_is_left_out_names_its_feature() {
    assert_refused(source(fixture("x.xz")), "", "the feature \"xz\"");
}
