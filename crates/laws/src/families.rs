//! The registry of built-in laws.

mod beta;
mod chi_square;
mod exponential;
mod gamma;
mod lognormal;
mod normal;
mod student;
mod uniform;

pub use beta::BETA;
pub use chi_square::CHI_SQUARE;
pub use exponential::EXPONENTIAL;
pub use gamma::GAMMA;
pub use lognormal::LOGNORMAL;
pub use normal::NORMAL;
pub use student::STUDENT;
pub use uniform::UNIFORM;

use crate::family::Family;

/// Every family. The parser, its errors and the help all come from this list.
pub static ALL: &[&Family] = &[
    &NORMAL,
    &EXPONENTIAL,
    &GAMMA,
    &UNIFORM,
    &LOGNORMAL,
    &CHI_SQUARE,
    &STUDENT,
    &BETA,
];

/// How every law is written, for a program's help: `normal[:MEAN,SD], ... or beta:A,B`.
pub fn help() -> String {
    let mut all = syntaxes();
    let last = all.pop().unwrap_or_default();
    format!("{} or {last}", all.join(", "))
}

pub(crate) fn syntaxes() -> Vec<String> {
    ALL.iter().map(|family| family.to_string()).collect()
}
