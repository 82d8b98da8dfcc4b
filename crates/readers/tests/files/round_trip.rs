//! Known values, saved in a random form, come back exactly and in their order, or are refused.

use std::io::Cursor;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use readers::Source;

use crate::properties::{Trickle, config};
use crate::read_in_batches;
use crate::writers::{PACKERS, Records, npy, workbook, zip};

/// How the draws are laid out, where a form has the choice.
#[derive(Clone, Debug)]
struct Draws {
    values: Vec<f64>,
    width: usize,
    spelling: usize,
    records: Records,
}

impl Draws {
    fn spell(&self, x: f64) -> String {
        let (sign, bits) = (if x.is_sign_negative() { "-" } else { "" }, x.to_bits());
        let exponent = (bits >> 52 & 0x7ff) as i64 - 1023;
        match self.spelling {
            0 => format!("{x:?}"),
            1 => format!("{x:.17e}"),
            2 if x.is_normal() => format!("{sign}0x1.{:013x}p{exponent:+}", bits << 12 >> 12),
            _ => x.to_string(),
        }
    }

    /// Each value within `cell`, in which `@` stands for it and `#` for its index.
    fn each(&self, cell: &str, separator: &str) -> String {
        let fill = |(i, &x): (usize, &f64)| {
            cell.replace('#', &i.to_string())
                .replace('@', &self.spell(x))
        };
        Vec::from_iter(self.values.iter().enumerate().map(fill)).join(separator)
    }

    fn joined(&self, row: impl Iterator<Item = f64>, separator: &str) -> String {
        Vec::from_iter(row.map(|x| self.spell(x))).join(separator)
    }

    fn rows(&self, separator: &str, between: &str) -> String {
        let rows = self.values.chunks(self.width);
        Vec::from_iter(rows.map(|row| self.joined(row.iter().copied(), separator))).join(between)
    }

    fn height(&self) -> usize {
        self.values.len() / self.width
    }

    /// The rows of a matrix that was filled column by column.
    fn matrix(&self, separator: &str, between: &str) -> String {
        let row = |at| {
            self.joined(
                self.values[at..].iter().copied().step_by(self.height()),
                separator,
            )
        };
        Vec::from_iter((0..self.height()).map(row)).join(between)
    }

    /// Fortran's records of `length` values, with an integer where `ints` has an `i`, in the
    /// order: a record of its own, the start of each record, before each value, the end of each.
    fn fortran(&self, length: usize, is_single: bool, ints: &[u8; 4]) -> Vec<u8> {
        let int = |place: usize, n: usize| match ints[place] {
            b'i' => self.records.ordered(&(n as u32).to_le_bytes()),
            _ => Vec::new(),
        };
        let real = |(at, &x): (usize, &f64)| match is_single {
            true => [
                int(2, at + 1),
                self.records.ordered(&(x as f32).to_le_bytes()),
            ]
            .concat(),
            false => [int(2, at + 1), self.records.ordered(&x.to_le_bytes())].concat(),
        };
        let record = |(at, row): (usize, &[f64])| {
            let count = if length > self.width { length } else { at + 1 };
            [
                int(1, count),
                row.iter().enumerate().flat_map(real).collect(),
                int(3, count),
            ]
            .concat()
        };
        let records = self.values.chunks(length).enumerate().map(record);
        self.records.write(&Vec::from_iter(
            [int(0, self.values.len())].into_iter().chain(records),
        ))
    }

    fn doubles(&self) -> Vec<u8> {
        self.values.iter().flat_map(|x| x.to_le_bytes()).collect()
    }
}

/// The forms that must be read, whatever the values.
fn promised(d: &Draws, which: Index) -> Vec<u8> {
    let (count, rows, width) = (d.values.len(), d.height(), d.width);
    let octave = "# Created by Octave\n# name: x\n# type: matrix\n";
    let texts = [
        d.each("@", "\n"),
        format!("{:#?}", d.values),
        format!("i,x\n{}", d.each("#,@", "\r\n")),
        format!("[{}]", d.each("@", ", ")),
        format!("({},)\n", d.each("@", ",\n  ")),
        format!("x = [{}];", d.each("np.float64(@)", ", ")),
        format!("Seed 7\n[ {}]\n", d.rows("  ", "\n ")),
        format!("array([[{}]], dtype=float64)", d.rows(", ", "],\n       [")),
        format!("[{}]\n", d.rows(",", "]\n[")),
        format!("[[{}]]", d.rows(" ", "] [")),
        format!("[{}]", d.each(r#"{"i": #, "x": @, "note": "a]"}"#, ", ")),
        d.each(r#"{"run": {"x": @, "ok": true}}"#, "\n"),
        format!(
            r#"{{"n": {count}, "x": [{}], "sd": 1.5}}"#,
            d.each("@", ",")
        ),
        format!(r#"{{"x":{{{}}}}}"#, d.each(r##""#":@"##, ",")),
        format!("[{}]", d.matrix(" ", "; ")),
        format!(
            "{octave}# rows: {rows}\n# columns: {width}\n {}\n",
            d.matrix(" ", "\n ")
        ),
        format!(
            "{octave}# ndims: 2\n {rows} {width}\n{}\n",
            d.each(" @", "\n")
        ),
        format!("x =\n\n   {}\n", d.matrix("   ", "\n   ")),
    ];
    let array = npy("<f8", &format!("{rows}, {width}"), &d.doubles());
    let mut forms = Vec::from(texts.map(String::into_bytes));
    forms.extend([zip(&[("x.npy", &array)]), array]);
    if cfg!(feature = "xlsx") {
        forms.push(workbook(&[(
            "a",
            &d.each("<row><c><v>#</v></c><c><v>@</v></c></row>", ""),
        )]));
    }
    #[cfg(feature = "parquet")]
    forms.push(crate::parquet::write(
        "optional double x;",
        &[&d.values],
        rows,
    ));
    forms.swap_remove(which.index(forms.len()))
}

/// The forms that must be read if the values are like draws of a continuous law.
fn told_by_the_values(d: &Draws, which: Index) -> Vec<u8> {
    let count = d.values.len();
    let mut forms = vec![
        d.doubles(),
        d.rows(" ", "\n").into(),
        format!("{count}\n{}", d.each("@", "\n")).into(),
        format!("  {count}\n{}", d.each("@", "  ")).into(),
        format!("[{}]", d.each("(#, @)", ", ")).into(),
    ];
    for is_single in [false, true] {
        for ints in [b"----", b"i---", b"-i--", b"---i", b"ii--", b"--i-"] {
            let lengths = [1, d.width, count].into_iter();
            let lengths = lengths.filter(|&length| ints[2] == b'-' || length == count);
            forms.extend(lengths.map(|length| d.fortran(length, is_single, ints)));
        }
    }
    forms.swap_remove(which.index(forms.len()))
}

/// The forms that need not be read.
fn others(d: &Draws, which: Index) -> Vec<u8> {
    let texts = [
        format!("seed 1: [{}]\n", d.rows(", ", "]\nseed 2: [")),
        format!("x = [{}]\n", d.rows(", ", "]\nx = [")),
        format!("({},)\n[{}]", d.values.len(), d.each("@", " ")),
        format!("range: [0, 1]\n[{}]", d.each("@", ", ")),
        format!("[{}]", d.each("@", " ").replace('.', ",")),
        format!("[{}]", d.each("@", ", ").replace('.', ",")),
        format!("[{}", d.each("@", ", ")),
        format!("{}]", d.each("@", ", ")),
        format!("<{}>", d.each("@", " ")),
        format!("x={}", d.each("@", ",")),
        format!("{{{}}}", d.rows(", ", "},\n{")),
        format!("draws: {}", d.each("@", " ")),
        d.each("x[#] = @", "\n"),
        d.each("- @", "\n"),
        d.each("<x>@</x>", "\n"),
        d.each("[1] @", "\n"),
        format!("i,x\n{}", d.each("#,\"[@]\"", "\n")),
    ];
    let mut forms = Vec::from(texts.map(String::into_bytes));
    forms.extend(
        [&b"ARROW1\0\0"[..], b"PAR1", b"MYDATA01"].map(|mark| [mark, &d.doubles()].concat()),
    );
    forms.swap_remove(which.index(forms.len()))
}

/// Singles, so that every form holds them exactly. The first kind is like a continuous law.
fn draws() -> impl Strategy<Value = (Draws, bool)> {
    let records =
        any::<[bool; 3]>().prop_map(|[has_long_markers, is_big_endian, is_split]| Records {
            has_long_markers,
            is_big_endian,
            is_split,
        });
    let values = vec(-4.0..4.0f32, 300..1500);
    (values, 0..8, 2..9usize, 0..4usize, records).prop_map(
        |(values, kind, width, spelling, records)| {
            let mut values = Vec::from_iter(values.into_iter().map(f64::from));
            values.truncate(values.len() / width * width);
            let last = values.len() - 1;
            match kind {
                0 => values[0] = f64::NAN,
                1 => values[last] = f64::NEG_INFINITY,
                2 => values.iter_mut().for_each(|x| *x = (*x * 8.0).round()),
                3 => values
                    .iter_mut()
                    .for_each(|x| *x = (*x * 2.0).round() / 2.0),
                _ => {}
            }
            (
                Draws {
                    values,
                    width,
                    spelling,
                    records,
                },
                kind > 3,
            )
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4 * config().cases, max_shrink_iters: 0, ..config() })]

    #[test]
    fn saved_values_come_back_or_are_refused(
        (draws, is_continuous) in draws().no_shrink(),
        group in 0..3,
        which: Index,
        pack in proptest::option::weighted(0.2, select(PACKERS)),
        split: Index,
        cut in select(&[7, 1000, u64::MAX][..]),
    ) {
        let (saved, must_be_read) = match group {
            0 => (promised(&draws, which), true),
            1 => (told_by_the_values(&draws, which), is_continuous),
            _ => (others(&draws, which), false),
        };
        let shown = saved[..160].escape_ascii().to_string();
        let (front, back) = saved.split_at(split.index(saved.len()));
        let bytes = pack.map_or(saved.clone(), |pack| [pack(front), vec![0; 8], pack(back)].concat());
        match read_in_batches(Source::new(Trickle(Cursor::new(bytes), cut)), "", 100) {
            Ok((found, said)) => {
                let is_same = format!("{found:?}") == format!("{:?}", draws.values);
                prop_assert!(is_same, "misread as {said}: {shown}");
            }
            Err(error) => prop_assert!(!must_be_read, "{error}: {shown}"),
        }
    }
}
