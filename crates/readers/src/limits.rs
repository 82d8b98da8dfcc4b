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
/// Distinct labels of rows.
pub(crate) const LABELS: usize = 1 << 20;

/// Brackets within brackets, and the like in XML and in the schema of a Parquet file.
pub(crate) const NESTING: usize = 64;
/// Compressed streams and archives within each other.
pub(crate) const LAYERS: usize = 4;
/// Bytes that xz or zstd may look back, and so keep in memory.
#[cfg(any(feature = "xz", feature = "zstd"))]
pub(crate) const WINDOW: u64 = 128 << 20;
/// Bytes that may always be unpacked before the first value is read.
pub(crate) const FREELY_UNPACKED: u64 = 64 << 20;
/// Beyond those, the bytes that may come of one packed byte.
pub(crate) const EXPANSION: u64 = 200;
/// Fields of JSON, or columns of Parquet.
pub(crate) const FIELDS: usize = 1 << 16;

/// Refuses to hold `count` values in memory if they are too many.
pub(crate) fn check_held(count: u64) -> crate::Result<()> {
    if count > MATRIX as u64 {
        return Err(Error::Limit(format!(
            "the table is over the limit of 2^{} values",
            MATRIX.ilog2()
        )));
    }
    Ok(())
}

/// Refuses so many `unpacked` bytes from so few `packed` ones.
pub(crate) fn check_expansion(unpacked: u64, packed: u64) -> crate::Result<()> {
    if unpacked > FREELY_UNPACKED.max(packed.saturating_mul(EXPANSION)) {
        return Err(Error::Limit(format!(
            "unpacked, the input is over the limit of {} and {EXPANSION} times its size",
            size(FREELY_UNPACKED)
        )));
    }
    Ok(())
}

/// Refuses `what` if its `bytes` are more than `limit`.
pub(crate) fn check(what: &str, bytes: u64, limit: u64) -> crate::Result<()> {
    if bytes > limit {
        let limit = size(limit);
        return Err(Error::Limit(format!("{what} is over the limit of {limit}")));
    }
    Ok(())
}
