//! The three kinds of counting behind one face.

use enumerate::Tally;
use store::{Job, Shard};

use crate::bins::BinSweep;
use crate::code::Code;
use crate::error::{Error, Mismatch};
use crate::findings::SweepFindings;
use crate::orbits::OrbitSweep;
use crate::preimages::PreimageSweep;
use crate::question::{Asked, Question};
use crate::resources::Resources;
use crate::states::{States, length};

/// With a checkpoint, a census of preimages takes this many steps. Each evaluates the whole map.
const SAVED_PREIMAGE_STEPS: u64 = 16;

/// The settings of a sweep, and all that it has counted.
#[derive(Debug)]
pub(crate) enum AnySweep {
    Preimages(PreimageSweep),
    Bins(BinSweep),
    Orbits(OrbitSweep),
}

impl AnySweep {
    pub(crate) fn new(question: &Question, shard: Shard) -> Result<AnySweep, Error> {
        match &question.0 {
            Asked::Preimages(states) => PreimageSweep::new(*states, shard).map(AnySweep::Preimages),
            Asked::Bins {
                law,
                body_bins,
                states,
            } => BinSweep::new(law, *body_bins, *states, shard).map(AnySweep::Bins),
            Asked::Orbits(_) if shard != Shard::WHOLE => Err(Error::Unsplittable),
            Asked::Orbits(states) => OrbitSweep::new(*states).map(AnySweep::Orbits),
        }
    }

    pub(crate) fn states(&self) -> States {
        match self {
            AnySweep::Preimages(sweep) => sweep.states,
            AnySweep::Bins(sweep) => sweep.states,
            AnySweep::Orbits(sweep) => sweep.states,
        }
    }

    /// Adds the settings that decide the result, under the names of the command's flags.
    pub(crate) fn describe(&self, job: Job) -> Job {
        let States { bits, skips_zero } = self.states();
        let job = job.with("--bits", bits);
        match self {
            AnySweep::Preimages(_) => job
                .with("command", "exact preimages")
                .with("--skip-zero", skips_zero),
            AnySweep::Bins(sweep) => job
                .with("command", "exact bins")
                .with("--skip-zero", skips_zero)
                .with("--dist", &sweep.law)
                .with("--bins", sweep.body_bins),
            AnySweep::Orbits(_) => job.with("command", "exact orbits"),
        }
    }

    pub(crate) fn work_left(&self, resources: Resources) -> Result<u64, Error> {
        match self {
            AnySweep::Preimages(sweep) => Ok(length(&sweep.outputs_left)),
            AnySweep::Bins(sweep) => Ok(length(&sweep.states_left)),
            AnySweep::Orbits(sweep) => sweep.work_left(resources),
        }
    }

    pub(crate) fn ensure_takes(&self, code: Code) -> Result<(), Error> {
        let (needed, is_given) = match self {
            AnySweep::Preimages(_) => ("Map", matches!(code, Code::Map(_))),
            AnySweep::Bins(_) => ("Sampler", matches!(code, Code::Sampler(_))),
            AnySweep::Orbits(_) => ("Generator", matches!(code, Code::Generator { .. })),
        };
        is_given.then_some(()).ok_or(Error::OtherCode { needed })
    }

    /// Does some of the work that is left. If steps are saved, short ones are worth some speed.
    pub(crate) fn advance(
        &mut self,
        code: Code,
        resources: Resources,
        is_saved: bool,
    ) -> Result<(), Error> {
        match (self, code) {
            (AnySweep::Preimages(sweep), Code::Map(map)) => {
                let steps = if is_saved { SAVED_PREIMAGE_STEPS } else { 1 };
                sweep.advance(map, resources, (1u64 << sweep.states.bits).div_ceil(steps))
            }
            (AnySweep::Bins(sweep), Code::Sampler(sampler)) => sweep.advance(sampler, resources),
            (AnySweep::Orbits(sweep), Code::Generator { next, output }) => {
                sweep.advance(next, output, resources)
            }
            (sweep, _) => sweep.ensure_takes(code),
        }
    }

    /// Adds another finished shard of the same job.
    pub(crate) fn merge(&mut self, other: AnySweep) -> Result<(), Mismatch> {
        match (self, other) {
            (AnySweep::Preimages(mine), AnySweep::Preimages(theirs)) => {
                mine.census.merge(theirs.census);
            }
            (AnySweep::Bins(mine), AnySweep::Bins(theirs)) if mine.edges == theirs.edges => {
                mine.tally.merge(theirs.tally);
            }
            (AnySweep::Bins(_), AnySweep::Bins(_)) => return Err(Mismatch::Edges),
            _ => return Err(Mismatch::Question),
        }
        Ok(())
    }

    pub(crate) fn findings(&self) -> Result<SweepFindings, Error> {
        match self {
            AnySweep::Preimages(sweep) => sweep.findings().map(SweepFindings::Preimages),
            AnySweep::Bins(sweep) => sweep.findings().map(SweepFindings::Bins),
            AnySweep::Orbits(sweep) => Ok(SweepFindings::Orbits(sweep.findings())),
        }
    }
}
