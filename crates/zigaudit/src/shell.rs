//! What can be told of a user's shell command without running it.

use std::path::PathBuf;

/// The files that are words of `template`, once each of `values` stands in for `placeholder`.
///
/// The shell may reach others, through a variable or a pattern, and so may the program.
pub(crate) fn named_files(
    template: &str,
    placeholder: &str,
    values: impl Iterator<Item = String>,
) -> Vec<PathBuf> {
    let words = shlex::split(template).unwrap_or_default();
    let pieces = words
        .iter()
        .flat_map(|word| word.split([';', '|', '&', '<', '(', ')', '=']));
    let names = words.iter().map(String::as_str).chain(pieces);
    let (mut varying, fixed): (Vec<_>, Vec<_>) = names.partition(|name| name.contains(placeholder));
    varying.sort_unstable();
    varying.dedup();
    let mut files = Vec::from_iter(fixed.into_iter().map(PathBuf::from));
    for value in values {
        let paths = varying.iter().map(|name| name.replace(placeholder, &value));
        files.extend(paths.map(PathBuf::from).filter(|path| path.exists()));
    }
    files
}
