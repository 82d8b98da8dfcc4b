//! Stored files, as a user of the crate meets them.

use std::fs;
use std::path::PathBuf;

use store::{Damage, Error, FileKind, Job, Label, Shard, Stored};
use tempfile::TempDir;

fn label() -> Label {
    Label {
        kind: FileKind::Shard,
        job: Job::new("exact bins").with("--bits", 20),
        shard: Shard::new(1, 4).unwrap(),
    }
}

fn saved() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part");
    store::save(&path, &label(), &[u64::MAX, 7]).unwrap();
    (folder, path)
}

#[test]
fn what_is_saved_comes_back() {
    let (_folder, path) = saved();
    let stored = Stored::open(&path).unwrap();
    stored.ensure_is(&label()).unwrap();
    assert_eq!(stored.body::<Vec<u64>>().unwrap(), [u64::MAX, 7]);
    assert!(matches!(stored.body::<String>(), Err(Error::Body { .. })));
}

#[test]
fn another_job_is_named_by_its_setting() {
    let (_folder, path) = saved();
    let mut other = label();
    other.job = other.job.with("--bits", 21);
    let error = Stored::open(&path).unwrap().ensure_is(&other).unwrap_err();
    let reason = "another job: its --bits is `20`, where this job's is `21`";
    assert!(error.to_string().ends_with(reason), "{error}");
}

#[test]
fn a_later_version_is_told_from_a_missing_file() {
    let (folder, path) = saved();
    let later = fs::read_to_string(&path).unwrap().replacen(" 1 ", " 2 ", 1);
    fs::write(&path, later).unwrap();
    let Err(Error::Damaged { damage, .. }) = Stored::open(&path) else {
        panic!("version 2 was not refused");
    };
    assert_eq!(damage, Damage::Version(2));
    let missing = Stored::open(&folder.path().join("absent"));
    assert!(matches!(missing, Err(Error::Read { .. })));
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link() {
    let (folder, path) = saved();
    let link = folder.path().join("link");
    std::os::unix::fs::symlink(&path, &link).unwrap();
    store::save(&link, &label(), &5).unwrap();
    assert_eq!(Stored::open(&path).unwrap().body::<u8>().unwrap(), 5);
}

#[test]
fn shards_count_from_zero() {
    assert_eq!("0/1".parse(), Ok(Shard::WHOLE));
    for text in ["4/4", "0/0", "-1/4", "1", "1/2/3", "0/2000000", ""] {
        assert!(text.parse::<Shard>().is_err(), "{text}");
    }
}
