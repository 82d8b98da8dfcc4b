//! The cells that tell the rows of a table apart.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};

use crate::{limits, text};

/// Bytes of a label that are kept.
const LABEL: usize = 48;

/// The columns that are no draws, but may say which stream a row is of, and where in it.
#[derive(Debug, Default)]
pub(crate) struct Tags {
    pub(crate) labels: Option<Labels>,
    pub(crate) keys: Vec<Key>,
}

/// A column of whole numbers.
#[derive(Debug)]
pub(crate) struct Key {
    pub(crate) column: usize,
    pub(crate) name: String,
    pub(crate) values: Vec<f64>,
}

impl Tags {
    pub(crate) fn new<'a>(
        labels: Option<Labels>,
        keys: impl IntoIterator<Item = (usize, &'a str)>,
    ) -> Tags {
        let key = |(column, name): (usize, &str)| Key {
            column,
            name: name.to_owned(),
            values: Vec::new(),
        };
        let keys = keys.into_iter().map(key).collect();
        Tags { labels, keys }
    }

    /// The columns whose cells are wanted.
    pub(crate) fn columns(&self) -> Vec<usize> {
        let keys = self.keys.iter().map(|key| key.column);
        self.labels.iter().map(|l| l.column).chain(keys).collect()
    }

    /// Takes the next cell of `column`, if that is wanted.
    pub(crate) fn note(&mut self, column: usize, text: &[u8]) {
        if let Some(labels) = self.labels.as_mut().filter(|l| l.column == column) {
            labels.push(text);
        }
        if let Some(key) = self.keys.iter_mut().find(|key| key.column == column)
            && key.values.len() <= limits::MATRIX
        {
            key.values.push(text::decimal(text).unwrap_or(f64::NAN));
        }
    }
}

/// A label for each row. One that repeats is kept once.
#[derive(Debug)]
pub(crate) struct Labels {
    pub(crate) column: usize,
    pub(crate) name: String,
    pub(crate) are_seeds: bool,
    /// In the order in which they first come.
    pub(crate) distinct: Vec<String>,
    /// For each row, its place in `distinct`. It lacks the rows of labels past the limit.
    pub(crate) of_row: Vec<u32>,
    /// By the hash of the whole label, which may be longer than what is kept.
    places: HashMap<u64, u32>,
}

impl Labels {
    pub(crate) fn new(column: usize, name: &str, are_seeds: bool) -> Labels {
        Labels {
            column,
            name: name.to_owned(),
            are_seeds,
            distinct: Vec::new(),
            of_row: Vec::new(),
            places: HashMap::new(),
        }
    }

    pub(crate) fn push(&mut self, text: &[u8]) {
        if self.distinct.len() > limits::LABELS || self.of_row.len() > limits::MATRIX {
            return;
        }
        let mut hasher = DefaultHasher::new();
        hasher.write(text);
        let place = self.places.entry(hasher.finish()).or_insert_with(|| {
            let label = String::from_utf8_lossy(&text[..text.len().min(LABEL)]);
            self.distinct.push(label.into_owned());
            self.distinct.len() as u32 - 1
        });
        self.of_row.push(*place);
    }
}
