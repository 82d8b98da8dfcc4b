//! What an experiment is, and what it is given to work with.

use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::Result;

use crate::findings::Findings;
use crate::paper::Paper;

/// Each file in `experiments/` defines one, as `EXPERIMENT`, and `experiments.rs` lists it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Experiment {
    /// What `--only` calls it: the name of its file, with hyphens.
    pub(crate) name: &'static str,
    /// The heading of its section in the report.
    pub(crate) title: &'static str,
    /// Every CSV and SVG file that it makes, so that `--check` can tell a stray without running it.
    pub(crate) files: &'static [&'static str],
    /// Roughly its processor time, which paces the progress bar.
    pub(crate) cpu_seconds: u64,
    /// The most memory that it needs, in MiB: what the threads share, and what each one adds.
    pub(crate) shared_mib: u64,
    pub(crate) thread_mib: u64,
    pub(crate) run: fn(&Lab) -> Result<Findings>,
}

/// Steps of the progress bar for each of [`Experiment::cpu_seconds`].
pub(crate) const TICKS_PER_SECOND: u64 = 1000;

/// The paper to compare with, and the progress bar.
pub(crate) struct Lab<'a> {
    pub(crate) paper: &'a Paper<'a>,
    bar: &'a ui::Progress,
    ticks: u64,
    ticked: AtomicU64,
}

impl<'a> Lab<'a> {
    pub(crate) fn new(experiment: &Experiment, paper: &'a Paper, bar: &'a ui::Progress) -> Self {
        Lab {
            paper,
            bar,
            ticks: experiment.cpu_seconds * TICKS_PER_SECOND,
            ticked: AtomicU64::new(0),
        }
    }

    /// A callback for a step of `units` of work, which takes this `share` of the experiment's time.
    pub(crate) fn progress(&self, share: f64, units: u64) -> impl Fn(u64) + Sync {
        let done = AtomicU64::new(0);
        let ticks_at =
            move |done: u64| (done as f64 / units as f64 * share * self.ticks as f64) as u64;
        move |more| {
            let before = done.fetch_add(more, Ordering::Relaxed);
            let ticks = ticks_at(before + more) - ticks_at(before);
            self.ticked.fetch_add(ticks, Ordering::Relaxed);
            self.bar.advance(ticks);
        }
    }

    /// Moves the bar over whatever the experiment did not report.
    pub(crate) fn finish(self) {
        let left = self.ticks.saturating_sub(self.ticked.into_inner());
        self.bar.advance(left);
    }
}
