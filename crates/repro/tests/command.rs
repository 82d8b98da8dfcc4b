//! The command as a user runs it, on the quickest table and in a copy of the workspace's data.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use tempfile::TempDir;

struct ScratchCopy(TempDir);

impl ScratchCopy {
    fn new() -> ScratchCopy {
        let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let copy = tempfile::tempdir().unwrap();
        fs::create_dir_all(copy.path().join("data/paper")).unwrap();
        for file in ["table3", "table1", "claims", "paper/table3", "paper/errata"] {
            let file = format!("data/{file}.csv");
            fs::copy(original.join(&file), copy.path().join(&file)).unwrap();
        }
        ScratchCopy(copy)
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        let text = self.read(file);
        assert!(text.contains(old));
        fs::write(self.0.path().join(file), text.replace(old, new)).unwrap();
    }

    fn command(&self, flags: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zigaudit-repro"));
        command
            .current_dir(self.0.path())
            .arg(".")
            .args(flags.split(' '));
        command
    }

    #[track_caller]
    fn expect(&self, flags: &str, code: i32, message: &str) {
        let output = self.command(flags).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(text.contains(message), "{text}");
        assert_eq!(output.status.code(), Some(code), "{text}");
    }
}

const CHECK: &str = "--only table3 --check";

#[test]
fn check_names_a_changed_cell_and_writes_nothing() {
    let workspace = ScratchCopy::new();
    workspace.edit("data/table3.csv", "\n", "\r\n");
    workspace.expect(CHECK, 0, "No differences");
    workspace.edit("data/table3.csv", ",481611,", ",481612,");
    let message = "row 2 (interval 2), column count: committed `481612`, regenerated `481611`";
    workspace.expect(CHECK, 1, message);
    assert!(workspace.read("data/table3.csv").contains(",481612,"));
}

#[test]
fn check_notices_stray_and_missing_files_and_stale_claims() {
    let workspace = ScratchCopy::new();
    workspace.edit("data/claims.csv", "confirmed", "refuted");
    workspace.expect(CHECK, 1, "(id table3-cells), column verdict");
    let data = workspace.0.path().join("data");
    fs::rename(data.join("table3.csv"), data.join("table9.csv")).unwrap();
    workspace.expect(CHECK, 1, "table9.csv: stray file");
    workspace.expect(CHECK, 1, "table3.csv: the file is missing");
}

#[test]
fn a_printed_cell_that_does_not_match_fails_the_run() {
    let workspace = ScratchCopy::new();
    workspace.edit("data/paper/table3.csv", "5.4825e-5", "5.4826e-5");
    workspace.expect(
        CHECK,
        1,
        "table3, row 8, column q: the paper prints 5.4826e-5",
    );
    workspace.edit("data/paper/table3.csv", "5.4826e-5", "five");
    workspace.expect(CHECK, 2, "row 8, column q: `five` is not a number");
}

#[test]
fn the_output_is_the_same_on_any_threads_memory_and_instructions() {
    let workspace = ScratchCopy::new();
    for (isa, threads) in vector::Isa::available().zip([3, 1, 2]) {
        let flags = format!("--only table3 --out new/{isa} --threads {threads} --memory 18M");
        workspace
            .command(&flags)
            .env("ZIGAUDIT_ISA", isa.name())
            .assert()
            .success();
        let committed = workspace.read("data/table3.csv").replace('\r', "");
        assert_eq!(workspace.read(&format!("new/{isa}/table3.csv")), committed);
    }
}

#[test]
fn bad_flags_are_refused_with_their_cause() {
    let workspace = ScratchCopy::new();
    workspace.expect("--only table6", 2, "the names are table1, table2, table3");
    workspace.expect("--memory 1M", 2, "--memory is too small");
    workspace.expect("--out data/table1.csv", 2, "cannot create the folder");
}
