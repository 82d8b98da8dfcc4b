//! Reading a CSV file: a table of the paper, or a committed result.

use anyhow::{Context, Result};

/// The cells of a CSV file. Unlike those of a [`report::Table`], its rows may be ragged, so that a
/// damaged file can still be compared cell by cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sheet {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Sheet {
    pub(crate) fn parse(text: &str) -> Result<Sheet> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut rows = reader.deserialize::<Vec<String>>();
        Ok(Sheet {
            header: rows.next().context("the file is empty")??,
            rows: rows.collect::<Result<_, _>>()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_cells_are_read_back_as_they_were_written() {
        let table = report::Table::new(&["a", "ε"], [row!["|x|, \"y\"", 1]]);
        let sheet = Sheet::parse(&table.csv()).unwrap();
        assert_eq!(sheet.header, table.header());
        assert_eq!(sheet.rows, table.rows());
    }
}
