//! What to do with each column of a table.

use super::layout::{ColumnContent, TableLayout};
use crate::options::Purpose;
use crate::words::{list, quoted};
use crate::{Error, Result};

/// Rows from which it shows that the columns of a table with no header are not alike.
const TELLING_ROWS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Take,
    Skip,
    /// Skipped, but a cell that numbers no row, such as "Total", is an error.
    Index,
    /// Must stay empty.
    Blank,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub(super) roles: Vec<Role>,
    /// Of the columns after those.
    pub(super) rest: Role,
    /// The fewest cells that a row may have.
    pub(super) fewest: usize,
    /// Whether a row may end in a separator where a value could follow.
    pub(super) has_trailing_separator: bool,
    pub(super) is_rectangular: bool,
    /// Of the columns that are taken.
    pub(super) names: Vec<String>,
    /// The column whose cells are kept as the labels of the rows, and its name.
    pub(super) labels: Option<(usize, String)>,
    pub(super) words: String,
    pub(super) left_out: Vec<String>,
}

impl Plan {
    pub(super) fn make(
        layout: &TableLayout,
        wanted: Option<&str>,
        purpose: Purpose,
    ) -> Result<Plan> {
        let (width, is_wide) = (layout.kinds.len(), layout.head.is_wide);
        let of_kind = |kind| (0..width).filter(move |&column| layout.kinds[column] == kind);
        let numeric: Vec<usize> = of_kind(ColumnContent::Numbers).collect();
        let chosen = wanted
            .map(|name| choose(layout, name))
            .transpose()?
            .flatten();
        if numeric.is_empty() && chosen.is_none() {
            return Err(Error::Form(
                "there are row numbers, but no values beside them".into(),
            ));
        }
        if wanted.is_none() && purpose == Purpose::Stream && are_unlike(layout, &numeric) {
            return Err(Error::Choice(format!(
                "there are several columns of numbers: {}; choose one with --column NAME or \
                 --column NUMBER, or read them row by row with --column all",
                list(numeric.iter().map(|&column| layout.label(column)))
            )));
        }

        let role = |column: usize| match (layout.kinds[column], chosen) {
            (_, Some(chosen)) if chosen == column => Role::Take,
            (ColumnContent::Index, _) => Role::Index,
            (ColumnContent::Numbers, None) => Role::Take,
            (ColumnContent::Empty, None) if layout.name(column).is_none_or(str::is_empty) => {
                Role::Blank
            }
            _ => Role::Skip,
        };
        let roles: Vec<Role> = (0..width).map(role).collect();
        let taken = chosen.map_or(numeric, |column| vec![column]);
        // A vector that is only wrapped into rows may have short ones and long ones.
        let is_wrapped = chosen.is_none() && layout.headers.is_empty();
        let is_spaced = layout.head.dialect.is_spaced();
        let rest = match chosen {
            Some(_) if is_wide => Role::Skip,
            None if is_wide || (is_wrapped && is_spaced && taken.len() > 2) => Role::Take,
            _ => Role::Blank,
        };
        let fewest = match (is_wrapped, is_spaced && !is_wide) {
            (true, _) => taken[0] + 1,
            (false, true) => width,
            (false, false) => taken[taken.len() - 1] + 1,
        };

        let name = |column: usize| layout.name(column).unwrap_or_default().to_owned();
        let labels = (of_kind(ColumnContent::Index).chain(of_kind(ColumnContent::Words)))
            .filter(|&column| purpose == Purpose::Matrix && roles[column] != Role::Take)
            .min_by_key(|&column| {
                (
                    !name(column).to_lowercase().starts_with("seed"),
                    name(column).is_empty(),
                )
            });
        let left_out = [
            (ColumnContent::Index, "index"),
            (ColumnContent::Words, "words"),
            (ColumnContent::Empty, "nothing"),
        ]
        .into_iter()
        .filter_map(|(kind, what)| {
            let columns = of_kind(kind).filter(|&c| matches!(roles[c], Role::Skip | Role::Index));
            let columns = list(columns.map(|column| layout.label(column)));
            (!columns.is_empty()).then(|| format!("{what} in column {columns}"))
        });
        Ok(Plan {
            rest,
            fewest,
            has_trailing_separator: is_wrapped && (is_wide || roles[width - 1] == Role::Blank),
            is_rectangular: purpose == Purpose::Matrix,
            names: taken
                .iter()
                .filter_map(|&c| layout.name(c))
                .map(str::to_owned)
                .collect(),
            labels: labels.map(|column| (column, name(column))),
            words: match (&taken[..], purpose) {
                _ if is_wide && chosen.is_none() => "long rows".into(),
                ([_, _, ..], _) if layout.rows.len() == 1 => "one row".into(),
                ([_], _) if width == 1 && layout.headers.is_empty() => "one column".into(),
                ([one], _) => format!("column {}", layout.label(*one)),
                (_, Purpose::Stream) => format!("{} columns read row by row", taken.len()),
                (_, Purpose::Matrix) => format!("{} columns", taken.len()),
            },
            left_out: left_out.collect(),
            roles,
        })
    }

    #[inline]
    pub(super) fn role(&self, column: usize) -> Role {
        self.roles.get(column).copied().unwrap_or(self.rest)
    }

    /// The first numbers that will be taken, as they are written.
    pub(super) fn cells<'a>(&self, layout: &TableLayout<'a>) -> impl Iterator<Item = &'a [u8]> {
        let entries = layout
            .rows
            .iter()
            .flat_map(|row| row.entries.iter().enumerate());
        entries
            .filter(|(column, entry)| self.role(*column) == Role::Take && entry.number.is_some())
            .map(|(_, entry)| entry.text)
            .take(1 << 14)
    }
}

/// The column that is wanted, unless all are. A name counts before a number.
fn choose(layout: &TableLayout, wanted: &str) -> Result<Option<usize>> {
    let width = layout.kinds.len();
    let matching = |names: &Vec<String>, is_same: fn(&str, &str) -> bool| {
        let columns: Vec<_> = (0..width)
            .filter(|&c| is_same(&names[c], wanted.trim()))
            .collect();
        (!columns.is_empty()).then_some(columns)
    };
    let tests: [fn(&str, &str) -> bool; 2] =
        [|a, b| a == b, |a, b| a.to_lowercase() == b.to_lowercase()];
    let named = (tests.iter()).find_map(|&test| {
        layout
            .headers
            .iter()
            .find_map(|names| matching(names, test))
    });
    let labels = |columns: Vec<usize>| list(columns.into_iter().map(|c| layout.label(c)));
    let problem = match (named, wanted.parse::<usize>()) {
        (Some(columns), _) if columns.len() == 1 => return Ok(Some(columns[0])),
        (Some(columns), _) => format!(
            "several columns have that name: {}; give the number of one",
            labels(columns)
        ),
        (None, Ok(number)) if (1..=width).contains(&number) => return Ok(Some(number - 1)),
        _ if wanted == "all" => return Ok(None),
        _ => format!(
            "there is no column {}; the columns are {}",
            quoted(wanted),
            labels((0..width).collect())
        ),
    };
    Err(Error::Choice(problem))
}

/// Whether several columns are different things, not one vector that was wrapped into rows.
fn are_unlike(layout: &TableLayout, columns: &[usize]) -> bool {
    let rises = |column| {
        let values: Vec<f64> = layout.values(column).collect();
        values.is_sorted()
    };
    let traits = |&column: &usize| (layout.is_whole(column), rises(column));
    columns.len() > 1
        && (!layout.headers.is_empty()
            || (layout.rows.len() >= TELLING_ROWS
                && columns
                    .iter()
                    .any(|column| traits(column) != traits(&columns[0]))))
}
