//! A sampler chosen at run time.

use std::sync::Arc;

use rand_core::Rng;
use samplers::historical::{Exhausted, Sampler};

use crate::Register;
use crate::source::{Values, fill_with};
use crate::words::WordSupply;

/// Checks a model's parameters and gives its sampler, or `None` if it has no sampler over words.
pub(crate) type MakeSampler = fn(&[f64]) -> Result<Option<Arc<dyn AnySampler>>, String>;

pub(crate) trait AnySampler: Send + Sync {
    fn over(&self, words: WordSupply) -> Box<dyn Values>;

    /// The first value from each of the states that count up from `first_state`.
    fn first_outputs(&self, register: Register, first_state: u32, outputs: &mut [f64]);
}

/// A sampler, and how many words it spends on each value; 0 if that varies.
#[derive(Clone, Copy)]
struct Spending<S>(S, u32);

pub(crate) fn method<S>(sampler: S, words_per_value: u32) -> Option<Arc<dyn AnySampler>>
where
    S: Sampler + Copy + Send + Sync + 'static,
{
    Some(Arc::new(Spending(sampler, words_per_value)))
}

/// The [`MakeSampler`] of a sampler that has no parameters and spends a varying number of words.
pub(crate) fn rejecting<S>(parameters: &[f64]) -> Result<Option<Arc<dyn AnySampler>>, String>
where
    S: Sampler + Default + Copy + Send + Sync + 'static,
{
    spending::<S, 0>(parameters)
}

/// The [`MakeSampler`] of a sampler that has no parameters and spends `WORDS` on each value.
pub(crate) fn spending<S, const WORDS: u32>(
    parameters: &[f64],
) -> Result<Option<Arc<dyn AnySampler>>, String>
where
    S: Sampler + Default + Copy + Send + Sync + 'static,
{
    no_method(parameters).map(|_| method(S::default(), WORDS))
}

/// The [`MakeSampler`] of a model with neither parameters nor a sampler over words.
pub(crate) fn no_method(parameters: &[f64]) -> Result<Option<Arc<dyn AnySampler>>, String> {
    match parameters {
        [] => Ok(None),
        _ => Err("the model takes no parameters".to_owned()),
    }
}

impl<S: Sampler + Copy + Send + Sync + 'static> AnySampler for Spending<S> {
    fn over(&self, words: WordSupply) -> Box<dyn Values> {
        Box::new((*self, words))
    }

    fn first_outputs(&self, register: Register, first_state: u32, outputs: &mut [f64]) {
        register.first_outputs(self.0, first_state, outputs);
    }
}

impl<S: Sampler + Copy + Send> Values for (Spending<S>, WordSupply) {
    fn fill(&mut self, values: &mut [f64]) -> usize {
        let (Spending(sampler, _), words) = self;
        fill_with(
            values,
            #[inline(always)]
            || sampler.try_sample(words).ok(),
        )
    }

    fn jump(&mut self, count: u64) -> bool {
        let (Spending(_, words_per_value), words) = self;
        // One jump for each word of a value, since the product could overflow.
        *words_per_value > 0 && (0..*words_per_value).all(|_| words.jump(count))
    }
}

/// The sampler of the models that give words.
#[derive(Clone, Copy, Default)]
pub(crate) struct Word;

impl Sampler for Word {
    #[inline(always)]
    fn try_sample<R: Rng + ?Sized>(&self, words: &mut R) -> Result<f64, Exhausted> {
        Ok(words.next_u32().into())
    }
}
