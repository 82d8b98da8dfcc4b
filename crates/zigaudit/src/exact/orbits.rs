//! `exact orbits`: every cycle of a transition, and how even the output is along the long ones.

use std::f64::consts::PI;

use anyhow::Result;
use enumerate::orbits::{Cycles, LongCycle, OrbitCensus, Orbits};
use serde::{Deserialize, Serialize};
use serde_json::json;
use ui::grouped;
use ui::plot::{Chart, Mark};

use super::code::{Function, Words};
use super::document::{self, Document};
use super::sweep::Means;

const EULER: f64 = 0.577_215_664_901_532_9;
/// The mean share of a random permutation that its longest cycle takes.
const GOLOMB_DICKMAN: f64 = 0.624_329_988_543_550_9;
/// The most lengths, states of one length, and long cycles in the text and on the page.
const SHOWN_LENGTHS: usize = 100;
const SHOWN_STATES: usize = 4;
const SHOWN_LONG: usize = 32;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub(super) bits: u32,
    has_output: bool,
    census: OrbitCensus,
}

/// What a map of some kind has on average.
#[derive(Serialize)]
struct Shape {
    cycles: f64,
    longest_cycle: f64,
    fixed_points: f64,
    transient_states: f64,
}

/// How evenly some bits of the output take their values along one cycle.
#[derive(Serialize)]
struct Evenness<'a> {
    counts: &'a [u64],
    worst_value: usize,
    worst_epsilon: f64,
    divergence: f64,
    one_sigma_draws: f64,
    /// For as many independent, uniform outputs as the cycle has states.
    flawless_divergence: f64,
}

impl Sweep {
    pub(super) fn new(bits: u32) -> Sweep {
        Sweep {
            bits,
            has_output: false,
            census: OrbitCensus::default(),
        }
    }

    pub(super) fn work_left(&self, means: Means) -> Result<u64> {
        let next = Words(means.code, Function::Next);
        Ok(Orbits::of(&next)
            .bits(self.bits)
            .memory(means.memory)
            .work_left(&self.census)?)
    }

    pub(super) fn advance(&mut self, means: Means) -> Result<()> {
        let [next, output] =
            [Function::Next, Function::Output].map(|function| Words(means.code, function));
        let mut orbits = Orbits::of(&next)
            .bits(self.bits)
            .memory(means.memory)
            .progress(means.progress);
        self.has_output = means.code.has_output();
        if self.has_output {
            orbits = orbits.output(&output);
        }
        Ok(orbits.advance(&mut self.census)?)
    }

    pub(super) fn document(&self, subject: &str) -> Result<Document> {
        let (census, states) = (&self.census, 1u64 << self.bits);
        let count: u64 = census.cycles.iter().map(|cycles| cycles.count).sum();
        let longest = census.cycles.first().map_or(0, |cycles| cycles.length);
        let fixed = census.fixed_points().map_or(0, |cycles| cycles.count);
        let transient = states - census.cyclic_states();
        let [map, permutation] =
            [Shape::of_random_map, Shape::of_random_permutation].map(|of| of(states as f64));

        let long = |cycle: &LongCycle| {
            let [top_bits, low_bits] =
                [&cycle.top_bits, &cycle.low_bits].map(|counts| Evenness::of(counts));
            json!({"length": cycle.length, "least_state": cycle.least_state, "top_bits": top_bits, "low_bits": low_bits})
        };
        let fields = json!({
            "bits": self.bits,
            "states": states,
            "cycles": census.cycles,
            "cycle_count": count,
            "longest_cycle": longest,
            "fixed_points": fixed,
            "cyclic_states": census.cyclic_states(),
            "transient_states": transient,
            "output_bits": census.output_bits,
            "long_cycles": census.long_cycles.iter().map(long).collect::<Vec<_>>(),
            "random_map": map,
            "random_permutation": permutation,
        });
        let title = format!(
            "Orbits of {}: all {} states",
            document::narrowed(subject, self.bits),
            grouped(states)
        );
        let mut document = Document::new("orbits", subject, title, fields);
        document.csv(
            "length,cycles",
            census
                .cycles
                .iter()
                .map(|cycles| format!("{},{}", cycles.length, cycles.count)),
        );

        let row = |name: &str, found, of: fn(&Shape) -> f64| {
            [
                name.to_owned(),
                grouped(found),
                document::expected(of(&map)),
                document::expected(of(&permutation)),
            ]
        };
        document.table(
            ["", "this map", "a random map", "a random permutation"],
            [
                row("cycles", count, |shape| shape.cycles),
                row("longest cycle", longest, |shape| shape.longest_cycle),
                row("fixed points", fixed, |shape| shape.fixed_points),
                row("transient states", transient, |shape| {
                    shape.transient_states
                }),
            ],
        );
        document.paragraph(match states - longest {
            0 => "The period is maximal: one cycle holds every state.".to_owned(),
            1 if fixed > 0 => "The period is maximal for a register that can stick: one cycle holds every state but one.".to_owned(),
            _ => format!(
                "The period is not maximal: the longest cycle holds {}% of the states.",
                document::expected(100.0 * longest as f64 / states as f64)
            ),
        });
        self.list_cycles(&mut document);
        self.list_long_cycles(&mut document);
        Ok(document)
    }

    fn list_cycles(&self, document: &mut Document) {
        let cells = |cycles: &Cycles| {
            let shown = cycles
                .least_states
                .iter()
                .take(SHOWN_STATES)
                .map(u32::to_string);
            let more = (cycles.count > SHOWN_STATES as u64).then(|| "...".to_owned());
            let states = shown.chain(more).collect::<Vec<_>>().join(", ");
            [
                grouped(cycles.length),
                grouped(cycles.count),
                grouped(cycles.length * cycles.count),
                states,
            ]
        };
        let all = &self.census.cycles;
        document.heading("Every cycle");
        document.table(
            ["length", "cycles", "states", "least state of each"],
            all.iter().take(SHOWN_LENGTHS).map(cells),
        );
        if all.len() > SHOWN_LENGTHS {
            document.paragraph(format!("--csv and --json have all {} lengths.", all.len()));
        }
    }

    fn list_long_cycles(&self, document: &mut Document) {
        let (long, Some(width)) = (&self.census.long_cycles, self.census.output_bits) else {
            return document.paragraph(
                "No cycle is long enough for the uniformity of its output to be judged.",
            );
        };
        document.heading("Uniformity of the output within each long cycle");
        let field = long[0].top_bits.len().ilog2();
        let what = if self.has_output {
            "output"
        } else {
            "state (there is no `output` function)"
        };
        document.paragraph(format!(
            "The top and the low {field} bits of the {width}-bit {what}. The ratio is the sum of p eps^2 over what as many \
             independent, flawless draws would give: well above 1 is a flaw, and 0 is perfectly even. \
             N = sqrt(2k) / sum of p eps^2 is the number of draws at which the deviation begins to show."
        ));
        let rows = long.iter().take(SHOWN_LONG).flat_map(|cycle| {
            [("top", &cycle.top_bits), ("low", &cycle.low_bits)].map(|(bits, counts)| {
                let evenness = Evenness::of(counts);
                [
                    cycle.least_state.to_string(),
                    grouped(cycle.length),
                    bits.to_owned(),
                    evenness.worst_value.to_string(),
                    format!("{:+.3e}", evenness.worst_epsilon),
                    document::expected(evenness.divergence / evenness.flawless_divergence),
                    document::draws(evenness.one_sigma_draws),
                ]
            })
        });
        document.table(
            [
                "least state",
                "length",
                "bits",
                "worst value",
                "its epsilon",
                "ratio",
                "N",
            ],
            rows,
        );
        if long.len() > SHOWN_LONG {
            document.paragraph(format!("--json has all {} long cycles.", long.len()));
        }
        document.figure(
            chart("top", long, |cycle| &cycle.top_bits),
            "The top bits, along the longest cycles.",
        );
        document.figure(
            chart("low", long, |cycle| &cycle.low_bits),
            "The low bits, along the longest cycles.",
        );
    }
}

impl Shape {
    /// The leading terms for many states.
    fn of_random_map(states: f64) -> Shape {
        let cyclic = libm::sqrt(PI * states / 2.0) - 1.0 / 3.0;
        Shape {
            cycles: (libm::log(2.0 * states) + EULER) / 2.0,
            longest_cycle: GOLOMB_DICKMAN * cyclic,
            fixed_points: 1.0,
            transient_states: states - cyclic,
        }
    }

    fn of_random_permutation(states: f64) -> Shape {
        Shape {
            cycles: libm::log(states) + EULER,
            longest_cycle: GOLOMB_DICKMAN * states,
            fixed_points: 1.0,
            transient_states: 0.0,
        }
    }
}

impl Evenness<'_> {
    fn of(counts: &[u64]) -> Evenness<'_> {
        let (bins, length) = (counts.len() as f64, counts.iter().sum::<u64>() as f64);
        let divergence = epsilons(counts)
            .map(|epsilon| epsilon * epsilon)
            .sum::<f64>()
            / bins;
        let worse = |worst: (usize, f64), other: (usize, f64)| {
            if other.1.abs() > worst.1.abs() {
                other
            } else {
                worst
            }
        };
        let (worst_value, worst_epsilon) = epsilons(counts).enumerate().fold((0, 0.0), worse);
        Evenness {
            counts,
            worst_value,
            worst_epsilon,
            divergence,
            one_sigma_draws: libm::sqrt(2.0 * bins) / divergence,
            flawless_divergence: (bins - 1.0) / length,
        }
    }
}

fn epsilons(counts: &[u64]) -> impl Iterator<Item = f64> {
    let mean = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
    counts
        .iter()
        .map(move |&count| (count as f64 - mean) / mean)
}

fn chart(bits: &str, long: &[LongCycle], counts: fn(&LongCycle) -> &[u64]) -> Chart {
    let chart = Chart::new(&format!("Deviation of the {bits} bits"), "value", "epsilon");
    long.iter().take(4).fold(chart, |chart, cycle| {
        let points = (0..).map(f64::from).zip(epsilons(counts(cycle)));
        chart.series(
            Mark::Line,
            &format!("the cycle of {}", cycle.least_state),
            points,
        )
    })
}
