//! Numbers in memory, for the forms whose bytes are not in the order of their draws.

use super::{Column, Content, Selection, Tags, mark_indices, select};
use crate::opened::{Body, Frame, Opened};
use crate::options::Purpose;
use crate::{Error, Options, Result, Storage, limits};

/// Rows from which a column is told, and the most columns that are told apart.
const SAMPLE_ROWS: usize = 1024;
const MOST_COLUMNS: usize = 1 << 16;

/// Appends to values that are held. Memory is taken as they arrive, never on the word of a header.
pub(crate) fn hold(values: &mut Vec<f64>, more: &[f64]) -> Result<()> {
    limits::check_held((values.len() + more.len()) as u64)?;
    if values.try_reserve(more.len()).is_err() {
        return Err(Error::Limit("the table does not fit in memory".into()));
    }
    values.extend_from_slice(more);
    Ok(())
}

/// A rectangle of numbers.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub(crate) values: Vec<f64>,
    pub(crate) rows: usize,
    pub(crate) is_by_column: bool,
}

impl Grid {
    pub(crate) fn columns(&self) -> usize {
        self.values.len() / self.rows.max(1)
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> f64 {
        match self.is_by_column {
            true => self.values[column * self.rows + row],
            false => self.values[row * self.columns() + column],
        }
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = f64> {
        (0..self.rows).map(move |row| self.get(row, column))
    }
}

/// Some columns of a [`Grid`], read out.
#[derive(Debug, Default)]
pub(crate) struct Held {
    grid: Grid,
    taken: Vec<usize>,
    next: usize,
    frame: Frame,
    warnings: Vec<String>,
}

impl Held {
    /// All of a grid, row by row.
    pub(crate) fn rows(grid: Grid, names: Vec<String>, tags: Tags, warnings: Vec<String>) -> Held {
        let columns = grid.columns();
        Held {
            taken: (0..columns).collect(),
            grid,
            next: 0,
            frame: Frame {
                columns,
                is_by_column: false,
                names,
                tags,
            },
            warnings,
        }
    }
}

/// A matrix of Matlab, Octave or Julia, which fill theirs column by column.
pub(crate) fn open_by_column(
    mut grid: Grid,
    warnings: Vec<String>,
    storage: Option<Storage>,
    options: &Options,
    purpose: Purpose,
) -> Result<Opened> {
    let shape = format!("{} x {}", grid.rows, grid.columns());
    if grid.rows == 1 {
        grid.rows = grid.values.len();
    }
    let mut held = Held::rows(grid, Vec::new(), Tags::default(), warnings);
    held.frame.is_by_column = true;
    let mut remarks = Vec::new();
    if held.taken.len() > MOST_COLUMNS {
        if let Some(column) = options.numbered_column(held.taken.len() as u64)? {
            held.taken = vec![column as usize];
        }
    } else {
        let selection = choose(&held.grid, options, purpose)?;
        (held.taken, held.frame.tags) = (selection.taken, selection.tags);
        remarks = selection.left_out;
    }
    held.frame.columns = held.taken.len();
    let part = match held.taken[..] {
        [one] if held.grid.columns() > 1 => format!(", column {}", one + 1),
        [_, _, ..] if purpose == Purpose::Stream => ", read column by column".into(),
        _ => String::new(),
    };
    Ok(Opened::new(held, shape + &part, storage, remarks))
}

fn choose(grid: &Grid, options: &Options, purpose: Purpose) -> Result<Selection> {
    let column = |at| Column {
        names: Vec::new(),
        content: Content::Numbers,
        profile: grid.column(at).take(SAMPLE_ROWS).collect(),
    };
    let mut columns = Vec::from_iter((0..grid.columns()).map(column));
    mark_indices(&mut columns);
    let mut selection = select(&mut columns, options, purpose)?;
    for at in selection.tags.columns() {
        for value in grid.column(at) {
            selection.tags.note(at, value.to_string().as_bytes());
        }
    }
    Ok(selection)
}

impl Body for Held {
    fn read(&mut self, values: &mut [f64]) -> Result<usize> {
        let (rows, width) = (self.grid.rows, self.taken.len());
        let count = values.len().min(rows * width - self.next);
        for (value, at) in values[..count].iter_mut().zip(self.next..) {
            *value = match self.frame.is_by_column {
                true => self.grid.get(at % rows, self.taken[at / rows]),
                false => self.grid.get(at / width, self.taken[at % width]),
            };
        }
        self.next += count;
        Ok(count)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn frame(&mut self) -> Frame {
        std::mem::take(&mut self.frame)
    }
}
