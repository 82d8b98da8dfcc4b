//! What a stored file says of itself.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::shard::Shard;

/// What a stored file says of itself: its second line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    /// What the body holds.
    pub kind: FileKind,
    /// The settings that decide it.
    pub job: Job,
    /// Which part of that job it is.
    pub shard: Shard,
}

/// What a stored file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FileKind {
    /// One finished part of an exact sweep.
    Shard,
    /// A sweep, or one shard of it, as far as it has got.
    Checkpoint,
    /// The tallies of `zigaudit check`.
    Audit,
}

impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            FileKind::Shard => "a shard",
            FileKind::Checkpoint => "a checkpoint",
            FileKind::Audit => "a saved audit",
        })
    }
}
