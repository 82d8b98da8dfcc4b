//! Joining the shards of a sweep.

use std::collections::BTreeMap;

use laws::AnyLaw;
use store::{FileKind, Label, Shard, Stored};

use crate::error::{Error, Mismatch};
use crate::sweep::Sweep;
use crate::wire;

/// The whole sweep that these shards make up, in any order. [`Sweep`] has an example.
///
/// A file holds only the name of a law, so bins that were counted against a law of your own need
/// it again as `own_law`.
pub fn merge(files: &[Stored], own_law: Option<&AnyLaw>) -> Result<Sweep, Error> {
    let files = in_order(files)?;
    let (first, others) = files.split_first().ok_or(Error::NoShards)?;
    let mut whole = wire::read(first, own_law)?;
    for file in others {
        let part = wire::read(file, own_law)?;
        let merged = match part.fingerprint == whole.fingerprint {
            true => whole.sweep.merge(part.sweep),
            false => Err(Mismatch::Fingerprint),
        };
        merged.map_err(|mismatch| foreign(file, first, mismatch))?;
    }
    let job = first.label.job.clone();
    Ok(Sweep::with_body(job, Shard::WHOLE, whole))
}

/// The files by their place in the job, if their labels show each shard of one job just once.
fn in_order(files: &[Stored]) -> Result<Vec<&Stored>, Error> {
    let reference = files.first().ok_or(Error::NoShards)?;
    let mut by_index = BTreeMap::new();
    for file in files {
        let Label { job, shard, .. } = file.label.clone();
        let (found, wanted) = (shard.count(), reference.label.shard.count());
        if let Err(difference) = job.ensure_is(&reference.label.job) {
            return Err(foreign(file, reference, Mismatch::Setting(difference)));
        }
        if found != wanted {
            let mismatch = Mismatch::ShardCount { found, wanted };
            return Err(foreign(file, reference, mismatch));
        }
        let kind = FileKind::Shard;
        file.ensure_is(&Label { kind, job, shard })?;
        if let Some(earlier) = by_index.insert(shard.index(), file) {
            return Err(Error::RepeatedShard {
                shard,
                first: earlier.path.clone(),
                second: file.path.clone(),
            });
        }
    }
    let is_missing = |shard: &Shard| !by_index.contains_key(&shard.index());
    let missing: Vec<Shard> = reference.label.shard.all().filter(is_missing).collect();
    match missing.is_empty() {
        true => Ok(by_index.into_values().collect()),
        false => Err(Error::MissingShards(missing)),
    }
}

fn foreign(file: &Stored, other: &Stored, mismatch: Mismatch) -> Error {
    Error::ForeignShard {
        path: file.path.clone(),
        other: other.path.clone(),
        mismatch,
    }
}
