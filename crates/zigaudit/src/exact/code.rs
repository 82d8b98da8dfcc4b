//! The code under study: a C file or a built-in model.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, ensure};
use audit::Law;
use enumerate::WordMap;
use models::{FirstOutputs, Model, Register};

use super::source::Source;
use store::Job;

/// The flags that name the code.
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("code").args(["file", "model"]).required(true))]
pub(super) struct Flags {
    /// The C file that defines the function; it runs with your rights
    #[arg(long = "c", value_name = "FILE")]
    file: Option<PathBuf>,
    /// A built-in model with a 32-bit state, in place of a C file; see `zigaudit list`
    #[arg(long, value_name = "NAME", conflicts_with_all = ["file", "cflags", "fma"])]
    model: Option<Model>,
    /// Put the model's sampler over this model's words
    #[arg(long, value_name = "NAME", requires = "model", conflicts_with = "file")]
    generator: Option<String>,
    /// More flags for the C compiler, such as '-DSHIFT=13 -Iinclude'
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    cflags: Option<String>,
    /// Let the compiler fuse multiplications and additions; results then vary between machines
    #[arg(long)]
    fma: bool,
    /// How long the function may take on one state before it counts as an endless loop
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = ui::parse_seconds)]
    timeout: Duration,
}

impl Flags {
    pub(super) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Finds the code that is to supply `function` on states of this many bits.
    pub(super) fn open(&self, function: Function, bits: u32) -> Result<Subject> {
        let Some(mut model) = self.model.clone() else {
            let path = self.file().unwrap_or(Path::new(""));
            let source = Source::read(path, self.cflags.as_deref(), self.fma)?;
            return Ok(Subject::File {
                source,
                function,
                timeout: self.timeout,
            });
        };
        if let Some(name) = &self.generator {
            model = model.with_generator(name)?;
        }
        ensure!(
            bits <= 32,
            "the state of {model} has 32 bits, so --bits cannot be {bits}"
        );
        let code = match function {
            Function::Sample => BuiltIn::Sampler(model.first_outputs()?),
            _ => BuiltIn::Words(model.register()?),
        };
        Ok(Subject::Model { model, code })
    }
}

/// A function that a sweep calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Map,
    Sample,
    Next,
    Output,
}

impl Function {
    pub(super) fn declaration(self) -> &'static str {
        match self {
            Function::Map => "uint32_t map(uint32_t x)",
            Function::Sample => "double sample(uint64_t state)",
            Function::Next => "uint32_t next(uint32_t state)",
            Function::Output => "uint32_t output(uint32_t state)",
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Code that has been found, and is not yet running.
pub(super) enum Subject {
    File {
        source: Source,
        function: Function,
        timeout: Duration,
    },
    Model {
        model: Model,
        code: BuiltIn,
    },
}

impl Subject {
    pub(super) fn name(&self) -> String {
        match self {
            Subject::File { source, .. } => source.name(),
            Subject::Model { model, .. } => match model.generator() {
                Some(generator) => format!("{model} over {generator}"),
                None => model.to_string(),
            },
        }
    }

    pub(super) fn law(&self) -> Result<Law> {
        match self {
            Subject::File { .. } => Ok(Law::default()),
            Subject::Model { model, .. } => Ok(model.law().parse()?),
        }
    }

    pub(super) fn describe(&self, job: Job) -> Job {
        match self {
            Subject::File { source, .. } => source.describe(job),
            Subject::Model { .. } => job.with("--model", self.name()),
        }
    }

    /// Makes the code ready for so many threads. It is never unloaded, as a thread may be stuck in it.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub(super) fn load(&self, states: Range<u64>, threads: usize) -> Result<&'static dyn Code> {
        match self {
            Subject::Model { code, .. } => Ok(Box::leak(Box::new(code.clone()))),
            Subject::File {
                source,
                function,
                timeout,
            } => {
                #[cfg(not(unix))]
                anyhow::bail!("--c needs a Unix system; on Windows, use WSL");
                #[cfg(unix)]
                Ok(super::native::Native::load(
                    source, *function, states, threads, *timeout,
                )?)
            }
        }
    }
}

/// Running code. Only the worker threads may call its functions, and only under [`Code::watch`].
pub(super) trait Code: Sync {
    /// Replaces each word by its image under `function`.
    fn apply(&self, function: Function, words: &mut [u32]);

    /// Writes the images of `first`, `first + 1` and so on.
    fn tabulate(&self, function: Function, first: u32, images: &mut [u32]) {
        (|word| word).tabulate(first, images);
        self.apply(function, images);
    }

    /// Writes the values of the states `first`, `first + 1` and so on.
    fn sample(&self, first: u64, values: &mut [f64]);

    fn has_output(&self) -> bool {
        true
    }

    /// A digest of what the code gives on a fixed sample of states. It fails if that has changed.
    fn fingerprint(&self) -> Result<u32> {
        Ok(0)
    }

    /// Calls `start`, and then `is_done`, which waits up to a `tick`, until it says so. It fails if
    /// the code crashes, hangs or contradicts itself meanwhile; the process must then end.
    fn watch(
        &self,
        _tick: Duration,
        start: Box<dyn FnOnce()>,
        is_done: &mut dyn FnMut() -> bool,
    ) -> Result<()> {
        start();
        while !is_done() {}
        Ok(())
    }
}

/// One function of some code, as the censuses take it.
pub(super) struct Words<'a>(pub(super) &'a dyn Code, pub(super) Function);

impl WordMap for Words<'_> {
    fn apply(&self, words: &mut [u32]) {
        self.0.apply(self.1, words);
    }

    fn tabulate(&self, first: u32, images: &mut [u32]) {
        self.0.tabulate(self.1, first, images);
    }
}

#[derive(Clone)]
pub(super) enum BuiltIn {
    Words(Register),
    Sampler(FirstOutputs),
}

impl Code for BuiltIn {
    fn apply(&self, function: Function, words: &mut [u32]) {
        match (self, function) {
            (BuiltIn::Words(register), Function::Next) => register.transitions(words),
            (BuiltIn::Words(register), _) => register.outputs(words),
            (BuiltIn::Sampler(_), _) => unreachable!("a sampler is opened only for `sample`"),
        }
    }

    fn sample(&self, first: u64, values: &mut [f64]) {
        match self {
            BuiltIn::Sampler(sampler) => sampler.fill(first as u32, values),
            BuiltIn::Words(_) => unreachable!("a register is never opened for `sample`"),
        }
    }
}
