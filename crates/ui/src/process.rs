//! What every command does alike: exit codes, and the flags that share out the machine.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};
use vector::Isa;

use crate::count::parse_memory;

/// How a command came out, if it met no error. An error is exit code 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Exit code 0.
    Success,
    /// Exit code 1: the command worked, and what it examined is wrong.
    Failure,
    /// Exit code 141, a shell's for a closed pipe: the reader left before there was a verdict.
    Unfinished,
}

impl Outcome {
    /// For a command whose exit code 0 means a pass, which a closed pipe must not be taken for.
    pub fn unfinished_if_pipe_closed(error: anyhow::Error) -> Result<Outcome> {
        match is_closed_pipe(&error) {
            true => Ok(Outcome::Unfinished),
            false => Err(error),
        }
    }
}

/// Runs a command with the back end that `ZIGAUDIT_ISA` names, and reports its error.
///
/// A closed pipe is no error: the reader has seen all that it wanted.
pub fn main(command: impl FnOnce() -> Result<Outcome>) -> ExitCode {
    match force_isa().and_then(|()| command()) {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::Failure) => ExitCode::from(1),
        Ok(Outcome::Unfinished) => ExitCode::from(141),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            note(format_args!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}

/// Writes to standard output and carries on if the pipe is closed, for a command whose files or
/// exit code still matter when nobody reads on.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes a line to standard error. If that is closed, the work and its exit code still stand.
pub fn note(line: impl Display) {
    // In one piece, so that no other thread's line comes between its parts.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A [`note`] of something that the user may not have meant.
pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

fn force_isa() -> Result<()> {
    if let Some(name) = std::env::var_os("ZIGAUDIT_ISA").filter(|name| !name.is_empty()) {
        let name = name.to_string_lossy();
        let isa: Isa = name
            .parse()
            .with_context(|| format!("ZIGAUDIT_ISA={name}"))?;
        isa.make_current();
    }
    Ok(())
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// The `--threads` flag.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Threads {
    /// Worker threads; the result never depends on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// The number asked for, or else the number of cores.
    pub fn count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }

    /// Starts rayon's global pool, and gives its size. Call it once, before any parallel work.
    pub fn start(&self) -> Result<usize> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.count())
            .build_global()
            .map_err(|error| {
                anyhow!("cannot start the worker threads: {error}; allow more memory, or try a smaller --threads")
            })?;
        Ok(rayon::current_num_threads())
    }
}

/// The `--memory` flag.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Memory {
    /// Most memory to use, such as 512M or 2G; the result never depends on it
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    memory: Option<u64>,
}

impl Memory {
    /// The cap in bytes, if one was given.
    pub fn cap(&self) -> Option<u64> {
        self.memory
    }
}
