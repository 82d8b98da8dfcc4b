//! `check --save`, and the merging of what it saves.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use audit::{Merge, Report, Tallies};
use serde::{Deserialize, Serialize};
use store::{FileKind, Job, Label, Shard, Stored};
use ui::Outcome;

use super::{Judging, output};

/// Which draws of a model were audited.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Origin {
    /// The model, its seed and its stream.
    pub(super) stream: String,
    pub(super) skip: u64,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    origin: Option<Origin>,
    draws: u64,
    tallies: Tallies,
}

pub(super) fn save(
    path: &Path,
    report: &Report,
    origin: Option<Origin>,
    tallies: Tallies,
) -> Result<()> {
    let label = Label {
        kind: FileKind::Audit,
        job: Job::new("check").with("--dist", &report.law),
        shard: Shard::WHOLE,
    };
    let draws = report.draws;
    store::save(
        path,
        &label,
        &Saved {
            origin,
            draws,
            tallies,
        },
    )?;
    Ok(())
}

/// Judges saved audits as one run.
pub(crate) fn merge(
    files: Vec<Stored>,
    json: bool,
    report: Option<&Path>,
    alpha: Option<f64>,
    strict: bool,
) -> Result<Outcome> {
    let source = format!("{} saved streams", files.len());
    let mut merge = Merge::default();
    let mut stretches: Vec<(String, Range<u64>, PathBuf)> = Vec::new();
    for file in files {
        let saved: Saved = file.body()?;
        merge.add(&file.path.display().to_string(), saved.tallies)?;
        if let Some(Origin { stream, skip }) = saved.origin {
            stretches.push((stream, skip..skip.saturating_add(saved.draws), file.path));
        }
    }
    stretches.sort_by(|a, b| (&a.0, a.1.start).cmp(&(&b.0, b.1.start)));
    for (earlier, later) in stretches.iter().zip(stretches.iter().skip(1)) {
        ensure!(
            earlier.0 != later.0 || earlier.1.end <= later.1.start,
            "{} is the same stream as {}: their draws of {} overlap",
            later.2.display(),
            earlier.2.display(),
            later.0
        );
    }
    let merged = merge.finish(alpha)?;
    let judging = Judging {
        dist: None,
        alpha: merged.alpha,
        strict,
        json,
        report: report.map(Path::to_owned),
    };
    output::conclude(&judging, &merged, &source)
}
