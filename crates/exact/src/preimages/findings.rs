//! What a census of preimages says, beside a random map.

use enumerate::Census;

use crate::error::Error;
use crate::states::States;
use crate::unevenness::Unevenness;

/// Up to this many sources, a row is listed even if no output has so many.
const DENSE_ROWS: u64 = 64;
/// No double is small enough for the chance that a random map gives an output more sources.
const MOST_RANDOM_SOURCES: u64 = 200;

/// How many sources each output of a map has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PreimageFindings {
    /// The inputs.
    pub states: States,
    /// How many they are.
    pub state_count: u64,
    /// How many outputs are possible.
    pub output_count: u64,
    /// From 0 sources up. If some output has more than 64, rows of no outputs are left out.
    pub rows: Vec<SourceRow>,
    /// How many outputs never occur.
    pub missed_outputs: u64,
    /// The most inputs that share an output.
    pub most_sources: u64,
    /// The distance from the uniform law, with a bin for each output. It shows as collisions.
    pub unevenness: Unevenness,
    /// The same for a random map, on average.
    pub random_map: Unevenness,
    /// How the two compare.
    pub likeness: Likeness,
}

/// The outputs that have one number of sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceRow {
    /// That number.
    pub sources: u64,
    /// How many outputs have exactly so many.
    pub outputs: u64,
}

/// How even a map is, beside a random one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Likeness {
    /// No two inputs share an output.
    OneToOne,
    /// Its divergence is less than half of a random map's.
    MoreEvenThanRandom,
    /// Its divergence is within a factor of two of a random map's.
    LikeRandom,
    /// Its divergence is at least twice a random map's.
    LessEvenThanRandom,
}

impl PreimageFindings {
    pub(super) fn new(states: States, census: &Census) -> Result<PreimageFindings, Error> {
        let (inputs, outputs) = (states.count(), 1u64 << states.bits);
        if census.states() != inputs {
            return Err(Error::CorruptCensus);
        }
        let most_sources = census.rows().next_back().map_or(0, |(sources, _)| sources);
        let row = |sources| SourceRow {
            sources,
            outputs: census.outputs_with(sources),
        };
        let rows: Vec<SourceRow> = match most_sources {
            ..=DENSE_ROWS => (0..=most_sources).map(row).collect(),
            _ => census.rows().map(|(sources, _)| row(sources)).collect(),
        };

        // With a bin for each output, the sum of p ε² is the excess chance that two draws collide.
        let collisions = |row: &SourceRow| u128::from(row.sources).pow(2) * u128::from(row.outputs);
        let colliding_pairs: u128 = rows.iter().map(collisions).sum();
        let pairs = u128::from(inputs).pow(2);
        let excess = (colliding_pairs * u128::from(outputs)).checked_sub(pairs);
        let divergence = excess.ok_or(Error::CorruptCensus)? as f64 / pairs as f64;
        let random_map = Unevenness::flawless(outputs, inputs);
        Ok(PreimageFindings {
            states,
            state_count: inputs,
            output_count: outputs,
            rows,
            missed_outputs: census.outputs_with(0),
            most_sources,
            unevenness: Unevenness::new(outputs, divergence),
            random_map,
            likeness: match divergence / random_map.divergence {
                _ if most_sources <= 1 => Likeness::OneToOne,
                ..0.5 => Likeness::MoreEvenThanRandom,
                ..2.0 => Likeness::LikeRandom,
                _ => Likeness::LessEvenThanRandom,
            },
        })
    }

    /// How many outputs of a random map have exactly this many sources, on average.
    pub fn random_outputs_with(&self, sources: u64) -> f64 {
        if sources > MOST_RANDOM_SOURCES {
            return 0.0;
        }
        // Each input hits a given output with the chance p, so its sources are binomial.
        let (inputs, outputs) = (self.state_count as f64, self.output_count as f64);
        let p = 1.0 / outputs;
        let hits = (0..sources).map(|i| (inputs - i as f64).max(0.0) * p / (i + 1) as f64);
        let misses = libm::exp((inputs - sources as f64) * libm::log1p(-p));
        outputs * (hits.product::<f64>() * misses)
    }
}
