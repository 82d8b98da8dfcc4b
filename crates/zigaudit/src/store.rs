//! The envelope of shards, checkpoints and saved audits: versioned, checksummed, written atomically.
//!
//! A stored file is three lines of text. The length and the CRC-32 cover the last two.
//!
//! ```text
//! zigaudit-store VERSION LENGTH CRC32
//! {"kind":"shard","job":{"command":"exact bins",...},"shard":{"index":0,"count":4}}
//! the body, as JSON
//! ```

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const MAGIC: &str = "zigaudit-store";
const VERSION: u32 = 1;
const MAX_FIRST_LINE: u64 = 80;
const MAX_LENGTH: u64 = 256 << 20;

/// What a stored file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    /// One finished part of an exact sweep.
    Shard,
    /// A sweep, or one shard of it, as far as it has got.
    Checkpoint,
    /// The tallies of `zigaudit check`.
    Audit,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Shard => "a shard",
            Kind::Checkpoint => "a checkpoint",
            Kind::Audit => "a saved audit",
        })
    }
}

/// The named settings that decide a result. Files combine only if their jobs are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Job(BTreeMap<String, String>);

impl Job {
    /// The job of a subcommand, such as `exact bins`, with no settings yet.
    pub(crate) fn new(command: &str) -> Job {
        Job::default().with("command", command)
    }

    /// Adds a setting. Its name appears in messages, so use the flag's where there is one.
    pub(crate) fn with(mut self, name: &str, value: impl fmt::Display) -> Job {
        self.0.insert(name.to_owned(), value.to_string());
        self
    }

    /// Fails with the first setting in which this job is not `expected`.
    pub(crate) fn ensure_is(&self, expected: &Job) -> Result<()> {
        let command = "command".to_owned();
        let names = self.0.keys().chain(expected.0.keys());
        for name in [&command].into_iter().chain(names) {
            let [found, wanted] = [self, expected].map(|job| job.0.get(name));
            if found != wanted {
                let [found, wanted] = [found, wanted]
                    .map(|value| value.map_or("not set".to_owned(), |text| format!("`{text}`")));
                bail!("its {name} is {found}, where this job's is {wanted}");
            }
        }
        Ok(())
    }
}

/// Part `index` of `count`, from 0, written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl Shard {
    /// The only part of a job that is not split.
    pub(crate) const WHOLE: Shard = Shard { index: 0, count: 1 };
    /// The most parts that a job can have.
    pub(crate) const MAX_COUNT: u32 = 1 << 20;

    fn is_valid(self) -> bool {
        self.index < self.count && self.count <= Shard::MAX_COUNT
    }
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Shard> {
        let read = |(index, count): (&str, &str)| {
            let (index, count) = (index.trim().parse().ok()?, count.trim().parse().ok()?);
            Some(Shard { index, count }).filter(|shard| shard.is_valid())
        };
        text.split_once('/').and_then(read).with_context(|| {
            format!(
                "write I/N, such as 0/8, with I from 0 to N - 1 and N at most {}",
                Shard::MAX_COUNT
            )
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// What a stored file says of itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) kind: Kind,
    pub(crate) job: Job,
    pub(crate) shard: Shard,
}

/// Replaces the file at `path`, atomically. JSON has no NaN or infinity, so `body` must not.
pub(crate) fn save(path: &Path, label: &Label, body: &impl Serialize) -> Result<()> {
    let (label, body) = (serde_json::to_string(label)?, serde_json::to_string(body)?);
    let contents = format!("{label}\n{body}\n");
    let (length, checksum) = (contents.len(), crc32fast::hash(contents.as_bytes()));
    let first_line = format!("{MAGIC} {VERSION} {length} {checksum:08x}\n");
    ui::write_file(path, first_line + &contents)
}

/// A stored file that is whole and of a version that this program reads.
#[derive(Debug)]
pub(crate) struct Stored {
    pub(crate) path: PathBuf,
    pub(crate) label: Label,
    body: String,
}

impl Stored {
    /// Reads a file, or says why it cannot be trusted.
    pub(crate) fn open(path: &Path) -> Result<Stored> {
        let read = || unwrap_envelope(BufReader::new(File::open(path)?));
        let (label, body) = read().with_context(|| format!("cannot use {}", path.display()))?;
        let path = path.to_owned();
        Ok(Stored { path, label, body })
    }

    /// Fails, with the reason, unless the file is of this kind, job and shard.
    pub(crate) fn ensure_is(&self, expected: &Label) -> Result<()> {
        let (path, Label { kind, job, shard }) = (self.path.display(), &self.label);
        let (wanted_kind, wanted_shard) = (expected.kind, expected.shard);
        ensure!(*kind == wanted_kind, "{path} is {kind}, not {wanted_kind}");
        job.ensure_is(&expected.job)
            .with_context(|| format!("{path} is from another job"))?;
        ensure!(
            *shard == wanted_shard,
            "{path} is from another job: it is shard {shard}, not {wanted_shard}"
        );
        Ok(())
    }

    /// What was saved.
    pub(crate) fn body<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.body).with_context(|| {
            let (path, kind) = (self.path.display(), self.label.kind);
            format!("{path} is corrupt: its contents are not those of {kind}")
        })
    }
}

fn unwrap_envelope(mut file: impl BufRead) -> Result<(Label, String)> {
    let mut first_line = Vec::new();
    let mut start = file.by_ref().take(MAX_FIRST_LINE);
    start.read_until(b'\n', &mut first_line)?;
    let (length, checksum) = read_first_line(&String::from_utf8_lossy(&first_line))?;

    let mut contents = Vec::new();
    file.take(length + 1).read_to_end(&mut contents)?;
    let found = contents.len() as u64;
    ensure!(
        found >= length,
        "it is truncated: {found} of its {length} bytes are there"
    );
    ensure!(found == length, "it is corrupt: bytes follow its end");
    ensure!(
        format!("{:08x}", crc32fast::hash(&contents)) == checksum,
        "it is corrupt: its checksum does not match"
    );

    let split = |text: &str| {
        let (label, body) = text.split_once('\n')?;
        let label: Label = serde_json::from_str(label).ok()?;
        label.shard.is_valid().then(|| (label, body.to_owned()))
    };
    let parts = str::from_utf8(&contents).ok().and_then(split);
    parts.context("it is corrupt: its label cannot be read")
}

/// The length and the checksum.
fn read_first_line(line: &str) -> Result<(u64, String)> {
    ensure!(!line.is_empty(), "it is truncated: the file is empty");
    ensure!(
        line.starts_with(MAGIC) || MAGIC.starts_with(line),
        "it is corrupt, or is not a shard, a checkpoint or a saved audit"
    );
    let Some(line) = line.strip_suffix('\n') else {
        bail!("it is truncated or corrupt: its first line has no end");
    };
    ensure!(
        !line.ends_with('\r'),
        "it is corrupt: its line ends were changed; copy it as a binary file"
    );
    let fields: Vec<&str> = line.split(' ').collect();
    if let Some(version) = fields.get(1).and_then(|text| text.parse::<u32>().ok()) {
        ensure!(
            version == VERSION,
            "it has format version {version}, and this zigaudit reads version {VERSION}"
        );
        if let [MAGIC, _, length, checksum] = fields[..]
            && let Ok(length @ ..=MAX_LENGTH) = length.parse()
        {
            return Ok((length, checksum.to_owned()));
        }
    }
    bail!("it is corrupt: its first line cannot be read")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label() -> Label {
        Label {
            kind: Kind::Shard,
            job: Job::new("exact bins").with("--bits", 20),
            shard: "1/4".parse().unwrap(),
        }
    }

    fn saved() -> (Stored, Vec<u8>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part");
        save(&path, &label(), &[u64::MAX, 7]).unwrap();
        (Stored::open(&path).unwrap(), std::fs::read(path).unwrap())
    }

    #[test]
    fn what_is_saved_comes_back() {
        let (stored, _) = saved();
        stored.ensure_is(&label()).unwrap();
        assert_eq!(stored.body::<Vec<u64>>().unwrap(), [u64::MAX, 7]);
        assert!(stored.body::<String>().is_err());
    }

    #[test]
    fn every_truncation_and_every_flipped_bit_is_refused() {
        let (_, bytes) = saved();
        for end in 0..bytes.len() {
            let error = unwrap_envelope(&bytes[..end]).unwrap_err();
            assert!(error.to_string().contains("truncated"), "{end}: {error}");
        }
        for bit in 0..bytes.len() * 8 {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(unwrap_envelope(&damaged[..]).is_err(), "bit {bit}");
        }
        assert!(unwrap_envelope(&[&bytes[..], b"\n"].concat()[..]).is_err());
    }

    #[test]
    fn another_job_is_named_by_its_setting() {
        let mut other = label();
        other.job = other.job.with("--bits", 21);
        let error = format!("{:#}", saved().0.ensure_is(&other).unwrap_err());
        assert!(error.ends_with("another job: its --bits is `20`, where this job's is `21`"));
    }

    #[test]
    fn shards_count_from_zero() {
        assert_eq!("0/1".parse::<Shard>().unwrap(), Shard::WHOLE);
        for text in ["4/4", "0/0", "-1/4", "1", "1/2/3", "0/2000000", ""] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }
}
