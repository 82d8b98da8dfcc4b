//! Matlab's consecutive words are not independent, yet its normals pass chi-square.
//!
//! With `j` the shift register, the word after `y₁` is `R(y₁) + D(j)`, where `D = T − R₀`. Over the
//! period, `j` is uniform and independent of `y₁`. So the law of `D`, which one sweep gives, is the
//! law of the second word given any first.

use anyhow::Result;
use enumerate::histogram;
use prng_cores::{Cong, Machine, MatlabSeeding, Seeding, Shr0, Shr0Cong};
use rand_core::{Infallible, TryRng, utils};
use rayon::prelude::*;
use report::Table;
use samplers::historical::{MatlabRandn, Sampler};
use statrs::statistics::Statistics;
use stats::ChiSquare;

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, MatlabShortcut};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{ALMOST_NONE, PASSING, Rule};
use crate::sources::MINUS_R0;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "matlab-pairs",
    title: "One stream of Matlab's randn passes all the same",
    files: &[
        "matlab_pairs.csv",
        "matlab_wedges.csv",
        "matlab_normals.csv",
    ],
    cpu_seconds: 30,
    shared_mib: 8,
    thread_mib: 4,
    run,
};

const CELL_BITS: u32 = 18;
const STATES: u64 = u32::MAX as u64;

/// How many neighbouring values of x are averaged, as powers of two.
const WIDTHS: [u32; 6] = [0, 3, 6, 9, 12, 15];

/// Matlab's last three layers have no wedge.
const WEDGES: u32 = 61;

const SEEDS: [u32; 4] = [0, 1, 42, 2006];
const LOG2_DRAWS: u32 = 31;

fn run(lab: &Lab) -> Result<Findings> {
    let cell_of = |j: u32| {
        let difference = Shr0::transition(j).wrapping_add(MINUS_R0.wrapping_mul(j));
        (difference >> (32 - CELL_BITS)) as usize
    };
    let cells = histogram(
        &(1..=u32::MAX),
        1 << CELL_BITS,
        cell_of,
        &lab.progress(0.15, STATES),
    );
    let mut findings = Findings::default();
    pairs(&cells, &mut findings)?;
    wedges(&Excess::new(&cells), &mut findings);
    normals(lab, &mut findings)?;
    Ok(findings)
}

fn pairs(cells: &[u64], findings: &mut Findings) -> Result<()> {
    let mut table = Table::empty(&["bits", "log2_n_paper", "log2_n_test"]);
    let mut soonest = f64::INFINITY;
    for bits in [7, 12, CELL_BITS] {
        let counts = cells
            .chunks(cells.len() >> bits)
            .map(|run| run.iter().sum());
        let detection = ExactLaw::against_uniform(counts.collect()).detection()?;
        soonest = soonest.min(detection.test);
        let [paper, test] = [detection.paper, detection.test].map(|n| format!("{n:.1}"));
        table.push(row![bits, paper, test]);
    }
    findings.csv("matlab_pairs.csv", &table);
    findings.text(format!(
        "For consecutive words, y₂ − R(y₁) is the map of Table 5. By the exact law of its top \
         {CELL_BITS} bits or fewer, a test detects it after 2^{soonest:.1} pairs from independent states."
    ));
    findings.claim(Claim {
        id: "matlab-pairs-not-uniform",
        section: "5.1",
        statement: "χ² on Matlab's pairs",
        claim: "Pairs of Matlab's words are not uniform: y2 - R(y1) fails chi-square",
        paper: "fails".into(),
        measured: format!("fails after 2^{soonest:.1} pairs"),
        basis: Basis::Exact,
        rule: Rule::flaw(soonest),
    });
    Ok(())
}

/// How far the distribution function of `D` is above the uniform one, at the edge of each cell.
struct Excess(Vec<f64>);

impl Excess {
    fn new(cells: &[u64]) -> Excess {
        let (mut excess, mut below) = (vec![0.0], 0);
        for (cell, count) in (1..).zip(cells) {
            below += count;
            excess.push(below as f64 / STATES as f64 - f64::from(cell) / cells.len() as f64);
        }
        Excess(excess)
    }

    /// Interpolated within a cell, which errs by about 1e-8.
    fn at(&self, difference: u32) -> f64 {
        let place = f64::from(difference) / f64::from(1u32 << (32 - CELL_BITS));
        let (cell, within) = (place as usize, place.fract());
        self.0[cell] * (1.0 - within) + self.0[cell + 1] * within
    }

    fn errors(&self, first: u32) -> FateErrors {
        let ends = [
            0,
            least_rank(first, Fate::Tail),
            least_rank(first, Fate::Cap),
        ];
        let [start, tail, cap] =
            ends.map(|rank| self.at(word_of(rank).wrapping_sub(Cong::transition(first))));
        FateErrors {
            kept: tail - start,
            tail: cap - tail,
        }
    }
}

/// The errors in the chances that a word is kept, and that it goes to the tail.
#[derive(Clone, Copy)]
struct FateErrors {
    kept: f64,
    tail: f64,
}

impl FateErrors {
    /// Reduces the errors of each fate to one number.
    fn reduce(all: &[FateErrors], reduce: impl Fn(Vec<f64>) -> f64) -> FateErrors {
        FateErrors {
            kept: reduce(all.iter().map(|errors| errors.kept).collect()),
            tail: reduce(all.iter().map(|errors| errors.tail).collect()),
        }
    }
}

/// What becomes of a point of a wedge, from the lowest points to the highest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Fate {
    Kept,
    Tail,
    Cap,
}

/// Two given words, and then words that end the tail's loop at once.
struct TwoWords {
    words: [u32; 2],
    used: usize,
}

impl TryRng for TwoWords {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.used += 1;
        Ok(self.words.get(self.used - 1).copied().unwrap_or(0))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

/// The sampler's value for these two words, and how many words it took.
fn play(first: u32, second: u32) -> (f64, usize) {
    let mut script = TwoWords {
        words: [first, second],
        used: 0,
    };
    let value = MatlabRandn.try_sample(&mut script);
    (
        value.expect("the tail accepts two uniforms of one half"),
        script.used,
    )
}

/// The word that gives the uniform of this rank, since Matlab reads words as signed.
fn word_of(rank: u64) -> u32 {
    rank as u32 ^ 1 << 31
}

fn fate(first: u32, rank: u64) -> Fate {
    match play(first, word_of(rank)) {
        (_, 3..) => Fate::Tail,
        // The lowest point is always kept.
        (value, _) if value == play(first, word_of(0)).0 => Fate::Kept,
        _ => Fate::Cap,
    }
}

/// The least number below `end` that `holds`, or `end`. `holds` must be false and then true.
fn bisect(end: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if holds(middle) {
            (low, middle)
        } else {
            (middle + 1, high)
        };
    }
    low
}

fn least_rank(first: u32, at_least: Fate) -> u64 {
    bisect(1 << 32, |rank| fate(first, rank) >= at_least)
}

/// The first words that give neighbouring positive x, from the middle of a layer's wedge.
fn wedge_words(layer: u32, count: u32) -> impl Iterator<Item = u32> {
    let word = move |step: u32| step << 6 | layer;
    let start = bisect(1 << 25, |step| play(word(step as u32), 0).1 > 1) as u32;
    (start.midpoint(1 << 25)..).take(count as usize).map(word)
}

fn wedges(excess: &Excess, findings: &mut Findings) {
    let widest = 1 << WIDTHS[WIDTHS.len() - 1];
    let of_layer = |layer| {
        let errors: Vec<_> = wedge_words(layer, widest)
            .map(|first| excess.errors(first))
            .collect();
        WIDTHS.map(|width| {
            FateErrors::reduce(&errors, |errors| {
                errors
                    .chunks(1 << width)
                    .map(|run| run.mean())
                    .quadratic_mean()
            })
        })
    };
    let layers: Vec<_> = (0..WEDGES).into_par_iter().map(of_layer).collect();
    let by_width: [FateErrors; WIDTHS.len()] = std::array::from_fn(|width| {
        let errors = Vec::from_iter(layers.iter().map(|layer| layer[width]));
        FateErrors::reduce(&errors, Statistics::quadratic_mean)
    });
    let rows = WIDTHS
        .iter()
        .zip(by_width)
        .map(|(width, FateErrors { kept, tail })| {
            row![1 << width, format!("{kept:.1e}"), format!("{tail:.1e}")]
        });
    let table = Table::new(&["x_values", "wedge_error", "tail_error"], rows);
    findings.csv("matlab_wedges.csv", &table);
    findings.text(
        "The same law gives the error in the chance that a given x is kept in its wedge, or sent to \
         the tail. Averaged over neighbouring x, from the middle of each wedge, the errors cancel. \
         These are root mean squares, from the law on 2^18 cells, interpolated.",
    );
    findings.table(&Table::new(
        &["Values of x averaged", "Kept", "Sent to the tail"],
        table.rows().to_vec(),
    ));
    let [single, .., averaged] = by_width;
    let claims = [
        (
            ["matlab-wedges-cancel", "wedge errors cancel"],
            [single.kept, averaged.kept],
            "Matlab's wedge probabilities are wrong at each x, but the errors cancel over wide intervals",
        ),
        (
            ["matlab-tail-cancels", "tail errors cancel"],
            [single.tail, averaged.tail],
            "Matlab's tail probabilities are wrong at each x, but the errors cancel over wide intervals",
        ),
    ];
    for ([id, statement], [single, averaged], claim) in claims {
        // Interpolation errs by a tenth of this.
        let is_wrong = single > 1e-7;
        findings.claim(Claim {
            id,
            section: "5.1",
            statement,
            claim,
            paper: "almost cancel".into(),
            measured: format!("{single:.1e} at one x, {averaged:.1e} over {widest}"),
            basis: Basis::Exact,
            rule: Rule::effect(is_wrong && averaged < ALMOST_NONE * single, false),
        });
    }
}

fn normals(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let progress = lab.progress(0.7, (SEEDS.len() as u64) << LOG2_DRAWS);
    let trace = |seed| {
        let start = (seed, <MatlabSeeding as Seeding<Shr0Cong>>::state(seed));
        Curve::trace::<MatlabShortcut, Shr0Cong>(
            "matlab-randn",
            start,
            &[1 << LOG2_DRAWS],
            &progress,
        )
    };
    let streams: Vec<Curve> = SEEDS.map(trace).into_iter().collect::<Result<_>>()?;
    let together = Curve::pooled(streams.clone())?;
    let control = Curve::control(&[(SEEDS.len() as u64) << LOG2_DRAWS], &|_| {})?;

    let mut table = Table::empty(&["model", "seed", "log2_n", "chi_square", "df", "p_value"]);
    let mut record = |model: &str, seed: &str, log2_n: u32, test: ChiSquare| {
        let statistic = format!("{:.1}", test.statistic);
        table.push(row![model, seed, log2_n, statistic, test.df, test.p_value]);
        test.p_value.value()
    };
    let log2_all = LOG2_DRAWS + SEEDS.len().ilog2();
    let mut least_p: f64 = 1.0;
    for stream in &streams {
        let test = stream.last(Binning::Leong)?;
        least_p = least_p.min(record(stream.model, &stream.seed, LOG2_DRAWS, test));
    }
    least_p = least_p.min(record(
        "matlab-randn",
        "all",
        log2_all,
        together.last(Binning::Leong)?,
    ));
    record(
        control.model,
        &control.seed,
        log2_all,
        control.last(Binning::Leong)?,
    );
    findings.require(
        control.passes(Binning::Leong)?,
        "the sound control fails chi-square",
    );

    findings.csv("matlab_normals.csv", &table);
    findings.text(
        "So the normals pass the test of Figure 1, at an N where its two generators fail. The last row is \
         the sound control.",
    );
    findings.table(&Table::new(
        &["Model", "Seed", "log₂ N", "χ²", "df", "p"],
        table.rows().to_vec(),
    ));
    findings.claim(Claim {
        id: "matlab-normals-pass",
        section: "5.1",
        statement: "standard tests pass Matlab's normals",
        claim: "Standard tests hardly see the flaw in Matlab's normals",
        paper: "hard to detect".into(),
        measured: format!(
            "least p = {least_p:.3}, for {} seeds of 2^{LOG2_DRAWS} draws and their union",
            SEEDS.len()
        ),
        basis: Basis::Sampled,
        rule: Rule::effect(least_p > PASSING, false),
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fates_come_in_order_so_that_bisection_finds_them() {
        for layer in 0..WEDGES {
            for first in wedge_words(layer, 1 << 15).step_by(16_000) {
                assert!(
                    play(first, 0).1 > 1 && first < 1 << 31,
                    "{first} is in no wedge"
                );
                let [tail, cap] = [Fate::Tail, Fate::Cap].map(|fate| least_rank(first, fate));
                assert!(0 < tail && tail <= cap, "{layer}");
                for rank in (0..1 << 32).step_by(1 << 22) {
                    let expected = [Fate::Kept, Fate::Tail, Fate::Cap]
                        [usize::from(rank >= tail) + usize::from(rank >= cap)];
                    assert_eq!(fate(first, rank), expected, "{layer}");
                }
            }
        }
    }

    #[test]
    fn errors_are_those_of_playing_each_difference() {
        // A law that puts all of D on four cells; the sampler is played in the middle of each.
        let occupied = [3u32, 70_001, 150_000, 250_007];
        let mut cells = vec![0; 1 << CELL_BITS];
        occupied
            .iter()
            .for_each(|&cell| cells[cell as usize] = STATES / 4);
        let excess = Excess::new(&cells);
        for first in wedge_words(0, 300) {
            let rank = |cell: u32| {
                word_of(
                    Cong::transition(first)
                        .wrapping_add(cell << 14 | 1 << 13)
                        .into(),
                )
            };
            let share = |wanted| {
                occupied
                    .iter()
                    .filter(|&&cell| fate(first, rank(cell).into()) == wanted)
                    .count() as f64
                    / 4.0
            };
            let [tail, cap] =
                [Fate::Tail, Fate::Cap].map(|fate| least_rank(first, fate) as f64 / 2f64.powi(32));
            let errors = excess.errors(first);
            assert!((tail + errors.kept - share(Fate::Kept)).abs() < 1e-6);
            assert!((cap - tail + errors.tail - share(Fate::Tail)).abs() < 1e-6);
        }
    }
}
