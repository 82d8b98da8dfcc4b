//! A grid of cells coloured by a signed value.

use anyhow::Result;
use plotters::prelude::*;

use super::canvas::{Area, FONT, Labels, PALETTE, render, span, tick};

/// Shades on each side of zero. Few shades let equal neighbours share one rectangle.
const SHADES: i32 = 8;

/// A grid in which negative values are blue, zero and NaN are white, and positive values are red.
#[derive(Clone, Debug)]
pub struct HeatMap {
    labels: Labels,
    columns: usize,
    values: Vec<f64>,
    ranges: [[f64; 2]; 2],
    limit: f64,
}

impl HeatMap {
    /// A map of `values`, row by row from the bottom. Each run of one shade adds about 100 bytes.
    pub fn new(
        title: &str,
        x_label: &str,
        y_label: &str,
        columns: usize,
        values: Vec<f64>,
    ) -> HeatMap {
        let columns = columns.max(1);
        let rows = values.len().div_ceil(columns).max(1);
        let finite = values.iter().filter(|value| value.is_finite());
        HeatMap {
            labels: Labels::new(title, x_label, y_label),
            ranges: [[0.0, columns as f64], [0.0, rows as f64]],
            limit: finite.fold(0.0, |most, value| value.abs().max(most)),
            columns,
            values,
        }
    }

    /// Sets what the grid covers on each axis. By default the axes count cells.
    #[must_use]
    pub fn ranges(mut self, x: [f64; 2], y: [f64; 2]) -> HeatMap {
        self.ranges = [x, y].map(|ends| span(ends.into_iter().filter(|end| end.is_finite())));
        self
    }

    /// Sets the size of value that gets the darkest shade. By default it is the largest there is.
    #[must_use]
    pub fn limit(mut self, limit: f64) -> HeatMap {
        self.limit = limit;
        self
    }

    /// The map as one `<svg>` element.
    pub fn svg(&self) -> Result<String> {
        let [[left, right], [bottom, top]] = self.ranges;
        let rows = self.values.len().div_ceil(self.columns);
        let corner = |column: usize, row: usize| {
            let x = left + (right - left) * column as f64 / self.columns as f64;
            (x, bottom + (top - bottom) * row as f64 / rows as f64)
        };
        let mut runs = Vec::new();
        for (row, values) in self.values.chunks(self.columns).enumerate() {
            let mut column = 0;
            for run in values.chunk_by(|&a, &b| self.shade(a) == self.shade(b)) {
                let corners = [corner(column, row), corner(column + run.len(), row + 1)];
                runs.push(Rectangle::new(corners, colour(self.shade(run[0])).filled()));
                column += run.len();
            }
        }
        render((680, 580), |area| {
            let (grid, key) = area.split_horizontally(590);
            self.labels
                .axes(&grid, self.ranges, tick)?
                .draw_series(runs)?;
            self.draw_key(&key)
        })
    }

    fn shade(&self, value: f64) -> i32 {
        ((value / self.limit * f64::from(SHADES)).round() as i32).clamp(-SHADES, SHADES)
    }

    fn draw_key(&self, key: &Area) -> Result<()> {
        for shade in -SHADES..=SHADES {
            let y = 270 - 16 * shade;
            let swatch = [(0, y), (16, y + 16)];
            key.draw(&Rectangle::new(swatch, colour(shade).filled()))?;
            if shade % (SHADES / 2) == 0 {
                let value = self.limit * f64::from(shade) / f64::from(SHADES);
                let label = tick(format!("{value:.1e}").parse()?);
                key.draw(&Text::new(label, (22, y + 3), (FONT, 15)))?;
            }
        }
        Ok(())
    }
}

fn colour(shade: i32) -> RGBColor {
    let RGBColor(red, green, blue) = PALETTE[usize::from(shade > 0)];
    let lighten = |channel: u8| (255 - i32::from(255 - channel) * shade.abs() / SHADES) as u8;
    RGBColor(lighten(red), lighten(green), lighten(blue))
}
