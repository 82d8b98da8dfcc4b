//! What a census of cycles says, beside a random map and a random permutation.

use std::f64::consts::{EULER_GAMMA, PI};

use enumerate::orbits::{Cycles, LongCycle, OrbitCensus};

use crate::states::States;
use crate::unevenness::{LEVEL, Unevenness};

/// The mean share of a random permutation that its longest cycle takes.
const GOLOMB_DICKMAN: f64 = 0.624_329_988_543_550_9;

/// Every cycle of a transition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrbitFindings {
    /// The states that were followed.
    pub states: States,
    /// How many they are.
    pub state_count: u64,
    /// The cycles by length, the longest first.
    pub cycles: Vec<Cycles>,
    /// How many cycles there are.
    pub cycle_count: u64,
    /// The length of the longest.
    pub longest_cycle: u64,
    /// How many states are their own successor.
    pub fixed_points: u64,
    /// How many states lie on no cycle.
    pub transient_states: u64,
    /// Whether the longest cycle is as long as can be.
    pub period: Period,
    /// What a random map of as many states has.
    pub random_map: MeanShape,
    /// What a random permutation of as many states has.
    pub random_permutation: MeanShape,
    /// Whether an output function was tallied, and not the state itself.
    pub has_output: bool,
    /// The width of the largest output of any state, if there is a long cycle.
    pub output_bits: Option<u32>,
    /// The cycles of at least 4096 states and at least 1/4096 of all states, the longest first.
    pub long_cycles: Vec<CycleOutput>,
}

/// Whether the longest cycle is as long as can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Period {
    /// It holds every state.
    Full,
    /// It holds every state but one, and there is a fixed point, as in a good shift register.
    AllButOne,
    /// Neither is so.
    Short,
}

/// What a map of some kind has on average: the leading terms for many states.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanShape {
    /// The number of cycles.
    pub cycles: f64,
    /// The length of the longest.
    pub longest_cycle: f64,
    /// The number of states that are their own successor.
    pub fixed_points: f64,
    /// The number of states on no cycle.
    pub transient_states: f64,
}

/// The output along one long cycle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CycleOutput {
    /// The number of states on the cycle.
    pub length: u64,
    /// The least of them.
    pub least_state: u32,
    /// The top seven of the [`output_bits`](OrbitFindings::output_bits), or all if they are fewer.
    pub top_bits: BitCounts,
    /// As many low bits.
    pub low_bits: BitCounts,
}

/// How evenly some bits of the output take their values along one cycle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BitCounts {
    /// How often they take each value.
    pub counts: Vec<u64>,
    /// The least value whose count is furthest from the mean.
    pub worst_value: usize,
    /// Its count over the mean, less 1.
    pub worst_epsilon: f64,
    /// The distance from the uniform law.
    pub unevenness: Unevenness,
    /// The same, on average, for as many independent, uniform outputs as the cycle has states.
    pub flawless: Unevenness,
    /// Whether it is further from the uniform law than chance explains. Such outputs would be so
    /// at either end of any long cycle with a chance of about 1e-6 at most, by the chi-square law.
    pub is_flawed: bool,
}

impl OrbitFindings {
    pub(super) fn new(states: States, has_output: bool, census: &OrbitCensus) -> OrbitFindings {
        let state_count = states.count();
        let longest_cycle = census.cycles.first().map_or(0, |cycles| cycles.length);
        let fixed_points = census.fixed_points().map_or(0, |cycles| cycles.count);
        let level = LEVEL / (2 * census.long_cycles.len()) as f64;
        let output = |cycle: &LongCycle| CycleOutput {
            length: cycle.length,
            least_state: cycle.least_state,
            top_bits: BitCounts::new(&cycle.top_bits, level),
            low_bits: BitCounts::new(&cycle.low_bits, level),
        };
        OrbitFindings {
            states,
            state_count,
            cycles: census.cycles.clone(),
            cycle_count: census.cycles.iter().map(|cycles| cycles.count).sum(),
            longest_cycle,
            fixed_points,
            transient_states: state_count - census.cyclic_states(),
            period: match state_count - longest_cycle {
                0 => Period::Full,
                1 if fixed_points > 0 => Period::AllButOne,
                _ => Period::Short,
            },
            random_map: MeanShape::of_random_map(state_count as f64),
            random_permutation: MeanShape::of_random_permutation(state_count as f64),
            has_output,
            output_bits: census.output_bits,
            long_cycles: census.long_cycles.iter().map(output).collect(),
        }
    }
}

impl MeanShape {
    fn of_random_map(states: f64) -> MeanShape {
        let cyclic = libm::sqrt(PI * states / 2.0) - 1.0 / 3.0;
        MeanShape {
            cycles: (libm::log(2.0 * states) + EULER_GAMMA) / 2.0,
            longest_cycle: GOLOMB_DICKMAN * cyclic,
            fixed_points: 1.0,
            transient_states: states - cyclic,
        }
    }

    fn of_random_permutation(states: f64) -> MeanShape {
        MeanShape {
            cycles: libm::log(states) + EULER_GAMMA,
            longest_cycle: GOLOMB_DICKMAN * states,
            fixed_points: 1.0,
            transient_states: 0.0,
        }
    }
}

impl BitCounts {
    fn new(counts: &[u64], level: f64) -> BitCounts {
        let bins = counts.len() as u64;
        let squares = epsilons(counts).map(|epsilon| epsilon * epsilon);
        let (mut worst_value, mut worst_epsilon) = (0, 0f64);
        for (value, epsilon) in epsilons(counts).enumerate() {
            if epsilon.abs() > worst_epsilon.abs() {
                (worst_value, worst_epsilon) = (value, epsilon);
            }
        }
        let (divergence, draws) = (squares.sum::<f64>() / bins as f64, counts.iter().sum());
        let tails = stats::chi_square_tails((bins - 1) as f64, divergence * draws as f64);
        BitCounts {
            counts: counts.to_vec(),
            worst_value,
            worst_epsilon,
            unevenness: Unevenness::new(bins, divergence),
            flawless: Unevenness::flawless(bins, draws),
            is_flawed: tails.is_ok_and(|tails| tails.upper.value() < level),
        }
    }

    /// Each value's count over the mean, less 1.
    pub fn epsilons(&self) -> impl Iterator<Item = f64> {
        epsilons(&self.counts)
    }
}

fn epsilons(counts: &[u64]) -> impl Iterator<Item = f64> {
    let mean = counts.iter().sum::<u64>() as f64 / counts.len() as f64;
    counts
        .iter()
        .map(move |&count| (count as f64 - mean) / mean)
}
