//! The code under study: a C file or a built-in model.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, ensure};
use exact::{Code, Subject, ValueMap, WordMap};
use laws::AnyLaw;
use models::{FirstOutputs, Model, Register};

use super::c_file::CFile;
use super::function::Function;
use super::guard::{Guard, Unguarded};
use crate::model;

/// The flags that name the code.
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("code").args(["file", "model"]).required(true))]
pub(super) struct CodeFlags {
    /// The C file that defines the function; it runs with your rights
    #[arg(long = "c", value_name = "FILE")]
    file: Option<PathBuf>,
    /// A built-in model with a 32-bit state, in place of a C file; see `zigaudit list`
    #[arg(long, value_name = "NAME", conflicts_with_all = ["file", "cflags", "fma"])]
    model: Option<Model>,
    /// Put the model's sampler over this model's words
    #[arg(long, value_name = "NAME", requires = "model", conflicts_with = "file")]
    generator: Option<String>,
    /// More flags for the C compiler, such as '-DSHIFT=13 -Iinclude', or -std=gnu89 for old C
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    cflags: Option<String>,
    /// Let the compiler fuse multiplications and additions; results then vary between machines
    #[arg(long)]
    fma: bool,
    /// How long the function may take on one state before it counts as an endless loop
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = ui::parse_seconds)]
    timeout: Duration,
}

impl CodeFlags {
    /// Finds the code that is to supply `function` on states of this many bits.
    pub(super) fn open(&self, function: Function, bits: u32) -> Result<FoundCode> {
        let Some(model) = &self.model else {
            let path = self.file.as_deref().unwrap_or(Path::new(""));
            return Ok(FoundCode::File {
                file: CFile::read(path, self.cflags.as_deref(), self.fma)?,
                function,
                timeout: self.timeout,
            });
        };
        let model = model::resolve(model, self.generator.as_deref())?;
        ensure!(
            bits <= 32,
            "the state of {model} has 32 bits, so --bits cannot be {bits}"
        );
        let words = |batch| anyhow::Ok(&*Box::leak(Box::new(ModelWords(model.register()?, batch))));
        let code = match function {
            Function::Sample => {
                Code::Sampler(Box::leak(Box::new(ModelValues(model.first_outputs()?))))
            }
            Function::Map | Function::Output => Code::Map(words(Register::outputs)?),
            Function::Next => Code::Generator {
                next: words(Register::transitions)?,
                output: Some(words(Register::outputs)?),
            },
        };
        Ok(FoundCode::Model { model, code })
    }
}

/// Code that has been found, and is not yet running.
pub(super) enum FoundCode {
    File {
        file: CFile,
        function: Function,
        timeout: Duration,
    },
    Model {
        model: Model,
        code: Code<'static>,
    },
}

impl FoundCode {
    pub(super) fn subject(&self) -> Subject {
        match self {
            FoundCode::File { file, .. } => file.subject(),
            FoundCode::Model { model, .. } => {
                let name = model::name(model);
                Subject::with_settings(&name, &[("--model", &name)])
            }
        }
    }

    /// The files that it is made from.
    pub(super) fn files(&self) -> &[PathBuf] {
        match self {
            FoundCode::File { file, .. } => file.sources(),
            FoundCode::Model { .. } => &[],
        }
    }

    /// The law of its values, if `--dist` names none.
    pub(super) fn law(&self) -> AnyLaw {
        match self {
            FoundCode::File { .. } => AnyLaw::default(),
            FoundCode::Model { model, .. } => model.target().clone(),
        }
    }

    /// Makes the code ready for so many threads. It is never unloaded, as a thread may be stuck in it.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub(super) fn load(
        &self,
        states: Range<u64>,
        threads: usize,
    ) -> Result<(Code<'static>, &'static dyn Guard)> {
        match self {
            FoundCode::Model { code, .. } => Ok((*code, &Unguarded)),
            FoundCode::File {
                file,
                function,
                timeout,
            } => {
                #[cfg(not(unix))]
                anyhow::bail!("--c needs a Unix system; on Windows, use WSL");
                #[cfg(unix)]
                super::native::load(file, *function, states, threads, *timeout)
            }
        }
    }
}

/// The outputs or the transitions of a model's register.
struct ModelWords(Register, fn(&Register, &mut [u32]));

impl WordMap for ModelWords {
    fn apply(&self, words: &mut [u32]) {
        let ModelWords(register, batch) = self;
        batch(register, words);
    }
}

struct ModelValues(FirstOutputs);

impl ValueMap for ModelValues {
    fn tabulate(&self, first: u64, values: &mut [f64]) {
        self.0.fill(first as u32, values);
    }
}
