//! Where the reals are in Fortran's records, which say nothing of their types.
//!
//! An integer of the size of a count, an index or a usual seed is no likely real: as a single it
//! is under 1e-28. So bytes that are such an integer in each of the first records are no draws.

use super::records::Record;
use crate::binary::element::{Element, NumberClass, Order};
use crate::binary::raw::{self, is_small};
use crate::table::Profile;
use crate::words::counted;
use crate::{Error, Format, Options, Result};

/// Bytes of the longest record that is taken for counts or settings.
pub(super) const SHORT_RECORD: usize = 64;
/// Records from which it shows that the reals of a record are not alike.
const TELLING_RECORDS: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) element: Element,
    /// Records at the start that hold only integers or text.
    pub(super) preamble: u64,
    /// The lengths of those with integers, which may come again.
    pub(super) integer_lengths: Vec<u64>,
    /// Of the first record with reals.
    pub(super) usual_length: Option<u64>,
    /// Bytes of integers at the start and at the end of each record.
    lead: u64,
    pub(super) trail: u64,
    /// Bytes of the integer in front of each real.
    between: u64,
    /// Whether the first reals were all of like size, so that a tiny one is suspect.
    pub(super) are_plain: bool,
    /// Reals in each record, if one of them is chosen.
    pub(super) width: Option<u64>,
}

pub(super) fn is_integers(bytes: &[u8], order: Order) -> bool {
    let is_whole = bytes.len().is_multiple_of(4);
    is_whole && bytes.chunks(4).all(|word| is_small(word, order)) && !is_zero(bytes)
}

fn is_zero(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

impl Layout {
    /// Every byte is kept.
    pub(super) fn bytes(order: Order) -> Layout {
        let (kind, size) = (NumberClass::Unsigned, 1);
        Layout {
            element: Element { kind, size, order },
            preamble: u64::MAX,
            integer_lengths: Vec::new(),
            usual_length: None,
            lead: 0,
            trail: 0,
            between: 0,
            are_plain: false,
            width: None,
        }
    }

    pub(super) fn find(records: &[Record], order: Order, options: &Options) -> Result<Layout> {
        let (mut plain, records) = Layout::without_preamble(records, order);
        let stated = match options.format {
            Format::F32 | Format::F32Be => Some(4),
            Format::F64 | Format::F64Be => Some(8),
            _ => None,
        };
        // Singles come first: two of them look like a double. So do an integer and a single.
        let sizes = if stated == Some(4) { &[4][..] } else { &[4, 8] };
        let repeated = [4, 8].map(|between| (0, 0, between));
        let ends = (0..=8)
            .rev()
            .flat_map(|lead| [8, 4, 0].map(|trail| (4 * lead, trail, 0)));
        let places = Vec::from_iter(repeated.into_iter().chain(ends));
        let mut layouts = sizes.iter().flat_map(|&size| {
            let plain = &plain;
            places.iter().map(move |&(lead, trail, between)| Layout {
                element: Element::float(size, order),
                lead,
                trail,
                between,
                ..plain.clone()
            })
        });
        let found = layouts.find(|layout| layout.explains(&records));
        let words = || {
            records
                .iter()
                .flat_map(|record| record.bytes.chunks_exact(4))
        };
        let integers = words().filter(|word| is_integers(word, order)).count();
        let is_uneven = records.iter().any(|r| r.length.is_some_and(|n| n % 4 != 0));
        let mut layout = match (found, stated) {
            (Some(layout), _) => layout,
            (None, Some(size)) => {
                plain.element = Element::float(size, order);
                plain
            }
            (None, None) if is_uneven || 8 * integers > words().count() => return Err(mixed()),
            (None, None) => {
                return Err(Error::Form(
                    "these are Fortran records, but their type does not show; if they hold \
                     nothing but reals of one kind, give --format f64 or --format f32"
                        .into(),
                ));
            }
        };
        layout.check_reals(&records, options)?;
        Ok(layout)
    }

    /// A layout that knows only which records have no reals, and the records that have.
    fn without_preamble(records: &[Record], order: Order) -> (Layout, Vec<&Record>) {
        let is_short = |r: &&Record| r.bytes.len() <= SHORT_RECORD && is_integers(&r.bytes, order);
        let is_text = |record: &Record| {
            let is_letter = |byte: &u8| matches!(byte, b' '..=b'~');
            let is_title = record.bytes.len() > 8 || !record.bytes.len().is_multiple_of(4);
            is_title && record.bytes.len() <= 256 && record.bytes.iter().all(is_letter)
        };
        let preamble = records
            .iter()
            .take(8)
            .take_while(|r| is_short(r) || is_text(r));
        let preamble = Some(preamble.count()).filter(|&count| count < 8.min(records.len()));
        let (above, rest) = records.split_at(preamble.unwrap_or(0));
        let usual_length = rest.first().and_then(|record| record.length);
        let is_apart = |record: &&Record| is_short(record) && record.length != usual_length;
        let integers = above
            .iter()
            .filter(is_short)
            .chain(rest.iter().filter(is_apart));
        let mut integer_lengths = Vec::from_iter(integers.filter_map(|record| record.length));
        integer_lengths.sort_unstable();
        integer_lengths.dedup();
        let layout = Layout {
            preamble: above.len() as u64,
            integer_lengths,
            usual_length,
            ..Layout::bytes(order)
        };
        (
            layout,
            rest.iter().filter(|record| !is_apart(record)).collect(),
        )
    }

    /// Whether a record of this length can be so laid out.
    pub(super) fn suits(&self, length: u64) -> bool {
        let unit = self.between + self.element.size as u64;
        let reals = length.saturating_sub(self.lead + self.trail);
        reals > 0
            && reals.is_multiple_of(unit)
            && self.width.is_none_or(|width| reals / unit == width)
    }

    /// Whether the start of a later record is plainly of another type than the first reals.
    pub(super) fn is_belied_by(&self, bytes: &[u8]) -> bool {
        let Element { size, order, .. } = self.element;
        let [as_singles, as_doubles] =
            [4, 8].map(|size| raw::fits(bytes, Element::float(size, order)));
        let integers = bytes
            .chunks(4)
            .filter(|word| is_integers(word, order))
            .count();
        self.are_plain
            && self.lead + self.between == 0
            && ((size == 8 && as_singles)
                || (size == 4 && as_doubles && !as_singles)
                || 10 * integers > bytes.len())
    }

    /// Whether the bytes from `at` in a record are reals, and for how many of those `left` in the
    /// subrecord that holds.
    pub(super) fn run(&self, at: u64, left: u64, is_last: bool) -> (bool, u64) {
        let trail = if is_last { self.trail } else { 0 };
        let unit = self.between + self.element.size as u64;
        let (are_reals, run) = match self.between {
            _ if at < self.lead => (false, self.lead - at),
            _ if left <= trail => (false, left),
            0 => (true, left - trail),
            between if at % unit < between => (false, between - at % unit),
            _ => (true, unit - at % unit),
        };
        (are_reals, run.min(left))
    }

    /// The bytes of a record that are integers, and those that are reals.
    fn split(&self, record: &Record) -> [Vec<u8>; 2] {
        let mut parts = [Vec::new(), Vec::new()];
        let (mut at, length) = (0, record.length.unwrap_or(u64::MAX));
        while at < record.bytes.len() {
            let (are_reals, run) = self.run(at as u64, length - at as u64, true);
            let end = at + run.min((record.bytes.len() - at) as u64) as usize;
            parts[usize::from(are_reals)].extend(&record.bytes[at..end]);
            at = end;
        }
        let [integers, reals] = &mut parts;
        integers.truncate(integers.len() / 4 * 4);
        reals.truncate(reals.len() / self.element.size * self.element.size);
        parts
    }

    fn explains(&self, records: &[&Record]) -> bool {
        let (size, order) = (self.element.size, self.element.order);
        if !records
            .iter()
            .all(|r| r.length.is_none_or(|length| self.suits(length)))
        {
            return false;
        }
        let parts = Vec::from_iter(records.iter().map(|record| self.split(record)));
        let words = |part: usize| parts.iter().flat_map(move |parts| parts[part].chunks(4));
        let reals = Vec::from_iter(words(1).flatten().copied());
        if !words(0).all(|word| is_small(word, order)) || !raw::fits(&reals, self.element) {
            return false;
        }
        if self.between > 0 {
            let nonzero = words(0).filter(|word| !is_zero(word)).count();
            return 2 * nonzero > reals.len() / size;
        }
        // Zeros may as well be draws, unless they are half of an integer of 8 bytes.
        let is_used = |at: usize, length: usize| {
            parts
                .iter()
                .any(|[integers, _]| integers.get(at..at + length).is_some_and(|b| !is_zero(b)))
        };
        let (lead, trail) = (self.lead as usize, self.trail as usize);
        let are_wide = size == 8 || self.is_counted(records) || parts[0][1].len() == size;
        // Four bytes that are left over cannot be a double. They lie at the record's very ends.
        let spare = |length: usize| if size == 8 { length % 8 } else { 0 };
        let is_proven = |start: usize, length: usize| {
            let step = if are_wide && length.is_multiple_of(8) {
                8
            } else {
                4
            };
            (start..start + length)
                .step_by(step)
                .all(|at| is_used(at, step))
        };
        let is_tiny = size == 4 && words(1).any(|word| is_integers(word, order));
        let is_end_seen = records[0].length == Some(records[0].bytes.len() as u64);
        let has_trail = is_end_seen && is_proven(lead, trail - spare(trail));
        lead + trail == 0
            || (!is_tiny && is_proven(spare(lead), lead - spare(lead)) && (trail == 0 || has_trail))
    }

    /// Whether the first record begins with the number of its reals.
    fn is_counted(&self, records: &[&Record]) -> bool {
        let count = &records[0].bytes[..(self.lead as usize).min(8).min(records[0].bytes.len())];
        let bytes = self
            .element
            .order
            .unsigned(count)
            .saturating_mul(self.element.size as u64);
        self.lead > 0 && records[0].length == bytes.checked_add(self.lead + self.trail)
    }

    /// Refuses reals that may not all be draws, and sets the width if one of them is chosen.
    fn check_reals(&mut self, records: &[&Record], options: &Options) -> Result<()> {
        let reals = |record: &&Record| raw::decoded(&self.split(record)[1], self.element);
        let mut rows = Vec::from_iter(records.iter().map(reals));
        self.are_plain = rows.iter().flatten().take(256).all(|x| x.abs() > 1e-15);
        if self.lead > 0
            && self.element.size == 4
            && !self.is_counted(records)
            && rows
                .iter()
                .all(|row| row.first().is_some_and(|x| x.to_bits() == 0))
        {
            return Err(mixed());
        }
        // Bit 31 of a double is as random as those below it, but the sign of a seed is not.
        let low_words = || rows.iter().flatten().map(|x| x.to_bits() as i32);
        let odd = low_words().filter(|word| word % 2 != 0).count();
        if self.element.size == 8 && odd >= 32 && low_words().all(|word| word >= 0) {
            return Err(mixed());
        }
        // The halves of a double with few bits look like a zero and a single near 2.
        let is_upper_half = |x: &f64| *x == 0.0 || (0.25..16.0).contains(&x.abs());
        let is_beside_zero = self.between == 8
            || (self.lead + self.trail >= 8 && rows.iter().all(|row| row.len() == 1));
        if self.element.size == 4 && is_beside_zero && rows.iter().flatten().all(is_upper_half) {
            return Err(mixed());
        }
        if let ([first, second, ..], Format::Auto) = (&rows[..], options.format)
            && first.len() <= 8
            && second.len() >= 256
        {
            return Err(Error::Choice(format!(
                "Fortran record {} has {} and the next has many; give --format fortran, and \
                 --skip {} if the first are settings",
                self.preamble + 1,
                counted(first.len() as u64, "real"),
                first.len()
            )));
        }
        rows.truncate(rows.len().saturating_sub(1).max(1));
        let width = rows.first().map_or(0, Vec::len);
        if rows.len() < TELLING_RECORDS || width < 2 || rows.iter().any(|row| row.len() != width) {
            return Ok(());
        }
        let column = |at: usize| rows.iter().map(move |row| row[at]);
        let is_wild = |x: &f64| x.is_finite() && *x != 0.0 && !(1e-9..1e9).contains(&x.abs());
        let traits = |at| {
            let profile = Profile::from_iter(column(at));
            let wild = column(at).filter(is_wild).count();
            (profile.has_fractions, profile.falls, 2 * wild > rows.len())
        };
        match options.column.as_deref() {
            Some("all") => {}
            Some(_) => self.width = Some(width as u64),
            None if (1..width).any(|at| traits(at) != traits(0)) => {
                return Err(Error::Choice(format!(
                    "the {width} numbers of each Fortran record are not alike; choose one with \
                     --column NUMBER, or, if all are draws, give --column all"
                )));
            }
            None => {}
        }
        Ok(())
    }

    /// What is passed over.
    pub(super) fn words(&self) -> Option<String> {
        let parts = [
            (self.preamble > 0)
                .then(|| format!("{} at the start", counted(self.preamble, "record"))),
            (self.preamble == 0 && !self.integer_lengths.is_empty())
                .then(|| "the records of integers".to_owned()),
            (self.lead > 0).then(|| format!("{} bytes of integers that begin a record", self.lead)),
            (self.trail > 0).then(|| format!("{} bytes of integers that end a record", self.trail)),
            (self.between > 0).then(|| "the integer in front of each real".to_owned()),
        ];
        let parts = Vec::from_iter(parts.into_iter().flatten());
        (!parts.is_empty()).then(|| format!("skipped {}", parts.join(", ")))
    }
}

fn mixed() -> Error {
    Error::Form(
        "these are Fortran records of integers, or of mixed types that cannot be told apart; \
         write the draws alone, with: write(unit) dble(x)"
            .into(),
    )
}
