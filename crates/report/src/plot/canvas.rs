//! What all plots share: colours, axes and the SVG around them.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

pub(super) const FONT: &str = "sans-serif";

/// Beyond this, the width of an axis could overflow.
pub(super) const LARGEST: f64 = 1e300;

/// Okabe and Ito's palette, which readers with colour blindness can tell apart.
pub(super) const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Axes<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The words around a plot.
#[derive(Clone, Debug)]
pub(super) struct Labels {
    title: String,
    x: String,
    y: String,
}

impl Labels {
    pub(super) fn new(title: &str, x: &str, y: &str) -> Labels {
        let [title, x, y] = [title, x, y].map(str::to_owned);
        Labels { title, x, y }
    }

    /// Draws the title and both axes. `y_tick` writes the numbers along the vertical one.
    pub(super) fn axes<'a, 'b>(
        &self,
        area: &'a Area<'b>,
        [x, y]: [[f64; 2]; 2],
        y_tick: fn(f64) -> String,
    ) -> Result<Axes<'a, 'b>> {
        let mut axes = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 20))
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(76)
            .build_cartesian_2d(x[0]..x[1], y[0]..y[1])?;
        axes.configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 230, 230))
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 16))
            .x_desc(&self.x)
            .y_desc(&self.y)
            .x_label_formatter(&|&at| tick(snapped(at, x)))
            .y_label_formatter(&|&at| y_tick(snapped(at, y)))
            .draw()?;
        Ok(axes)
    }
}

pub(super) fn render(size: (u32, u32), draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    area.fill(&WHITE)?;
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A number on an axis, without the rounding error of the arithmetic that placed it.
pub(super) fn tick(value: f64) -> String {
    let value: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e6 => format!("{value}"),
        _ => format!("{value:e}"),
    }
}

/// Ticks are found by adding steps, which can leave the one at 0 a rounding error away from it.
fn snapped(at: f64, [low, high]: [f64; 2]) -> f64 {
    let is_zero = low < 0.0 && at.abs() < 1e-12 * (high - low);
    if is_zero { 0.0 } else { at }
}

/// The least interval around finite `values`, widened to a width that an axis can divide.
pub(super) fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| {
        (low.min(value), high.max(value))
    });
    if low > high {
        return [0.0, 1.0];
    }
    let [low, high] = [low, high].map(|end| end.clamp(-LARGEST, LARGEST));
    let least = (low.abs().max(high.abs()) * 1e-6).max(1e-290);
    match high - low {
        0.0 if low == 0.0 => [-1.0, 1.0],
        width if width < least => [low - least, high + least],
        _ => [low, high],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_short() {
        let ticks = [0.1 + 0.2, -0.0, 2e-7, 3e9, 1500.0].map(tick);
        assert_eq!(ticks, ["0.3", "0", "2e-7", "3e9", "1500"]);
        assert_eq!(tick(snapped(1.08e-19, [-5e-4, 6e-4])), "0");
    }
}
