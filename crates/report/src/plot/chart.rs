//! Lines, points and bars on one pair of axes.

use anyhow::Result;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::canvas::{Area, Axes, FONT, LARGEST, Labels, PALETTE, render, span, tick};

const WIDTH: u32 = 760;
const PLOT_HEIGHT: u32 = 380;
const LEGEND_ROW: u32 = 20;

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// A solid line.
    Line,
    /// A dot at each point.
    Points,
    /// A bar from zero to each point.
    Bars,
    /// A dashed line in the colour of the series before it: what theory says of that series.
    Prediction,
    /// A dashed grey line: a threshold or the edge of a band.
    Guide,
}

#[derive(Clone, Debug)]
struct Series {
    mark: Mark,
    name: String,
    colour: RGBColor,
    points: Vec<(f64, f64)>,
}

/// A plot of several series, with its legend below. NaN and points beyond 1e300 are left out.
#[derive(Clone, Debug)]
pub struct Chart {
    labels: Labels,
    log_y: bool,
    series: Vec<Series>,
}

impl Chart {
    /// An empty chart.
    pub fn new(title: &str, x_label: &str, y_label: &str) -> Chart {
        Chart {
            labels: Labels::new(title, x_label, y_label),
            log_y: false,
            series: Vec::new(),
        }
    }

    /// Makes the vertical axis logarithmic.
    #[must_use]
    pub fn log_y(mut self) -> Chart {
        self.log_y = true;
        self
    }

    /// Adds a series. One with an empty name stays out of the legend.
    #[must_use]
    pub fn series(
        mut self,
        mark: Mark,
        name: &str,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Chart {
        let is_data = |series: &&Series| !matches!(series.mark, Mark::Prediction | Mark::Guide);
        let used = self.series.iter().filter(is_data).count();
        let colour = match mark {
            Mark::Guide => RGBColor(120, 120, 120),
            Mark::Prediction => PALETTE[used.saturating_sub(1) % PALETTE.len()],
            _ => PALETTE[used % PALETTE.len()],
        };
        self.series.push(Series {
            mark,
            name: name.to_owned(),
            colour,
            points: points.into_iter().collect(),
        });
        self
    }

    /// The chart as one `<svg>` element.
    pub fn svg(&self) -> Result<String> {
        let mut all = self.series.clone();
        for series in &mut all {
            if self.log_y {
                series.points.iter_mut().for_each(|(_, y)| *y = y.log10());
            }
            series
                .points
                .retain(|(x, y)| x.abs() <= LARGEST && y.abs() <= LARGEST);
        }
        let points = || all.iter().flat_map(|series| &series.points);
        let baseline = all.iter().any(|series| series.mark == Mark::Bars);
        let heights = points().map(|point| point.1).chain(baseline.then_some(0.0));
        let ranges = [span(points().map(|point| point.0)), span(heights)]
            .map(|[low, high]| [low - (high - low) / 40.0, high + (high - low) / 40.0]);
        let y_tick = if self.log_y { power_of_ten } else { tick };

        let named: Vec<_> = all.iter().filter(|s| !s.name.is_empty()).collect();
        let height = PLOT_HEIGHT + LEGEND_ROW * named.len().div_ceil(2) as u32 + 6;
        render((WIDTH, height), |area| {
            let (above, below) = area.split_vertically(PLOT_HEIGHT);
            let mut axes = self.labels.axes(&above, ranges, y_tick)?;
            all.iter().try_for_each(|series| series.draw(&mut axes))?;
            (0..)
                .zip(named)
                .try_for_each(|(place, series)| series.draw_key(&below, place))
        })
    }
}

fn power_of_ten(exponent: f64) -> String {
    let three_digits = format!("{:.2e}", 10f64.powf(exponent));
    tick(three_digits.parse().unwrap_or(f64::NAN))
}

impl Series {
    fn draw(&self, axes: &mut Axes) -> Result<()> {
        let (points, fill) = (self.points.iter().copied(), self.colour.filled());
        match self.mark {
            Mark::Line => axes.draw_series(LineSeries::new(points, fill.stroke_width(2)))?,
            Mark::Points => axes.draw_series(points.map(|point| Circle::new(point, 3, fill)))?,
            Mark::Bars => {
                let [first, last] = span(points.clone().map(|point| point.0));
                let half = 0.35 * (last - first) / self.points.len() as f64;
                let bar = |(x, y)| Rectangle::new([(x - half, 0.0), (x + half, y)], fill);
                axes.draw_series(points.map(bar))?
            }
            Mark::Prediction | Mark::Guide => {
                axes.draw_series(DashedLineSeries::new(points, 6, 4, self.colour.into()))?
            }
        };
        Ok(())
    }

    fn draw_key(&self, legend: &Area, place: i32) -> Result<()> {
        let x = 90 + place % 2 * 330;
        let y = place / 2 * LEGEND_ROW as i32 + 8;
        let (stroke, fill) = ([(x, y), (x + 22, y)], self.colour.filled());
        match self.mark {
            Mark::Line => legend.draw(&PathElement::new(stroke, fill.stroke_width(2)))?,
            Mark::Points => legend.draw(&Circle::new((x + 11, y), 3, fill))?,
            Mark::Bars => legend.draw(&Rectangle::new([(x + 6, y - 5), (x + 16, y + 5)], fill))?,
            Mark::Prediction | Mark::Guide => {
                legend.draw(&DashedPathElement::new(stroke, 6, 4, self.colour))?;
            }
        }
        Ok(legend.draw(&Text::new(self.name.as_str(), (x + 28, y - 5), (FONT, 15)))?)
    }
}
