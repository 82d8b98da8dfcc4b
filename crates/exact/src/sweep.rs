//! Taking a sweep from its checkpoint to its findings or its shard.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use store::{FileKind, Job, Label, Shard, Stored};

use crate::any_sweep::AnySweep;
use crate::code::Code;
use crate::error::{Error, Mismatch};
use crate::findings::SweepFindings;
use crate::probe::Probe;
use crate::question::Question;
use crate::resources::Resources;
use crate::subject::Subject;
use crate::wire::{self, SweepBody};

/// The next checkpoint is due after this share of the time so far, within the two limits.
const SAVING_SHARE: u32 = 20;
const LEAST_UNSAVED: Duration = Duration::from_millis(200);
const MOST_UNSAVED: Duration = Duration::from_secs(60);

/// A sweep, or one shard of it, that can be saved, resumed and [merged](crate::merge).
///
/// Its files are those of `zigaudit exact`, so `zigaudit merge` joins them too.
///
/// ```
/// use exact::{Code, Question, Resources, Shard, States, Stored, Subject, Sweep, SweepFindings};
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
/// assert_eq!(exact::merge(&files, None)?.findings()?, SweepFindings::Preimages(whole));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Sweep {
    job: Job,
    shard: Shard,
    checkpoint: Option<PathBuf>,
    body: SweepBody,
}

impl Sweep {
    /// A sweep that has not begun. [`Shard::WHOLE`] is all of it, and the only shard of orbits.
    ///
    /// A shard of bins takes a share of the states. One of preimages takes a share of the outputs,
    /// and evaluates the whole map.
    pub fn new(subject: &Subject, question: &Question, shard: Shard) -> Result<Sweep, Error> {
        let sweep = AnySweep::new(question, shard)?;
        let job = sweep.describe(subject.job());
        let body = SweepBody {
            subject: subject.name.clone(),
            fingerprint: None,
            sweep,
        };
        Ok(Sweep::with_body(job, shard, body))
    }

    pub(crate) fn with_body(job: Job, shard: Shard, body: SweepBody) -> Sweep {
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

    /// Records the [fingerprint](Probe::fingerprint) of the code, as [`Sweep::finish`] does itself.
    /// Checkpoints and shards must agree on it, which catches code that has been changed or that
    /// differs between two machines. It fails if the sweep or its checkpoint has another.
    pub fn set_fingerprint(&mut self, fingerprint: u32) -> Result<(), Error> {
        if *self.body.fingerprint.get_or_insert(fingerprint) == fingerprint {
            return Ok(());
        }
        Err(self
            .checkpoint
            .as_deref()
            .map_or(Error::ChangedCode, other_values))
    }

    /// Keeps the work in this file from now on. If the file exists, the sweep resumes from it,
    /// and the answer is `true`.
    pub fn checkpoint_at(&mut self, path: &Path) -> Result<bool, Error> {
        let resumes = path.exists();
        if resumes {
            let saved = self.saved_at(path)?;
            (self.body.sweep, self.body.fingerprint) = (saved.sweep, saved.fingerprint);
        }
        self.checkpoint = Some(path.to_owned());
        Ok(resumes)
    }

    fn saved_at(&self, path: &Path) -> Result<SweepBody, Error> {
        let stored = Stored::open(path).map_err(Error::Resume)?;
        let label = self.label(FileKind::Checkpoint);
        stored.ensure_is(&label).map_err(Error::Resume)?;
        let law = match &self.body.sweep {
            AnySweep::Bins(sweep) => Some(&sweep.law),
            _ => None,
        };
        let saved = wire::read(&stored, law)?;
        if self.body.fingerprint.is_some() && self.body.fingerprint != saved.fingerprint {
            return Err(other_values(path));
        }
        Ok(saved)
    }

    /// At most how much progress is still to be reported. It is 0 when the sweep is finished.
    pub fn work_left(&self, resources: Resources) -> Result<u64, Error> {
        self.body.sweep.work_left(resources)
    }

    /// Does the work that is left, on the threads of the current rayon pool. The code is
    /// [probed](Probe) at the start and after each step, and a step that fails this is not saved.
    pub fn finish(&mut self, code: Code, resources: Resources) -> Result<(), Error> {
        self.body.sweep.ensure_takes(code)?;
        let probe = Probe::new(code, self.states());
        probe.check()?;
        self.set_fingerprint(probe.fingerprint())?;
        self.finish_checked(code, resources, || probe.check())
    }

    /// As [`Sweep::finish`], but with `check` in place of the probe. It is called after each step
    /// and before that step is saved. Its error stops the sweep, which can be continued later.
    ///
    /// Files get the fingerprint 0 unless one has been [set](Sweep::set_fingerprint).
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
    pub fn findings(&self) -> Result<SweepFindings, Error> {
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

fn other_values(checkpoint: &Path) -> Error {
    Error::ForeignCheckpoint {
        path: checkpoint.to_owned(),
        mismatch: Mismatch::Fingerprint,
    }
}
