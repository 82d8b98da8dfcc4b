//! Refusing a file that cannot be written, before the work begins.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

/// Finds out now, and not after hours of work, that a file cannot be written or would replace
/// another that the command needs.
pub(crate) fn check_destinations<'a>(
    read: &[&Path],
    written: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let mut taken: Vec<PathBuf> = read.iter().flat_map(|path| path.canonicalize()).collect();
    for path in written {
        let cannot = || format!("cannot write {}", path.display());
        ensure!(!path.is_dir(), "{}: it is a folder", cannot());
        if path.exists() && !path.is_file() {
            continue;
        }
        let absolute = path
            .canonicalize()
            .or_else(|_| std::path::absolute(path))
            .with_context(cannot)?;
        let folder = absolute
            .parent()
            .unwrap_or(&absolute)
            .canonicalize()
            .with_context(cannot)?;
        tempfile::tempfile_in(&folder).with_context(cannot)?;
        let target = folder.join(absolute.file_name().unwrap_or_default());
        ensure!(
            !taken.contains(&target),
            "{}: the command has another use for that file",
            cannot()
        );
        taken.push(target);
    }
    Ok(())
}
