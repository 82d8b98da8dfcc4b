//! Plots of χ² against the number of draws.

use anyhow::Result;
use report::plot::{Chart, Mark};

use super::binning::Binning;
use super::curve::Curve;

/// The degrees of freedom grow with N, so they are taken off.
pub(crate) struct ExcessChart {
    chart: Chart,
    binning: Binning,
}

impl ExcessChart {
    pub(crate) fn new(title: &str, binning: Binning) -> ExcessChart {
        let chart = Chart::new(title, "log₂ N", "χ² less its degrees of freedom");
        ExcessChart { chart, binning }
    }

    fn points(&self, curve: &Curve, height: fn(f64, f64) -> f64) -> Result<Vec<(f64, f64)>> {
        let tests = curve.tests(self.binning)?.into_iter();
        let point = |(draws, test): (u64, stats::ChiSquare)| {
            (
                libm::log2(draws as f64),
                height(test.statistic, test.df as f64),
            )
        };
        Ok(tests.map(point).collect())
    }

    fn excess(&self, curve: &Curve) -> Result<Vec<(f64, f64)>> {
        self.points(curve, |statistic, df| statistic - df)
    }

    pub(crate) fn series(self, mark: Mark, name: &str, points: Vec<(f64, f64)>) -> ExcessChart {
        let chart = self.chart.series(mark, name, points);
        ExcessChart { chart, ..self }
    }

    /// One stream, as a line.
    pub(crate) fn stream(self, name: &str, curve: &Curve) -> Result<ExcessChart> {
        let points = self.excess(curve)?;
        Ok(self.series(Mark::Line, name, points))
    }

    /// Several streams, as dots of one colour.
    pub(crate) fn seeds(self, name: &str, curves: &[Curve]) -> Result<ExcessChart> {
        let points = curves.iter().map(|curve| self.excess(curve));
        let points = points.collect::<Result<Vec<_>>>()?.concat();
        Ok(self.series(Mark::Points, name, points))
    }

    /// Adds the control, and the line that a sound stream seldom crosses.
    pub(crate) fn finish(self, control: &Curve) -> Result<Chart> {
        let band = self.points(control, |_, df| 3.0 * libm::sqrt(2.0 * df))?;
        let chart = self.stream("sound control", control)?;
        Ok(chart
            .series(Mark::Guide, "three standard deviations", band)
            .chart)
    }
}
