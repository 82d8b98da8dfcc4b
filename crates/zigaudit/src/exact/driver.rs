//! Taking a sweep from its checkpoint to its result or its shard, and joining shards.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use enumerate::QUIET;
use serde::{Deserialize, Serialize};

use super::code::Code;
use super::sweep::{Means, Sweep};
use super::{Presentation, Request, memory};
use store::{FileKind, Label, Stored};

/// How often the code is looked in on.
const TICK: Duration = Duration::from_millis(20);
/// A checkpoint is written after a twentieth of the time so far, within these limits.
const SAVING: [Duration; 2] = [Duration::from_millis(200), Duration::from_secs(60)];

const OTHER_VALUES: &str = "its code gave other values on the same states; the code depends on \
    something besides the state, such as the compiler, the maths library or a file";

/// The body of a checkpoint or a shard.
#[derive(Debug, Serialize, Deserialize)]
struct Work {
    /// The name of the C file or the model.
    subject: String,
    /// See [`Code::fingerprint`].
    fingerprint: u32,
    sweep: Sweep,
}

pub(super) fn run(request: Request) -> Result<()> {
    let Request {
        run,
        subject,
        job,
        shard,
        output,
        sweep,
    } = request;
    let label = |kind| Label {
        kind,
        job: job.clone(),
        shard,
    };
    let threads = run.threads.start()?;
    let memory = memory::for_sweep(run.memory.cap(), threads)?;
    let code = subject.load(sweep.states(), threads)?;
    let mut work = Work {
        subject: subject.name(),
        fingerprint: supervise(code, || code.fingerprint())?,
        sweep,
    };

    let checkpoint = run
        .checkpoint
        .clone()
        .map(|path| (path, label(FileKind::Checkpoint)));
    if let Some((path, label)) = checkpoint.as_ref().filter(|(path, _)| path.exists()) {
        let open =
            || Stored::open(path).and_then(|stored| stored.ensure_is(label).map(|()| stored));
        let stored =
            open().context("cannot resume (another --checkpoint file would start afresh)")?;
        let saved: Work = stored.body()?;
        let path = path.display();
        ensure!(
            saved.fingerprint == work.fingerprint,
            "{path} is from another job: {OTHER_VALUES}"
        );
        work.sweep = saved.sweep;
        ui::note(format_args!("resuming from {path}"));
    }

    let is_checkpointed = checkpoint.is_some();
    let means = Means {
        code,
        memory,
        is_checkpointed,
        progress: QUIET,
    };
    let total = work
        .sweep
        .work_left(means)
        .map_err(|error| memory::explain(error, threads))?;
    // Workers may outlive a failure, so they must not keep the bar on the screen.
    let bar = Arc::new(ui::Progress::new(&work.subject, total));
    let weak = Arc::downgrade(&bar);
    let progress = move |units| weak.upgrade().map_or((), |bar| bar.advance(units));
    let work = supervise(code, move || {
        finish(
            work,
            Means {
                progress: &progress,
                ..means
            },
            checkpoint,
        )
    });
    drop(bar);
    let work = work.map_err(|error| memory::explain(error, threads))?;

    match output {
        Some(path) => Ok(store::save(path, &label(FileKind::Shard), &work)?),
        None => run.presentation.show(&work.sweep.document(&work.subject)?),
    }
}

fn finish(mut work: Work, means: Means, checkpoint: Option<(PathBuf, Label)>) -> Result<Work> {
    let (start, mut due) = (Instant::now(), Duration::ZERO);
    loop {
        let (is_done, elapsed) = (work.sweep.work_left(means)? == 0, start.elapsed());
        if let Some((path, label)) = checkpoint.as_ref().filter(|_| is_done || elapsed >= due) {
            store::save(path, label, &work)?;
            due = elapsed + (elapsed / 20).clamp(SAVING[0], SAVING[1]);
        }
        if is_done {
            return Ok(work);
        }
        work.sweep.advance(means)?;
        // Nothing is stored or shown unless the code still does what it did at the start.
        means.code.fingerprint()?;
    }
}

/// Runs `task` on the worker threads, while this thread watches for code that never comes back.
fn supervise<T: Send + 'static>(
    code: &dyn Code,
    task: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    let mut result = None;
    code.watch(
        TICK,
        Box::new(move || rayon::spawn(move || drop(sender.send(task())))),
        &mut || {
            result = receiver.recv_timeout(TICK).ok();
            result.is_some()
        },
    )?;
    result.context("the sweep ended without a result")?
}

/// Shows the result of the job that these shards make up, or says what is wrong with them.
pub(crate) fn merge(files: Vec<Stored>, presentation: &Presentation) -> Result<()> {
    let mut shards: BTreeMap<u32, &Stored> = BTreeMap::new();
    let reference = files.first().context("there is no shard to merge")?;
    let (count, other) = (reference.label.shard.count(), reference.path.display());
    for file in &files {
        let (path, Label { job, shard, .. }) = (file.path.display(), &file.label);
        let is_foreign = || format!("{path} is from another job than {other}");
        job.ensure_is(&reference.label.job)
            .with_context(is_foreign)?;
        ensure!(
            shard.count() == count,
            "{}: it is one of {} shards, not of {count}",
            is_foreign(),
            shard.count()
        );
        if let Some(earlier) = shards.insert(shard.index(), file) {
            bail!(
                "shard {shard} is repeated: {} and {path}",
                earlier.path.display()
            );
        }
    }
    let missing = reference
        .label
        .shard
        .all()
        .filter(|shard| !shards.contains_key(&shard.index()));
    let named: Vec<_> = missing.take(10).map(|shard| shard.to_string()).collect();
    match count as usize - shards.len() {
        0 => {}
        1 => bail!("shard {} is missing", named[0]),
        absent @ ..=10 => bail!("{absent} shards are missing: {}", named.join(", ")),
        absent => bail!(
            "{absent} shards are missing, the first being {}",
            named.join(", ")
        ),
    }

    let mut whole: Work = shards[&0].body()?;
    for file in shards.values().skip(1) {
        let (part, path): (Work, _) = (file.body()?, file.path.display());
        let is_foreign = || {
            format!(
                "{path} is from another job than {}",
                shards[&0].path.display()
            )
        };
        ensure!(
            part.fingerprint == whole.fingerprint,
            "{}: {OTHER_VALUES}",
            is_foreign()
        );
        whole.sweep.merge(part.sweep).with_context(is_foreign)?;
    }
    presentation.show(&whole.sweep.document(&whole.subject)?)
}
