//! An input as a table in memory.

use crate::detect::{self, Body};
use crate::options::Purpose;
use crate::{Error, Options, Reader, Source, Storage, limits};

/// All the numbers of a table, at most 2^26 of them. A vector is one column.
#[derive(Debug)]
pub struct Matrix {
    values: Vec<f64>,
    rows: usize,
    is_by_column: bool,
    reader: Reader,
}

impl Matrix {
    /// Reads all of `source`. Rows of unequal length are an error.
    pub fn read(source: Source, options: &Options) -> Result<Matrix, Error> {
        let mut reader = Reader(detect::open(source, options, Purpose::Matrix)?);
        if let Body::Array(array) = &reader.0.body {
            check_count(array.count().unwrap_or(0))?;
        }
        let values = read_all(&mut reader)?;
        let (columns, is_by_column) = match &reader.0.body {
            Body::Array(array) => array.columns(),
            Body::Text(text) => (text.columns(), false),
        };
        let rows = match values.len() / columns.max(1) {
            1 => values.len(),
            rows => rows,
        };
        Ok(Matrix {
            values,
            rows,
            is_by_column,
            reader,
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns, without those that only label the rows.
    pub fn columns(&self) -> usize {
        self.values.len() / self.rows.max(1)
    }

    /// The value in a row and a column, both counted from 0.
    ///
    /// # Panics
    /// If there is no such row or column.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> f64 {
        let columns = self.columns();
        assert!(row < self.rows && column < columns, "outside the matrix");
        match self.is_by_column {
            true => self.values[column * self.rows + row],
            false => self.values[row * columns + column],
        }
    }

    /// A name for each column, or none if the table has no header.
    pub fn column_names(&self) -> &[String] {
        match &self.reader.0.body {
            Body::Text(text) if text.names().len() == self.columns() => text.names(),
            _ => &[],
        }
    }

    /// The name and the cells of the column that labels the rows, if there is one.
    pub fn row_labels(&self) -> Option<(&str, &[String])> {
        match &self.reader.0.body {
            Body::Text(text) => text.labels().filter(|(_, cells)| cells.len() == self.rows),
            Body::Array(_) => None,
        }
    }

    /// As [`Reader::description`].
    pub fn description(&self) -> &str {
        self.reader.description()
    }

    /// As [`Reader::storage`].
    pub fn storage(&self) -> Option<Storage> {
        self.reader.storage()
    }

    /// As [`Reader::warnings`].
    pub fn warnings(&self) -> Vec<String> {
        self.reader.warnings()
    }
}

fn check_count(count: u64) -> Result<(), Error> {
    if count > limits::MATRIX as u64 {
        return Err(Error::Limit(format!(
            "the table is over the limit of 2^{} values",
            limits::MATRIX.ilog2()
        )));
    }
    Ok(())
}

/// Memory is taken as the values arrive, never on the word of a header.
fn read_all(reader: &mut Reader) -> Result<Vec<f64>, Error> {
    let mut values = Vec::new();
    let mut block = vec![0.0; 1 << 14];
    loop {
        let count = reader.read(&mut block)?;
        check_count((values.len() + count) as u64)?;
        if values.try_reserve(count).is_err() {
            return Err(Error::Limit("the table does not fit in memory".into()));
        }
        values.extend_from_slice(&block[..count]);
        if count < block.len() {
            return Ok(values);
        }
    }
}
