//! `check --save`, and the merging of what it saves.

use std::path::Path;

use anyhow::Result;
use audit::{Merge, Report, SavedAudit};
use store::{FileKind, Job, Label, Shard, Stored};
use ui::Outcome;

use super::output;
use crate::judging::Judging;

pub(super) fn save(path: &Path, report: &Report, saved: &SavedAudit) -> Result<()> {
    let label = Label {
        kind: FileKind::Audit,
        job: Job::new("check").with("--dist", &report.law),
        shard: Shard::WHOLE,
    };
    Ok(store::save(path, &label, saved)?)
}

/// Judges saved audits as one run.
pub(crate) fn merge(
    files: impl Iterator<Item = Result<Stored>>,
    json: bool,
    report: Option<&Path>,
    alpha: Option<f64>,
    strict: bool,
) -> Result<Outcome> {
    let (mut merge, mut count) = (Merge::default(), 0);
    for file in files {
        let file = file?;
        merge.add_saved(&file.path.display().to_string(), file.body()?)?;
        count += 1;
    }
    let source = format!("{count} saved streams");
    let merged = merge.finish(alpha)?;
    let judging = Judging {
        dist: None,
        precision: None,
        alpha: merged.alpha,
        strict,
        json,
        report: report.map(Path::to_owned),
    };
    output::conclude(&judging, &merged, &source)
}
