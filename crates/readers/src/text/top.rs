//! Lines above a table that have numbers: titles, and headers of seeds or of column numbers.

use super::head::{HeadCell, Row};
use super::number::{self, is_bare_integer};
use crate::words::quoted;
use crate::{Error, Result};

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
