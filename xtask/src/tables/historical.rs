//! Tables of the historical samplers.
//!
//! The originals computed them at start-up with glibc. Each edge depends on the one before, so a
//! maths library that errs in a last bit moves later edges by many. Correctly rounded `exp` and
//! `ln` give glibc's result for every argument met here, and give it on any machine.

use std::f64::consts::FRAC_PI_2;
use std::fmt::Write;

use anyhow::Result;
use pxfm::{f_exp as exp, f_log as ln};

const HEADER: &str = "\
//! Tables of the historical samplers. Written by `cargo xtask tables`: do not edit.

use super::layers::Layers;
";

/// A Ziggurat of Marsaglia and Tsang (2000), with the constants of their program.
struct Ziggurat {
    name: &'static str,
    layers: usize,
    tail_start: f64,
    layer_area: f64,
    word_range: f64,
    density: fn(f64) -> f64,
    inverse_density: fn(f64) -> f64,
}

const ZIGGURATS: [Ziggurat; 2] = [
    Ziggurat {
        name: "NORMAL",
        layers: 128,
        tail_start: 3.442619855899,
        layer_area: 9.91256303526217e-3,
        word_range: 2147483648.0,
        density: bell,
        inverse_density: inverse_bell,
    },
    Ziggurat {
        name: "EXPONENTIAL",
        layers: 256,
        tail_start: 7.697117470131487,
        layer_area: 3.949659822581572e-3,
        word_range: 4294967296.0,
        density: |x| exp(-x),
        inverse_density: |y| -ln(y),
    },
];

fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

fn inverse_bell(y: f64) -> f64 {
    (-2.0 * ln(y)).sqrt()
}

pub(super) fn generate() -> Result<Vec<super::generated::Generated>> {
    let mut text = HEADER.to_owned();
    for ziggurat in &ZIGGURATS {
        ziggurat.write(&mut text)?;
    }
    writeln!(text, "\n#[rustfmt::skip]")?;
    writeln!(text, "pub(super) const MATLAB_EDGES: [f64; 65] = [")?;
    write_rows(&mut text, "    ", 8, &matlab_edges())?;
    writeln!(text, "];")?;
    Ok(vec![("crates/samplers/src/historical/tables.rs", text)])
}

impl Ziggurat {
    fn write(&self, text: &mut String) -> Result<()> {
        let (n, density) = (self.layers, self.density);
        let mut edges = vec![0.0; n];
        edges[n - 1] = self.tail_start;
        for i in (1..n - 1).rev() {
            let outer = edges[i + 1];
            edges[i] = (self.inverse_density)(self.layer_area / outer + density(outer));
        }
        // The base layer stands for the tail too, so it is wider than the last edge.
        let mut widths = edges.clone();
        widths[0] = self.layer_area / density(self.tail_start);

        let column = |cell: &dyn Fn(usize) -> String| (0..n).map(cell).collect::<Vec<_>>();
        let inner_share = |i: usize| edges[(i + n - 1) % n] / widths[i];
        let k = column(&|i| ((inner_share(i) * self.word_range) as u32).to_string());
        let w = column(&|i| format!("{:?}", widths[i] / self.word_range));
        let f = column(&|i| format!("{:?}", density(edges[i])));

        let name = self.name;
        writeln!(text, "\n#[rustfmt::skip]")?;
        writeln!(text, "pub(super) const {name}: Layers<{n}> = Layers {{")?;
        for (field, per_row, cells) in [("k", 7, k), ("w", 4, w), ("f", 4, f)] {
            writeln!(text, "    {field}: [")?;
            write_rows(text, "        ", per_row, &cells)?;
            writeln!(text, "    ],")?;
        }
        Ok(writeln!(text, "}};")?)
    }
}

/// The edges of the 1984 Ziggurat to seven decimals, as Matlab has them.
fn matlab_edges() -> Vec<String> {
    let area = FRAC_PI_2.sqrt() / 64.0;
    // The root above 1 of x bell(x) = 3 area attracts this iteration.
    let mut edge = (0..100).fold(3.0, |x, _| inverse_bell(3.0 * area / x));
    // Matlab cuts the outermost edge short, and rounds the others.
    let mut cells = vec![format!("{:.7}", (edge * 1e7).floor() / 1e7); 4];
    while cells.len() < 65 {
        edge = inverse_bell(bell(edge) + area / edge);
        cells.push(format!("{edge:.7}"));
    }
    cells.reverse();
    cells
}

fn write_rows(text: &mut String, indent: &str, per_row: usize, cells: &[String]) -> Result<()> {
    for row in cells.chunks(per_row) {
        writeln!(text, "{indent}{},", row.join(", "))?;
    }
    Ok(())
}
