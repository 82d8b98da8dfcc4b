//! The sound samplers.

use laws::Family;
use laws::families::{EXPONENTIAL, GAMMA, NORMAL};
use samplers::sound::{Law, ParameterError, Sampler};

use crate::entry::{Entry, Kind, Status, Target};
use crate::generators::{Generator, Start};
use crate::source::Values;

impl Values for Sampler {
    fn fill(&mut self, values: &mut [f64]) -> usize {
        Sampler::fill(self, values);
        values.len()
    }

    fn jump(&mut self, count: u64) -> bool {
        self.seek(self.position().wrapping_add(count));
        true
    }
}

/// The entry that is named and written as its law is, and so takes the same parameters.
const fn entry(
    family: &'static Family,
    summary: &'static str,
    sampler: fn(&[f64]) -> Result<Law, ParameterError>,
) -> Entry {
    Entry {
        name: family.name(),
        parameters: family.parameters(),
        kind: Kind::Sound,
        summary,
        origin: "zigaudit's own sampler",
        status: Status::Original,
        flaws: &[],
        law: Target::of(family),
        generator: Generator::new(
            "s from 0 to 2^64 - 1, or s:i to choose its stream i when no other stream is given; \
             all seeds and streams are unrelated",
            "0",
            Start::Streams(sampler),
        ),
        method: |_| Ok(None),
    }
}

pub(super) const ENTRIES: &[Entry] = &[
    entry(
        &NORMAL,
        "normal, by default with mean 0 and standard deviation 1",
        |parameters| Law::normal(parameters[0], parameters[1]),
    ),
    entry(
        &EXPONENTIAL,
        "exponential, by default with rate 1",
        |parameters| Law::exponential(parameters[0]),
    ),
    entry(
        &GAMMA,
        "gamma of any positive shape, by default with scale 1",
        |parameters| Law::gamma(parameters[0], parameters[1]),
    ),
];
