//! The first lines of a text, cut into cells.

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
    pub(super) fn cut(bytes: &'a [u8], is_all: bool, dialect: Dialect) -> Head<'a> {
        let (mut rows, is_last_cut) = rows(bytes, is_all, dialect);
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
fn rows(bytes: &[u8], is_all: bool, dialect: Dialect) -> (Vec<Row<'_>>, bool) {
    let (mut at, mut line) = (encoding::mark_length(bytes), 1);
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
