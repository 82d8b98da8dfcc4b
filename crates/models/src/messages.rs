//! Each error in words. Several list the models that would have done.

use std::fmt;

use crate::{Entry, Error, Kind, entries};

fn names(wanted: impl Fn(&Entry) -> bool) -> String {
    let names: Vec<_> = entries()
        .filter(|entry| wanted(entry))
        .map(|entry| format!("{}{}", entry.name, entry.parameters))
        .collect();
    names.join(", ")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gives_words = |entry: &Entry| entry.kind == Kind::Words;
        let has_register = |entry: &Entry| entry.generator.register.is_some();
        match self {
            Error::UnknownModel(name) => {
                write!(
                    f,
                    "no model is called `{name}`; the models are {}",
                    names(|_| true)
                )
            }
            Error::UnknownGenerator(name) => {
                write!(
                    f,
                    "no generator is called `{name}`; the generators are {}",
                    names(gives_words)
                )
            }
            Error::Parameters { given, reason } => write!(f, "in `{given}`, {reason}"),
            Error::UnreadableSeed(text) => write!(
                f,
                "`{text}` is not a seed; write whole numbers joined by colons, such as 42, -7 or 1:65"
            ),
            Error::UnfitSeed {
                model,
                seed,
                meaning,
                example,
            } => write!(
                f,
                "{model} cannot take the seed {seed} (try {example}); it takes {meaning}"
            ),
            Error::NoStreams(model) => write!(
                f,
                "{model} has only stream 0, so vary the seed instead; the models with streams are {}",
                names(|entry| entry.kind == Kind::Sound)
            ),
            Error::NoGenerator(model) => {
                write!(
                    f,
                    "{model} does not draw from a separate source of words, so it takes no other generator"
                )
            }
            Error::NoRegister(model) => write!(
                f,
                "{model} is not a generator of words with a 32-bit state; those are {}",
                names(|entry| gives_words(entry) && has_register(entry))
            ),
            Error::NoFirstOutputs(model) => write!(
                f,
                "the state of {model} is not one 32-bit word; the models with such a state are {}",
                names(has_register)
            ),
            Error::SkipTooFar { limit } => {
                write!(
                    f,
                    "this model must draw what it skips, so it skips at most {limit} values"
                )
            }
            Error::EndOfStream => f.write_str("the stream ends after 2^64 - 1 values"),
            Error::Stuck { drawn } => write!(
                f,
                "after {drawn} values the generator is stuck where the sampler rejects every \
                 candidate; the original program would hang here"
            ),
        }
    }
}

impl std::error::Error for Error {}
