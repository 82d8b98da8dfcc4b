//! The likely causes of findings. They are guesses for the reader, and never decide a verdict.

use std::fmt;

use laws::AnyLaw;

use crate::side::Side;
use crate::words;

const BODY_SUSPECTS: &str = "look at the table entry, constant or rejection test (in a ziggurat, \
                             the wedge) that covers this stretch";
const TAIL_SUSPECTS: &str = "look at the tail's own branch, how often it is taken, and the \
                             rejection test beside it (in a ziggurat, the outer wedges)";

/// A cause. It prints as the sentence that a finding gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    // Values that the law cannot give.
    NotANumber,
    Infinite,
    Outlier,
    // Another law.
    Slip { slip: &'static str, fit: AnyLaw },
    WrongFamily { fit: AnyLaw },
    WrongLocation { shift: f64, fit: AnyLaw },
    WrongScale { factor: f64, fit: AnyLaw },
    WrongParameters { fit: AnyLaw },
    // A part of the law.
    LocalError,
    MirroredError,
    DiffuseErrors,
    Clipped,
    CutOffTail,
    HeavyTail(Side),
    ThinTail(Side),
    ThinTails,
    SignsLost,
    // Draws that are not independent.
    TooEven,
    Standardised,
    Lattice,
    LaggedRecurrence,
    CarryOver,
    SharedScale,
    Feedback { lag: usize },
    Repeats { after: u64 },
    Stuck,
    Sorted,
    Doubled,
    Antithetic,
    // Few bits.
    FewValues { bits: f64 },
    VeryFewBits,
    SinglePrecision,
    OneWord,
    FewDigits,
    Underflow,
    Grain,
    RoundingErrors,
    // Seeding.
    OneState,
    OneSequence,
    UnscrambledSeed,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Cause::NotANumber => {
                "a missing value, 0/0, or the root or logarithm of a negative number"
            }
            Cause::Infinite => "the logarithm of a uniform that was exactly 0, or an overflow",
            Cause::Outlier => "an outlier: a placeholder value, or a rare branch that goes wrong",

            Cause::Slip { slip, fit } => return write!(f, "{slip}: the draws fit {fit}"),
            Cause::WrongFamily { fit } => return misfit(f, "the wrong family of laws", fit),
            Cause::WrongLocation { shift, fit } => {
                let shift = words::number(*shift);
                return misfit(f, &format!("a wrong location: a shift of {shift}"), fit);
            }
            Cause::WrongScale { factor, fit } => {
                let factor = words::precise(*factor, factor - 1.0);
                let fault = format!("a wrong scale: {factor} times the right one");
                return misfit(f, &fault, fit);
            }
            Cause::WrongParameters { fit } => {
                return misfit(f, "wrong parameters (location, scale or shape)", fit);
            }

            Cause::LocalError => return write!(f, "a local error: {BODY_SUSPECTS}"),
            Cause::MirroredError => {
                let fault = "the other side has the same error, so the magnitude is wrong";
                return write!(f, "{fault}: {BODY_SUSPECTS}");
            }
            Cause::DiffuseErrors => {
                "small errors in many narrow bins, as when the generator gives some words more \
                 often than others, or has too few states"
            }
            Cause::Clipped => {
                "a cut-off tail: values pile up here and none lies beyond, as after clipping"
            }
            Cause::CutOffTail => {
                "a cut-off tail, from clipping, a table that ends, or too few bits in the uniform"
            }
            Cause::HeavyTail(side) => {
                return write!(f, "the {side} tail is too heavy: {TAIL_SUSPECTS}");
            }
            Cause::ThinTail(side) => {
                return write!(f, "the {side} tail is too thin: {TAIL_SUSPECTS}");
            }
            Cause::ThinTails => {
                let fault = "both tails are too thin, as from an approximate method (a sum of \
                             uniforms, say) or a weak generator under a rejection step";
                return write!(f, "{fault}; if it is neither, {TAIL_SUSPECTS}");
            }
            Cause::SignsLost => "the signs are lost: every value is on one side of 0",

            Cause::TooEven => {
                "quasi-random, stratified or evenly spaced values, or a generator that has used \
                 up much of its period; they are not independent draws"
            }
            Cause::Standardised => "the values were standardised or centred after they were drawn",
            Cause::Lattice => {
                "successive uniforms are related, as on the lattice of a linear generator"
            }
            Cause::LaggedRecurrence => {
                "a lagged Fibonacci or shift-register generator with these lags"
            }
            Cause::CarryOver => {
                "each draw keeps part of the one before: a filter, a Markov chain, or first draws \
                 of consecutive seeds"
            }
            Cause::SharedScale => {
                "neighbouring draws share a scale or some bits, or come from related seeds"
            }
            Cause::Feedback { lag } => {
                let fault = "streams from related seeds are interleaved";
                return write!(f, "{fault}, or the generator feeds back at lag {lag}");
            }
            Cause::Repeats { after } => {
                let after = words::count(*after);
                let suspects = "a short period, a generator that was seeded again, or data that \
                                was joined twice";
                return write!(
                    f,
                    "the stream repeats itself after {after} draws: {suspects}"
                );
            }
            Cause::Stuck => {
                "every value is the same: a stuck generator, or one that is seeded anew for each \
                 draw (or sorted input, if the values are rounded)"
            }
            Cause::Sorted => {
                "the input is sorted; give the draws in the order in which they were made"
            }
            Cause::Doubled => {
                "values are emitted twice in a row, as when a cached spare is not cleared"
            }
            Cause::Antithetic => "antithetic pairs: each value comes with its mirror image",

            Cause::FewValues { bits } => {
                return write!(
                    f,
                    "too few different values: a draw carries about {bits:.0} bits, where a \
                     uniform of 23 would be excused"
                );
            }
            Cause::VeryFewBits => "a uniform with very few bits, or values that are used again",
            Cause::SinglePrecision => "single-precision arithmetic, or a uniform of about 24 bits",
            Cause::OneWord => "each draw is made from one word of about 32 bits",
            Cause::FewDigits => "too few digits were kept for the tests to see much",
            Cause::Underflow => "most of the law lies too near 0 for the tests to see much",
            Cause::Grain => {
                "a uniform of 23 bits or more explains this, as in single-precision samplers"
            }
            Cause::RoundingErrors => {
                "the law is so narrow that a few rounding errors in each draw explain this"
            }

            Cause::OneState => {
                "the seeds lead to one state: the seed is ignored, cut short or taken from a clock"
            }
            Cause::OneSequence => "the seeds are nearby starting points on one sequence",
            Cause::UnscrambledSeed => "the seed goes unscrambled into a linear generator",
        })
    }
}

fn misfit(f: &mut fmt::Formatter<'_>, fault: &str, fit: &AnyLaw) -> fmt::Result {
    write!(f, "{fault}, and the draws fit {fit}")
}
