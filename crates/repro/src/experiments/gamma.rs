//! The exact law of the gamma sampler's first output. The paper blames it without a figure.

use std::array;
use std::ops::Range;

use anyhow::Result;
use enumerate::{Progress, sweep};
use prng_cores::{Machine, Shr3, Stream};
use report::Table;
use samplers::historical::{Gamma2000, Sampler, X87};
use samplers::sound;
use stats::{Pooling, chi_square, gamma_tails};
use vector::Isa;

use crate::claim::{Basis, Claim};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rnor::{LAYERS, UNI_STEP, candidate};
use crate::rule::{PASSING, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "gamma",
    title: "The gamma sampler inherits the flaw of SHR3",
    files: &["gamma.csv", "gamma_detection.csv"],
    cpu_seconds: 60,
    shared_mib: 8,
    thread_mib: 7,
    run,
};

/// The shapes at which the sampler is verified.
const SHAPES: [f64; 3] = [1.0, 2.5, 30.0];
const CONTROL_SHAPE: f64 = 2.5;
const BINS: usize = 128;
const BATCH: usize = 1024;
const BATCHES: u64 = (1 << 32) / BATCH as u64;

/// Outputs are first counted in cells: binary32 numbers without their last 13 bits.
const CELL_SHIFT: u32 = 13;
const CELLS: usize = (f32::MAX.to_bits() >> CELL_SHIFT) as usize + 1;

#[inline(always)]
fn cell(value: f32) -> u32 {
    value.to_bits() >> CELL_SHIFT
}

fn cell_start(cell: usize) -> f64 {
    f32::from_bits((cell as u32) << CELL_SHIFT).into()
}

/// The sampler, with a branch-free form of its commonest path.
struct FirstOutput {
    sampler: Gamma2000<X87>,
    d: f32,
    c: f64,
}

impl FirstOutput {
    const UNSURE: u32 = u32::MAX;

    fn new(shape: f64) -> Result<FirstOutput> {
        let d = (shape - 1.0 / 3.0) as f32;
        let c = f64::from((1.0 / (9.0 * f64::from(d)).sqrt()) as f32);
        Ok(FirstOutput {
            sampler: Gamma2000::new(shape)?,
            d,
            c,
        })
    }

    fn cell(&self, state: u32) -> u32 {
        let value = self.sampler.try_sample(&mut Stream::<Shr3>::new(state));
        cell(value.expect("SHR3 is never stuck where this sampler rejects") as f32)
    }

    /// The cell if the first candidate is surely accepted, or else `UNSURE`.
    ///
    /// By the series of the logarithm, the chance of acceptance is at least
    /// 1 − x⁴ / (108 d min(1, 1 + c x)).
    #[inline(always)]
    fn guess(&self, x: f32, room: f32) -> u32 {
        let root = (1.0 + self.c * f64::from(x)) as f32;
        let v = (f64::from(root) * f64::from(root) * f64::from(root)) as f32;
        let shrink = if root < 1.0 { root } else { 1.0 };
        let is_sure = (root > 0.1) & (room * shrink * (108.0 * self.d) > (x * x) * (x * x));
        cell(self.d * v) | u32::from(!is_sure).wrapping_neg()
    }

    fn cells(&self, batch: &Candidates) -> [u32; BATCH] {
        let mut cells: [u32; BATCH] = Isa::current().run(
            #[inline(always)]
            || {
                array::from_fn(
                    #[inline(always)]
                    |offset| self.guess(batch.x[offset], batch.room[offset]),
                )
            },
        );
        // Listing the unsure states first spares a mispredicted branch for each.
        let mut offsets: [u32; BATCH] = array::from_fn(|offset| offset as u32);
        let listed = Isa::current().retain(&mut offsets, Some(&cells), Self::UNSURE..=Self::UNSURE);
        for &offset in &offsets[..listed] {
            cells[offset as usize] = self.cell(batch.first | offset);
        }
        cells
    }
}

/// What consecutive states begin with, whatever the shape.
struct Candidates {
    first: u32,
    /// The first candidate for a normal.
    x: [f32; BATCH],
    /// 1 less the uniform after it and a margin, or 0 if the normal takes a slow path.
    room: [f32; BATCH],
}

impl Candidates {
    /// Far above every rounding error in the test of acceptance.
    const MARGIN: f32 = 1e-3;

    #[inline(always)]
    fn new(first: u32) -> Candidates {
        let (mut x, mut room) = ([0.0; BATCH], [0.0; BATCH]);
        for offset in 0..BATCH {
            let state = first | offset as u32;
            let h = Shr3::output(state).cast_signed();
            let second = Shr3::output(Shr3::transition(state)).cast_signed();
            let layer = (h & 127) as usize;
            let is_fast = f32::from(h.unsigned_abs() < LAYERS.k[layer]);
            x[offset] = candidate(f64::from(h), layer) as f32;
            room[offset] = is_fast * (0.5 - Candidates::MARGIN - second as f32 * UNI_STEP as f32);
        }
        Candidates { first, x, room }
    }
}

/// For each shape, counts the first outputs of the non-zero states in these batches.
fn exact_cells(batches: Range<u64>, progress: Progress) -> Result<Vec<Vec<u64>>> {
    let samplers = SHAPES
        .map(FirstOutput::new)
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let visit = |counts: &mut Vec<Vec<u64>>, batch: u64| {
        let first = (batch * BATCH as u64) as u32;
        let batch = Isa::current().run(
            #[inline(always)]
            || Candidates::new(first),
        );
        for (sampler, counts) in samplers.iter().zip(counts) {
            for &cell in &sampler.cells(&batch)[usize::from(first == 0)..] {
                counts[cell as usize] += 1;
            }
        }
    };
    Ok(sweep(
        &batches,
        || vec![vec![0; CELLS]; SHAPES.len()],
        visit,
        progress,
    ))
}

/// Runs of cells with nearly equal probabilities.
struct CellRuns {
    /// The first cell of each bin, and then `CELLS`.
    starts: Vec<usize>,
    p: Vec<f64>,
}

impl CellRuns {
    fn new(shape: f64) -> Result<CellRuns> {
        // Not `statrs`: these values choose the edges of the bins, so their bits must be stable.
        let below = |cell| Ok(gamma_tails(shape, cell_start(cell))?.lower.value());
        let cdf: Vec<f64> = (0..CELLS)
            .map(below)
            .chain([Ok(1.0)])
            .collect::<Result<_>>()?;
        let quantile = |bin| cdf.partition_point(|&p| p < bin as f64 / BINS as f64);
        let starts: Vec<_> = (0..BINS).map(quantile).chain([CELLS]).collect();
        let p = starts
            .array_windows()
            .map(|&[from, to]| cdf[to] - cdf[from])
            .collect();
        Ok(CellRuns { starts, p })
    }

    fn gather(&self, cells: &[u64]) -> Vec<u64> {
        let runs = self.starts.array_windows();
        runs.map(|&[from, to]| cells[from..to].iter().sum())
            .collect()
    }
}

/// Counts 2^32 sound draws in the same cells.
fn sound_cells(shape: f64, progress: Progress) -> Result<Vec<u64>> {
    let law = sound::Law::gamma(shape, 1.0)?;
    let visit = |counts: &mut Vec<u64>, block: u64| {
        let mut values = [0f32; 1 << 13];
        let mut sampler = sound::Sampler::new(law, 1, 0);
        sampler.seek(block << 13);
        sampler.fill(&mut values);
        for value in values {
            counts[cell(value) as usize] += 1;
        }
    };
    Ok(sweep(&(0..1 << 19), || vec![0; CELLS], visit, progress))
}

fn run(lab: &Lab) -> Result<Findings> {
    let mut laws = Table::empty(&[
        "shape", "bin", "lower", "upper", "count", "p", "q", "epsilon",
    ]);
    let mut summary = Table::empty(&["shape", "largest_epsilon", "log2_n_paper", "log2_n_test"]);
    let mut slowest: f64 = 0.0;
    let exact = exact_cells(0..BATCHES, &lab.progress(0.81, BATCHES))?;
    for (shape, cells) in SHAPES.into_iter().zip(exact) {
        let bins = CellRuns::new(shape)?;
        let law = ExactLaw::new(bins.gather(&cells), bins.p);
        for bin in 0..BINS {
            let [lower, upper] = [bin, bin + 1].map(|edge| cell_start(bins.starts[edge]));
            let [p, q] = [law.p[bin], law.q[bin]].map(|share| format!("{share:.10}"));
            let epsilon = format!("{:.3e}", law.epsilon(bin));
            laws.push(row![
                shape,
                bin,
                lower,
                upper,
                law.counts[bin],
                p,
                q,
                epsilon
            ]);
        }
        let largest = (0..BINS)
            .map(|bin| law.epsilon(bin).abs())
            .fold(0.0, f64::max);
        let detection = law.detection()?;
        slowest = slowest.max(detection.test);
        let [paper, test] = [detection.paper, detection.test].map(|n| format!("{n:.1}"));
        summary.push(row![shape, format!("{largest:.2e}"), paper, test]);
    }
    let bins = CellRuns::new(CONTROL_SHAPE)?;
    let cells = sound_cells(CONTROL_SHAPE, &lab.progress(0.19, 1 << 19))?;
    let control = chi_square(&bins.gather(&cells), &bins.p, Pooling::None)?;

    let mut findings = Findings::default();
    findings.csv("gamma.csv", &laws);
    findings.csv("gamma_detection.csv", &summary);
    findings.text(format!(
        "Marsaglia and Tsang's gamma sampler builds on RNOR over SHR3. The paper blames it, and gives no \
         figure. Here is the exact law of \
         its first output over all 2^32 − 1 states, in x87 arithmetic, on {BINS} bins of nearly equal \
         probability."
    ));
    findings.table(&Table::new(
        &[
            "Shape",
            "Largest ε",
            "log₂ of the paper's N",
            "log₂ of the N for a test",
        ],
        summary.rows().to_vec(),
    ));
    findings.text(format!(
        "Both N are for draws from independent states. One stream spends two words on a draw, so it \
         uses up its period after about 2^31 draws, and then repeats its error. Control: 2^32 sound \
         draws of shape {CONTROL_SHAPE} give χ² = {:.0} on {} degrees of freedom.",
        control.statistic, control.df
    ));
    findings.require(
        control.p_value.value() > PASSING,
        "the sound gamma control fails chi-square",
    );
    findings.claim(Claim {
        id: "gamma-wrong-law",
        section: "abstract",
        statement: "gamma sampler",
        claim: "The gamma sampler over SHR3 departs noticeably from the gamma law",
        paper: "no figure".into(),
        measured: format!(
            "each of {} shapes is detected within 2^{slowest:.1} draws",
            SHAPES.len()
        ),
        basis: Basis::Exact,
        rule: Rule::flaw(slowest),
    });
    Ok(findings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sweep_counts_as_the_plain_sampler_does() {
        for batches in [0..100, 3_000_000..3_000_400, BATCHES - 100..BATCHES] {
            let swept = exact_cells(batches.clone(), enumerate::QUIET).unwrap();
            for (shape, swept) in SHAPES.into_iter().zip(swept) {
                let sampler = FirstOutput::new(shape).unwrap();
                let mut plain = vec![0; CELLS];
                for state in (batches.start * BATCH as u64).max(1)..batches.end * BATCH as u64 {
                    plain[sampler.cell(state as u32) as usize] += 1;
                }
                assert!(swept == plain, "shape {shape}, batches {batches:?}");
            }
        }
    }
}
