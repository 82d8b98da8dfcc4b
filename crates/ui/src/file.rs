//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;

/// Replaces the file at `path` with `contents`, atomically.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_file_with(path, |file| Ok(file.write_all(contents.as_ref())?))
}

/// Replaces the file at `path` with what `write` produces, and only if `write` succeeds.
///
/// A symbolic link is followed. A device or a pipe cannot be replaced, so it is written to.
pub fn write_file_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let attempt = || -> Result<()> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return buffered(&mut File::options().write(true).open(path)?, write);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut file = AtomicWriteFile::open(target)?;
        buffered(&mut file, write)?;
        Ok(file.commit()?)
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}

fn buffered(file: impl Write, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut buffer = BufWriter::new(file);
    write(&mut buffer)?;
    Ok(buffer.flush()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        write_file(&path, "old").unwrap();
        let error = write_file_with(&path, |file| {
            file.write_all(&[b'x'; 100_000])?;
            anyhow::bail!("disk full")
        });
        assert!(format!("{:#}", error.unwrap_err()).contains("table.csv: disk full"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
