//! Streaming readers for the files in which people keep random variates.
//!
//! NumPy's `.npy` and `.npz`, Matlab's `.mat`, raw floats, Fortran records, and text as NumPy,
//! pandas, R, Matlab, Octave, Fortran, Excel and C write it. The form is found from the bytes, never
//! from the name of the file. A [`Reader`] gives the values as one stream, in constant memory and
//! however a pipe cuts the bytes; a [`Matrix`] holds a whole table.
//!
//! ```
//! use readers::{Options, Reader, Source};
//!
//! let written_by_r = "\"\";\"x\"\n\"1\";0,25\n\"2\";-1,75\n";
//! let mut reader = Reader::open(Source::new(written_by_r.as_bytes()), &Options::default())?;
//! let mut draws = [0.0; 8];
//! let count = reader.read(&mut draws)?;
//! assert_eq!(draws[..count], [0.25, -1.75]);
//! assert!(reader.description().contains("decimal commas"));
//! # Ok::<(), readers::Error>(())
//! ```

mod binary;
mod detect;
mod error;
mod limits;
mod matrix;
mod opened;
mod options;
mod reader;
mod source;
mod storage;
mod text;
mod variables;
mod words;

pub use error::Error;
pub use matrix::Matrix;
pub use options::{Format, Options};
pub use reader::Reader;
pub use source::Source;
pub use storage::Storage;

type Result<T> = std::result::Result<T, Error>;
