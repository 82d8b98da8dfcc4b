//! Plots as SVG text, for the report of the reproduction and for HTML pages.
//!
//! ```
//! use ui::plot::{Chart, Mark};
//!
//! let svg = Chart::new("Evidence", "log2 N", "chi-square")
//!     .series(Mark::Line, "x < y", [(10.0, 1.0), (11.0, 3.5)])
//!     .svg()?;
//! assert!(svg.contains("x &lt; y"));
//! # anyhow::Ok(())
//! ```

mod chart;
mod heat_map;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

pub use chart::{Chart, Mark};
pub use heat_map::HeatMap;

const FONT: &str = "sans-serif";

/// Beyond this, the width of an axis could overflow.
const LARGEST: f64 = 1e300;

/// Okabe and Ito's palette, which readers with colour blindness can tell apart.
const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Axes<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The words around a plot.
#[derive(Clone, Debug)]
struct Labels {
    title: String,
    x: String,
    y: String,
}

impl Labels {
    fn new(title: &str, x: &str, y: &str) -> Labels {
        let [title, x, y] = [title, x, y].map(str::to_owned);
        Labels { title, x, y }
    }

    /// Draws the title and both axes. `y_tick` writes the numbers along the vertical one.
    fn axes<'a, 'b>(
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
            .x_label_formatter(&|&x| tick(x))
            .y_label_formatter(&|&y| y_tick(y))
            .draw()?;
        Ok(axes)
    }
}

fn render(size: (u32, u32), draw: impl FnOnce(&Area) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    area.fill(&WHITE)?;
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A number on an axis, without the rounding error of the arithmetic that placed it.
fn tick(value: f64) -> String {
    let value: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e6 => format!("{value}"),
        _ => format!("{value:e}"),
    }
}

/// The least interval around finite `values`, widened to a width that an axis can divide.
fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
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
    }

    #[test]
    fn awkward_data_still_gives_a_picture() {
        let awkward = [0.0, -1.0, 5e-324, f64::MAX, f64::NAN, f64::NEG_INFINITY];
        for x in awkward {
            for y in awkward {
                let chart = Chart::new("", "", "").series(Mark::Bars, "a", [(x, y), (y, x)]);
                assert!(chart.svg().unwrap().contains("</svg>"));
                assert!(chart.log_y().svg().unwrap().contains("</svg>"));
            }
            let map = HeatMap::new("", "", "", 2, vec![x; 4]).limit(x);
            assert!(map.svg().unwrap().contains("</svg>"));
        }
    }
}
