//! What a sweep is given to work with.

use enumerate::QUIET;

/// What a sweep is given to work with. None of it changes the result.
#[derive(Clone, Copy)]
#[must_use]
pub struct Resources<'a> {
    pub(crate) memory: u64,
    pub(crate) progress: enumerate::Progress<'a>,
}

/// No cap on memory, and no report of progress.
impl Default for Resources<'_> {
    fn default() -> Self {
        Resources {
            memory: u64::MAX,
            progress: QUIET,
        }
    }
}

impl<'a> Resources<'a> {
    /// Keeps the tables of preimages and orbits within this many bytes, at some cost in time.
    /// Without a cap, preimages take up to 1 GiB and orbits about 120 MiB.
    pub fn memory(self, memory: u64) -> Self {
        Resources { memory, ..self }
    }

    /// Tells `progress`, from any thread, how much more is done, in the units of
    /// [`Sweep::work_left`](crate::Sweep::work_left).
    pub fn progress(self, progress: &'a (dyn Fn(u64) + Sync)) -> Self {
        Resources { progress, ..self }
    }
}
