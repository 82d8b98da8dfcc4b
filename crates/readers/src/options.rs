//! What the user may say about an input.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::words::{counted, quoted};

/// The form of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Found from the first bytes. Binary data with no header is taken as [`Format::F64`].
    #[default]
    Auto,
    /// Numbers as text: a table, JSON, or a printed array.
    Text,
    /// Raw little-endian doubles.
    F64,
    /// Raw little-endian singles.
    F32,
    /// Raw big-endian doubles.
    F64Be,
    /// Raw big-endian singles.
    F32Be,
    /// Fortran's unformatted sequential records, of doubles or singles.
    Fortran,
    /// One NumPy array.
    Npy,
    /// A zip archive of NumPy arrays.
    Npz,
    /// A Matlab file of version 5 to 7.
    Mat,
    /// A Parquet table.
    Parquet,
    /// An Excel workbook.
    Xlsx,
}

/// The first name of a format is the one that is shown.
const NAMES: [(&str, Format); 17] = [
    ("auto", Format::Auto),
    ("text", Format::Text),
    ("f64", Format::F64),
    ("f32", Format::F32),
    ("f64be", Format::F64Be),
    ("f32be", Format::F32Be),
    ("fortran", Format::Fortran),
    ("npy", Format::Npy),
    ("npz", Format::Npz),
    ("mat", Format::Mat),
    ("parquet", Format::Parquet),
    ("xlsx", Format::Xlsx),
    ("f64le", Format::F64),
    ("f32le", Format::F32),
    ("csv", Format::Text),
    ("txt", Format::Text),
    ("json", Format::Text),
];

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Format, Error> {
        let wanted = text.to_ascii_lowercase().replace(['-', '_'], "");
        let found = NAMES.iter().find(|(name, _)| *name == wanted);
        found.map(|&(_, format)| format).ok_or_else(|| {
            let names = NAMES.map(|(name, _)| name).join(", ");
            Error::Form(format!("the formats are {names}"))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = NAMES.iter().find(|(_, format)| format == self);
        f.write_str(found.map_or("", |(name, _)| name))
    }
}

/// What the user says about an input. The default finds everything out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The form of the input.
    pub format: Format,
    /// The column or field to read: its name, its number from 1, or `all`.
    pub column: Option<String>,
    /// The variable to read from a `.npz`, a `.mat` or a text that Octave saved.
    pub variable: Option<String>,
    /// The sheet to read from a workbook: its name, or its number from 1.
    pub sheet: Option<String>,
    /// The column that gives the seed of each row: its name, its number from 1, or `none`.
    /// By default it is the one with "seed" in its name.
    pub seed_column: Option<String>,
    /// Whether a comma in a table of text is the decimal mark, for lines such as `3,4`.
    pub decimal_comma: Option<bool>,
}

impl Options {
    /// Which of `width` nameless columns is wanted, from 0, unless all are.
    pub(crate) fn numbered_column(&self, width: u64) -> crate::Result<Option<u64>> {
        let Some(wanted) = self.column.as_deref().filter(|&name| name != "all") else {
            return Ok(None);
        };
        match wanted.parse::<u64>() {
            Ok(number) if (1..=width).contains(&number) => Ok((width > 1).then_some(number - 1)),
            _ => Err(Error::Choice(format!(
                "there is no column {}: the array has {}, numbered from 1",
                quoted(wanted),
                counted(width, "column")
            ))),
        }
    }
}

/// How the values will be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Stream,
    Matrix,
}
