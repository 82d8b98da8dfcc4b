//! The limits that docs/files.md states. They bound memory and time on any input.

use crate::Error;
use crate::words::size;

/// Bytes from which the form is told. The fewest values that can be audited take half as many.
pub(crate) const SAMPLE: usize = 4096;
/// Bytes in a cell of text, or in a comment below the first number.
pub(crate) const CELL: usize = 64 << 10;
/// Bytes at the top of a text in which titles and the header must end.
pub(crate) const TEXT_HEAD: usize = 4 << 20;
/// Bytes of text between two values.
pub(crate) const GAP: u64 = 64 << 20;
/// Bytes in the header of a binary array.
pub(crate) const ARRAY_HEADER: u64 = 64 << 10;
/// Bytes of one array of an archive, once unpacked.
pub(crate) const UNPACKED: u64 = 64 << 30;
/// Bytes of an archive that comes through a pipe, and so is copied to a temporary file.
pub(crate) const PIPED_ARCHIVE: u64 = 4 << 30;
/// Variables in one file.
pub(crate) const VARIABLES: usize = 10_000;
/// Values in a matrix, which is held in memory.
pub(crate) const MATRIX: usize = 1 << 26;
/// Rows whose labels are kept.
pub(crate) const LABELS: usize = 1 << 20;

/// Refuses `what` if its `bytes` are more than `limit`.
pub(crate) fn check(what: &str, bytes: u64, limit: u64) -> crate::Result<()> {
    if bytes > limit {
        let limit = size(limit);
        return Err(Error::Limit(format!("{what} is over the limit of {limit}")));
    }
    Ok(())
}
