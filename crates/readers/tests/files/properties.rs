//! Round trips and fuzzing. For a longer hunt, set `PROPTEST_CASES` and `PROPTEST_RNG_SEED`.

use std::io::{self, Cursor, Read};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use readers::{Matrix, Source};

use crate::binary::ARRAYS;
use crate::{fixture, options, read_in_batches, source};

pub(crate) fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A pipe that delivers at most so many bytes at a time.
pub(crate) struct Trickle(pub(crate) Cursor<Vec<u8>>, pub(crate) u64);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1).read(out)
    }
}

/// Checks that nothing panics, and that the outcome does not depend on how the bytes arrive.
fn exercise(bytes: &[u8], words: &str, cut: u64) {
    let trickle = Source::new(Trickle(Cursor::new(bytes.to_vec()), cut));
    let [whole, in_pieces] = [(source(bytes), 1000), (trickle, 1)]
        .map(|(source, batch)| format!("{:?}", read_in_batches(source, words, batch)));
    assert_eq!(whole, in_pieces);
    if let Ok(mut matrix) = Matrix::read(source(bytes), &options(words))
        && matrix.group_by_seed().is_ok()
        && matrix.rows() > 0
    {
        matrix.get(matrix.rows() - 1, matrix.columns() - 1);
    }
}

#[rustfmt::skip]
const PIECES: [&str; 32] = [
    "0", "1", "2", "0.5", "-1.25", "e", "D+01", "-119", ",", ",", ";", "\t", " ", " ", "\n", "\n", "\n",
    "\r", "\"", "#", "x", "NA", "nan", "[1]", ".", "-", "\u{feff}", "\u{a0}", "\u{1a}", "seed",
    "# name: x\n# type: matrix\n", "# ndims: 2\n",
];

#[rustfmt::skip]
const BRACKETED: [&str; 28] = [
    "[", "]", "[", "]", "{", "}", "(", ")", ",", ", ", ";", ":", " ", "\n", "1", "2", "0.5", "null",
    "\"x\":", "\"y\":", "\"0\":", "\"seed\":", "\"", "\\", "array(", "dtype=", "[]", "Columns ",
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_written_table_comes_back(
        values in vec(-1e3..1e3f64, 60..200),
        width in 1..5usize,
        (separator, point) in select(&[(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", ","), (" ", "."), ("   ", ",")][..]),
        line_end in select(&["\n", "\r\n", "\r", " \n"][..]),
        [has_title, has_header, has_index, is_quoted, is_scientific] in any::<[bool; 5]>(),
        cut in 1..40u64,
    ) {
        let values = &values[..values.len() / width * width];
        let line = |index: String, cells: Vec<String>| {
            let cells = has_index.then_some(index).into_iter().chain(cells);
            let quoted = cells.map(|cell| if is_quoted { format!("\"{cell}\"") } else { cell });
            Vec::from_iter(quoted).join(separator) + line_end
        };
        let number = |x: &f64| if is_scientific { format!("{x:e}") } else { x.to_string() };
        let mut text = if has_title { format!("Run 7, made in 2006{line_end}{line_end}") } else { String::new() };
        if has_header {
            text += &line("i".into(), (0..width).map(|column| format!("x{column}")).collect());
        }
        for (row, values) in values.chunks(width).enumerate() {
            text += &line(row.to_string(), values.iter().map(|x| number(x).replace('.', point)).collect());
        }
        let pipe = Source::new(Trickle(Cursor::new(text.clone().into()), cut));
        let (found, said) = read_in_batches(pipe, "column=all", 7)?;
        prop_assert!(found == values, "{said}\n{text}");
        prop_assert_eq!(Matrix::read(source(&text), &options(""))?.columns(), width);
    }

    #[test]
    fn any_double_survives_text(values in vec(any::<u64>().prop_map(f64::from_bits), 1..20)) {
        let text = String::from_iter(values.iter().map(|x| format!("{x:.18e}\n")));
        for text in [text.replace('e', "D"), text.replace('.', ","), text] {
            let (found, _) = read_in_batches(source(text), "", 7)?;
            prop_assert_eq!(format!("{found:?}"), format!("{values:?}"));
        }
    }

    #[test]
    fn scraps_of_text_never_panic(
        texts in vec(vec(select(&PIECES[..]), 0..24), 4),
        start in select(&["", "0.5\n", "7,0.25\n", "0,5 -1,25\r\n"][..]),
        words in select(&["", "column=2", "column=all", "column=x"][..]),
        cut in 1..9u64,
    ) {
        for pieces in texts {
            // Rows on both sides bring the scraps into the fast path, unless the pipe trickles.
            let rows = |first| (first..first + 40).map(|i: u32| start.replace('7', &i.to_string()));
            let text = String::from_iter(rows(0).chain([pieces.concat()]).chain(rows(40)));
            exercise(text.as_bytes(), words, cut);
        }
    }

    #[test]
    fn scraps_in_brackets_never_panic(
        texts in vec(vec(select(&BRACKETED[..]), 0..16), 16),
        start in select(&["[", "[0.5, ", "[[1, 2], ", "{\"x\": ", "{\"seed\": 1, \"x\": [1, 2]}\n", "x =\n\n 1.0e+03 *\n"][..]),
        end in select(&["", "]", "}"][..]),
        words in select(&["", "column=2", "column=all", "column=x", "seeds=1"][..]),
    ) {
        for pieces in texts {
            exercise([start, &pieces.concat(), end].concat().as_bytes(), words, 3);
        }
    }

    #[test]
    fn damaged_files_never_panic(
        changes in vec((any::<Index>(), prop_oneof![any::<u8>(), 0..16u8, Just(255)]), 1..5),
        end in proptest::option::weighted(0.2, any::<Index>()),
        column in select(&["", "column=2"][..]),
        cut in 1..300u64,
    ) {
        let others = ["records.bin", "octave.txt", "plain.parquet", "zstd.parquet", "x.xz"].map(|name| (name, ""));
        for (name, words) in ARRAYS.map(|array| (array.0, array.1)).into_iter().chain(others) {
            let mut bytes = fixture(name);
            for (place, byte) in &changes {
                *place.get_mut(&mut bytes) = *byte;
            }
            bytes.truncate(end.map_or(usize::MAX, |end| end.index(bytes.len())));
            exercise(&bytes, &format!("{words} {column}"), cut);
        }
    }

    #[test]
    fn arbitrary_bytes_never_panic(
        bytes in vec(prop_oneof![any::<u8>(), Just(0), Just(4)], 0..200),
        words in select(&["", "format=f32", "format=fortran", "format=text"][..]),
    ) {
        exercise(&bytes, words, 3);
    }
}
