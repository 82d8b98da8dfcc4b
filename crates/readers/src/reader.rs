//! An input as one stream of values.

use crate::detect;
use crate::opened::Opened;
use crate::options::Purpose;
use crate::{Error, Options, Source, Storage};

/// The values of an input in the order in which its writer stored them.
///
/// Memory is constant, but for a matrix that is printed in rows and was filled by column.
#[derive(Debug)]
pub struct Reader(Opened);

impl Reader {
    /// Reads enough of `source` to know its form.
    pub fn open(source: Source, options: &Options) -> Result<Reader, Error> {
        detect::open(source, options, Purpose::Stream).map(Reader)
    }

    /// Fills `values` and says how many it filled, which is fewer only at the end of the input.
    ///
    /// NaN and infinity are values like any other. A cell that is no number is an error.
    pub fn read(&mut self, values: &mut [f64]) -> Result<usize, Error> {
        self.0.body.read(values)
    }

    /// What was understood, on one line: form, variable, columns, digits, and what was left out.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// How precisely the values are stored, if the start of the input tells.
    pub fn storage(&self) -> Option<Storage> {
        self.0.storage
    }

    /// What has been passed over since the first value, such as comments or a cut last value, and
    /// how many integers beyond 2^53 had to be rounded.
    pub fn warnings(&self) -> Vec<String> {
        self.0.body.warnings()
    }
}
