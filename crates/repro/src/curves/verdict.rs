//! What several streams and their control say together.

use anyhow::{Context, Result, ensure};
use report::Table;
use stats::{ChiSquare, PValue};

use super::binning::Binning;
use super::curve::{Curve, draws_text};
use crate::findings::Findings;
use crate::rule::{BEYOND_DOUBT, LEVEL};

/// The streams of one experiment, and its control, all looked at after the same numbers of draws.
#[derive(Clone, Debug)]
pub(crate) struct Curves {
    pub(crate) suspects: Vec<Curve>,
    pub(crate) control: Curve,
}

impl Curves {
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
        Ok((weakest.value() < BEYOND_DOUBT, text))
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

    /// A sentence on the control, which gives its least p-value.
    pub(crate) fn control_note(&self, binning: Binning) -> Result<String> {
        let tests = self.control.tests(binning)?;
        let least = tests.iter().min_by_key(|(_, test)| test.p_value);
        let &(draws, test) = least.context("the control has no looks")?;
        let (looks, draws) = (tests.len(), draws_text(draws));
        let note = format!(
            "The control passes: of {looks} looks, its least p is {}, at {draws} draws.",
            test.p_value
        );
        if test.p_value.value() >= LEVEL {
            return Ok(note);
        }
        let share = 100.0 * looks as f64 * LEVEL;
        Ok(format!(
            "{note} That one look would count as a rejection. With so many looks, up to {share:.0}% \
             of sound streams have one."
        ))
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
            let mut row = row![format!("{}{role}", shown(curve.model)), curve.seed];
            for (_, test) in latest(curve)? {
                row.push(format!("{:.0} ({:.1})", test.statistic, test.p_value));
            }
            table.push(row);
        }
        Ok(table)
    }
}

/// A model's name as code, unless it only describes a variant that the command does not have.
fn shown(model: &str) -> String {
    match model.contains(" over ") {
        true => model.to_owned(),
        false => format!("`{model}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::super::curve::doublings;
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
}
