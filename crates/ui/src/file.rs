//! Writing a file so that a failure leaves the old one whole.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use store::Destination;

/// Replaces the file at `path` with `contents`, atomically.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_file_with(path, |file| Ok(file.write_all(contents.as_ref())?))
}

/// Replaces the file at `path` with what `write` produces, and only if `write` succeeds.
///
/// A symbolic link is followed. A descriptor, a device or a pipe cannot be replaced, so it is
/// written to: see [`Destination`].
pub fn write_file_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let attempt = || Destination::of(path)?.write(write);
    attempt().with_context(|| format!("cannot write {}", path.display()))
}
