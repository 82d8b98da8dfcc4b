//! What an audit leaves for a merge, in the forms that are stored.
//!
//! A released form never changes. Counts that it has no place for need a new module beside `v1`,
//! and a conversion from each older one.

mod v1;

pub use v1::{SavedAudit, Tallies};
