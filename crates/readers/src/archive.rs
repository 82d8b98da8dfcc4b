//! Zip archives, which hold the arrays of a `.npz`, the parts of a workbook, or just one file.

use std::fs::File;
use std::io::{self, BufReader, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use crate::words::quoted;
use crate::{Error, Result, Source, variables};

pub(crate) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(crate) struct Archive {
    file: File,
    /// Without folders, and without what the Finder of macOS adds.
    pub(crate) members: Vec<Member>,
}

/// Where a file is. The zip crate's own readers borrow their archive, so they cannot be kept.
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) packed: u64,
    pub(crate) unpacked: u64,
    /// None if it is encrypted, or packed in another way than by deflating.
    offset: Option<u64>,
    is_deflated: bool,
    checksum: u32,
}

impl Archive {
    pub(crate) fn new(file: File) -> Result<Archive> {
        let damaged =
            |error: ZipError| Error::Form(format!("the archive is cut or damaged: {error}"));
        let mut archive = ZipArchive::new(BufReader::new(&file)).map_err(damaged)?;
        variables::check_count(archive.len())?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
            if name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store") {
                continue;
            }
            let is_deflated = entry.compression() == CompressionMethod::DEFLATE;
            let is_known = is_deflated || entry.compression() == CompressionMethod::STORE;
            members.push(Member {
                name,
                packed: entry.compressed_size(),
                unpacked: entry.size(),
                offset: entry
                    .data_start()
                    .filter(|_| is_known && !entry.encrypted()),
                is_deflated,
                checksum: entry.crc32(),
            });
        }
        Ok(Archive { file, members })
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Member> {
        self.members
            .iter()
            .find(|m| m.name.eq_ignore_ascii_case(name))
    }

    /// The bytes of a member. Read one member at a time.
    pub(crate) fn open(&self, member: &Member) -> Result<Source> {
        let Some(offset) = member.offset else {
            let name = quoted(&member.name);
            return Err(Error::Form(format!(
                "{name} is encrypted, or packed in an unusual way; unzip it first"
            )));
        };
        let packed = Source::part(&self.file, offset, member.packed)?;
        Ok(packed.unpacked(|packed| {
            let unpacked: Box<dyn Read + Send> = match member.is_deflated {
                true => Box::new(DeflateDecoder::new(packed)),
                false => Box::new(packed),
            };
            Ok(Checked {
                stream: CrcReader::new(unpacked.take(member.unpacked)),
                checksum: member.checksum,
            })
        })?)
    }
}

/// A stream that ends in an error unless its bytes have the checksum.
struct Checked<R> {
    stream: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(out)?;
        if count == 0 && !out.is_empty() && self.stream.crc().sum() != self.checksum {
            let message = "the archive is damaged: the checksum of a file in it is wrong";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        Ok(count)
    }
}
