//! Any stretch of a stream of short period, from one walk around it.

use anyhow::{Result, ensure};
use enumerate::Progress;
use prng_cores::Jump;

use super::lanes::SplitState;
use super::shortcut::Shortcut;
use super::walk::DrawCounter;

/// After this many draws a stream is in step with its own next lap, which [`Cycle::new`] checks.
const LEAD_IN: u64 = 100;

/// One lap of a stream, with the counts at 256 or so places along it.
pub(crate) struct Cycle<S, M: Jump> {
    /// Stop `i` is after `i × spacing` draws.
    stops: Vec<DrawCounter<S, M>>,
    spacing: u64,
    /// The counts of one whole lap.
    pub(crate) lap: Vec<u64>,
}

impl<S: Shortcut, M: Jump<State: SplitState> + Clone> Cycle<S, M> {
    /// Walks once around the `period` words from `origin`.
    pub(crate) fn new(origin: M::State, period: u64, progress: Progress) -> Result<Self> {
        let spacing = period.next_power_of_two() / 256;
        let mut walk = DrawCounter::<S, M>::new(origin);
        let mut stops = vec![walk.clone()];
        walk.advance_to(LEAD_IN)?;
        let start = walk.clone();
        let end = start.position() + period;
        while walk.position() < end {
            walk.advance_until(stops.len() as u64 * spacing, end)?;
            stops.push(walk.clone());
            progress(spacing);
        }
        ensure!(
            walk.position() == end && walk.state() == start.state(),
            "the draws from {origin:?} do not repeat after {period} words"
        );
        let lap = difference(walk.counts(), start.counts());
        Ok(Cycle {
            stops,
            spacing,
            lap,
        })
    }

    /// The state after `draws` draws, and their counts.
    pub(crate) fn after(&self, draws: u64) -> Result<(M::State, Vec<u64>)> {
        let lap_draws: u64 = self.lap.iter().sum();
        let laps = draws.saturating_sub(LEAD_IN) / lap_draws;
        let rest = draws - laps * lap_draws;
        let mut walk = self.stops[(rest / self.spacing) as usize].clone();
        walk.advance_to(rest)?;
        let counts = walk.counts().iter().zip(&self.lap);
        Ok((
            walk.state(),
            counts.map(|(rest, lap)| rest + laps * lap).collect(),
        ))
    }
}

pub(crate) fn difference(later: &[u64], earlier: &[u64]) -> Vec<u64> {
    later.iter().zip(earlier).map(|(a, b)| a - b).collect()
}

#[cfg(test)]
mod tests {
    use prng_cores::{Cong, Machine, Shr3};

    use super::super::tests::plain_counts;
    use super::super::ziggurats::RnorShortcut;
    use super::*;

    const PERIOD: u32 = 100_003;

    /// A scrambled counter.
    #[derive(Clone, Copy)]
    struct Short;

    impl Machine for Short {
        type State = u32;
        const START: u32 = 0;

        fn transition(count: u32) -> u32 {
            (count + 1) % PERIOD
        }

        fn output(count: u32) -> u32 {
            Shr3::output(Cong::output(Shr3::output(count)))
        }
    }

    impl Jump for Short {
        fn jump(count: u32, steps: u64) -> u32 {
            ((u64::from(count) + steps) % u64::from(PERIOD)) as u32
        }
    }

    #[test]
    fn any_stretch_has_the_counts_of_a_plain_loop_from_its_seed() {
        let cycle = Cycle::<RnorShortcut, Short>::new(0, PERIOD.into(), &|_| ()).unwrap();
        let lap: u64 = cycle.lap.iter().sum();
        for first in [0, 2048, 77_777] {
            let (seed, before) = cycle.after(first).unwrap();
            for draws in [0, 5, lap, lap + LEAD_IN - 1, lap + LEAD_IN, 450_000] {
                let counts = difference(&cycle.after(first + draws).unwrap().1, &before);
                assert_eq!(counts, plain_counts::<RnorShortcut, Short>(seed, draws));
            }
        }
    }

    #[test]
    fn a_wrong_period_is_an_error() {
        assert!(Cycle::<RnorShortcut, Short>::new(0, 100_000, &|_| ()).is_err());
    }
}
