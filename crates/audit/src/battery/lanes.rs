//! Draws at regular places that differ from the rest: a lane of a vector, or the edge of a block.
//!
//! A *lane* is the draws whose index leaves one remainder by a *period*. The periods are 2 to 64,
//! and the powers of two up to 8,192. Each divides one of a few moduli, so only those are counted.

use libm::log;
use vector::Isa;

use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::contrast::{self, Part, Ranks};
use crate::counter::CHUNK;
use crate::counting::{Count, Position, Run, Settings};
use crate::lead::Lead;
use crate::scores::Score;
use crate::transform::{Lens, Slack};
use crate::words;

const WIDEST_VECTOR: usize = 64;
const LONGEST_BLOCK: usize = 8192;
/// Each is so large that the ranks of one place in a chunk add up within a byte.
const MODULI: [usize; 11] = [
    LONGEST_BLOCK,
    8 * 9 * 5 * 7,
    4 * 3 * 25 * 11,
    4 * 27 * 17,
    32 * 3 * 13,
    2 * 3 * 19 * 23,
    2 * 29 * 31,
    37 * 61,
    41 * 59,
    43 * 53,
    47 * 49,
];

/// The periods whose lanes are kept. Every other divides one of them.
fn kept_periods() -> impl Iterator<Item = usize> {
    (WIDEST_VECTOR / 2 + 1..WIDEST_VECTOR).chain([LONGEST_BLOCK])
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LanesTest {
    /// The lanes of each of [`kept_periods`].
    pub(crate) lanes: Vec<Vec<Ranks>>,
    /// The number of draws in them that are of this stream, rather than merged.
    own_draws: u64,
    is_ordered: bool,
}

/// Columns are added up in strips of this width.
const STRIP: usize = 128;

/// After so many runs, a sum of 16 bits may be full.
const MOST_RUNS: u32 = 256;

pub(crate) struct LanesWorker {
    /// For each modulus and score, the sum of the ranks at each remainder.
    sums: [[Vec<u32>; 2]; MODULI.len()],
    /// The same for the latest `runs`, in half the memory. Whatever fills the last strip beyond the
    /// modulus means nothing.
    recent: [[Vec<[u16; STRIP]>; 2]; MODULI.len()],
    runs: u32,
    /// The ranks of one run, with enough zeros on both sides to make whole rows.
    ranks: Vec<u8>,
}

impl LanesWorker {
    fn new() -> LanesWorker {
        LanesWorker {
            sums: MODULI.map(|modulus| [0, 1].map(|_| vec![0; modulus])),
            recent: MODULI.map(|modulus| [0, 1].map(|_| vec![[0; STRIP]; modulus.div_ceil(STRIP)])),
            runs: 0,
            ranks: vec![0; CHUNK + 2 * LONGEST_BLOCK + STRIP],
        }
    }

    fn carry(&mut self) {
        let all = self.sums.as_flattened_mut().iter_mut();
        for (sums, recent) in all.zip(self.recent.as_flattened_mut()) {
            for (sum, &recent) in sums.iter_mut().zip(recent.as_flattened()) {
                *sum = sum.wrapping_add(recent.into());
            }
            recent.fill([0; STRIP]);
        }
        self.runs = 0;
    }
}

impl Count for LanesTest {
    type Worker = LanesWorker;

    fn new(&Settings { is_ordered, .. }: &Settings) -> LanesTest {
        LanesTest {
            lanes: Vec::from_iter(kept_periods().map(|period| vec![Ranks::default(); period])),
            own_draws: 0,
            is_ordered,
        }
    }

    fn worker(&self, _: &Lens) -> LanesWorker {
        LanesWorker::new()
    }

    #[inline(always)]
    fn count_run(&self, worker: &mut LanesWorker, _: Isa, run: &Run) {
        if worker.runs == MOST_RUNS {
            worker.carry();
        }
        worker.runs += 1;
        let bytes = &run.bytes[run.from..];
        worker.ranks[LONGEST_BLOCK..][bytes.len()..CHUNK].fill(0);
        for score in Score::BOTH {
            for (rank, &byte) in worker.ranks[LONGEST_BLOCK..].iter_mut().zip(bytes) {
                *rank = score.rank(byte);
            }
            for (sums, modulus) in worker.recent.iter_mut().zip(MODULI) {
                let begun = (run.start() % modulus as u64) as usize;
                let rows = (begun + bytes.len()).div_ceil(modulus);
                for (nth, sums) in sums[score as usize].iter_mut().enumerate() {
                    let (mut columns, top) = ([0u8; STRIP], LONGEST_BLOCK - begun + nth * STRIP);
                    for row in 0..rows {
                        let ranks = &worker.ranks[top + row * modulus..][..STRIP];
                        for (column, rank) in columns.iter_mut().zip(ranks) {
                            *column = column.wrapping_add(*rank);
                        }
                    }
                    for (sum, column) in sums.iter_mut().zip(columns) {
                        *sum = sum.wrapping_add(column.into());
                    }
                }
            }
        }
    }

    fn settle(&mut self, mut workers: Vec<&mut LanesWorker>, position: Position) {
        // Draws in no order have no second pass.
        if !self.is_ordered {
            return;
        }
        workers.iter_mut().for_each(|worker| worker.carry());
        for lanes in &mut self.lanes {
            let period = lanes.len();
            let at = MODULI.iter().position(|modulus| modulus % period == 0);
            for (worker, at) in workers.iter().zip(at.into_iter().cycle()) {
                for (score, sums) in worker.sums[at].iter().enumerate() {
                    for row in sums.chunks(period) {
                        (lanes.iter_mut().zip(row))
                            .for_each(|(lane, &sum)| lane.sums[score] += u64::from(sum));
                    }
                }
            }
            let among = |draws: u64, lane: u64| draws.saturating_sub(lane).div_ceil(period as u64);
            for (ranks, lane) in lanes.iter_mut().zip(0..) {
                ranks.draws += among(position.draws, lane) - among(self.own_draws, lane);
            }
        }
        let sums = workers
            .iter_mut()
            .flat_map(|worker| worker.sums.as_flattened_mut());
        sums.for_each(|sums| sums.fill(0));
        self.own_draws = position.draws;
    }

    fn merge(&mut self, other: &LanesTest) {
        let lanes = self.lanes.iter_mut().flatten();
        (lanes.zip(other.lanes.iter().flatten()))
            .for_each(|(lane, other)| *lane = lane.plus(*other));
    }
}

impl LanesTest {
    fn of_period(&self, period: usize) -> Vec<Ranks> {
        let mut lanes = vec![Ranks::default(); period];
        let kept = self.lanes.iter().find(|lanes| lanes.len() % period == 0);
        for row in kept.into_iter().flat_map(|kept| kept.chunks(period)) {
            (lanes.iter_mut().zip(row)).for_each(|(lane, other)| *lane = lane.plus(*other));
        }
        lanes
    }
}

impl Judge for LanesTest {
    fn topic(&self) -> Topic {
        Topic::Position
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let whole = self.of_period(1)[0];
        let blocks = (1..=LONGEST_BLOCK.ilog2()).map(|power| 1 << power);
        let others = (2..=WIDEST_VECTOR).filter(|period| !period.is_power_of_two());
        // Half of the level goes to the powers of two.
        let kinds = [Vec::from_iter(blocks), Vec::from_iter(others)];
        let parts = kinds.iter().flat_map(|periods| {
            periods.iter().flat_map(|&period| {
                let ln_share = log(0.5 / (periods.len() * period) as f64);
                let lanes = self.of_period(period).into_iter().zip(0..);
                lanes.map(move |(ranks, lane)| Part {
                    ranks,
                    ln_share,
                    place: (period as u64, lane),
                })
            })
        });
        contrast::lead(case, whole, parts, |(period, lane)| {
            let [first, second] = [lane + 1, lane + 1 + period].map(words::count);
            let place = format!(
                "draws {first}, {second} and so on (every {}, at index {lane} modulo {period})",
                words::ordinal(period)
            );
            (place, Cause::Lane { period })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mix;

    #[test]
    fn every_lane_of_every_period_has_its_plain_sums() {
        let bytes =
            Vec::from_iter((0..3 * CHUNK as u64 + 77).map(|i| (mix(i) | (i % 5 / 4 * 255)) as u8));
        let blocks = (7..=13).map(|power| 1 << power);
        for (bytes, settle_every) in [(bytes, 1), (vec![255; 500 * CHUNK], 500)] {
            let (lags, is_ordered) = (Vec::new(), true);
            let mut test = LanesTest::new(&Settings { lags, is_ordered });
            let mut worker = LanesWorker::new();
            for from in (0..bytes.len()).step_by(CHUNK) {
                let latest = &bytes[..bytes.len().min(from + CHUNK)];
                test.count_run(
                    &mut worker,
                    Isa::SCALAR,
                    &Run {
                        bytes: latest,
                        from,
                        origin: 0,
                    },
                );
                if (from / CHUNK + 1).is_multiple_of(settle_every) {
                    let draws = latest.len() as u64;
                    test.settle(vec![&mut worker], Position { draws, latest });
                }
            }
            let periods = (1..=WIDEST_VECTOR).chain(blocks.clone());
            for period in periods.step_by(if settle_every == 1 { 1 } else { 12 }) {
                let mut plain = vec![Ranks::default(); period];
                for (index, byte) in bytes.chunks(1).enumerate() {
                    plain[index % period] = plain[index % period].plus(Ranks::of(byte));
                }
                assert_eq!(test.of_period(period), plain, "{period}");
            }
        }
    }
}
