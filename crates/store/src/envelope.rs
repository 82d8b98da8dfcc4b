//! The bytes around a body: the first line, and the label.

use std::io::{self, BufRead, Read};

use serde::Serialize;

use crate::label::Label;

const MAGIC: &str = "zigaudit-store";
const VERSION: u32 = 1;
const MAX_FIRST_LINE: u64 = 80;
const MAX_LENGTH: u64 = 256 << 20;

/// Why some bytes are not a whole stored file of a known version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// There are none.
    #[error("it is truncated: the file is empty")]
    Empty,
    /// They do not begin as a stored file does.
    #[error("it is corrupt, or is not a shard, a checkpoint or a saved audit")]
    Foreign,
    /// The first line is cut off, or too long.
    #[error("it is truncated or corrupt: its first line has no end")]
    UnendedFirstLine,
    /// A copy in text mode has added carriage returns.
    #[error("it is corrupt: its line ends were changed; copy it as a binary file")]
    LineEnds,
    /// They are of this version, which another release wrote.
    #[error("it has format version {0}, and this zigaudit reads version {VERSION}")]
    Version(u32),
    /// The first line is not a version, a length and a checksum.
    #[error("it is corrupt: its first line cannot be read")]
    FirstLine,
    /// They end too soon.
    #[error("it is truncated: {found} of its {length} bytes are there")]
    Truncated {
        /// How many follow the first line.
        found: u64,
        /// How many should.
        length: u64,
    },
    /// They go on too long.
    #[error("it is corrupt: bytes follow its end")]
    TrailingBytes,
    /// Some have changed.
    #[error("it is corrupt: its checksum does not match")]
    Checksum,
    /// The second line is not a label.
    #[error("it is corrupt: its label cannot be read")]
    Label,
}

pub(crate) fn wrap(label: &Label, body: &impl Serialize) -> serde_json::Result<String> {
    let (label, body) = (serde_json::to_string(label)?, serde_json::to_string(body)?);
    let contents = format!("{label}\n{body}\n");
    let (length, checksum) = (contents.len(), checksum_of(contents.as_bytes()));
    Ok(format!("{MAGIC} {VERSION} {length} {checksum}\n{contents}"))
}

/// The label and the body. It reads one byte more than the first line promises, and no further.
pub(crate) fn unwrap(mut file: impl BufRead) -> io::Result<Result<(Label, String), Damage>> {
    let mut first_line = Vec::new();
    let mut start = file.by_ref().take(MAX_FIRST_LINE);
    start.read_until(b'\n', &mut first_line)?;
    let first_line = String::from_utf8_lossy(&first_line);
    let (length, checksum) = match read_first_line(&first_line) {
        Ok(promised) => promised,
        Err(damage) => return Ok(Err(damage)),
    };
    let mut contents = Vec::new();
    file.take(length + 1).read_to_end(&mut contents)?;
    Ok(match contents.len() as u64 {
        found if found < length => Err(Damage::Truncated { found, length }),
        found if found > length => Err(Damage::TrailingBytes),
        _ if checksum_of(&contents) != checksum => Err(Damage::Checksum),
        _ => split(&contents).ok_or(Damage::Label),
    })
}

fn checksum_of(contents: &[u8]) -> String {
    format!("{:08x}", crc32fast::hash(contents))
}

fn split(contents: &[u8]) -> Option<(Label, String)> {
    let (label, body) = str::from_utf8(contents).ok()?.split_once('\n')?;
    Some((serde_json::from_str(label).ok()?, body.to_owned()))
}

/// The length and the checksum.
fn read_first_line(line: &str) -> Result<(u64, &str), Damage> {
    if line.is_empty() {
        return Err(Damage::Empty);
    }
    if !line.starts_with(MAGIC) && !MAGIC.starts_with(line) {
        return Err(Damage::Foreign);
    }
    let line = line.strip_suffix('\n').ok_or(Damage::UnendedFirstLine)?;
    if line.ends_with('\r') {
        return Err(Damage::LineEnds);
    }
    let fields: Vec<&str> = line.split(' ').collect();
    let version = fields.get(1).and_then(|text| text.parse().ok());
    match (version, &fields[..]) {
        (Some(VERSION), &[MAGIC, _, length, checksum]) => match length.parse() {
            Ok(length @ ..=MAX_LENGTH) => Ok((length, checksum)),
            _ => Err(Damage::FirstLine),
        },
        (Some(VERSION) | None, _) => Err(Damage::FirstLine),
        (Some(other), _) => Err(Damage::Version(other)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Job;
    use crate::label::FileKind;

    fn damage(bytes: &[u8]) -> Damage {
        unwrap(bytes).unwrap().unwrap_err()
    }

    #[test]
    fn every_truncation_and_every_flipped_bit_is_refused() {
        let label = Label {
            kind: FileKind::Shard,
            job: Job::new("exact bins").with("--bits", 20),
            shard: "1/4".parse().unwrap(),
        };
        let bytes = wrap(&label, &[u64::MAX, 7]).unwrap().into_bytes();
        for end in 0..bytes.len() {
            let damage = damage(&bytes[..end]);
            assert!(damage.to_string().contains("truncated"), "{end}: {damage}");
        }
        for bit in 0..bytes.len() * 8 {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(unwrap(&damaged[..]).unwrap().is_err(), "bit {bit}");
        }
        assert_eq!(damage(&[&bytes[..], b"\n"].concat()), Damage::TrailingBytes);
    }

    #[test]
    fn a_label_with_an_impossible_shard_is_refused() {
        let contents = |index| {
            format!(r#"{{"kind":"shard","job":{{}},"shard":{{"index":{index},"count":4}}}}"#) + "\n"
        };
        assert!(split(contents(3).as_bytes()).is_some());
        assert!(split(contents(4).as_bytes()).is_none());
    }
}
