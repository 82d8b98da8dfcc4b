//! Taking the markers, and whatever else is no real, out of the records.

use std::io::{self, BufRead, Read};

use super::layout::{Layout, SHORT_RECORD, is_integers};
use crate::binary::element::Order;
use crate::{Error, Result, Source, limits};

/// How the length of a record is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Markers {
    pub(super) size: usize,
    pub(super) order: Order,
}

impl Markers {
    /// The long ones come first, since half of one looks like a short one.
    pub(super) const ALL: [Markers; 4] = [
        Markers::new(8, Order::Little),
        Markers::new(8, Order::Big),
        Markers::new(4, Order::Little),
        Markers::new(4, Order::Big),
    ];

    const fn new(size: usize, order: Order) -> Markers {
        Markers { size, order }
    }

    /// The length in a marker, and whether it is negative. An opening marker is negative if the
    /// record goes on in another subrecord.
    pub(super) fn read(self, marker: &[u8]) -> (u64, bool) {
        let length = self.order.signed(&marker[..self.size]);
        (length.unsigned_abs(), length < 0)
    }

    /// The length in the marker that `head` begins with, if it can be one.
    pub(super) fn first(self, head: &[u8]) -> Option<u64> {
        let (length, _) = self.read(head.get(..self.size)?);
        (1..1 << 40).contains(&length).then_some(length)
    }
}

/// One of the first records, with its subrecords joined.
#[derive(Debug, Default)]
pub(super) struct Record {
    /// All of it, unless it is the last of the sample.
    pub(super) bytes: Vec<u8>,
    pub(super) length: Option<u64>,
}

/// The records in `head`, unless their markers disagree.
pub(super) fn sample(mut head: &[u8], markers: Markers) -> Option<Vec<Record>> {
    let (mut records, mut record) = (Vec::new(), Record::default());
    while head.len() >= markers.size {
        let (length, is_split) = (markers.first(head)?, markers.read(head).1);
        record.length = (!is_split).then_some(record.bytes.len() as u64 + length);
        let rest = &head[markers.size..];
        let (bytes, rest) = rest.split_at(length.min(rest.len() as u64) as usize);
        record.bytes.extend(bytes);
        let Some((closing, rest)) = rest.split_at_checked(markers.size) else {
            break;
        };
        if markers.read(closing).0 != length {
            return None;
        }
        if !is_split {
            records.push(std::mem::take(&mut record));
        }
        head = rest;
    }
    if record.bytes.len() > SHORT_RECORD {
        records.push(record);
    }
    Some(records)
}

/// The reals of all records, one after another.
pub(super) struct Reals {
    source: Source,
    markers: Markers,
    layout: Layout,
    /// The number of the open record, from 1.
    record: u64,
    /// The length of the open subrecord, and whether another follows in its record.
    open: Option<(u64, bool)>,
    left: u64,
    /// Bytes of the record that have been passed.
    at: u64,
    is_skipped: bool,
    /// Where the last real ended.
    last_real: u64,
}

impl Reals {
    pub(super) fn new(source: Source, markers: Markers, layout: Layout) -> Reals {
        Reals {
            source,
            markers,
            layout,
            record: 0,
            open: None,
            left: 0,
            at: 0,
            is_skipped: false,
            last_real: 0,
        }
    }

    /// What is wrong with records of which [`sample`] could make nothing.
    pub(super) fn damage_in(source: Source, markers: Markers) -> Error {
        let mut reals = Reals::new(source, markers, Layout::bytes(markers.order));
        match io::copy(&mut reals, &mut io::sink()) {
            Ok(_) => reals.damage("is damaged"),
            Err(error) => error.into(),
        }
    }

    fn marker(&mut self) -> Result<(u64, bool)> {
        let marker = self.source.peek(self.markers.size)?;
        if marker.len() < self.markers.size {
            return Err(self.damage("is cut short"));
        }
        let marker = self.markers.read(marker);
        self.source.consume(self.markers.size);
        Ok(marker)
    }

    fn damage(&self, problem: &str) -> Error {
        Error::Form(format!("Fortran record {} {problem}", self.record))
    }

    /// Opens the next subrecord, and says whether there is one.
    fn advance(&mut self) -> Result<bool> {
        let mut goes_on = false;
        if let Some((length, is_split)) = self.open.take() {
            if self.marker()?.0 != length {
                return Err(self.damage("has different lengths at its two ends"));
            }
            goes_on = is_split;
        }
        if !goes_on && self.source.peek(1)?.is_empty() {
            return Ok(false);
        }
        let idle = self.source.position() - self.last_real;
        limits::check("the run of records with no real", idle, limits::GAP)?;
        if !goes_on {
            (self.record, self.at) = (self.record + 1, 0);
        }
        let (length, is_split) = self.marker()?;
        (self.open, self.left) = (Some((length, is_split)), length);
        if length == 0 {
            return Err(self.damage("is empty"));
        }
        self.is_skipped = self.record <= self.layout.preamble;
        // Arrays that are written one after another may differ in type. Rows of one do not.
        let is_other_array = self.record < 16 || Some(length) != self.layout.usual_length;
        if !self.is_skipped && !goes_on && is_other_array && length >= 512 {
            let start = self
                .source
                .peek(length.min(limits::SAMPLE as u64) as usize)?;
            if self.layout.is_belied_by(start) {
                return Err(
                    self.damage("is not of the type of the first reals; write the draws alone")
                );
            }
        }
        if self.is_skipped || is_split {
            return Ok(true);
        }
        if !goes_on && length <= SHORT_RECORD as u64 && Some(length) != self.layout.usual_length {
            self.is_skipped = is_integers(self.source.peek(length as usize)?, self.markers.order);
            if self.is_skipped && !self.layout.integer_lengths.contains(&length) {
                return Err(self.damage("holds integers, unlike the records before it"));
            }
        }
        if !self.is_skipped && (!self.layout.suits(self.at + length) || length < self.layout.trail)
        {
            return Err(self.damage("is not laid out as the first records are"));
        }
        Ok(true)
    }

    /// Whether the next real is rather an integer, after reals of which none was.
    fn is_count_next(&mut self) -> Result<bool> {
        let bytes = self.source.peek(self.layout.element.size)?;
        Ok(self.layout.are_plain && is_integers(bytes, self.markers.order))
    }

    fn fill(&mut self, out: &mut [u8]) -> Result<usize> {
        loop {
            if self.left == 0 && !self.advance()? {
                return Ok(0);
            }
            let is_last = matches!(self.open, Some((_, false)));
            let (are_reals, run) = match self.is_skipped {
                true => (false, self.left),
                false => self.layout.run(self.at, self.left, is_last),
            };
            // The end of a long record was not in the sample.
            let size = self.layout.element.size as u64;
            let is_long = is_last && self.at > super::LAYOUT_SAMPLE as u64 / 2;
            let run = if is_long && self.left > size {
                run.min(self.left - size)
            } else {
                run
            };
            if are_reals && is_long && self.left == size && self.is_count_next()? {
                return Err(self.damage("ends in an integer; write the draws alone"));
            }
            let bytes = self.source.fill_buf()?;
            let room = if are_reals { out.len() } else { usize::MAX };
            let count = run.min(bytes.len().min(room) as u64) as usize;
            if count == 0 {
                return Err(self.damage("is cut short"));
            }
            if are_reals {
                out[..count].copy_from_slice(&bytes[..count]);
            }
            self.source.consume(count);
            (self.at, self.left) = (self.at + count as u64, self.left - count as u64);
            if are_reals {
                self.last_real = self.source.position();
                return Ok(count);
            }
        }
    }
}

impl Read for Reals {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match out {
            [] => Ok(0),
            _ => self.fill(out).map_err(Error::into_io),
        }
    }
}
