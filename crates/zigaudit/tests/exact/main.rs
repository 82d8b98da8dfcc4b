//! `zigaudit exact` and `zigaudit merge`, as a user runs them.
#![cfg(unix)]

mod answers;
mod compilers;
mod guards;
mod long_runs;
mod results;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder to run commands in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(
            tempfile::Builder::new()
                .prefix("it's a folder")
                .tempdir()
                .unwrap(),
        )
    }

    /// A folder whose `f.c` holds this code.
    fn with(code: &str) -> Folder {
        let folder = Folder::new();
        folder.write("f.c", code);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zigaudit"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        command
    }

    fn output(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, arguments: &str, reasons: &[&str]) {
        assert_refusal(self.command(arguments).output().unwrap(), reasons);
    }
}

#[track_caller]
fn assert_refusal(output: Output, reasons: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(output.stdout.is_empty(), "{output:?}");
    assert!(
        reasons.iter().all(|reason| message.contains(reason)),
        "{message}"
    );
}

/// The contents of a file of this crate.
fn committed(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}
