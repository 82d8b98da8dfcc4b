//! What the three documents write alike.

use report::grouped;

use crate::states::{States, WORD_BITS};

/// The subject of a census, with a warning if only its low bits were kept.
pub(super) fn narrowed(subject: &str, states: States) -> String {
    match states.bits {
        WORD_BITS => subject.to_owned(),
        bits => format!("{subject} modulo 2^{bits}"),
    }
}

/// An expected count: whole if it is large, and with three digits if not.
pub(super) fn expected(count: f64) -> String {
    match count {
        100.0.. => grouped(count.round() as u64),
        0.01.. => format!("{count:.2}"),
        0.0 => "0".to_owned(),
        _ => format!("{count:.2e}"),
    }
}

/// A number of draws, with its binary logarithm.
pub(super) fn draws(count: f64) -> String {
    match count.max(1.0) {
        f64::INFINITY => "never".to_owned(),
        count => format!("{count:.2e} (2^{:.1})", libm::log2(count)),
    }
}
