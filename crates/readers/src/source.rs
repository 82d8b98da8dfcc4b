//! Bytes that can be looked at before they are taken.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Error, Result, limits};

const LEAST_BUFFER: usize = 16 << 10;

/// The bytes of an input: a file or any stream.
pub struct Source {
    stream: Box<dyn Read + Send>,
    /// A second handle on the stream, if it is a regular file. The two share their position.
    file: Option<File>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
    position: u64,
    /// If these bytes are unpacked, how many of the outermost packed ones have been read.
    packed: Option<Arc<AtomicU64>>,
}

impl Source {
    /// A stream, which may be endless. Archives are copied from it to a temporary file.
    pub fn new(stream: impl Read + Send + 'static) -> Source {
        Source {
            stream: Box::new(stream),
            file: None,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            has_ended: false,
            position: 0,
            packed: None,
        }
    }

    /// A file, a named pipe or a device.
    pub fn open(path: impl AsRef<Path>) -> std::result::Result<Source, Error> {
        let file = File::open(path)?;
        let is_regular = file.metadata()?.is_file();
        Ok(Source {
            file: is_regular.then(|| file.try_clone()).transpose()?,
            ..Source::new(file)
        })
    }

    /// `length` bytes of a file from `offset`. The file has one position, so use one part at a time.
    pub(crate) fn part(file: &File, offset: u64, length: u64) -> io::Result<Source> {
        let mut file = file.try_clone()?;
        file.seek(SeekFrom::Start(offset))?;
        Ok(Source::new(file.take(length)))
    }

    /// What `unpack` makes of these bytes.
    pub(crate) fn unpacked<R: Read + Send + 'static>(
        mut self,
        unpack: impl FnOnce(Source) -> io::Result<R>,
    ) -> io::Result<Source> {
        let packed = self.packed.clone().unwrap_or_else(|| {
            let count = Arc::new(AtomicU64::new(self.end as u64));
            let stream = std::mem::replace(&mut self.stream, Box::new(io::empty()));
            self.stream = Box::new(Metered(stream, Arc::clone(&count)));
            count
        });
        Ok(Source {
            packed: Some(packed),
            ..Source::new(unpack(self)?)
        })
    }

    /// The next `length` bytes, or all that are left: the same however the stream cuts them.
    #[inline]
    pub(crate) fn peek(&mut self, length: usize) -> io::Result<&[u8]> {
        if self.end - self.start < length && !self.has_ended {
            self.fetch(length)?;
        }
        Ok(&self.buffer[self.start..self.end.min(self.start + length)])
    }

    #[cold]
    fn fetch(&mut self, length: usize) -> io::Result<()> {
        if self.start + length > self.buffer.len() {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let size = self.buffer.len().max(3 * length).max(LEAST_BUFFER);
            self.buffer.resize(size, 0);
        }
        while self.end - self.start < length && !self.has_ended {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Takes exactly `length` bytes, which are a part of `what`.
    pub(crate) fn bytes(&mut self, length: usize, what: &str) -> Result<Vec<u8>> {
        let bytes = self.peek(length)?.to_vec();
        if bytes.len() < length {
            return Err(Error::Form(format!("the file is cut short in {what}")));
        }
        self.consume(length);
        Ok(bytes)
    }

    /// How many bytes have been taken.
    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// How many bytes are left, if this is a regular file.
    pub(crate) fn remaining(&self) -> Option<u64> {
        let length = self.file.as_ref()?.metadata().ok()?.len();
        length.checked_sub(self.position)
    }

    /// What `look` finds from `offset` on, if this is a regular file. Nothing is taken.
    pub(crate) fn look_at<T>(
        &mut self,
        offset: u64,
        look: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> io::Result<Option<T>> {
        let Some(file) = &mut self.file else {
            return Ok(None);
        };
        let here = file.stream_position()?;
        file.seek(SeekFrom::Start(offset))?;
        let found = look(file);
        file.seek(SeekFrom::Start(here))?;
        found.map(Some)
    }

    /// Up to `length` bytes at `offset`, if this is a regular file.
    pub(crate) fn bytes_at(&mut self, offset: u64, length: usize) -> io::Result<Option<Vec<u8>>> {
        self.look_at(offset, |file| {
            let mut bytes = Vec::new();
            file.take(length as u64).read_to_end(&mut bytes)?;
            Ok(bytes)
        })
    }

    /// All of an untouched source, as a file in which to seek.
    pub(crate) fn into_file(mut self) -> Result<File> {
        if let Some(file) = self.file.take() {
            return Ok(file);
        }
        let mut copy = tempfile::tempfile()?;
        while io::copy(&mut (&mut self).take(1 << 20), &mut copy)? > 0 {
            limits::check("an archive in a pipe", self.position, limits::PIPED_ARCHIVE)?;
            if let Some(packed) = &self.packed {
                limits::check_expansion(self.position, packed.load(Ordering::Relaxed))?;
            }
        }
        Ok(copy)
    }
}

/// A stream that counts its bytes.
struct Metered(Box<dyn Read + Send>, Arc<AtomicU64>);

impl Read for Metered {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(out)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl Read for Source {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)?;
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start += count;
        self.position += count as u64;
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
