//! The sound samplers.

use laws::Family;
use laws::families::{EXPONENTIAL, GAMMA, NORMAL};
use samplers::sound::{Law, Sampler};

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

fn normal(parameters: &[f64]) -> Result<Law, String> {
    match *parameters {
        [] => Ok(Law::STANDARD_NORMAL),
        [mean, sd] => Law::normal(mean, sd).map_err(|error| error.to_string()),
        _ => Err("give both a mean and a standard deviation, as in normal:10,2".to_owned()),
    }
}

fn exponential(parameters: &[f64]) -> Result<Law, String> {
    let law = match *parameters {
        [] => Law::exponential(1.0),
        [rate] => Law::exponential(rate),
        _ => return Err("give only a rate, as in exponential:0.5".to_owned()),
    };
    law.map_err(|error| error.to_string())
}

fn gamma(parameters: &[f64]) -> Result<Law, String> {
    let law = match *parameters {
        [shape] => Law::gamma(shape, 1.0),
        [shape, scale] => Law::gamma(shape, scale),
        _ => {
            return Err(
                "give a shape and perhaps a scale, as in gamma:2.5 or gamma:2.5,10".to_owned(),
            );
        }
    };
    law.map_err(|error| error.to_string())
}

/// The entry that is named and written as its law is, and so takes the same parameters.
const fn entry(
    family: &'static Family,
    summary: &'static str,
    sampler: fn(&[f64]) -> Result<Law, String>,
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
        normal,
    ),
    entry(
        &EXPONENTIAL,
        "exponential, by default with rate 1",
        exponential,
    ),
    entry(
        &GAMMA,
        "gamma of any positive shape, by default with scale 1",
        gamma,
    ),
];
