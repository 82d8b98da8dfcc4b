//! Under a cap on memory, a command either does its work or exits with 2 and a message.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// Runs zigaudit with at most so many KiB of address space.
fn capped(kib: u64, arguments: &str, folder: &Path) -> Output {
    Command::new("sh")
        .args(["-c", &format!("ulimit -v {kib}; exec \"$0\" {arguments}")])
        .arg(env!("CARGO_BIN_EXE_zigaudit"))
        .current_dir(folder)
        .output()
        .unwrap()
}

#[test]
fn each_cap_gives_a_whole_result_or_a_message_and_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, out) = (folder.path(), folder.path().join("out"));
    // With less, the system cannot even load the program.
    let mut caps = (4 << 10..1 << 20).step_by(512);
    let least = caps.find(|&kib| capped(kib, "--version", folder).status.success());
    for arguments in [
        "draw normal --seed 1 -n 1e5 --threads 3 -o out",
        "check --model normal --seed 1 --max-draws 4096 --threads 2 --save out",
        "seeds --model normal --seeds 1..8 -n 1024 --threads 2 --report out",
        "exact preimages --model shr3 --bits 16 --threads 3 --report out",
    ] {
        assert!(capped(1 << 30, arguments, folder).status.success());
        let whole = fs::read(&out).unwrap();
        fs::write(&out, "old").unwrap();
        for (refusals, kib) in (least.unwrap()..1 << 20).step_by(300).enumerate() {
            let output = capped(kib, arguments, folder);
            let (left, case) = (
                fs::read(&out).unwrap(),
                format!("{kib}: {arguments}: {output:?}"),
            );
            assert_eq!(fs::read_dir(folder).unwrap().count(), 1, "{case}");
            if output.status.success() {
                assert!(left == whole && refusals > 0, "{case}");
                break;
            }
            assert_eq!(output.status.code(), Some(2), "{case}");
            assert!(
                String::from_utf8_lossy(&output.stderr).contains("error: "),
                "{case}"
            );
            assert!(left == b"old" || left == whole, "{case}");
        }
    }
}

#[test]
fn one_huge_request_is_refused_in_words() {
    let arguments = "seeds --model normal --seeds 1..2 -n 2^25 --threads 1";
    let output = capped(300 << 10, arguments, Path::new("."));
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stderr).contains("memory"));
}
