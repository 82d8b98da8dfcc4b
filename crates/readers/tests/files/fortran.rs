use readers::Source;

use crate::binary::raw_forms;
use crate::writers::Records;
use crate::{assert_refused, draws, fixture, options, read, source};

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

fn doubles(values: &[f64]) -> Vec<u8> {
    raw_forms(values)[0].1.clone()
}

#[test]
fn the_start_of_a_huge_record_is_enough() {
    let start = [&800_000_000u32.to_le_bytes()[..], &doubles(&draws(5000))].concat();
    for words in ["", "format=fortran"] {
        let mut reader = readers::Reader::open(source(&start), &options(words)).unwrap();
        let mut first = [0.0; 1000];
        assert_eq!(reader.read(&mut first).unwrap(), 1000);
        assert_eq!(first[..], draws(1000));
        assert_refused(source(&start), words, "record 1 is cut short");
    }
}

#[test]
fn reals_that_may_be_no_draws_are_refused() {
    let file = |records: &[Vec<u8>]| -> Source { source(Records::default().write(records)) };
    let settings = [doubles(&[0.0, 1.0]), doubles(&draws(400))];
    assert_refused(file(&settings), "", "--skip 2");

    let timed = (1..)
        .zip(draws(400))
        .map(|(i, x)| doubles(&[f64::from(i) / 7.0, x]));
    let timed = Vec::from_iter(timed);
    assert_refused(file(&timed), "", "not alike");
    assert_eq!(
        read(Records::default().write(&timed), "column=2").0,
        draws(400)
    );

    let integers = Vec::from_iter((0..400u32).flat_map(|i| (i * i % 11).to_le_bytes()));
    assert_refused(file(&[integers]), "", "records of integers");
    let singles = raw_forms(&draws(5000))[2].1.clone();
    assert_refused(
        file(&[doubles(&draws(5000)), singles.clone()]),
        "",
        "record 2 is not of the type",
    );
    let seeded = (1u32..)
        .zip(singles.chunks(4))
        .map(|(i, x)| [&(i.wrapping_mul(0x9e37_79b9) >> 1).to_le_bytes(), x].concat());
    assert_refused(file(&Vec::from_iter(seeded)), "", "mixed types");
    let count = 5000u64.to_le_bytes().to_vec();
    let long = doubles(&draws(5000));
    assert_refused(
        file(&[[&long[..], &count].concat()]),
        "",
        "ends in an integer",
    );
    assert_refused(file(&[long, count]), "", "record 2 holds integers");
}

#[test]
fn zeros_of_both_signs_are_no_records() {
    let signs = draws(40_000);
    for signs in signs.chunks(400) {
        let zeros = Vec::from_iter(signs.iter().map(|x| 0.0_f64.copysign((1e4 * x).sin())));
        for (name, bytes, _) in raw_forms(&zeros) {
            assert_eq!(read(bytes, &format!("format={name}")).0, zeros, "{name}");
        }
    }
    let record = [&128u32.to_le_bytes()[..], &[0; 128], &128u32.to_le_bytes()].concat();
    assert_eq!(read(record.repeat(50), "format=f64").0, [0.0; 800]);
}
