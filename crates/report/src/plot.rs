//! Plots as SVG text, for a page or for a file of their own.
//!
//! ```
//! use report::plot::{Chart, Mark};
//!
//! let svg = Chart::new("Evidence", "log2 N", "chi-square")
//!     .series(Mark::Line, "x < y", [(10.0, 1.0), (11.0, 3.5)])
//!     .svg()?;
//! assert!(svg.contains("x &lt; y"));
//! # anyhow::Ok(())
//! ```

mod canvas;
mod chart;
mod heat_map;

pub use chart::{Chart, Mark};
pub use heat_map::HeatMap;

/// A plot of any kind, as a [`Document`](crate::Document) holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Plot {
    /// Lines, points and bars.
    Chart(Chart),
    /// A grid of coloured cells.
    HeatMap(HeatMap),
}

impl Plot {
    /// The plot as one `<svg>` element.
    pub fn svg(&self) -> anyhow::Result<String> {
        match self {
            Plot::Chart(chart) => chart.svg(),
            Plot::HeatMap(map) => map.svg(),
        }
    }
}

impl From<Chart> for Plot {
    fn from(chart: Chart) -> Plot {
        Plot::Chart(chart)
    }
}

impl From<HeatMap> for Plot {
    fn from(map: HeatMap) -> Plot {
        Plot::HeatMap(map)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
