//! Rows of text under a header, to and from CSV, and to Markdown.

use anyhow::{Context, Result};

/// One row of a [`Table`], from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { vec![$($cell.to_string()),+] };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Table {
        let mut table = Table {
            header: header.iter().map(|&name| name.to_owned()).collect(),
            rows: Vec::new(),
        };
        rows.into_iter().for_each(|row| table.push(row));
        table
    }

    pub(crate) fn push(&mut self, row: Vec<String>) {
        assert_eq!(row.len(), self.header.len(), "{row:?} does not fit");
        self.rows.push(row);
    }

    /// Rows may be ragged, so that a damaged file can still be compared cell by cell.
    pub(crate) fn from_csv(text: &str) -> Result<Table> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut rows = reader.deserialize::<Vec<String>>();
        Ok(Table {
            header: rows.next().context("the file is empty")??,
            rows: rows.collect::<Result<_, _>>()?,
        })
    }

    pub(crate) fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.lines() {
            writer.write_record(row).expect("`push` keeps rows even");
        }
        let bytes = writer.into_inner().expect("memory takes every write");
        String::from_utf8(bytes).expect("the cells are text")
    }

    /// Columns are padded so that a terminal can show the same text, unless they hold prose.
    pub(crate) fn to_markdown(&self) -> String {
        const WIDEST_PADDED: usize = 44;
        let escaped: Vec<Vec<String>> = self
            .lines()
            .map(|row| row.iter().map(|cell| cell.replace('|', "\\|")).collect())
            .collect();
        let widths: Vec<usize> = (0..self.header.len())
            .map(|column| escaped.iter().map(move |row| row[column].chars().count()))
            .map(|widths| widths.max().filter(|&most| most <= WIDEST_PADDED))
            .map(|width| width.unwrap_or(0).max(3))
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths);
            let padded: Vec<_> = cells
                .map(|(cell, width)| format!("{cell:width$}"))
                .collect();
            format!("| {} |", padded.join(" | "))
        };
        let mut lines: Vec<String> = escaped.iter().map(line).collect();
        lines.insert(1, line(&widths.iter().map(|&w| "-".repeat(w)).collect()));
        lines.join("\n")
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_cells_survive_both_forms() {
        let table = Table::new(&["a", "ε"], [row!["|x|, \"y\"", 1]]);
        assert_eq!(Table::from_csv(&table.to_csv()).unwrap(), table);
        let lines = [
            r#"| a          | ε   |"#,
            r#"| ---------- | --- |"#,
            r#"| \|x\|, "y" | 1   |"#,
        ];
        assert_eq!(table.to_markdown(), lines.join("\n"));
    }
}
