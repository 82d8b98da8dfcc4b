//! An input as one stream of values.

use crate::binary::Array;
use crate::options::Purpose;
use crate::text::Text;
use crate::{Error, Options, Source, detect};

#[derive(Debug)]
pub(crate) enum Body {
    Array(Array),
    Text(Box<Text>),
}

/// The values of an input in the order in which it stores them, in constant memory.
#[derive(Debug)]
pub struct Reader {
    pub(crate) body: Body,
    pub(crate) description: String,
}

impl Reader {
    /// Reads enough of `source` to know its form.
    pub fn open(source: Source, options: &Options) -> Result<Reader, Error> {
        detect::open(source, options, Purpose::Stream)
    }

    /// Fills `values` and says how many it filled, which is fewer only at the end of the input.
    ///
    /// NaN and infinity are values like any other. A cell that is no number is an error.
    pub fn read(&mut self, values: &mut [f64]) -> Result<usize, Error> {
        match &mut self.body {
            Body::Array(array) => array.read(values),
            Body::Text(text) => text.read(values),
        }
    }

    /// What was understood, on one line: form, variable, columns, digits, and what was left out.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What has been passed over since the first value, such as comments or a cut last value.
    pub fn warnings(&self) -> Vec<String> {
        match &self.body {
            Body::Array(array) => array.warnings(),
            Body::Text(text) => text.warnings(),
        }
    }

    /// Puts the name of the form that holds the values in front of the description.
    pub(crate) fn inside(mut self, container: &str) -> Reader {
        self.description = format!("{container}, {}", self.description);
        self
    }
}
