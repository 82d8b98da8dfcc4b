//! The whole output of each command stays as it was released. `docs/ci.md` says how to add a case.
//!
//! Each line of `cases/GROUP.txt` is a mode and a command line. A group's commands run in order
//! in one folder, and what they give must equal `expected/GROUP.txt`.
#![cfg(unix)]

mod encodings;
mod inputs;
mod transcript;

use std::path::{Path, PathBuf};
use std::{env, fs};

use similar::TextDiff;

use inputs::HERE;
use transcript::Transcript;

/// Names a binary to compare, in place of the one that Cargo built.
const COMPARE: &str = "ZIGAUDIT_PINS_BINARY";
/// Names a binary whose outputs become the expected ones.
const REWRITE: &str = "ZIGAUDIT_PINS_REWRITE";
const SHOWN_LINES: usize = 120;

macro_rules! groups {
    ($($group:ident),*) => {
        $(#[test]
        fn $group() {
            compare(stringify!($group));
        })*

        #[test]
        fn every_file_of_cases_is_run() {
            for file in fs::read_dir(Path::new(HERE).join("cases")).unwrap() {
                let name = file.unwrap().file_name();
                let is_listed = [$(concat!(stringify!($group), ".txt")),*].iter().any(|&n| n == name);
                assert!(is_listed, "add {name:?} to `groups!`");
            }
        }
    };
}

groups!(
    check_causes,
    check_files,
    check_laws,
    check_models,
    exact,
    help,
    merge,
    seeds,
    stored
);

fn compare(group: &str) {
    let other = [REWRITE, COMPARE].into_iter().find_map(env::var_os);
    let which = if other.is_some() { "other" } else { "built" };
    let binary = PathBuf::from(other.unwrap_or(env!("CARGO_BIN_EXE_zigaudit").into()));
    assert!(
        binary.is_absolute() && binary.is_file(),
        "{binary:?} must be the absolute path of a zigaudit binary"
    );

    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pinned");
    let mut transcript = Transcript::new(binary, kept.join(which).join(group));
    let cases = fs::read_to_string(format!("{HERE}/cases/{group}.txt")).unwrap();
    (cases.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .for_each(|case| transcript.add(case));
    let actual = transcript.into_text();

    let path = format!("{HERE}/expected/{group}.txt");
    if env::var_os(REWRITE).is_some() {
        return fs::write(path, actual).unwrap();
    }
    let expected = fs::read_to_string(&path).unwrap_or_default();
    if actual != expected {
        let diff = TextDiff::from_lines(&expected, &actual);
        let diff = diff.unified_diff().header(&path, "actual").to_string();
        let lines: Vec<&str> = diff.lines().collect();
        panic!(
            "the output has changed (a diff of {} lines):\n{}\n\n\
             Every output is kept in {kept}/{which}. To see what lies behind a checksum, run\n  \
             {COMPARE}=/path/to/released/zigaudit cargo test -p zigaudit --test pinned\n  \
             diff -r {kept}/other {kept}/built\n\
             For a new case, or a change that is meant, rewrite the expected files:\n  \
             {REWRITE}=/path/to/zigaudit cargo test -p zigaudit --test pinned",
            lines.len(),
            lines[..lines.len().min(SHOWN_LINES)].join("\n"),
            kept = kept.display(),
        );
    }
}
