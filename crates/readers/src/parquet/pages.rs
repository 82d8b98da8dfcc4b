//! The pages of a column, unpacked within limits and by codecs that are in Rust.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lz4_flex::block::DecompressError::OutputTooSmall;
use parquet::basic::Compression;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::ParquetError;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::serialized_reader::SerializedPageReader;

use super::guard::{damaged, guarded};
use crate::{Error, Result, limits};

/// Bytes in a page once it is unpacked, and the values in one.
const PAGE: u64 = 256 << 20;
const PAGE_VALUES: u32 = 1 << 25;

pub(super) struct Pages {
    /// It is told that nothing is packed, and so gives the pages as they are stored.
    stored: SerializedPageReader<File>,
    codec: Compression,
    /// The most bytes that a page may have: those that the footer gives for all of them.
    most: u64,
    /// Values in the pages given since the reader of the rows last set this to 0.
    pub(super) given: Arc<AtomicU64>,
}

impl Pages {
    pub(super) fn new(file: &Arc<File>, chunk: &ColumnChunkMetaData, rows: usize) -> Result<Pages> {
        let (start, length) = guarded(|| Ok(chunk.byte_range()))?;
        if start.saturating_add(length) > file.metadata()?.len()
            || chunk.file_path().is_some_and(|p| !p.is_empty())
        {
            return Err(damaged("a column lies outside the file"));
        }
        let stored = guarded(|| {
            let plain = chunk
                .clone()
                .into_builder()
                .set_compression(Compression::UNCOMPRESSED);
            SerializedPageReader::new(Arc::clone(file), &plain.build()?, rows, None)
        })?;
        Ok(Pages {
            stored,
            given: Arc::default(),
            codec: chunk.compression(),
            most: (chunk.uncompressed_size().max(0) as u64).min(PAGE),
        })
    }

    fn unpack(&self, mut page: Page) -> Result<Page> {
        let (count, is_dictionary) = (page.num_values(), page.is_dictionary_page());
        if count > PAGE_VALUES {
            return Err(too_large());
        }
        if !is_dictionary {
            check_list(self.given.fetch_add(count.into(), Ordering::Relaxed))?;
        }
        let (bytes, levels) = match &mut page {
            Page::DataPageV2 {
                is_compressed: false,
                ..
            } => return Ok(page),
            Page::DataPageV2 {
                buf,
                def_levels_byte_len,
                rep_levels_byte_len,
                ..
            } => (
                buf,
                *def_levels_byte_len as usize + *rep_levels_byte_len as usize,
            ),
            Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => (buf, 0),
        };
        let (levels, packed) = bytes
            .split_at_checked(levels)
            .ok_or_else(|| damaged("a page is too short"))?;
        if self.codec != Compression::UNCOMPRESSED && !packed.is_empty() {
            let mut unpacked = levels.to_vec();
            self.decompress(packed, &mut unpacked)?;
            *bytes = unpacked.into();
        }
        if is_dictionary && count as usize > bytes.len() {
            return Err(damaged("a dictionary is too short"));
        }
        Ok(page)
    }

    fn decompress(&self, packed: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        let over = || {
            if self.most == PAGE {
                too_large()
            } else {
                damaged("a page is too long")
            }
        };
        let make_room = |out: &mut Vec<u8>, length: u64| {
            if length > self.most {
                return Err(over());
            }
            out.truncate(start);
            out.try_reserve_exact(length as usize)
                .map_err(|_| no_memory())?;
            out.resize(start + length as usize, 0);
            Ok(())
        };
        let stream: Box<dyn Read> = match self.codec {
            Compression::SNAPPY => {
                make_room(
                    out,
                    snap::raw::decompress_len(packed).map_err(damaged)? as u64,
                )?;
                let length = snap::raw::Decoder::new().decompress(packed, &mut out[start..]);
                return length.map(drop).map_err(damaged);
            }
            Compression::LZ4_RAW => {
                // A block does not give its length.
                let mut room = 2 * packed.len() as u64;
                loop {
                    make_room(out, room.min(self.most))?;
                    match lz4_flex::block::decompress_into(packed, &mut out[start..]) {
                        Ok(length) => break out.truncate(start + length),
                        Err(OutputTooSmall { .. }) if room < self.most => room *= 2,
                        Err(OutputTooSmall { .. }) => return Err(over()),
                        Err(error) => return Err(damaged(error)),
                    }
                }
                return Ok(());
            }
            Compression::GZIP(_) => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Compression::BROTLI(_) => {
                Box::new(brotli_decompressor::Decompressor::new(packed, 1 << 12))
            }
            Compression::ZSTD(_) => Box::new(
                ruzstd::decoding::StreamingDecoder::new_with_max_window_size(
                    packed,
                    limits::WINDOW,
                )
                .map_err(damaged)?,
            ),
            other => {
                return Err(Error::Form(format!(
                    "this Parquet file is packed with {other}; save it with snappy or zstd"
                )));
            }
        };
        match stream.take(self.most + 1).read_to_end(out) {
            Ok(length) if length as u64 > self.most => Err(over()),
            Ok(_) => Ok(()),
            Err(error) if error.kind() == std::io::ErrorKind::OutOfMemory => Err(no_memory()),
            Err(error) => Err(damaged(error)),
        }
    }
}

/// A list is decoded whole, however many pages it spans.
pub(super) fn check_list(values: u64) -> Result<()> {
    if values > 1 << 24 {
        return Err(Error::Limit(
            "a list in the Parquet file is over the limit of 2^24 values".into(),
        ));
    }
    Ok(())
}

fn too_large() -> Error {
    Error::Limit(
        "a page of the Parquet file is over the limit of 256 MiB or 2^25 values; save it in \
         smaller groups of rows"
            .into(),
    )
}

fn no_memory() -> Error {
    Error::Limit("a page of the Parquet file does not fit in memory".into())
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> parquet::errors::Result<Option<Page>> {
        let page = self.stored.get_next_page()?.map(|page| self.unpack(page));
        page.transpose()
            .map_err(|error| ParquetError::External(Box::new(error)))
    }

    fn peek_next_page(&mut self) -> parquet::errors::Result<Option<PageMetadata>> {
        self.stored.peek_next_page()
    }

    fn skip_next_page(&mut self) -> parquet::errors::Result<()> {
        self.stored.skip_next_page()
    }
}

impl Iterator for Pages {
    type Item = parquet::errors::Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
