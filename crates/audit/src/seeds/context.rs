//! What every test of seeds needs to judge and to speak.

use std::f64::consts::LN_10;

use laws::AnyLaw;

use super::streams::Seeds;
use crate::budget::{LEAST_LOG10_P, SEED_TESTS};

pub(super) struct Context<'a> {
    pub(super) seeds: &'a Seeds,
    pub(super) law: &'a AnyLaw,
    /// The evidence at which a test fails.
    pub(super) bar: f64,
}

impl<'a> Context<'a> {
    pub(super) fn new(seeds: &'a Seeds, law: &'a AnyLaw, alpha: f64) -> Context<'a> {
        let bar = libm::log(SEED_TESTS) - libm::log(alpha);
        Context { seeds, law, bar }
    }

    pub(super) fn log10_p(&self, evidence: f64) -> f64 {
        ((libm::log(SEED_TESTS) - evidence) / LN_10).clamp(LEAST_LOG10_P, 0.0)
    }
}
