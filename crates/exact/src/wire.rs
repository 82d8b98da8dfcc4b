//! What other programs read: stored sweeps, and findings as JSON. Neither follows a change of the
//! working types.

mod body;
mod json;
mod v1;

pub(crate) use self::body::{SweepBody, read, write};
