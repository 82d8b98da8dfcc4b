//! What the user may say about an input.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The form of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Found from the first bytes. Binary data with no header is taken as [`Format::F64`].
    #[default]
    Auto,
    /// Numbers as text.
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
}

/// The first name of a format is the one that is shown.
const NAMES: [(&str, Format); 14] = [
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
    ("f64le", Format::F64),
    ("f32le", Format::F32),
    ("csv", Format::Text),
    ("txt", Format::Text),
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
    /// The column to read: its name, its number from 1, or `all`.
    pub column: Option<String>,
    /// The variable to read from a `.npz`, a `.mat` or a text that Octave saved.
    pub variable: Option<String>,
}

/// How the values will be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Stream,
    Matrix,
}
