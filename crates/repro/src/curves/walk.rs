//! Following one stream to an exact number of draws, and mending the seams between its stretches.

use std::marker::PhantomData;
use std::ops::Range;

use prng_cores::Jump;
use rayon::prelude::*;
use samplers::historical::Exhausted;
use vector::Isa;

use super::cursor::Cursor;
use super::lanes::{self, LANES, SplitState};
use super::shortcut::Shortcut;

/// The most words in a lane's stretch: enough to hide the cost of its jump and its seam.
const LONGEST_STRETCH: u64 = 1 << 15;
/// A round's batches are all kept until it ends, at 14 KiB each.
const MOST_BATCHES: u64 = 1 << 8;
/// For fewer words than this, a plain loop is faster than starting the lanes.
const FEWEST_WORDS: u64 = 1 << 18;

/// The histogram, on [`Shortcut::GRID`], of the first draws of the sampler `S` over the words of
/// `M`.
#[derive(Clone, Debug)]
pub struct DrawCounter<S, M: Jump> {
    origin: M::State,
    /// The number of the word at which the sampler starts afresh.
    position: u64,
    counts: Vec<u64>,
    sampler: PhantomData<S>,
}

impl<S: Shortcut, M: Jump<State: SplitState>> DrawCounter<S, M> {
    /// No draws yet, from a generator in the state `origin`.
    pub fn new(origin: M::State) -> Self {
        DrawCounter {
            origin,
            position: 0,
            counts: vec![0; S::GRID.bins],
            sampler: PhantomData,
        }
    }

    /// How many draws each bin holds.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// Goes on until `draws` are counted in all, on rayon's current pool.
    ///
    /// # Errors
    ///
    /// [`Exhausted`] if the generator is stuck. The counts then mean nothing.
    pub fn advance_to(&mut self, draws: u64) -> Result<(), Exhausted> {
        self.advance_until(draws, u64::MAX)
    }

    pub(super) fn draws(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub(super) fn position(&self) -> u64 {
        self.position
    }

    /// The state from which the rest of the draws follow.
    pub(super) fn state(&self) -> M::State {
        M::jump(self.origin, self.position)
    }

    /// Goes on until there are `draws` draws, or one has used the word before `position`.
    pub(super) fn advance_until(&mut self, draws: u64, position: u64) -> Result<(), Exhausted> {
        loop {
            // Lanes would let a generator be rejected for ever; the sampler itself gives up.
            self.draw_plainly(draws.min(self.draws() + 1), position)?;
            // A draw takes a word or more, so this many words cannot give too many draws.
            let most_draws = draws.saturating_sub(self.draws());
            let words = most_draws.min(position.saturating_sub(self.position));
            if words < FEWEST_WORDS {
                return self.draw_plainly(draws, position);
            }
            let mut batches = words.div_ceil(LANES as u64 * LONGEST_STRETCH);
            if batches > 1 {
                let threads = MOST_BATCHES.min(rayon::current_num_threads() as u64);
                batches = batches.next_multiple_of(threads);
            }
            // Even, since a sampler that always takes two words never falls into step.
            let length = (words / (batches * LANES as u64)) & !1;
            self.round(Isa::current(), batches.min(MOST_BATCHES), length)?;
        }
    }

    fn draw_plainly(&mut self, draws: u64, position: u64) -> Result<(), Exhausted> {
        let mut words = Cursor::<M>::at(self.origin, self.position);
        for _ in self.draws()..draws {
            if words.position >= position {
                break;
            }
            self.counts[Self::next_bin(&mut words)?] += 1;
        }
        self.position = words.position;
        Ok(())
    }

    /// Counts draws that begin in the next `batches` × [`LANES`] × `length` words.
    pub(super) fn round(&mut self, isa: Isa, batches: u64, length: u64) -> Result<(), Exhausted> {
        let (origin, start) = (self.origin, self.position);
        let start_of = |batch: u64| start + batch * LANES as u64 * length;
        let counted: Vec<_> = (0..batches as usize)
            .into_par_iter()
            .with_max_len(1)
            .map(|batch| lanes::count::<S, M>(isa, origin, start_of(batch as u64), length))
            .collect::<Result<_, _>>()?;
        for batch in counted {
            for (total, count) in self.counts.iter_mut().zip(batch.counts) {
                *total += u64::from(count);
            }
            for span in batch.spans {
                self.mend(span, start_of(batches))?;
            }
        }
        Ok(())
    }

    /// Takes back the draws that a lane counted in `span` before it fell into step with the true
    /// stream, and counts the true ones instead, as far as they begin before `limit`.
    fn mend(&mut self, span: Range<u64>, limit: u64) -> Result<(), Exhausted> {
        if self.position != span.start {
            let mut assumed = Cursor::<M>::at(self.origin, span.start);
            let mut actual = Cursor::<M>::at(self.origin, self.position);
            while assumed.position != actual.position {
                if actual.position < assumed.position.min(limit) {
                    self.counts[Self::next_bin(&mut actual)?] += 1;
                    continue;
                }
                let bin = Self::next_bin(&mut assumed)?;
                if assumed.position > span.end {
                    // The lane never fell into step, and all its draws are now taken back.
                    self.position = actual.position;
                    return Ok(());
                }
                self.counts[bin] -= 1;
            }
        }
        self.position = span.end;
        Ok(())
    }

    fn next_bin(words: &mut Cursor<M>) -> Result<usize, Exhausted> {
        S::draw(words).map(|x| S::GRID.bin(x))
    }
}
