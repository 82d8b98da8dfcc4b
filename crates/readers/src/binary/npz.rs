//! NumPy's `.npz`: a zip archive of `.npy` files.

use std::fs::File;
use std::io::{self, BufReader, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::{Array, npy};
use crate::opened::Opened;
use crate::options::Purpose;
use crate::variables::{self, Variable};
use crate::words::quoted;
use crate::{Error, Options, Result, Source, limits};

pub(crate) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(crate) fn open(file: File, options: &Options, purpose: Purpose) -> Result<Opened<Array>> {
    let mut all = Vec::new();
    for (name, member) in members(&file)? {
        let header = npy::read_header(&mut member.open(&file)?)?;
        all.push(Variable {
            name,
            shape: header.map(|header| header.shape),
            place: member,
        });
    }
    let (member, which) = variables::choose(&all, options.variable.as_deref())?;
    let mut source = member.open(&file)?;
    let header = npy::read_header(&mut source)?.map_err(Error::Form)?;
    limits::check("the unpacked array", header.bytes(), limits::UNPACKED)?;
    let reader = Array::open(source, &header, options, purpose)?;
    Ok(reader.inside(&format!("NumPy .npz, {which}")))
}

/// Where an array is. The zip crate's own readers borrow their archive, so they cannot be kept.
struct Member {
    offset: u64,
    length: u64,
    is_deflated: bool,
    checksum: u32,
}

fn members(file: &File) -> Result<Vec<(String, Member)>> {
    let damaged = |error: ZipError| Error::Form(format!("the archive is cut or damaged: {error}"));
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
    variables::check_count(archive.len())?;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw());
        let Some(name) = name.strip_suffix(".npy") else {
            continue;
        };
        let is_deflated = entry.compression() == CompressionMethod::DEFLATE;
        let is_known = is_deflated || entry.compression() == CompressionMethod::STORE;
        let Some(offset) = entry
            .data_start()
            .filter(|_| is_known && !entry.encrypted())
        else {
            let name = quoted(name);
            return Err(Error::Form(format!(
                "{name} is packed in a way that NumPy does not use; unzip it first"
            )));
        };
        let member = Member {
            offset,
            length: entry.compressed_size(),
            is_deflated,
            checksum: entry.crc32(),
        };
        members.push((name.to_owned(), member));
    }
    if members.is_empty() {
        return Err(Error::Form(
            "this zip archive holds no .npy array; unzip it, or if it is a workbook save it as CSV"
                .into(),
        ));
    }
    Ok(members)
}

impl Member {
    fn open(&self, file: &File) -> Result<Source> {
        let packed = Source::part(file, self.offset, self.length)?;
        let unpacked: Box<dyn Read + Send> = match self.is_deflated {
            true => Box::new(DeflateDecoder::new(packed)),
            false => Box::new(packed),
        };
        Ok(Source::new(Checked {
            stream: CrcReader::new(unpacked),
            checksum: self.checksum,
        }))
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
            let message = "the archive is damaged: the checksum of an array is wrong";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        Ok(count)
    }
}
