//! Where the numbers of a table start, and what its columns hold.

use std::collections::BTreeMap;

use super::dialect::End;
use super::head::{Head, HeadCell, Row};
use super::number::{self, is_bare_integer};
use crate::words::{counted, list, quoted, size};
use crate::{Error, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColumnContent {
    Numbers,
    /// Row numbers or seeds, also as R prints them: `[1]`.
    Index,
    Words,
    Empty,
}

#[derive(Debug)]
pub(super) struct TableLayout<'a> {
    pub(super) head: &'a Head<'a>,
    /// The rows of data. There is at least one.
    pub(super) rows: &'a [Row<'a>],
    pub(super) kinds: Vec<ColumnContent>,
    /// Rows with a name for each column, the likeliest first; others hold units or groups.
    pub(super) headers: Vec<Vec<String>>,
    header_line: Option<u64>,
}

impl<'a> TableLayout<'a> {
    pub(super) fn find(head: &'a Head<'a>) -> Result<TableLayout<'a>> {
        let numeric: Vec<&Row> = head.rows.iter().filter(|row| row.has_number()).collect();
        if numeric.is_empty() {
            return Err(no_numbers(head));
        }
        // Titles hold numbers too, so only the lower rows have a say.
        let sample = &numeric[numeric.len() / 3..];
        let width = usual_width(sample);
        let kinds: Vec<ColumnContent> = (0..width).map(|column| kind(sample, column)).collect();
        let start = first_data_row(head, &kinds).ok_or_else(|| no_numbers(head))?;
        let mut layout = TableLayout {
            head,
            rows: &head.rows[start..],
            kinds,
            headers: Vec::new(),
            header_line: None,
        };
        if head.is_wide && head.rows.len() == start + 1 && is_numbered(&layout.rows[0].entries) {
            let limit = size(limits::TEXT_HEAD as u64);
            return Err(Error::Limit(format!(
                "the header is over the limit of {limit}"
            )));
        }
        layout.find_headers(&head.rows[..start]);
        layout.find_indices();
        Ok(layout)
    }

    fn find_headers(&mut self, above: &[Row]) {
        let mut found: Vec<(u64, Vec<String>)> = (above.iter().rev().take(3))
            .map_while(|row| {
                let cells = row.entries.iter().map(|entry| entry.text).collect();
                Some((row.line, self.names(cells, self.head.text_of(row))?))
            })
            .collect();
        let is_unit = |name: &String| name.starts_with(['(', '[']) || name.is_empty();
        found.sort_by_key(|(_, names)| names.iter().all(is_unit));
        self.header_line = found.first().map(|(line, _)| *line);
        self.headers = found.into_iter().map(|(_, names)| names).collect();

        // NumPy's savetxt writes its header as a comment.
        if let (None, Some((comment, _))) = (self.header_line, self.rows[0].comment) {
            let (mut cells, mut rest) = (Vec::new(), comment);
            loop {
                let cell = self.head.dialect.cell(rest);
                cells.push(cell.text);
                rest = &rest[cell.length..];
                if cell.end != End::TextCell || cells.len() > self.kinds.len() {
                    break;
                }
            }
            if cells.len() == self.kinds.len() && !comment.iter().any(|b| b":=".contains(b)) {
                self.headers.extend(self.names(cells, comment));
            }
        }
    }

    /// The cells of a line as a name for each column, if they are as many.
    fn names<'b>(&self, mut cells: Vec<&'b [u8]>, line: &'b [u8]) -> Option<Vec<String>> {
        let width = self.kinds.len();
        let used = self
            .kinds
            .iter()
            .rposition(|&kind| kind != ColumnContent::Empty)?
            + 1;
        let is_label = |entry: &HeadCell| entry.number.is_none() || is_bare_integer(entry.text);
        let has_labels = || self.rows.iter().all(|row| is_label(&row.entries[0]));
        let has_gap = cells[0].is_empty();
        if width == 1 && cells.len() > 1 {
            cells = vec![line];
        } else if cells.len() + 1 == used && !has_gap && has_labels() {
            // R's write.table has no name above the row names. A vector that R prints has no names.
            if matches!(self.rows[0].entries[0].text, [b'[', .., b'0'..=b'9', b']']) {
                return None;
            }
            cells.insert(0, b"");
        }
        let is_spare = |cell: &&[u8]| cell.is_empty() || self.head.is_wide;
        if cells.len() < used || !cells.iter().skip(width).all(is_spare) {
            return None;
        }
        cells.resize(width, b"");
        let name = |cell: &&[u8]| String::from_utf8_lossy(cell).replace("\"\"", "\"");
        Some(cells.iter().map(name).collect())
    }

    fn find_indices(&mut self) {
        let columns = 0..self.kinds.len();
        let numeric: Vec<usize> = columns
            .filter(|&c| self.kinds[c] == ColumnContent::Numbers)
            .collect();
        let has_fractions = numeric.iter().any(|&column| !self.is_whole(column));
        let mut others = numeric.len() - 1;
        let has_neighbour = self.kinds.len() > 1;
        for &column in &numeric {
            let name = self.name(column).map(str::to_lowercase);
            let is_nameless = name.as_deref() == Some("");
            let is_seed = matches!(name.as_deref(), Some("seed" | "seeds"));
            let values: Vec<f64> = self.values(column).collect();
            let counts_up = values.len() >= if column == 0 { 2 } else { 4 }
                && values
                    .windows(2)
                    .all(|w| w[1] == w[0] + 1.0 || (has_fractions && w[1] > w[0]));
            let leads = column == 0
                && has_neighbour
                && (is_nameless || counts_up || self.has_lone_integer());
            if self.is_whole(column) && (leads || (others > 0 && (is_seed || counts_up))) {
                self.kinds[column] = ColumnContent::Index;
                others = others.saturating_sub(1);
            }
        }
    }

    /// Whether the one row that fits in the head begins with its only whole number.
    fn has_lone_integer(&self) -> bool {
        let is_integer = |entry: &HeadCell| is_bare_integer(entry.text);
        let entries = &self.rows[0].entries;
        self.head.is_wide && self.rows.len() == 1 && entries.iter().rposition(is_integer) == Some(0)
    }

    /// The finite numbers of a column.
    pub(super) fn values(&self, column: usize) -> impl Iterator<Item = f64> {
        let numbers = self
            .rows
            .iter()
            .filter_map(move |row| row.entries.get(column)?.number);
        numbers.filter(|number| number.is_finite())
    }

    pub(super) fn is_whole(&self, column: usize) -> bool {
        self.values(column).all(|value| value.fract() == 0.0)
    }

    pub(super) fn name(&self, column: usize) -> Option<&str> {
        Some(self.headers.first()?.get(column)?.as_str())
    }

    /// A column's number and name.
    pub(super) fn label(&self, column: usize) -> String {
        match self.name(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("{} {}", column + 1, quoted(name)),
            None => (column + 1).to_string(),
        }
    }

    /// What stands above the first number.
    pub(super) fn words(&self) -> Vec<String> {
        let (above, rest) = self
            .head
            .rows
            .split_at(self.head.rows.len() - self.rows.len());
        let titles = above
            .iter()
            .filter(|row| Some(row.line) != self.header_line);
        let title = |row: &Row| format!("line {} {}", row.line, quoted(self.head.text_of(row)));
        let comments = above.iter().chain(&rest[..1]).filter_map(|row| row.comment);
        let comments: u64 = comments.map(|(_, count)| count).sum();
        let comments = (comments > 0).then(|| counted(comments, "comment line"));
        let skipped = list(comments.into_iter().chain(titles.map(title)));
        let header = self
            .header_line
            .map(|line| format!("header on line {line}"));
        let skipped = (!skipped.is_empty()).then(|| format!("skipped {skipped}"));
        header.into_iter().chain(skipped).collect()
    }
}

fn no_numbers(head: &Head) -> Error {
    let place = match head.is_all {
        true => "the text".to_owned(),
        false => format!(
            "the top of the text (titles have a limit of {} and 16384 lines)",
            size(limits::TEXT_HEAD as u64)
        ),
    };
    match head.rows.get(1).or(head.rows.first()) {
        Some(row) => Error::Line {
            line: row.line,
            problem: format!(
                "{} is not a row of numbers, and there is none in {place}",
                quoted(head.text_of(row))
            ),
        },
        None => Error::Form(format!("there are no numbers in {place}")),
    }
}

fn usual_width(rows: &[&Row]) -> usize {
    let mut counts = BTreeMap::new();
    for row in rows {
        *counts.entry(row.entries.len()).or_insert(0) += 1;
    }
    let usual = counts.into_iter().max_by_key(|&(_, count)| count);
    usual.map_or(1, |(width, _)| width)
}

fn kind(rows: &[&Row], column: usize) -> ColumnContent {
    let entries = || {
        let entries = rows.iter().filter_map(|row| row.entries.get(column));
        entries.filter(|entry| !entry.text.is_empty())
    };
    let numeric = entries().filter(|entry| entry.is_numeric()).count();
    let is_marker = |entry: &HeadCell| matches!(entry.text, [b'[', b'0'..=b'9', .., b']']);
    match entries().count() {
        0 => ColumnContent::Empty,
        all if column == 0 && 2 * entries().filter(|e| is_marker(e)).count() > all => {
            ColumnContent::Index
        }
        all if 4 * numeric >= all && entries().any(|entry| entry.number.is_some()) => {
            ColumnContent::Numbers
        }
        _ => ColumnContent::Words,
    }
}

/// The first row of numbers, or of what was meant as numbers: a spoiled row is no title.
fn first_data_row(head: &Head, kinds: &[ColumnContent]) -> Option<usize> {
    let numeric = |row: &'_ Row| {
        let entries = row.entries.iter().zip(kinds);
        let wanted = entries.filter(|(_, kind)| **kind == ColumnContent::Numbers);
        wanted
            .map(|(entry, _)| entry.is_numeric())
            .collect::<Vec<_>>()
    };
    let is_data = |row: &Row| {
        let cells = numeric(row);
        let mut beyond = row.entries.iter().skip(kinds.len());
        let is_title = row.entries.len() < kinds.len() && !row.entries[0].is_numeric();
        !cells.is_empty()
            && cells.iter().all(|&is_numeric| is_numeric)
            && beyond.all(|entry| entry.is_numeric() || entry.text.is_empty())
            && (!is_title || row.entries[0].text.starts_with(b"["))
    };
    let mut start = head.rows.iter().position(is_data)?;
    while let Some(above) = start.checked_sub(1).map(|index| &head.rows[index]) {
        let cells = numeric(above);
        let numbers = cells.iter().filter(|&&is_numeric| is_numeric).count();
        let is_spoiled = match kinds.len() {
            1 => number::is_spoiled(head.text_of(above)),
            width => above.entries.len() == width && 2 * numbers >= cells.len(),
        };
        // pandas writes NaN in a lone column as "".
        if !is_spoiled && above.entries.iter().any(|entry| !entry.text.is_empty()) {
            break;
        }
        start -= 1;
    }
    Some(start + usize::from(is_numbered_header(&head.rows[start..])))
}

/// Whether the first row numbers the columns, as pandas does when they have no names.
fn is_numbered_header(rows: &[Row]) -> bool {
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
        [only] => {
            is_zero(only) && has_fractions && !below.iter().any(|row| is_zero(&row.entries[0]))
        }
        [corner, only] if corner.number.is_none() => {
            is_zero(only) && (corner.text.is_empty() || below[0].entries[0].number.is_some())
        }
        all => is_numbered(all) && (has_fractions || all.len() > 3 || all[0].text.is_empty()),
    }
}

/// Whether the cells count up by one, after a corner that is no number.
fn is_numbered(entries: &[HeadCell]) -> bool {
    let corner = entries.first().is_some_and(|entry| entry.number.is_none());
    let entries = &entries[usize::from(corner)..];
    entries.len() > 1
        && entries.iter().all(|entry| is_bare_integer(entry.text))
        && (entries.windows(2)).all(|w| w[0].number.map(|n| n + 1.0) == w[1].number)
}
