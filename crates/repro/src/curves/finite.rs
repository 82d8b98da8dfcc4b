//! What the formula for a finite period predicts of a stream, from the counts of one lap alone.

use anyhow::{Context, Result};
use report::Table;
use report::plot::{Chart, Mark};

use super::binning::Binning;
use super::chart::ExcessChart;
use super::curve::draws_text;
use super::verdict::Curves;
use crate::findings::Findings;
use crate::rule::LEVEL;

/// The predictions are drawn through so many points in each doubling.
const STEPS: u32 = 8;

/// The mean of χ² after some draws.
struct Forecast {
    draws: u64,
    df: f64,
    independent: f64,
    on_cycle: f64,
}

/// The predictions for streams that all go round one cycle, or mirror images of it.
pub(crate) struct FinitePeriod<'a> {
    curves: &'a Curves,
    binning: Binning,
    lap: &'a [u64],
}

impl<'a> FinitePeriod<'a> {
    pub(crate) fn new(curves: &'a Curves, binning: Binning) -> Result<FinitePeriod<'a>> {
        let lap = curves.suspects[0]
            .lap
            .as_ref()
            .context("the stream has no known lap")?;
        Ok(FinitePeriod {
            curves,
            binning,
            lap,
        })
    }

    fn at(&self, draws: u64) -> Result<Forecast> {
        // A test of the tail sees only a share of the draws, and so has a shorter lap.
        let (cycle, whole) = (self.binning.total(self.lap), self.lap.iter().sum::<u64>());
        let seen = (u128::from(draws) * u128::from(cycle) / u128::from(whole)) as u64;
        let weights = Vec::from_iter(self.lap.iter().map(|&count| count as f64));
        let deviation = self.binning.deviation(&weights, seen)?;
        Ok(Forecast {
            draws,
            df: self.binning.degrees_of_freedom(seen)?,
            independent: deviation.expected_chi_square(seen),
            on_cycle: deviation.expected_chi_square_on_cycle(seen, cycle)?,
        })
    }

    fn at_looks(&self) -> Result<Vec<Forecast>> {
        let looks = self.curves.control.points.iter();
        looks.map(|&(draws, _)| self.at(draws)).collect()
    }

    /// Writes the predictions to a CSV file, and says in the report when each formula rejects.
    /// The run fails unless that for a finite period is within a doubling of the onset.
    pub(crate) fn record(&self, findings: &mut Findings, file: &'static str) -> Result<()> {
        let forecasts = self.at_looks()?;
        let rows = forecasts.iter().map(|at| {
            let [independent, on_cycle] = [at.independent, at.on_cycle].map(|t| format!("{t:.3}"));
            row![at.draws, at.df, independent, on_cycle]
        });
        let header = ["n", "df", "expected_if_independent", "expected_on_cycle"];
        findings.csv(file, &Table::new(&header, rows));

        let rejecting_from = |mean: fn(&Forecast) -> f64| -> Result<u64> {
            let rejects = |at: &&Forecast| {
                stats::chi_square_tails(at.df, mean(at)).is_ok_and(|t| t.upper.value() < LEVEL)
            };
            let first = forecasts.iter().rev().take_while(rejects).last();
            Ok(first.context("the predicted mean is never rejected")?.draws)
        };
        let (independent, on_cycle) = (
            rejecting_from(|at| at.independent)?,
            rejecting_from(|at| at.on_cycle)?,
        );
        let (onset, onset_text) = self.curves.onset(self.binning)?;
        let is_near = (libm::log2(on_cycle as f64) - onset).abs() <= 1.0;
        findings.require(is_near, format!("{file} does not predict the onset"));
        findings.text(format!(
            "On this test the onset is {onset_text}. The appendix's mean of χ², which is for independent draws, \
             would be rejected from {}. That for a finite period is rejected from {}.",
            draws_text(independent),
            draws_text(on_cycle)
        ));
        Ok(())
    }

    /// The streams under both predictions.
    pub(crate) fn chart(&self, title: &str) -> Result<Chart> {
        let looks = &self.curves.control.points;
        let [first, last] = [0, looks.len() - 1].map(|look| libm::log2(looks[look].0 as f64));
        let steps = (0..).map(|step| first + f64::from(step) / f64::from(STEPS));
        let log2_draws = steps.take_while(|&log2| log2 < last).chain([last]);
        let forecasts = log2_draws.map(|log2| self.at(libm::exp2(log2) as u64));
        let forecasts: Vec<Forecast> = forecasts.collect::<Result<_>>()?;
        let line = |mean: fn(&Forecast) -> f64| {
            Vec::from_iter(
                forecasts
                    .iter()
                    .map(|at| (libm::log2(at.draws as f64), mean(at) - at.df)),
            )
        };
        ExcessChart::new(title, self.binning)
            .seeds("each seed", &self.curves.suspects)?
            .series(
                Mark::Prediction,
                "predicted for a finite period",
                line(|at| at.on_cycle),
            )
            .series(
                Mark::Line,
                "predicted for independent draws",
                line(|at| at.independent),
            )
            .finish(&self.curves.control)
    }
}
