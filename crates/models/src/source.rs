//! An opened model.

use std::fmt;

use rand_core::Rng;
use samplers::historical::Sampler;

use crate::Error;

/// The most values that are skipped by drawing them, which takes over an hour.
const SLOW_SKIP_LIMIT: u64 = 1 << 40;

pub(crate) trait Values: Send {
    /// Gives how many values it wrote: all of them, unless the generator is stuck.
    fn fill(&mut self, values: &mut [f64]) -> usize;

    /// Skips `count` values without drawing them, or says that it cannot.
    fn jump(&mut self, _count: u64) -> bool {
        false
    }
}

/// Values that a function gives one by one, until its generator is stuck.
pub(crate) struct Repeated<F>(pub(crate) F);

impl<F: FnMut() -> Option<f64> + Send> Values for Repeated<F> {
    fn fill(&mut self, values: &mut [f64]) -> usize {
        fill_with(values, &mut self.0)
    }
}

#[inline(always)]
pub(crate) fn fill_with(values: &mut [f64], mut draw: impl FnMut() -> Option<f64>) -> usize {
    for (filled, value) in values.iter_mut().enumerate() {
        let Some(drawn) = draw() else { return filled };
        *value = drawn;
    }
    values.len()
}

/// The values of `sampler` over a generator that is known at compile time.
pub(crate) fn sampled(
    sampler: impl Sampler + Send + 'static,
    mut words: impl Rng + Send + 'static,
) -> Box<dyn Values> {
    Box::new(Repeated(move || sampler.try_sample(&mut words).ok()))
}

/// The stream of one model and seed. It is the same however it is cut into fills and skips.
pub struct Source {
    values: Box<dyn Values>,
    position: u64,
    is_stuck: bool,
    warning: Option<String>,
}

impl Source {
    pub(crate) fn new(values: Box<dyn Values>, warning: Option<String>) -> Source {
        Source {
            values,
            position: 0,
            is_stuck: false,
            warning,
        }
    }

    /// Something to tell the user: the seed freezes a register. The stream is still the original's.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// How many values have been drawn or skipped.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Draws the next values. Words and binary32 values are widened, exactly.
    ///
    /// # Errors
    ///
    /// [`Error::Stuck`], after writing the values that came before, or [`Error::EndOfStream`].
    pub fn fill(&mut self, values: &mut [f64]) -> Result<(), Error> {
        if self.position.checked_add(values.len() as u64).is_none() {
            return Err(Error::EndOfStream);
        }
        let filled = if self.is_stuck {
            0
        } else {
            self.values.fill(values)
        };
        self.position += filled as u64;
        if filled < values.len() {
            self.is_stuck = true;
            return Err(Error::Stuck {
                drawn: self.position,
            });
        }
        Ok(())
    }

    /// Passes over the next `count` values.
    ///
    /// The sound models, most generators of words, and samplers that spend a fixed number of those
    /// words do it at once. The others must draw the values, and refuse more than 2⁴⁰.
    ///
    /// # Errors
    ///
    /// [`Error::SkipTooFar`], and those of [`Source::fill`].
    pub fn skip(&mut self, count: u64) -> Result<(), Error> {
        self.skip_reporting(count, |_| {})
    }

    /// As [`Source::skip`], and tells `report` of each batch of values that it has to draw.
    ///
    /// # Errors
    ///
    /// As for [`Source::skip`].
    pub fn skip_reporting(&mut self, count: u64, mut report: impl FnMut(u64)) -> Result<(), Error> {
        let end = self.position.checked_add(count).ok_or(Error::EndOfStream)?;
        if count == 0 || self.values.jump(count) {
            self.position = end;
            return Ok(());
        }
        if count > SLOW_SKIP_LIMIT {
            return Err(Error::SkipTooFar {
                limit: SLOW_SKIP_LIMIT,
            });
        }
        let mut discarded = vec![0.0; count.min(4096) as usize];
        while self.position < end {
            let batch = (end - self.position).min(discarded.len() as u64);
            self.fill(&mut discarded[..batch as usize])?;
            report(batch);
        }
        Ok(())
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
