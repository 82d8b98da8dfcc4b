//! An input as one stream of values.

use crate::detect::{self, Body};
use crate::opened::Opened;
use crate::options::Purpose;
use crate::{Error, Options, Source, Storage};

/// The values of an input in the order in which it stores them, in constant memory.
#[derive(Debug)]
pub struct Reader(pub(crate) Opened<Body>);

impl Reader {
    /// Reads enough of `source` to know its form.
    pub fn open(source: Source, options: &Options) -> Result<Reader, Error> {
        detect::open(source, options, Purpose::Stream).map(Reader)
    }

    /// Fills `values` and says how many it filled, which is fewer only at the end of the input.
    ///
    /// NaN and infinity are values like any other. A cell that is no number is an error.
    pub fn read(&mut self, values: &mut [f64]) -> Result<usize, Error> {
        match &mut self.0.body {
            Body::Array(array) => array.read(values),
            Body::Text(text) => text.read(values),
        }
    }

    /// What was understood, on one line: form, variable, columns, digits, and what was left out.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// How precisely the values are stored, if the start of the input tells.
    pub fn storage(&self) -> Option<Storage> {
        self.0.storage
    }

    /// What has been passed over since the first value, such as comments or a cut last value.
    pub fn warnings(&self) -> Vec<String> {
        match &self.0.body {
            Body::Array(array) => array.warnings(),
            Body::Text(text) => text.warnings(),
        }
    }
}
