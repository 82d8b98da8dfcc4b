//! `zigaudit exact`: the paper's method, counting over every state, on anyone's code.
// Only on Unix can compiled C be loaded and guarded.
#![cfg_attr(not(unix), allow(dead_code))]

mod bins;
mod code;
mod document;
mod driver;
mod memory;
#[cfg(unix)]
mod native;
mod orbits;
mod preimages;
mod source;
mod sweep;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::value_parser;
use store::{Job, Shard};
use ui::Outcome;

use self::code::{Function, Subject};
pub(crate) use self::document::Presentation;
pub(crate) use self::driver::merge;
use self::sweep::Sweep;
use crate::destinations::check_destinations;

const EXAMPLES: &str = "\
Examples:
  zigaudit exact preimages --model shr3 --skip-zero --csv
  zigaudit exact bins --c sampler.c --dist normal --bits 36 --checkpoint sampler.checkpoint
  zigaudit exact orbits --c generator.c --report orbits.html
  zigaudit exact bins --c sampler.c --dist normal --bits 44 --shard 0/256 -o 0.shard

A C file is compiled with $CC, or else cc, and runs with your rights.";

/// Visit every state of a C function or a model, and count what it does
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    question: Question,
}

#[derive(Debug, clap::Subcommand)]
enum Question {
    /// Count the outputs of `uint32_t map(uint32_t x)` that have no source, one, two, and so on
    #[command(after_help = EXAMPLES)]
    Preimages {
        /// Visit the inputs below 2^B, and keep the low B bits of each output
        #[arg(long, value_name = "B", default_value_t = 32, value_parser = value_parser!(u32).range(1..=32))]
        bits: u32,
        /// Leave out the input 0, at which a shift register is stuck
        #[arg(long)]
        skip_zero: bool,
        #[command(flatten)]
        run: Run,
        #[command(flatten)]
        split: Split,
    },
    /// Compare the exact distribution of `double sample(uint64_t state)` with a law
    #[command(after_help = EXAMPLES)]
    Bins {
        /// The law that the values should follow [default: the model's, or normal]
        #[arg(long, value_name = "D")]
        dist: Option<audit::Law>,
        /// Visit the states below 2^B, for B up to 48
        #[arg(long, value_name = "B", default_value_t = 32, value_parser = value_parser!(u32).range(1..=48))]
        bits: u32,
        /// Equally likely bins; the outer two are then halved again and again, into the tails
        #[arg(long, value_name = "K", default_value_t = 128, value_parser = value_parser!(u32).range(2..=4096))]
        bins: u32,
        /// Leave out the state 0, at which a shift register is stuck
        #[arg(long)]
        skip_zero: bool,
        #[command(flatten)]
        run: Run,
        #[command(flatten)]
        split: Split,
    },
    /// Find every cycle of `uint32_t next(uint32_t state)`, and tally `output` along the long ones
    #[command(after_help = EXAMPLES)]
    Orbits {
        /// Visit the states below 2^B, and keep the low B bits of each successor
        #[arg(long, value_name = "B", default_value_t = 32, value_parser = value_parser!(u32).range(1..=32))]
        bits: u32,
        #[command(flatten)]
        run: Run,
    },
}

/// The flags of every sweep.
#[derive(Debug, clap::Args)]
struct Run {
    #[command(flatten)]
    subject: code::Flags,
    #[command(flatten)]
    presentation: Presentation,
    /// Keep the work done so far in this file, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    threads: ui::Threads,
    #[command(flatten)]
    memory: ui::Memory,
}

/// The flags of a sweep that can be split.
#[derive(Debug, clap::Args)]
struct Split {
    /// Do only part I of N, counting from 0, for `zigaudit merge`
    #[arg(long, value_name = "I/N", requires = "output")]
    shard: Option<Shard>,
    /// Where to write that part
    #[arg(short, long, value_name = "FILE", requires = "shard", conflicts_with_all = ["csv", "json", "report"])]
    output: Option<PathBuf>,
}

/// A request that has been checked, and whose sweep has not begun.
struct Request<'a> {
    run: &'a Run,
    subject: Subject,
    job: Job,
    shard: Shard,
    /// The shard's file, if only one shard is wanted.
    output: Option<&'a Path>,
    sweep: Sweep,
}

impl Args {
    /// All that decides the result. Every shard of it carries the same.
    ///
    /// A C file is compiled here, so that an error is reported once and not by each queued task.
    pub(crate) fn job(&self) -> Result<Job> {
        if let Question::Orbits { .. } = self.question {
            bail!("`exact orbits` has no shards: it takes seconds on one machine");
        }
        let request = self.request()?;
        if let Subject::File {
            source, function, ..
        } = &request.subject
        {
            source.compile(*function, true)?;
        }
        Ok(request.job)
    }

    fn request(&self) -> Result<Request<'_>> {
        let (name, function, bits, run, split) = match &self.question {
            Question::Preimages {
                bits, run, split, ..
            } => ("preimages", Function::Map, *bits, run, Some(split)),
            Question::Bins {
                bits, run, split, ..
            } => ("bins", Function::Sample, *bits, run, Some(split)),
            Question::Orbits { bits, run } => ("orbits", Function::Next, *bits, run, None),
        };
        let subject = run.subject.open(function, bits)?;
        let shard = split.and_then(|split| split.shard).unwrap_or(Shard::WHOLE);
        let sweep = match &self.question {
            Question::Preimages { skip_zero, .. } => {
                Sweep::Preimages(preimages::Sweep::new(bits, *skip_zero, shard))
            }
            Question::Bins {
                dist,
                bins,
                skip_zero,
                ..
            } => {
                let law = dist.clone().map_or_else(|| subject.law(), Ok)?;
                Sweep::Bins(bins::Sweep::new(&law, *bins, bits, *skip_zero, shard)?)
            }
            Question::Orbits { .. } => Sweep::Orbits(orbits::Sweep::new(bits)),
        };
        let job = Job::new(&format!("exact {name}")).with("--bits", bits);
        Ok(Request {
            run,
            job: sweep.describe(subject.describe(job)),
            subject,
            shard,
            output: split.and_then(|split| split.output.as_deref()),
            sweep,
        })
    }
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let request = args.request()?;
    let run = request.run;
    let written = [
        request.output,
        run.checkpoint.as_deref(),
        run.presentation.report.as_deref(),
    ];
    check_destinations(run.subject.file().as_slice(), written.into_iter().flatten())?;
    driver::run(request)?;
    Ok(Outcome::Success)
}
