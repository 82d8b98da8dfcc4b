//! The cells of a sheet as tab-separated text.

use std::io::{self, BufRead, Cursor, Read};
use std::sync::Arc;

use super::book::{Shared, Sheet};
use super::xml::{Part, Piece, Tag, append};
use crate::archive::Archive;
use crate::{Error, Result, limits};

/// The size of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

/// The cell that is being read.
#[derive(Default)]
struct Cell {
    /// From 1.
    column: usize,
    /// Its `t`: `s` for a shared string, `b` for a truth value, and so on.
    kind: String,
    style: usize,
    has_formula: bool,
    text: String,
}

impl Cell {
    fn begin(&mut self, tag: &Tag) {
        let letters = |place: &str| {
            let letters = place.bytes().take_while(u8::is_ascii_uppercase).take(4);
            letters.fold(0, |column, letter| 26 * column + usize::from(letter - b'@'))
        };
        self.column = tag
            .get("r")
            .map_or(self.column + 1, |place| letters(&place));
        self.kind.clear();
        self.kind.extend(tag.get("t"));
        self.style = tag
            .get("s")
            .and_then(|style| style.parse().ok())
            .unwrap_or(0);
        self.has_formula = false;
        self.text.clear();
    }
}

enum Step {
    Row(Option<usize>),
    Cell,
    RowEnd,
    Other,
    End,
}

pub(super) struct Rows {
    part: Part,
    shared: Arc<Shared>,
    cell: Cell,
    /// The number of the row that is being read, and of the last one that had something in it.
    row: usize,
    last_row: usize,
    /// That row as text, and the column of its last cell.
    line: String,
    filled: usize,
    /// The most columns so far. A sheet leaves out its empty cells, and they are put back.
    width: usize,
    /// Whether an empty row here is a value that is missing, and not a gap below a title.
    is_among_values: bool,
    numbers: u64,
    ready: Cursor<String>,
}

impl Rows {
    pub(super) fn new(archive: &Archive, sheet: &Sheet, shared: Arc<Shared>) -> Result<Rows> {
        Ok(Rows {
            part: Part::open(archive, &sheet.part)?,
            shared,
            cell: Cell::default(),
            row: 0,
            last_row: 0,
            line: String::new(),
            filled: 0,
            width: 1,
            is_among_values: false,
            numbers: 0,
            ready: Cursor::default(),
        })
    }

    /// How many numbers the sheet has, though the count stops at `enough`.
    pub(super) fn count_numbers(mut self, enough: u64) -> Result<u64> {
        while self.numbers < enough && self.next_row()? {}
        Ok(self.numbers)
    }

    fn step(&mut self) -> Result<Step> {
        let cell = &mut self.cell;
        self.part.next(|piece, text| {
            match piece {
                Piece::Open(tag) => match tag.name() {
                    "row" => return Step::Row(tag.get("r").and_then(|row| row.parse().ok())),
                    "c" => cell.begin(&tag),
                    "f" => cell.has_formula = true,
                    _ => {}
                },
                Piece::Close("v" | "t") => append(&mut cell.text, text),
                Piece::Close("c") => return Step::Cell,
                Piece::Close("row") => return Step::RowEnd,
                Piece::Close(_) => {}
                Piece::End => return Step::End,
            }
            Step::Other
        })
    }

    /// Makes ready the next row that has something in it, and says whether there is one.
    fn next_row(&mut self) -> Result<bool> {
        let (start, numbers) = (self.part.position(), self.numbers);
        loop {
            limits::check(
                "the XML between two rows",
                self.part.position() - start,
                4 * limits::GAP,
            )?;
            match self.step()? {
                Step::Row(row) => {
                    let row = row.unwrap_or(self.row + 1);
                    if !(self.row + 1..=MOST_ROWS).contains(&row) {
                        return Err(self.part.damage(&format!("row {row} is out of place")));
                    }
                    (self.row, self.filled, self.cell.column) = (row, 0, 0);
                    self.line.clear();
                }
                Step::Cell => self.add_cell()?,
                Step::RowEnd if self.filled > 0 && self.row > self.last_row => break,
                Step::RowEnd | Step::Other => {}
                Step::End => return Ok(false),
            }
        }
        self.width = self.width.max(self.filled);
        // In a single column, an empty cell is how pandas writes NaN.
        let empty = if self.is_among_values && self.width == 1 {
            "\"\"\n"
        } else {
            "\n"
        };
        let mut text = empty.repeat(self.row - self.last_row - 1);
        text.extend([&self.line, &"\t".repeat(self.width - self.filled), "\n"]);
        let is_header = self.row == 1 && !self.line.contains(' ');
        self.is_among_values = self.numbers > numbers || is_header;
        (self.last_row, self.ready) = (self.row, Cursor::new(text));
        Ok(true)
    }

    fn add_cell(&mut self) -> Result<()> {
        let Cell {
            column,
            kind,
            style,
            text,
            ..
        } = &self.cell;
        let is_number = matches!(kind.as_str(), "" | "n");
        let shown = match kind.as_str() {
            _ if text.is_empty() && self.cell.has_formula && kind != "str" => {
                "formula with no saved value"
            }
            _ if text.is_empty() => "",
            "s" => (text
                .trim()
                .parse()
                .ok()
                .and_then(|index| self.shared.string(index)))
            .ok_or_else(|| {
                self.part
                    .damage(&format!("row {} has an unknown string", self.row))
            })?,
            "b" if text == "0" => "FALSE",
            "b" => "TRUE",
            "d" => "date",
            _ if is_number && self.shared.is_date(*style) => "date",
            _ => text,
        };
        // An empty string below the last value is how pandas writes a last NaN.
        let is_gap = self.is_among_values && self.width == 1 && *column == 1;
        if shown.is_empty() && !(is_gap && matches!(kind.as_str(), "s" | "inlineStr")) {
            return Ok(());
        }
        if !(self.filled + 1..=MOST_COLUMNS).contains(column) {
            return Err(self
                .part
                .damage(&format!("a cell of row {} is out of place", self.row)));
        }
        self.line
            .extend(std::iter::repeat_n('\t', column - self.filled.max(1)));
        self.filled = *column;
        if shown.parse::<f64>().is_ok() {
            self.numbers += 1;
            self.line += shown;
        } else {
            let shown = shown.replace(char::is_control, " ").replace('"', "\"\"");
            self.line.extend(["\"", &shown, "\""]);
        }
        Ok(())
    }
}

impl Read for Rows {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.ready.fill_buf()?.is_empty() {
            self.next_row().map_err(Error::into_io)?;
        }
        self.ready.read(out)
    }
}
