//! Why a file cannot be saved or used.

use std::io;
use std::path::PathBuf;

use crate::envelope::Damage;
use crate::job::Difference;
use crate::label::FileKind;
use crate::shard::Shard;

/// Why the file at `path` cannot be saved or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are named for what they hold")]
pub enum Error {
    /// The system could not store it, or the body has no form in JSON.
    #[error("cannot write {path}")]
    Write { path: PathBuf, source: io::Error },
    /// The system could not deliver it.
    #[error("cannot use {path}")]
    Read { path: PathBuf, source: io::Error },
    /// It is not a whole stored file of a known version.
    #[error("cannot use {path}: {damage}")]
    Damaged { path: PathBuf, damage: Damage },
    /// Its body is not of the type that was asked for.
    #[error("{path} is corrupt: its contents are not those of {kind}")]
    Body {
        path: PathBuf,
        kind: FileKind,
        source: Box<dyn std::error::Error + Send + Sync>,
    },
    /// It holds another kind of thing.
    #[error("{path} is {found}, not {wanted}")]
    OtherKind {
        path: PathBuf,
        found: FileKind,
        wanted: FileKind,
    },
    /// One of its settings differs.
    #[error("{path} is from another job: {difference}")]
    OtherJob {
        path: PathBuf,
        difference: Difference,
    },
    /// It is another part of the job.
    #[error("{path} is from another job: it is shard {found}, not {wanted}")]
    OtherShard {
        path: PathBuf,
        found: Shard,
        wanted: Shard,
    },
}
