//! Models with a 32-bit state, in the form that a sweep over every state needs.

use std::convert::Infallible;

use prng_cores::Machine;
use rand_core::{TryRng, utils};
use samplers::historical::Sampler;
use vector::Isa;

/// A generator of words whose state is one word. Its maps work on batches, with vector instructions.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    outputs: fn(&mut [u32]),
    transitions: fn(&mut [u32]),
    /// Moves to the next state, and gives that state's output.
    advance: fn(&mut u32) -> u32,
}

impl Register {
    pub(crate) const fn of<M: Machine<State = u32>>() -> Register {
        Register {
            outputs: |states| map_in_place(states, M::output),
            transitions: |states| map_in_place(states, M::transition),
            advance: |state| {
                *state = M::transition(*state);
                M::output(*state)
            },
        }
    }

    /// Replaces each state by the word that it emits.
    pub fn outputs(&self, states: &mut [u32]) {
        (self.outputs)(states);
    }

    /// Replaces each state by the next one.
    pub fn transitions(&self, states: &mut [u32]) {
        (self.transitions)(states);
    }

    pub(crate) fn first_outputs(self, sampler: impl Sampler, mut state: u32, outputs: &mut [f64]) {
        let mut first_words = [0; 256];
        for outputs in outputs.chunks_mut(first_words.len()) {
            for (offset, word) in first_words.iter_mut().enumerate() {
                *word = state.wrapping_add(offset as u32);
            }
            self.outputs(&mut first_words);
            for (output, &word) in outputs.iter_mut().zip(&first_words) {
                let mut words = Primed {
                    first_word: Some(word),
                    state,
                    advance: self.advance,
                };
                *output = sampler.try_sample(&mut words).unwrap_or(f64::NAN);
                state = state.wrapping_add(1);
            }
        }
    }
}

fn map_in_place(states: &mut [u32], map: impl Fn(u32) -> u32) {
    Isa::current().run(
        #[inline(always)]
        || states.iter_mut().for_each(|state| *state = map(*state)),
    );
}

/// A register whose first word was computed in a batch. Most values need no other.
struct Primed {
    first_word: Option<u32>,
    state: u32,
    advance: fn(&mut u32) -> u32,
}

impl TryRng for Primed {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self
            .first_word
            .take()
            .unwrap_or_else(|| (self.advance)(&mut self.state)))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}
