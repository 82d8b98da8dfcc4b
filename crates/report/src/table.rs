//! Rows of text under a header.

/// Rows of text under a header. Every row has a cell for each column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table of `rows`, each an array or a vector.
    ///
    /// # Panics
    ///
    /// If a row is not as long as the header.
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = impl Into<Vec<String>>>) -> Table {
        let mut table = Table::empty(header);
        rows.into_iter().for_each(|row| table.push(row));
        table
    }

    /// A table with no rows yet.
    pub fn empty(header: &[&str]) -> Table {
        Table {
            header: header.iter().map(|&name| name.to_owned()).collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a row at the bottom.
    ///
    /// # Panics
    ///
    /// If it is not as long as the header.
    pub fn push(&mut self, row: impl Into<Vec<String>>) {
        let row = row.into();
        assert_eq!(row.len(), self.header.len(), "{row:?} does not fit");
        self.rows.push(row);
    }

    /// The name of each column.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The rows below the header.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// The header and the rows as CSV. A cell is quoted only where it must be.
    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.lines() {
            writer.write_record(row).expect("`push` keeps rows even");
        }
        let bytes = writer.into_inner().expect("memory takes every write");
        String::from_utf8(bytes).expect("the cells are text")
    }

    /// The header, then each row.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }
}
