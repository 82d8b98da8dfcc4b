//! Chi-square against N: tracing it for several seeds, and reporting it.

use anyhow::{Context, Result, ensure};
use enumerate::Progress;
use prng_cores::{Jump, Machine, Mwc, MwcState, RegisterW, RegisterZ};
use report::Table;
use stats::{ChiSquare, PValue};

use super::binning::Binning;
use super::control;
use super::cycle::{Cycle, difference};
use super::lanes::SplitState;
use super::shortcut::{RnorShortcut, Shortcut};
use super::walk::DrawCounter;
use crate::findings::Findings;

/// A test rejects below this p-value, as in [`Detection`](crate::detection::Detection).
const LEVEL: f64 = 0.01;
/// A stream has failed beyond doubt below this one, and the control must never come near it.
const FAILURE: f64 = 1e-6;
const CONTROL_FLOOR: f64 = 1e-4;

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
    points: Vec<(u64, Vec<u64>)>,
}

impl Curve {
    fn new(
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
        })
    }

    /// Follows a stream through `draws`, which must rise.
    pub(crate) fn trace<S: Shortcut, M: Jump<State: SplitState>>(
        model: &'static str,
        (seed, origin): (impl ToString, M::State),
        draws: &[u64],
        progress: Progress,
    ) -> Result<Curve> {
        let mut walk = DrawCounter::<S, M>::new(origin);
        Curve::new(model, seed, draws, |draws| {
            while walk.draws() < draws {
                let step = (draws - walk.draws()).min(1 << 30);
                walk.advance_to(walk.draws() + step)?;
                progress(step);
            }
            Ok(walk.counts().to_vec())
        })
    }

    /// The sound sampler's standard normals.
    pub(crate) fn control(draws: &[u64], progress: Progress) -> Result<Curve> {
        Curve::new("normal", control::SEED, draws, |draws| {
            Ok(control::counts(draws, progress))
        })
    }

    /// The Ziggurat over a shift register of period 2³² − 1, from five seeds spread around it.
    pub(crate) fn around_register<M: Jump<State = u32> + Clone>(
        model: &'static str,
        draws: &[u64],
        progress: Progress,
    ) -> Result<Vec<Curve>> {
        let cycle = Cycle::<RnorShortcut, M>::new(M::START, u32::MAX.into(), progress)?;
        let from = |first: u64| {
            let (state, before) = cycle.after(first)?;
            // The original exclusive-ors its seed into the register.
            Curve::new(model, state ^ M::START, draws, |draws| {
                Ok(difference(&cycle.after(first + draws)?.1, &before))
            })
        };
        (0..5).map(|fifth| from(fifth * (3 << 28))).collect()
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

    /// Whether no test along the curve is far out.
    pub(crate) fn passes(&self, binning: Binning) -> Result<bool> {
        let tests = self.tests(binning)?;
        Ok(tests
            .iter()
            .all(|(_, test)| test.p_value.value() > CONTROL_FLOOR))
    }

    /// log₂ of the N from which on every test rejects; infinite if the last does not.
    fn onset(&self, binning: Binning) -> Result<f64> {
        let tests = self.tests(binning)?.into_iter().rev();
        let rejecting = tests.take_while(|(_, test)| test.p_value.value() < LEVEL);
        Ok(rejecting
            .last()
            .map_or(f64::INFINITY, |(draws, _)| libm::log2(draws as f64)))
    }
}

/// The streams of one experiment, and its control, all looked at after the same numbers of draws.
#[derive(Clone, Debug)]
pub(crate) struct Curves {
    pub(crate) suspects: Vec<Curve>,
    pub(crate) control: Curve,
}

impl Curves {
    /// The rule for a claim that rests on [`Curves::onset`].
    pub(crate) const ONSET_RULE: &str = "the N from which on most seeds have p < 0.01 is within a \
        factor of 4; corrected if they do so from another N";
    /// The rule for a claim that rests on [`Curves::failure`].
    pub(crate) const FAILURE_RULE: &str = "every stream ends with p < 1e-6";

    pub(crate) fn all(&self) -> impl Iterator<Item = &Curve> {
        self.suspects.iter().chain([&self.control])
    }

    /// log₂ of the N from which on more than half of the suspects are rejected, and that in words.
    pub(crate) fn onset(&self, binning: Binning) -> Result<(f64, String)> {
        let onsets = self.suspects.iter().map(|curve| curve.onset(binning));
        let mut onsets = onsets.collect::<Result<Vec<_>>>()?;
        onsets.sort_by(f64::total_cmp);
        let (onset, seeds) = (onsets[onsets.len() / 2], onsets.len());
        let rejected = onsets.partition_point(|&other| other <= onset);
        let first = libm::log2(self.control.points[0].0 as f64);
        ensure!(
            onset > first,
            "the test rejects from its first look, so the onset is unknown"
        );
        let text = if onset.is_finite() {
            let exponent = libm::round(10.0 * onset) / 10.0;
            format!("2^{exponent} draws ({rejected} of {seeds} seeds)")
        } else {
            "no N that was tried".into()
        };
        Ok((onset, text))
    }

    fn last(&self, binning: Binning) -> Result<Vec<ChiSquare>> {
        self.suspects
            .iter()
            .map(|curve| curve.last(binning))
            .collect()
    }

    /// The suspects' last statistics, in words.
    pub(crate) fn range(&self, binning: Binning) -> Result<String> {
        let mut tests = self.last(binning)?;
        tests.sort_by(|a, b| a.statistic.total_cmp(&b.statistic));
        let (low, high) = (tests[0], tests[tests.len() - 1]);
        Ok(format!(
            "χ² from {:.0} to {:.0} on {} degrees of freedom",
            low.statistic, high.statistic, low.df
        ))
    }

    /// Whether every suspect ends in failure, and the evidence in words.
    pub(crate) fn failure(&self, binning: Binning) -> Result<(bool, String)> {
        let p_values = self.last(binning)?.into_iter().map(|test| test.p_value);
        let weakest = p_values.max().unwrap_or(PValue::ONE);
        let (range, streams) = (self.range(binning)?, self.suspects.len());
        let text = format!("{range} ({streams} streams, p ≤ {weakest})");
        Ok((weakest.value() < FAILURE, text))
    }

    /// Writes every test to a CSV file, and checks the control.
    pub(crate) fn record(
        &self,
        findings: &mut Findings,
        file: &'static str,
        binnings: &[Binning],
    ) -> Result<()> {
        let header = ["model", "seed", "test", "n", "chi_square", "df", "p_value"];
        let mut table = Table::empty(&header);
        for curve in self.all() {
            for &binning in binnings {
                for (draws, test) in curve.tests(binning)? {
                    let statistic = format!("{:.3}", test.statistic);
                    let (model, name) = (curve.model, binning.name());
                    table.push(row![
                        model,
                        curve.seed,
                        name,
                        draws,
                        statistic,
                        test.df,
                        test.p_value
                    ]);
                }
            }
        }
        findings.csv(file, &table);
        let mut trusted = binnings
            .iter()
            .filter(|&&binning| binning != Binning::Unpooled);
        trusted.try_for_each(|&binning| self.check_control(findings, binning))
    }

    /// Fails the run unless the control passes.
    pub(crate) fn check_control(&self, findings: &mut Findings, binning: Binning) -> Result<()> {
        let otherwise = format!("the control fails the test on {}", binning.name());
        findings.require(self.control.passes(binning)?, otherwise);
        Ok(())
    }

    /// A table for the report: each stream's χ² and p-value at the last four numbers of draws.
    pub(crate) fn summary(&self, binning: Binning) -> Result<Table> {
        let latest = |curve: &Curve| -> Result<_> {
            let mut tests = curve.tests(binning)?;
            Ok(tests.split_off(tests.len().saturating_sub(4)))
        };
        let mut header = row![format!("χ² (p), {}", binning.name()), "Seed"];
        for (draws, test) in latest(&self.control)? {
            header.push(format!("N = {}, df {}", draws_text(draws), test.df));
        }
        let mut table = Table::empty(&Vec::from_iter(header.iter().map(String::as_str)));
        for (index, curve) in self.all().enumerate() {
            let role = if index < self.suspects.len() {
                ""
            } else {
                " (control)"
            };
            let mut row = row![format!("`{}`{role}", curve.model), curve.seed];
            for (_, test) in latest(curve)? {
                row.push(format!("{:.0} ({:.1})", test.statistic, test.p_value));
            }
            table.push(row);
        }
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Uniform counts, but for an excess in one bin at each of 2¹⁰, 2¹¹, …
    fn curve(excesses: [u64; 4]) -> Curve {
        let counts_at = |draws: u64| {
            let mut counts = vec![100; 128];
            counts[0] += excesses[draws.ilog2() as usize - 10];
            Ok(counts)
        };
        Curve::new("model", 0, &doublings(10..=13), counts_at).unwrap()
    }

    #[test]
    fn the_onset_needs_most_seeds_to_stay_rejected() {
        let (early, relapsing, never) = ([999; 4], [999, 0, 999, 999], [0, 0, 999, 0]);
        let curves = |suspects: [[u64; 4]; 3]| Curves {
            suspects: suspects.map(curve).into(),
            control: curve(suspects[2]),
        };
        let mixed = curves([early, relapsing, never]);
        let onset = mixed.onset(Binning::Uniform).unwrap();
        assert_eq!(onset, (12.0, "2^12 draws (2 of 3 seeds)".into()));
        assert!(curves([early; 3]).onset(Binning::Uniform).is_err());
        assert!(!mixed.failure(Binning::Uniform).unwrap().0);
        assert!(curves([early; 3]).failure(Binning::Uniform).unwrap().0);
        let lucky = curves([early, never, never]);
        assert_eq!(lucky.onset(Binning::Uniform).unwrap().0, f64::INFINITY);

        let mut findings = Findings::default();
        mixed
            .check_control(&mut findings, Binning::Uniform)
            .unwrap();
        assert_eq!(findings.failures.len(), 1);
    }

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
