//! Saving and opening.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::destination::Destination;
use crate::envelope;
use crate::error::Error;
use crate::label::Label;

/// Replaces the file at `path`, atomically. JSON has no NaN or infinity, so `body` must not.
///
/// [`Destination`] says what becomes of a link, a descriptor, a device or a pipe.
pub fn save(path: &Path, label: &Label, body: &impl Serialize) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        let text = envelope::wrap(label, body)?;
        Destination::of(path)?.write(|file| file.write_all(text.as_bytes()))
    };
    write().map_err(|source| Error::Write {
        path: path.to_owned(),
        source,
    })
}

/// A stored file that is whole, and of a version that this crate reads.
#[derive(Clone, Debug)]
pub struct Stored {
    /// Where it was read from.
    pub path: PathBuf,
    /// What it says of itself.
    pub label: Label,
    body: String,
}

impl Stored {
    /// Reads a file, or says why it cannot be trusted.
    pub fn open(path: &Path) -> Result<Stored, Error> {
        let path = path.to_owned();
        match File::open(&path)
            .map(BufReader::new)
            .and_then(envelope::unwrap)
        {
            Ok(Ok((label, body))) => Ok(Stored { path, label, body }),
            Ok(Err(damage)) => Err(Error::Damaged { path, damage }),
            Err(source) => Err(Error::Read { path, source }),
        }
    }

    /// Fails, with the reason, unless the file is of this kind, job and shard.
    pub fn ensure_is(&self, expected: &Label) -> Result<(), Error> {
        let (path, label) = (self.path.clone(), &self.label);
        if label.kind != expected.kind {
            Err(Error::OtherKind {
                path,
                found: label.kind,
                wanted: expected.kind,
            })
        } else if let Err(difference) = label.job.ensure_is(&expected.job) {
            Err(Error::OtherJob { path, difference })
        } else if label.shard != expected.shard {
            Err(Error::OtherShard {
                path,
                found: label.shard,
                wanted: expected.shard,
            })
        } else {
            Ok(())
        }
    }

    /// What was saved.
    pub fn body<T: DeserializeOwned>(&self) -> Result<T, Error> {
        serde_json::from_str(&self.body).map_err(|error| Error::Body {
            path: self.path.clone(),
            kind: self.label.kind,
            source: error.into(),
        })
    }
}
