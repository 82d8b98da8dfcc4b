//! Shards, checkpoints, and the files that earlier versions stored.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;

use crate::{Folder, committed};

const PREIMAGES: &str = "exact preimages --model shr3 --bits 14 --skip-zero";
const BINS: &str = "exact bins --model rnor --bits 14 --bins 4";
const ORBITS: &str = "exact orbits --model cong --bits 12";

#[test]
fn shards_in_any_order_give_the_unsharded_result() {
    let folder = Folder::new();
    for job in [PREIMAGES, BINS, "exact preimages --model shr3 --bits 1"] {
        for index in 0..3 {
            assert_eq!(
                folder.output(&format!("{job} --shard {index}/3 -o {index}")),
                ""
            );
        }
        for form in ["", " --csv", " --json"] {
            assert_eq!(
                folder.output(&format!("merge 2 0 1{form}")),
                folder.output(&format!("{job}{form}"))
            );
        }
    }
}

#[test]
fn a_wrong_set_of_shards_is_refused_with_the_reason() {
    let folder = Folder::new();
    for more in [
        "0/2 -o a --checkpoint kept",
        "1/2 -o b",
        "1/3 -o third",
        "1/2 -o other --skip-zero",
    ] {
        folder.output(&format!("{BINS} --shard {more}"));
    }
    let whole = folder.read("b");
    folder.write("short", &whole[..whole.len() - 9]);
    folder.write("damaged", whole.replace("rnor", "rnos"));
    folder.write("newer", whole.replace("store 1", "store 2"));
    for (files, reason) in [
        ("a", "shard 1/2 is missing"),
        ("a b a", "shard 0/2 is repeated"),
        ("a short", "short: it is truncated"),
        ("a damaged", "damaged: it is corrupt"),
        ("a newer", "version 2"),
        ("a absent", "cannot use absent"),
        ("a third", "another job"),
        ("a other", "another job than a: its --skip-zero"),
        ("kept b", "kept is a checkpoint"),
        ("a b --report b", "another use"),
    ] {
        folder.assert_refused(&format!("merge {files}"), &[reason]);
    }
    folder.assert_refused(&format!("{PREIMAGES} --checkpoint kept"), &["another job"]);
    folder.assert_refused(&format!("{BINS} --checkpoint a"), &["not a checkpoint"]);
}

#[test]
fn a_job_covers_the_headers_and_the_behaviour_of_its_code() {
    let folder = Folder::with(
        "#include <stdlib.h>\n#include \"my key.h\"
         uint32_t map(uint32_t x) { return x * KEY + !getenv(\"SALT\"); }",
    );
    let job = "exact preimages --c f.c --bits 8 --shard";
    folder.write("my key.h", "#define KEY 3");
    folder.output(&format!("{job} 0/2 -o a"));
    let salted = folder
        .command(&format!("{job} 1/2 -o b"))
        .env("SALT", "1")
        .status();
    assert!(salted.unwrap().success());
    folder.assert_refused("merge a b", &["other values on the same states"]);
    folder.write("my key.h", "#define KEY 5");
    folder.output(&format!("{job} 1/2 -o b"));
    folder.assert_refused("merge a b", &["its C source"]);
}

#[test]
fn a_killed_run_resumes_where_it_was() {
    // The first run crawls through the upper half, so it is killed with part of its work saved.
    let folder = Folder::with(
        "#include <stdlib.h>\n#include <unistd.h>
         double sample(uint64_t s) { if (s >= 20000 && s % 16 == 0 && getenv(\"SLOW\")) usleep(200); return s * 0x1p-18; }",
    );
    let job = "exact bins --c f.c --dist uniform --bits 18 --threads 1";
    let resumable = format!("{job} --checkpoint saved");
    let mut first = folder
        .command(&resumable)
        .env("SLOW", "1")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let has_begun = |saved: String| !saved.contains("\"start\":0,");
    while !fs::read_to_string(folder.path("saved")).is_ok_and(has_begun) {
        assert_eq!(first.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(5));
    }
    first.kill().unwrap();
    first.wait().unwrap();
    assert!(!folder.read("saved").contains("\"start\":262144,"));
    assert_eq!(folder.json(&resumable), folder.json(job));
}

/// Every field that `old` has, `new` has too, with the same value but for rounding.
fn assert_keeps(old: &Value, new: &Value) {
    match (old, new) {
        (Value::Object(old), _) => old
            .iter()
            .for_each(|(name, old)| assert_keeps(old, &new[name])),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter()
                .zip(new)
                .for_each(|(old, new)| assert_keeps(old, new));
        }
        _ => match old.as_f64().zip(new.as_f64()) {
            Some((old, new)) => assert!((old - new).abs() <= 1e-9 * old.abs(), "{old} {new}"),
            None => assert_eq!(old, new),
        },
    }
}

/// The checkpoints of `preimages` and `bins` are half done.
#[test]
fn the_files_of_version_1_are_still_read_and_written() {
    let folder = Folder::new();
    for (name, job) in [("preimages", PREIMAGES), ("bins", BINS), ("orbits", ORBITS)] {
        let fixture = |kind: &str| committed(&format!("tests/exact/fixtures/{name}-v1.{kind}"));
        let result: Value = serde_json::from_str(&fixture("json")).unwrap();
        assert_keeps(&result, &folder.json(job));
        folder.write("saved", fixture("checkpoint"));
        assert_keeps(&result, &folder.json(&format!("{job} --checkpoint saved")));
        if job != ORBITS {
            folder.write("old", fixture("shard"));
            folder.output(&format!("{job} --shard 1/2 -o new"));
            assert_keeps(&result, &folder.json("merge old new"));
        }
    }
}
