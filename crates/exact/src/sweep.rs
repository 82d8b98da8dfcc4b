//! Taking a sweep from its checkpoint to its findings or its shard.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use store::{FileKind, Job, Label, Shard, Stored};

use crate::any_sweep::AnySweep;
use crate::code::Code;
use crate::error::{Error, Mismatch};
use crate::findings::Findings;
use crate::question::Question;
use crate::resources::Resources;
use crate::subject::Subject;
use crate::wire::{self, Body};

/// The next checkpoint is due after this share of the time so far, within the two limits.
const SAVING_SHARE: u32 = 20;
const LEAST_UNSAVED: Duration = Duration::from_millis(200);
const MOST_UNSAVED: Duration = Duration::from_secs(60);

/// A sweep, or one shard of it, that can be saved, resumed and [merged](crate::merge).
///
/// Its files are those of `zigaudit exact`, so `zigaudit merge` joins them too.
///
/// ```
/// use exact::{Code, Findings, Question, Resources, Shard, States, Stored, Subject, Sweep};
///
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// let cube = |x: u32| x.wrapping_pow(3);
/// let (subject, question) = (Subject::named("cube"), Question::preimages(States::of_bits(12)));
/// let mut files = Vec::new();
/// for index in 0..3 {
///     let mut sweep = Sweep::new(&subject, &question, Shard::new(index, 3)?)?;
///     sweep.checkpoint_at(&folder.join(format!("{index}.checkpoint")))?;
///     sweep.finish(Code::Map(&cube), Resources::default())?;
///     let path = folder.join(format!("{index}.shard"));
///     sweep.save_shard(&path)?;
///     files.push(Stored::open(&path)?);
/// }
/// let whole = exact::preimages::of(cube, States::of_bits(12))?;
/// assert_eq!(exact::merge(&files, None)?.findings()?, Findings::Preimages(whole));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Sweep {
    job: Job,
    shard: Shard,
    checkpoint: Option<PathBuf>,
    body: Body,
}

impl Sweep {
    /// A sweep that has not begun. [`Shard::WHOLE`] is all of it, and the only shard of orbits.
    ///
    /// A shard of bins takes a share of the states. One of preimages takes a share of the outputs,
    /// and evaluates the whole map.
    pub fn new(subject: &Subject, question: &Question, shard: Shard) -> Result<Sweep, Error> {
        let sweep = AnySweep::new(question, shard)?;
        let job = sweep.describe(subject.job());
        let body = Body {
            subject: subject.name.clone(),
            fingerprint: 0,
            sweep,
        };
        Ok(Sweep::with_body(job, shard, body))
    }

    pub(crate) fn with_body(job: Job, shard: Shard, body: Body) -> Sweep {
        Sweep {
            job,
            shard,
            checkpoint: None,
            body,
        }
    }

    /// The name of its [`Subject`].
    pub fn subject(&self) -> &str {
        &self.body.subject
    }

    /// All that decides the result. Every shard of it carries the same.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The states of the whole job, which are all that the code is called on.
    pub fn states(&self) -> Range<u64> {
        self.body.sweep.states().range()
    }

    /// Records a digest of what the code gives on some fixed states, in place of 0. Checkpoints
    /// and shards must agree on it, which catches code that differs between two machines. Set it
    /// before [`Sweep::checkpoint_at`].
    pub fn set_fingerprint(&mut self, fingerprint: u32) {
        self.body.fingerprint = fingerprint;
    }

    /// Keeps the work in this file from now on. If the file exists, the sweep resumes from it,
    /// and the answer is `true`.
    pub fn checkpoint_at(&mut self, path: &Path) -> Result<bool, Error> {
        let resumes = path.exists();
        if resumes {
            self.body.sweep = self.saved_at(path)?;
        }
        self.checkpoint = Some(path.to_owned());
        Ok(resumes)
    }

    fn saved_at(&self, path: &Path) -> Result<AnySweep, Error> {
        let stored = Stored::open(path).map_err(Error::Resume)?;
        let label = self.label(FileKind::Checkpoint);
        stored.ensure_is(&label).map_err(Error::Resume)?;
        let law = match &self.body.sweep {
            AnySweep::Bins(sweep) => Some(&sweep.law),
            _ => None,
        };
        let saved = wire::read(&stored, law)?;
        if saved.fingerprint != self.body.fingerprint {
            let (path, mismatch) = (path.to_owned(), Mismatch::Fingerprint);
            return Err(Error::ForeignCheckpoint { path, mismatch });
        }
        Ok(saved.sweep)
    }

    /// At most how much progress is still to be reported. It is 0 when the sweep is finished.
    pub fn work_left(&self, resources: Resources) -> Result<u64, Error> {
        self.body.sweep.work_left(resources)
    }

    /// Does the work that is left, on the threads of the current rayon pool.
    pub fn finish(&mut self, code: Code, resources: Resources) -> Result<(), Error> {
        self.finish_checked(code, resources, || Ok(()))
    }

    /// As [`Sweep::finish`], but calls `check` after each step and before that step is saved. Its
    /// error stops the sweep, which can be continued later.
    pub fn finish_checked<E: From<Error>>(
        &mut self,
        code: Code,
        resources: Resources,
        mut check: impl FnMut() -> Result<(), E>,
    ) -> Result<(), E> {
        let (start, mut due) = (Instant::now(), Duration::ZERO);
        loop {
            let (is_done, elapsed) = (self.work_left(resources)? == 0, start.elapsed());
            if let Some(path) = &self.checkpoint
                && (is_done || elapsed >= due)
            {
                wire::write(path, &self.label(FileKind::Checkpoint), &self.body)?;
                due = elapsed + (elapsed / SAVING_SHARE).clamp(LEAST_UNSAVED, MOST_UNSAVED);
            }
            if is_done {
                return Ok(());
            }
            let is_saved = self.checkpoint.is_some();
            self.body.sweep.advance(code, resources, is_saved)?;
            check()?;
        }
    }

    /// Writes a finished shard, atomically.
    pub fn save_shard(&self, path: &Path) -> Result<(), Error> {
        self.ensure_finished()?;
        wire::write(path, &self.label(FileKind::Shard), &self.body)
    }

    /// The result of a sweep that is finished and whole.
    pub fn findings(&self) -> Result<Findings, Error> {
        if self.shard != Shard::WHOLE {
            return Err(Error::Partial(self.shard));
        }
        self.ensure_finished()?;
        self.body.sweep.findings()
    }

    fn ensure_finished(&self) -> Result<(), Error> {
        match self.work_left(Resources::default())? {
            0 => Ok(()),
            _ => Err(Error::Unfinished),
        }
    }

    fn label(&self, kind: FileKind) -> Label {
        Label {
            kind,
            job: self.job.clone(),
            shard: self.shard,
        }
    }
}
