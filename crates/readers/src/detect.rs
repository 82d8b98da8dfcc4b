//! Telling the forms apart by their first bytes.

use std::io::Read;

use flate2::bufread::MultiGzDecoder;

use crate::binary::{Array, fortran, mat, npy, npz, raw};
use crate::limits::SAMPLE;
use crate::opened::Opened;
use crate::options::Purpose;
use crate::text::{self, Encoding, Text};
use crate::variables::no_variables;
use crate::{Error, Format, Options, Result, Source};

#[derive(Debug)]
pub(crate) enum Body {
    Array(Array),
    Text(Box<Text>),
}

pub(crate) fn open(
    mut source: Source,
    options: &Options,
    purpose: Purpose,
) -> Result<Opened<Body>> {
    if is_gzip(source.peek(SAMPLE)?) {
        let unpacked = Source::new(MultiGzDecoder::new(source));
        return Ok(open_unpacked(unpacked, options, purpose)?.inside("gzip"));
    }
    open_unpacked(source, options, purpose)
}

fn open_unpacked(mut source: Source, options: &Options, purpose: Purpose) -> Result<Opened<Body>> {
    let head = source.peek(SAMPLE)?;
    if head.is_empty() {
        return Err(Error::Form("the input is empty".into()));
    }
    let encoding = Encoding::of(head);
    let format = match (options.format, announced(head, encoding)?) {
        (Format::Auto, found) => found.unwrap_or_default(),
        // The bytes of a stuck sampler's one value may all be printable.
        (
            stated @ (Format::F64 | Format::F64Be | Format::F32 | Format::F32Be),
            Some(Format::Text),
        ) if head.len() > 8 && head[8..] == head[..head.len() - 8] && !head.contains(&b'\n') => {
            stated
        }
        (stated, Some(found)) if stated != found => {
            return Err(Error::Form(format!(
                "this is {found}, not {stated}: leave out --format, or give --format {found}"
            )));
        }
        (stated @ (Format::Npy | Format::Npz | Format::Mat), None) => {
            return Err(Error::Form(format!("this is not a .{stated} file")));
        }
        (Format::Text, None) => {
            let advice = raw::advice(head);
            return Err(Error::Form(format!("this is not text; {advice}")));
        }
        (stated, _) => stated,
    };
    let array = match (format, encoding) {
        (Format::Npz, _) => npz::open(source.into_file()?, options, purpose),
        (Format::Mat, _) => mat::open(source.into_file()?, options, purpose),
        (Format::Text, Some(encoding)) => {
            let text = text::open(source, encoding, options, purpose)?;
            return Ok(text.map(|text| Body::Text(Box::new(text))));
        }
        _ if options.variable.is_some() => Err(no_variables()),
        (Format::Npy, _) => Ok(npy::open(source, options, purpose)?.inside("NumPy .npy")),
        _ => match fortran::byte_order(&mut source, format)? {
            Some(order) => fortran::open(source, order, options),
            None => raw::open(source, format, options),
        },
    };
    Ok(array?.map(Body::Array))
}

/// The format that the bytes themselves declare. Raw values declare none.
fn announced(head: &[u8], encoding: Option<Encoding>) -> Result<Option<Format>> {
    if [&b"X\n\0\0\0"[..], b"RDX2\n", b"RDX3\n"]
        .iter()
        .any(|mark| head.starts_with(mark))
    {
        return Err(Error::Form(
            "this is R's own binary form; load it and export the vector, say x, with: \
             writeBin(as.double(x), \"draws.f64\")"
                .into(),
        ));
    }
    Ok(if head.starts_with(npy::MAGIC) {
        Some(Format::Npy)
    } else if npz::is_zip(head) {
        Some(Format::Npz)
    } else if mat::is_readable(head)? {
        Some(Format::Mat)
    } else {
        encoding.map(|_| Format::Text)
    })
}

/// Raw values begin with gzip's three bytes once in 2^24 runs, so the start must unpack too.
fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(b"\x1f\x8b\x08") && MultiGzDecoder::new(head).read(&mut [0; 256]).is_ok()
}
