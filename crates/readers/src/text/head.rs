//! The first lines of a text, cut into cells in the dialect that suits them best.

use super::dialect::{Dialect, End, line_width};
use super::{encoding, number};

const MOST_ROWS: usize = 1 << 14;
const MOST_CELLS: usize = 1 << 20;
const ENOUGH_ROWS: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(super) struct HeadCell<'a> {
    pub(super) text: &'a [u8],
    pub(super) number: Option<f64>,
}

impl HeadCell<'_> {
    /// Whether this is a number, or stands where one should be.
    pub(super) fn is_numeric(&self) -> bool {
        self.number.is_some() || number::is_spoiled(self.text)
    }
}

/// A line that is neither empty nor a comment.
#[derive(Debug)]
pub(super) struct Row<'a> {
    pub(super) line: u64,
    pub(super) offset: usize,
    pub(super) entries: Vec<HeadCell<'a>>,
    /// The last of the comments just above, and their number.
    pub(super) comment: Option<(&'a [u8], u64)>,
}

impl Row<'_> {
    pub(super) fn has_number(&self) -> bool {
        self.entries.iter().any(|entry| entry.number.is_some())
    }
}

#[derive(Debug)]
pub(super) struct Head<'a> {
    bytes: &'a [u8],
    pub(super) dialect: Dialect,
    pub(super) rows: Vec<Row<'a>>,
    /// Whether there is no more text.
    pub(super) is_all: bool,
    /// Whether the rows are so long that the last one, which is cut, had to be kept.
    pub(super) is_wide: bool,
}

impl<'a> Head<'a> {
    pub(super) fn cut(bytes: &'a [u8], is_all: bool, first_line: u64) -> Head<'a> {
        let dialect = guess(bytes, is_all);
        let (mut rows, is_last_cut) = rows(bytes, is_all, dialect, first_line);
        let is_wide = is_last_cut && rows.iter().filter(|row| row.has_number()).count() <= 3;
        if is_last_cut && !is_wide {
            rows.pop();
        }
        Head {
            bytes,
            dialect,
            rows,
            is_all,
            is_wide,
        }
    }

    /// Whether more bytes would tell no more.
    pub(super) fn is_enough(&self) -> bool {
        self.is_all || self.rows.iter().filter(|row| row.has_number()).count() >= ENOUGH_ROWS
    }

    /// A row as it was written.
    pub(super) fn text_of(&self, row: &Row) -> &'a [u8] {
        let rest = &self.bytes[row.offset..];
        rest[..line_width(rest)].trim_ascii()
    }
}

/// The rows, and whether the last one goes on past them.
fn rows(bytes: &[u8], is_all: bool, dialect: Dialect, mut line: u64) -> (Vec<Row<'_>>, bool) {
    let mut at = encoding::mark_length(bytes);
    let (mut rows, mut cells) = (Vec::new(), 0);
    let mut comment: Option<(&[u8], u64)> = None;
    while at < bytes.len() && rows.len() < MOST_ROWS {
        if let Some(cell) = dialect.comment(&bytes[at..]) {
            comment = Some((cell.text, comment.map_or(1, |above| above.1 + 1)));
            at += cell.length;
            line += 1;
            continue;
        }
        let mut row = Row {
            line,
            offset: at,
            entries: Vec::new(),
            comment,
        };
        let mut is_blank = true;
        let is_cut = loop {
            let cell = dialect.cell(&bytes[at..]);
            if (cell.end == End::Bytes && !is_all) || cells + row.entries.len() == MOST_CELLS {
                break true;
            }
            let (text, number) = (cell.text, dialect.number(cell.text));
            row.entries.push(HeadCell { text, number });
            is_blank &= text.is_empty() && !cell.is_quoted;
            at += cell.length;
            line += cell.lines();
            if cell.end != End::TextCell {
                break false;
            }
        };
        if !is_blank {
            cells += row.entries.len();
            rows.push(row);
            comment = None;
        }
        if is_cut {
            return (rows, !is_blank);
        }
    }
    (rows, false)
}

/// The dialect in which the most bytes of the last lines are numbers.
fn guess(bytes: &[u8], is_all: bool) -> Dialect {
    let lines = || {
        let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
        lines.filter(|line| !matches!(line.trim_ascii_start(), [] | [b'#' | b'%', ..]))
    };
    let cut_line = usize::from(!is_all && lines().nth(2).is_some());
    let starts = lines().rev().skip(cut_line).take(128);
    let sample: Vec<&[u8]> = starts.map(|line| &line[..line.len().min(1024)]).collect();
    let is_common = |separator: u8| {
        let has_it = |line: &&&[u8]| line.trim_ascii_start().contains(&separator);
        separator == b' ' || 3 * sample.iter().filter(has_it).count() > sample.len()
    };
    let mut best = (0, dialect(b' ', false));
    for separator in b"\t;|, ".iter().copied().filter(|&s| is_common(s)) {
        for dialect in [false, true].map(|comma| dialect(separator, comma)) {
            let score = sample.iter().map(|line| numeric_bytes(line, dialect)).sum();
            if score > best.0 {
                best = (score, dialect);
            }
        }
    }
    if best.1 == dialect(b' ', true)
        && is_two_integer_columns(&lines().take(1024).collect::<Vec<_>>())
    {
        return dialect(b',', false);
    }
    best.1
}

fn dialect(separator: u8, has_decimal_comma: bool) -> Dialect {
    Dialect {
        separator,
        has_decimal_comma,
    }
}

fn numeric_bytes(mut line: &[u8], dialect: Dialect) -> usize {
    let mut count = 0;
    while !line.is_empty() {
        let cell = dialect.cell(line);
        count += dialect.number(cell.text).map_or(0, |_| cell.text.len());
        line = &line[cell.length..];
    }
    count
}

/// `1,5` is one value, unless the lines are numbered or a header names two columns.
fn is_two_integer_columns(lines: &[&[u8]]) -> bool {
    fn halves(line: &[u8]) -> Option<(&str, &str)> {
        str::from_utf8(line).ok()?.trim().split_once(',')
    }
    let pair = |line| {
        let (left, right) = halves(line)?;
        let is_fraction = right.len() > 1 && right.starts_with('0');
        right.parse::<i64>().ok().filter(|_| !is_fraction)?;
        left.parse::<i32>().ok()
    };
    let Some(first) = lines.iter().position(|line| pair(line).is_some()) else {
        return false;
    };
    // The last line may be cut.
    let body = &lines[first..(lines.len() - 1).max(first + 1)];
    let Some(lefts) = body
        .iter()
        .map(|line| pair(line))
        .collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let is_numbered =
        lefts.len() > 3 && lefts.windows(2).all(|w| w[0].checked_add(1) == Some(w[1]));
    let header = lines[..first].last().and_then(|line| halves(line));
    let is_name = |text: &str| text.starts_with(|first: char| first.is_alphabetic());
    is_numbered || header.is_some_and(|(left, right)| is_name(left) && is_name(right))
}
