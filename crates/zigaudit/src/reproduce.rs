//! `zigaudit reproduce`: the main job, away from a checkout.

use anyhow::Result;
use repro::Reference;

pub(crate) use repro::Options as Args;

const EXPECTED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/expected.rs"));

pub(crate) fn run(args: Args) -> Result<ui::Outcome> {
    repro::run(&args, &Reference::Embedded(EXPECTED))
}
