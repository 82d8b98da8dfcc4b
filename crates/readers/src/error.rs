//! Why an input cannot be read.

use std::{fmt, io};

/// Why an input cannot be read. The messages name the flags of the `zigaudit` command.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The system could not deliver the bytes, or they do not unpack.
    Io(io::Error),
    /// A line of text cannot be read.
    #[non_exhaustive]
    Line {
        /// Which line, counted from 1.
        line: u64,
        /// What is wrong there.
        problem: String,
    },
    /// A column or a variable has to be chosen, or the chosen one is not there.
    Choice(String),
    /// The input is damaged, or is not in the form that was stated, or in any known one.
    Form(String),
    /// The input is past a stated limit.
    Limit(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Io(error) => error.fmt(f),
            Error::Line { line, problem } => write!(f, "line {line}: {problem}"),
            Error::Choice(text) | Error::Form(text) | Error::Limit(text) => f.write_str(text),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        error.downcast().unwrap_or_else(Error::Io)
    }
}

impl Error {
    /// For a [`Read`](io::Read) to return. It becomes this error again in `Error::from`.
    pub(crate) fn into_io(self) -> io::Error {
        match self {
            Error::Io(error) => error,
            other => io::Error::new(io::ErrorKind::InvalidData, other),
        }
    }

    /// The refusal of a form that this build leaves out.
    #[cfg(not(feature = "all"))]
    #[allow(dead_code, reason = "the features may all be on, one by one")]
    pub(crate) fn lacks(feature: &str) -> Error {
        Error::Form(format!(
            "this is {feature}, which needs the feature \"{feature}\" of zigaudit-readers"
        ))
    }
}
