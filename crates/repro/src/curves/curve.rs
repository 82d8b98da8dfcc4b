//! One stream's counts after more and more draws.

use std::any::type_name;

use anyhow::{Context, Result};
use enumerate::{Progress, orbit_histogram};
use prng_cores::{Jump, Machine, Mwc, MwcState, RegisterW, RegisterZ};
use stats::ChiSquare;

use super::binning::Binning;
use super::control;
use super::cycle::{Cycle, difference};
use super::grid::FineBins;
use super::lanes::SplitState;
use super::shortcut::Shortcut;
use super::variants::EveryNth;
use super::walk::DrawCounter;
use super::ziggurats::RnorShortcut;
use crate::memo::Memo;
use crate::rule::{LEVEL, PASSING};

/// The powers of two with these exponents.
pub(crate) fn doublings(exponents: std::ops::RangeInclusive<u32>) -> Vec<u64> {
    exponents.map(|exponent| 1 << exponent).collect()
}

/// `2^32`, or else `2e10`.
pub(crate) fn draws_text(draws: u64) -> String {
    if draws.is_power_of_two() {
        format!("2^{}", draws.ilog2())
    } else {
        format!("{draws:e}")
    }
}

/// The published state of MWC and three more, one for each pair of orbits of z and w.
pub(crate) fn mwc_seeds() -> [(String, MwcState); 4] {
    [0, 1, 2, 3].map(|pair| {
        // Negation changes the orbit. Without the jump it would only mirror the words.
        let MwcState { z, w } = Mwc::jump(Mwc::START, pair * 100_000_000);
        let z = [z, RegisterZ::MODULUS - z][pair as usize % 2];
        let w = [w, RegisterW::MODULUS - w][pair as usize / 2];
        (format!("{z}:{w}"), MwcState { z, w })
    })
}

/// One stream's counts after each of several numbers of draws.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// What `zigaudit draw` calls it.
    pub(crate) model: &'static str,
    pub(crate) seed: String,
    pub(super) points: Vec<(u64, Vec<u64>)>,
    /// The counts of one lap, if the stream has a short period.
    pub(super) lap: Option<Vec<u64>>,
}

impl Curve {
    pub(super) fn new(
        model: &'static str,
        seed: impl ToString,
        draws: &[u64],
        mut counts_at: impl FnMut(u64) -> Result<Vec<u64>>,
    ) -> Result<Curve> {
        let points = draws.iter().map(|&draws| Ok((draws, counts_at(draws)?)));
        Ok(Curve {
            model,
            seed: seed.to_string(),
            points: points.collect::<Result<_>>()?,
            lap: None,
        })
    }

    /// Follows a stream through `draws`, which must rise.
    pub(crate) fn trace<S: Shortcut, M: Jump<State: SplitState>>(
        model: &'static str,
        (seed, origin): (impl ToString, M::State),
        draws: &[u64],
        progress: Progress,
    ) -> Result<Curve> {
        static KNOWN: Memo<(String, u64), Vec<u64>> = Memo::new();
        let stream = format!("{} {origin:?}", type_name::<(S, M)>());
        let mut walk = DrawCounter::<S, M>::new(origin);
        Curve::new(model, seed, draws, |draws| {
            KNOWN.get_or((stream.clone(), draws), || {
                while walk.draws() < draws {
                    let step = (draws - walk.draws()).min(1 << 30);
                    walk.advance_to(walk.draws() + step)?;
                    progress(step);
                }
                Ok(walk.counts().to_vec())
            })
        })
    }

    /// The draws of several streams together. They must have been traced through the same numbers.
    pub(crate) fn pooled(streams: Vec<Curve>) -> Result<Curve> {
        let add = |mut sum: Curve, curve: Curve| {
            let pairs = sum.points.into_iter().zip(curve.points);
            sum.points = Vec::from_iter(pairs.map(|(a, b)| (a.0 + b.0, control::add(a.1, b.1))));
            sum
        };
        streams.into_iter().reduce(add).context("no stream to pool")
    }

    /// The sound sampler's standard normals.
    pub(crate) fn control(draws: &[u64], progress: Progress) -> Result<Curve> {
        Curve::new("normal", control::SEED, draws, |draws| {
            Ok(control::counts(draws, progress))
        })
    }

    /// The Ziggurat over a shift register of period 2³² − 1, from up to five `seeds` spread
    /// around it.
    pub(crate) fn around_register<M: Jump<State = u32> + Clone>(
        model: &'static str,
        seeds: u64,
        draws: &[u64],
        progress: Progress,
    ) -> Result<Vec<Curve>> {
        let cycle = Cycle::<RnorShortcut, M>::new(M::START, u32::MAX.into(), progress)?;
        let from = |first: u64| {
            let (state, before) = cycle.after(first)?;
            // The original exclusive-ors its seed into the register.
            let curve = Curve::new(model, state ^ M::START, draws, |draws| {
                Ok(difference(&cycle.after(first + draws)?.1, &before))
            })?;
            let lap = Some(cycle.lap.clone());
            Ok(Curve { lap, ..curve })
        };
        (0..seeds).map(|fifth| from(fifth * (3 << 28))).collect()
    }

    /// The top seven bits of every `STRIDE`-th word of MWC. They depend on z alone, so one walk
    /// around its orbit of this `period` gives any number of them.
    pub(crate) fn around_z<const STRIDE: u64>(
        model: &'static str,
        (seed, origin): (impl ToString, MwcState),
        period: u64,
        draws: &[u64],
        progress: Progress,
    ) -> Result<Curve> {
        let (first, bins) = (RegisterZ::transition(origin.z), FineBins::UNIFORM.bins);
        let mut stops = Vec::from_iter(draws.iter().map(|draws| draws % period).chain([0, period]));
        stops.sort_unstable();
        let mut counts = vec![vec![0; bins]];
        for &[from, to] in stops.array_windows() {
            let start = EveryNth::<RegisterZ, STRIDE>::jump(first, from);
            let top = |z: u32| (z as usize & 0xffff) >> 9;
            let more = orbit_histogram::<EveryNth<RegisterZ, STRIDE>>(
                start,
                to - from,
                bins,
                top,
                progress,
            );
            counts.push(control::add(counts[counts.len() - 1].clone(), more));
        }
        let until = |stop: u64| &counts[stops.partition_point(|&other| other < stop)];
        let curve = Curve::new(model, seed, draws, |draws| {
            let parts = until(period).iter().zip(until(draws % period));
            Ok(parts
                .map(|(lap, rest)| draws / period * lap + rest)
                .collect())
        })?;
        let lap = Some(until(period).clone());
        Ok(Curve { lap, ..curve })
    }

    /// Whether `shorter` has the same counts, as far as it goes.
    pub(crate) fn begins_with(&self, shorter: &Curve) -> bool {
        self.points.starts_with(&shorter.points)
    }

    /// The test after each number of draws.
    pub(crate) fn tests(&self, binning: Binning) -> Result<Vec<(u64, ChiSquare)>> {
        let test = |(draws, counts): &(u64, Vec<u64>)| Ok((*draws, binning.test(counts)?));
        self.points.iter().map(test).collect()
    }

    /// The test of all the draws.
    pub(crate) fn last(&self, binning: Binning) -> Result<ChiSquare> {
        binning.test(&self.points.last().context("a curve has no points")?.1)
    }

    /// The test of the draws between the last two points.
    pub(crate) fn last_step(&self, binning: Binning) -> Result<ChiSquare> {
        let [before, after] = self.points.last_chunk().context("a curve has no step")?;
        binning.test(&difference(&after.1, &before.1))
    }

    /// Whether no test along the curve is far out.
    pub(crate) fn passes(&self, binning: Binning) -> Result<bool> {
        let tests = self.tests(binning)?;
        Ok(tests.iter().all(|(_, test)| test.p_value.value() > PASSING))
    }

    /// log₂ of the N from which on every test rejects; infinite if the last does not.
    pub(super) fn onset(&self, binning: Binning) -> Result<f64> {
        let tests = self.tests(binning)?.into_iter().rev();
        let rejecting = tests.take_while(|(_, test)| test.p_value.value() < LEVEL);
        Ok(rejecting
            .last()
            .map_or(f64::INFINITY, |(draws, _)| libm::log2(draws as f64)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seeds_of_mwc_lie_on_all_four_pairs_of_orbits() {
        // An orbit is the squares or the non-squares, and Euler's criterion tells which.
        let is_square = |x: u32, modulus: u32| {
            let (x, m) = (u64::from(x), u64::from(modulus));
            let bits = (0..32).rev().map(|bit| (m / 2) >> bit & 1);
            bits.fold(1, |power, bit| power * power % m * x.pow(bit as u32) % m) == 1
        };
        let orbits = mwc_seeds().map(|(_, MwcState { z, w })| {
            (
                is_square(z, RegisterZ::MODULUS),
                is_square(w, RegisterW::MODULUS),
            )
        });
        assert_eq!(std::collections::BTreeSet::from(orbits).len(), 4);
    }
}
