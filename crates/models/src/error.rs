//! What can go wrong in naming, opening or drawing from a model.

/// What can go wrong in naming, opening or drawing from a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No model has this name.
    UnknownModel(String),
    /// No generator of words has this name.
    UnknownGenerator(String),
    /// The parameters after the name are missing, unreadable or out of range.
    Parameters {
        /// The name and parameters as given.
        given: String,
        /// What is wrong with them.
        reason: String,
    },
    /// This text is not whole numbers joined by colons.
    UnreadableSeed(String),
    /// The seed has the wrong number of parts for the model, or one is out of range.
    UnfitSeed {
        /// The model, or the generator that was put under it.
        model: &'static str,
        /// The seed as given.
        seed: String,
        /// What the model takes.
        meaning: &'static str,
        /// A seed that it would take.
        example: &'static str,
    },
    /// This model has stream 0 only.
    NoStreams(&'static str),
    /// This model is not a sampler over words, so no generator can be put under it.
    NoGenerator(&'static str),
    /// This model is not a generator of words with a 32-bit state.
    NoRegister(String),
    /// This model's words do not come from a 32-bit state.
    NoFirstOutputs(String),
    /// The model skips values by drawing them, and these are too many.
    SkipTooFar {
        /// The most values that it can skip.
        limit: u64,
    },
    /// The stream cannot go past value number 2⁶⁴ − 1.
    EndOfStream,
    /// The generator is stuck where the sampler rejects every candidate.
    Stuck {
        /// How many values the stream had before that, skipped ones included.
        drawn: u64,
    },
}
