//! A stretch of the stream that differs from the rest: a drift, a late change, or a bad start.
//!
//! The stream is marked at every 256th draw. *Level* k uses every 2ᵏ-th mark, and tries the
//! stretches of two and of three of its steps. So any long stretch has a near match at some level.
//! A level remembers only its last marks and its most extreme stretches.

use std::ops::Range;

use libm::log;
use vector::Isa;

use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::contrast::{self, Part, Ranks};
use crate::counting::{Batch, ByChunk, Count, Position, Run, Settings, in_order};
use crate::lead::Lead;
use crate::transform::{BLOCK, Lens, Slack};
use crate::words;

/// The lengths of the stretches at the very start and end that are tried draw by draw.
const SHORT: [usize; 10] = [12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
/// The steps in a stretch.
const STEPS: [usize; 2] = [2, 3];

/// A stretch, by the draws before its end.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    ranks: Ranks,
    end: u64,
}

#[derive(Clone, Debug, Default)]
struct Level {
    /// All the draws before each of the latest marks, from the latest.
    marks: [Ranks; 4],
    /// For each of [`STEPS`] and each score, the stretches with the least and the greatest sum.
    extremes: [Option<[[Stretch; 2]; 2]>; STEPS.len()],
}

impl Level {
    fn mark(&mut self, before: Ranks, step: u64) {
        let [a, b, c, _] = self.marks;
        self.marks = [before, a, b, c];
        for (extremes, steps) in self.extremes.iter_mut().zip(STEPS) {
            let (ranks, end) = (before.less(self.marks[steps]), before.draws);
            if ranks.draws < steps as u64 * step {
                continue;
            }
            let new = Stretch { ranks, end };
            for (score, [least, most]) in
                extremes.get_or_insert([[new; 2]; 2]).iter_mut().enumerate()
            {
                if ranks.sums[score] < least.ranks.sums[score] {
                    *least = new;
                } else if ranks.sums[score] > most.ranks.sums[score] {
                    *most = new;
                }
            }
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct DriftTest {
    whole: Ranks,
    levels: Vec<Level>,
    /// The top bytes of the first and of the last few draws.
    ends: [Vec<u8>; 2],
}

impl Count for DriftTest {
    type Worker = ByChunk<Vec<Ranks>>;

    fn new(_: &Settings) -> DriftTest {
        DriftTest::default()
    }

    fn worker(&self, _: &Lens) -> Self::Worker {
        Vec::new()
    }

    fn memory(&self) -> usize {
        BLOCK
    }

    fn begin_runs(&mut self, opening: &[u8]) {
        self.ends[0] = opening[..opening.len().min(BLOCK)].to_vec();
    }

    #[inline(always)]
    fn count_run(&self, chunks: &mut Self::Worker, _: Isa, run: &Run) {
        let mut blocks = Vec::with_capacity((run.bytes.len() - run.from).div_ceil(BLOCK));
        for block in run.bytes[run.from..].chunks(BLOCK) {
            blocks.push(Ranks::of(block));
        }
        chunks.push((run.start(), blocks));
    }

    fn end_batch(&mut self, workers: Vec<&mut Self::Worker>, _: &Batch) {
        for block in in_order(workers).flatten() {
            self.whole = self.whole.plus(block);
            let reached = (self.whole.draws.trailing_zeros() + 1).saturating_sub(BLOCK.ilog2());
            if self.levels.len() < reached as usize {
                self.levels.push(Level::default());
            }
            for (level, power) in self.levels.iter_mut().zip(0..reached) {
                level.mark(self.whole, (BLOCK as u64) << power);
            }
        }
    }

    fn settle(&mut self, _: Vec<&mut Self::Worker>, Position { latest, .. }: Position) {
        self.ends[1] = latest[latest.len().saturating_sub(BLOCK)..].to_vec();
    }

    /// A drift is a fault of one stream, which has been judged by itself.
    fn merge(&mut self, _: &DriftTest) {}
}

impl Judge for DriftTest {
    fn topic(&self) -> Topic {
        Topic::Position
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let whole = Some(self.whole).filter(|whole| whole.draws > 0)?;
        let [first, last] = &self.ends;
        // Half of the level goes to the stretches that touch an end of the stream.
        let starts = SHORT
            .iter()
            .filter_map(|&length| first.get(..length))
            .map(Ranks::of);
        let starts = starts.map(|ranks| Stretch {
            ranks,
            end: ranks.draws,
        });
        let ends = SHORT
            .iter()
            .filter_map(|&length| last.get(last.len().checked_sub(length)?..));
        let marks = self.levels.iter().flat_map(|level| &level.marks[..3]);
        let ends = ends
            .map(Ranks::of)
            .chain(marks.map(|&mark| whole.less(mark)));
        let outer = Vec::from_iter(starts.chain(ends.map(|ranks| Stretch {
            ranks,
            end: whole.draws,
        })));
        let ln_outer = log(0.5 / outer.len() as f64);
        let outer = outer.into_iter().map(|stretch| (stretch, ln_outer));

        let inner = self.levels.iter().zip(0..).flat_map(|(level, power)| {
            let tried = STEPS.len() as u64 * (whole.draws / ((BLOCK as u64) << power));
            let ln_share = log(0.5 / (self.levels.len() as f64 * tried as f64));
            let stretches = level.extremes.iter().flatten().flatten().flatten();
            stretches.map(move |&stretch| (stretch, ln_share))
        });
        let parts = outer
            .chain(inner)
            .map(|(Stretch { ranks, end }, ln_share)| Part {
                ranks,
                ln_share,
                place: (end - ranks.draws, end),
            });
        contrast::lead(case, whole, parts, |(from, to)| {
            (name(from..to), Cause::Change)
        })
    }
}

fn name(indices: Range<u64>) -> String {
    let [first, last] = [indices.start + 1, indices.end].map(words::count);
    format!("draws {first} to {last}")
}
