//! Numbers above a table that are no draws: a count, or a header of seeds or of column numbers.

use super::head::{HeadCell, Row};
use super::number::{self, is_bare_integer};
use crate::words::{counted, quoted};
use crate::{Error, Result};

/// Values with no whole one among them, after which a whole one is not taken for a draw.
const TELLING_VALUES: usize = 400;

/// A line that gives the number of the values below it, or the number of their rows.
#[derive(Clone, Debug)]
pub(super) struct Count {
    line: u64,
    /// One, or the lengths of a matrix.
    numbers: Vec<u64>,
    /// Values that are read of each row.
    pub(super) width: u64,
}

/// The count in `row`, if it is one. The rows `below` have `width` cells.
pub(super) fn count(row: &Row, below: &[Row], width: usize) -> Option<Count> {
    let cells = row.entries.iter().filter(|cell| !cell.text.is_empty());
    let number = |cell: &HeadCell| str::from_utf8(cell.text).ok()?.parse::<u64>().ok();
    let numbers: Vec<u64> = cells.take(4).map(number).collect::<Option<_>>()?;
    let is_full_row = row.entries.len() == width && width > 1;
    if !(1..=3).contains(&numbers.len()) || is_full_row {
        return None;
    }
    let values = || {
        below
            .iter()
            .flat_map(|row| &row.entries)
            .filter(|c| c.number.is_some())
    };
    let (total, found) = (product(&numbers), values().count());
    let sizes = values().filter_map(|cell| cell.number).map(f64::abs);
    let largest = sizes.filter(|size| size.is_finite()).fold(0.0, f64::max);
    let is_telling = match values().any(|cell| is_bare_integer(cell.text)) {
        true => total >= 256 && total as f64 > 4.0 * largest && found >= 48,
        false => found >= TELLING_VALUES || (total as f64 > 2.0 * largest && found >= 8),
    };
    (is_telling && total > 1).then_some(Count {
        line: row.line,
        numbers,
        width: 1,
    })
}

fn product(numbers: &[u64]) -> u64 {
    numbers.iter().fold(1, |all, &n| all.saturating_mul(n))
}

impl Count {
    /// What to say if the reading stops before the count is borne out.
    pub(super) fn warning(&self) -> String {
        let total = counted(product(&self.numbers), "value");
        format!(
            "took line {} for a count of {total}, but did not read that far",
            self.line
        )
    }

    pub(super) fn is_reached(&self, found: u64) -> bool {
        found >= product(&self.numbers)
    }

    /// Refuses the count if the values that were `found` so far belie it.
    pub(super) fn check(&self, found: u64, is_end: bool) -> Result<()> {
        let total = product(&self.numbers);
        let allowed = [total, self.numbers[0].saturating_mul(self.width)];
        if allowed
            .iter()
            .any(|&n| n == found || (n > found && !is_end))
        {
            return Ok(());
        }
        let more = if is_end { "" } else { "at least " };
        let cure = match (self.numbers.len(), self.width) {
            (1, 1) => "if it is a draw, give --column all; if not, add --skip 1 to that",
            _ => "if it is something else, put # in front of it",
        };
        Err(Error::Line {
            line: self.line,
            problem: format!(
                "this looks like a count of {}, but {more}{found} follow; {cure}",
                counted(total, "value")
            ),
        })
    }
}

/// Refuses to pass over a line above the numbers that has a run of draws in it.
pub(super) fn check_title(text: &[u8], line: u64) -> Result<()> {
    let words = text.split(|byte| b" \t,;|:=()[]{}\"".contains(byte));
    if words.clone().any(number::is_ellipsis)
        && words.clone().filter(|w| number::is_fraction(w)).count() > 2
    {
        let problem = number::SHORTENED.into();
        return Err(Error::Line { line, problem });
    }
    let mut run = 0;
    for word in words.filter(|word| !word.is_empty()) {
        run = if number::is_fraction(word) {
            run + 1
        } else {
            0
        };
        if run == 3 {
            let problem = format!(
                "{} is no row like those below it, but has numbers; if they are no draws, \
                 put # in front of the line",
                quoted(text)
            );
            return Err(Error::Line { line, problem });
        }
    }
    Ok(())
}

/// Whether the first row names the columns by numbers, as pandas does, or by their seeds.
pub(super) fn is_numbered_header(rows: &[Row]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let is_fraction = |entry: &HeadCell| entry.number.is_some() && !is_bare_integer(entry.text);
    let has_fractions = below.iter().flat_map(|row| &row.entries).any(is_fraction);
    let is_zero = |entry: &HeadCell| entry.text == b"0";
    let used = first
        .entries
        .iter()
        .rposition(|entry| !entry.text.is_empty());
    match &first.entries[..used.map_or(0, |last| last + 1)] {
        _ if below.is_empty() => false,
        [] => false,
        // Beside other cells, it is the index of a row whose value is missing.
        [only] => {
            let is_lone = below[0].entries[1..]
                .iter()
                .all(|entry| entry.text.is_empty());
            is_zero(only)
                && is_lone
                && has_fractions
                && !below.iter().any(|row| is_zero(&row.entries[0]))
        }
        [corner, only] if corner.number.is_none() => {
            is_zero(only) && (corner.text.is_empty() || below[0].entries[0].number.is_some())
        }
        all if is_numbered(all) => has_fractions || all.len() > 3 || all[0].text.is_empty(),
        all => are_seeds(all, below),
    }
}

fn without_corner<'a, 'b>(entries: &'a [HeadCell<'b>]) -> &'a [HeadCell<'b>] {
    let corner = entries.first().is_some_and(|entry| entry.number.is_none());
    &entries[usize::from(corner)..]
}

/// Whether the cells count up by one, after a corner that is no number.
pub(super) fn is_numbered(entries: &[HeadCell]) -> bool {
    let entries = without_corner(entries);
    entries.len() > 1
        && entries.iter().all(|entry| is_bare_integer(entry.text))
        && (entries.windows(2)).all(|w| w[0].number.map(|n| n + 1.0) == w[1].number)
}

/// Whether the cells are distinct whole numbers, which under one row of draws in 10,000 would be.
fn are_seeds(entries: &[HeadCell], below: &[Row]) -> bool {
    let seeds = without_corner(entries);
    let mut distinct = Vec::from_iter(seeds.iter().map(|entry| entry.text));
    distinct.sort_unstable();
    distinct.dedup();
    let is_as_wide = below[0].entries.len().abs_diff(entries.len()) <= 1;
    if distinct.len() < seeds.len() || !distinct.into_iter().all(is_bare_integer) || !is_as_wide {
        return false;
    }
    let chance = |at: usize| {
        let cells = below.iter().filter_map(|row| row.entries.get(at));
        let whole = cells.filter(|cell| is_bare_integer(cell.text)).count();
        (whole + 1) as f64 / (below.len() + 1) as f64
    };
    let chances = Vec::from_iter((entries.len() - seeds.len()..entries.len()).map(chance));
    let seldom = chances.iter().filter(|&&chance| chance < 1.0).count();
    seldom > 1 && chances.iter().product::<f64>() < 1e-4
}
