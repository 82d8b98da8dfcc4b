//! `exact preimages`: how many sources each output of a map has.

use std::ops::Range;

use anyhow::{Result, ensure};
use enumerate::Census;
use enumerate::preimages::Preimages;
use serde::{Deserialize, Serialize};
use serde_json::json;
use ui::grouped;
use ui::plot::{Chart, Mark};

use super::code::{Function, Words};
use super::document::{self, Document};
use super::sweep::{self, Means};
use store::Shard;

/// With a checkpoint, one step counts this share of the outputs. Each evaluates the whole map.
const STEPS: u64 = 16;
/// Up to this many sources, a row is listed even if no output has so many.
const DENSE_ROWS: u64 = 64;
/// The most rows in the text and on the page.
const SHOWN_ROWS: usize = 100;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub(super) bits: u32,
    pub(super) skip_zero: bool,
    pub(super) outputs_left: Range<u64>,
    /// Pairs of sources and outputs.
    rows: Vec<(u64, u64)>,
}

impl Sweep {
    /// A shard takes a share of the outputs, because only then is its result small.
    pub(super) fn new(bits: u32, skip_zero: bool, shard: Shard) -> Sweep {
        let outputs_left = sweep::share(0..1 << bits, shard);
        Sweep {
            bits,
            skip_zero,
            outputs_left,
            rows: Vec::new(),
        }
    }

    pub(super) fn advance(&mut self, means: Means) -> Result<()> {
        let steps = if means.is_checkpointed { STEPS } else { 1 };
        let outputs = sweep::take(&mut self.outputs_left, (1u64 << self.bits).div_ceil(steps));
        let census = Preimages::of(&Words(means.code, Function::Map))
            .bits(self.bits)
            .skip_zero(self.skip_zero)
            .outputs(outputs)
            .memory(means.memory)
            .progress(means.progress)
            .census()?;
        self.add(census.rows());
        Ok(())
    }

    pub(super) fn merge(&mut self, other: Sweep) {
        self.add(other.rows);
    }

    fn add(&mut self, rows: impl IntoIterator<Item = (u64, u64)>) {
        let census: Census = self.rows.drain(..).chain(rows).collect();
        self.rows.extend(census.rows());
    }

    pub(super) fn document(&self, subject: &str) -> Result<Document> {
        let census: Census = self.rows.iter().copied().collect();
        let (inputs, outputs) = (
            sweep::length(&sweep::states(self.bits, self.skip_zero)),
            1u64 << self.bits,
        );
        ensure!(
            census.states() == inputs,
            "the census is corrupt: its rows do not add up"
        );
        let most = census.rows().next_back().map_or(0, |(sources, _)| sources);
        let rows: Vec<(u64, u64)> = match most {
            ..=DENSE_ROWS => (0..=most)
                .map(|sources| (sources, census.outputs_with(sources)))
                .collect(),
            _ => census.rows().collect(),
        };
        let random = |sources| outputs as f64 * binomial(sources, inputs, 1.0 / outputs as f64);
        let missed = census.outputs_with(0);

        // With a bin for each output, the sum of p ε² is the excess chance that two draws collide.
        let squares: u128 = rows
            .iter()
            .map(|&(sources, outputs)| u128::from(sources).pow(2) * u128::from(outputs))
            .sum();
        let square = u128::from(inputs).pow(2);
        let divergence = (squares * u128::from(outputs) - square) as f64 / square as f64;
        let random_divergence = (outputs - 1) as f64 / inputs as f64;
        let draws = |divergence: f64| libm::sqrt(2.0 * outputs as f64) / divergence;

        let fields = json!({
            "bits": self.bits,
            "skip_zero": self.skip_zero,
            "states": inputs,
            "census": rows.iter().map(|&(sources, outputs)| {
                json!({"sources": sources, "outputs": outputs, "random_map": random(sources)})
            }).collect::<Vec<_>>(),
            "missed_outputs": missed,
            "most_sources": most,
            "divergence": divergence,
            "one_sigma_draws": draws(divergence),
            "random_map": {
                "missed_outputs": random(0),
                "divergence": random_divergence,
                "one_sigma_draws": draws(random_divergence),
            },
        });
        let title = format!(
            "Preimages of {}: {} inputs, {} possible outputs",
            document::narrowed(subject, self.bits),
            grouped(inputs),
            grouped(outputs)
        );
        let mut document = Document::new("preimages", subject, title, fields);
        document.csv(
            "sources,outputs",
            rows.iter()
                .map(|(sources, outputs)| format!("{sources},{outputs}")),
        );

        let shown = &rows[..rows.len().min(SHOWN_ROWS)];
        let cells = |&(sources, outputs)| {
            [
                grouped(sources),
                grouped(outputs),
                document::expected(random(sources)),
            ]
        };
        document.table(
            ["sources", "outputs", "a random map"],
            shown.iter().map(cells),
        );
        if shown.len() < rows.len() {
            let more = rows.len() - shown.len();
            document.paragraph(format!(
                "--csv and --json have the {more} further rows, up to {} sources.",
                grouped(most)
            ));
        }
        let points = shown
            .iter()
            .map(|&(sources, outputs)| (sources as f64, outputs as f64));
        let predicted = (0..=DENSE_ROWS).map(|sources| (sources as f64, random(sources)));
        let chart = Chart::new("Census of preimages", "sources", "outputs")
            .log_y()
            .series(Mark::Points, subject, points.filter(|point| point.1 > 0.0))
            .series(
                Mark::Prediction,
                "a random map",
                predicted.filter(|point| point.1 > 0.1),
            );
        document.figure(chart, "How many outputs have each number of sources.");

        let percent = |missed: f64| format!("{:.2}%", 100.0 * missed / outputs as f64);
        document.table(
            ["", "this map", "a random map"],
            [
                [
                    "outputs that never occur".into(),
                    percent(missed as f64),
                    percent(random(0)),
                ],
                [
                    "sum of p eps^2 over all outputs".into(),
                    format!("{divergence:.4e}"),
                    format!("{random_divergence:.4e}"),
                ],
                [
                    "N that shows it by collisions".into(),
                    document::draws(draws(divergence)),
                    document::draws(draws(random_divergence)),
                ],
            ],
        );
        document.paragraph(match divergence / random_divergence {
            _ if most <= 1 => "No two inputs share an output: the map is one to one, so it keeps a uniform state uniform.",
            ..0.5 => "The map is not one to one, but it is more even than a random map.",
            ..2.0 => "The map is about as uneven as a random map. That is the flaw of any output function that merely scrambles a state no wider than its output: the cure is a wider state, or a one-to-one map.",
            _ => "The map is more uneven than a random map, so the size of its state alone does not explain this.",
        });
        Ok(document)
    }
}

/// The chance of exactly `k` successes in `n` trials.
fn binomial(k: u64, n: u64, p: f64) -> f64 {
    // No double is small enough for the chance of so many sources.
    if k > 200 {
        return 0.0;
    }
    let choices = (0..k).map(|i| (n as f64 - i as f64).max(0.0) * p / (i + 1) as f64);
    choices.product::<f64>() * libm::exp((n as f64 - k as f64) * libm::log1p(-p))
}
