//! Fortran's unformatted sequential files: records with a 4-byte length at both ends.

use std::io::{self, BufRead, Read};

use super::element::{Element, Order};
use super::{Array, raw};
use crate::limits::SAMPLE;
use crate::opened::Opened;
use crate::{Error, Format, Options, Result, Source};

/// Without `--format fortran`, a first record must be shorter than this. A single of any usual
/// size, read as a length, is longer.
const LONGEST_GUESS: u64 = 1 << 29;

/// How far into a pipe the end of the first record is looked for.
const LONGEST_PEEK: u64 = 16 << 20;

/// The length in a marker. It is negative in a record that gfortran has split.
fn length(marker: &[u8], order: Order) -> u64 {
    (order.unsigned(marker) as i32).unsigned_abs().into()
}

/// The byte order of the records, if the source is made of records.
pub(crate) fn byte_order(source: &mut Source, format: Format) -> Result<Option<Order>> {
    let first = source.peek(4)?.to_vec();
    let mut orders = [Order::Little, Order::Big];
    orders.sort_by_key(|&order| length(&first, order));
    for order in orders {
        let length = length(&first, order);
        if length == 0 || !length.is_multiple_of(4) || length >= LONGEST_GUESS {
            continue;
        }
        let closing = match source.remaining() {
            Some(_) => source.word_at(4 + length)?,
            None if length > LONGEST_PEEK || looks_raw(source.peek(SAMPLE)?, length) => None,
            None => {
                let record = source.peek(length as usize + 8)?;
                let rest = record.get(length as usize + 4..);
                rest.and_then(|rest| rest.try_into().ok())
            }
        };
        if closing.is_some_and(|closing| closing == *first) && !is_constant(source.peek(SAMPLE)?) {
            return Ok(Some(order));
        }
    }
    Ok((format == Format::Fortran).then_some(orders[0]))
}

/// Spares a slow pipe of doubles the wait for the end of a record that is none.
fn looks_raw(head: &[u8], length: u64) -> bool {
    let fits = |size| {
        [Order::Little, Order::Big]
            .iter()
            .any(|&order| raw::fits(head, Element::float(size, order)))
    };
    length as usize > SAMPLE && fits(8) && !fits(4)
}

/// A stuck sampler repeats its first word without having written a record.
fn is_constant(head: &[u8]) -> bool {
    head.len() > 16 && head[8..] == head[..head.len() - 8]
}

pub(crate) fn open(source: Source, order: Order, options: &Options) -> Result<Opened<Array>> {
    let mut contents = Source::new(Records {
        source,
        order,
        record: 0,
        length: None,
        left: 0,
    });
    let head = contents.peek(SAMPLE)?;
    let [single, double] = [4, 8].map(|size| Element::float(size, order));
    let element = match options.format {
        Format::F32 | Format::F32Be => single,
        _ if raw::fits(head, single) => single,
        Format::F64 | Format::F64Be => double,
        _ if raw::fits(head, double) => double,
        _ => {
            return Err(Error::Form(
                "these are Fortran records, but not plainly of one type of real: write only the \
                 draws, and give --format f64 or --format f32"
                    .into(),
            ));
        }
    };
    Ok(Array::open_raw(contents, element, options)?.inside("Fortran records"))
}

/// The contents of the records, one after another.
struct Records {
    source: Source,
    order: Order,
    record: u64,
    /// Of the record that is open.
    length: Option<u64>,
    left: u64,
}

impl Records {
    fn marker(&mut self) -> io::Result<u64> {
        let marker = self.source.peek(4)?;
        if marker.len() < 4 {
            return Err(self.damage("is cut short"));
        }
        let length = length(marker, self.order);
        self.source.consume(4);
        Ok(length)
    }

    fn damage(&self, problem: &str) -> io::Error {
        let message = format!("Fortran record {} {problem}", self.record);
        io::Error::new(io::ErrorKind::InvalidData, message)
    }
}

impl Read for Records {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            if let Some(length) = self.length.take()
                && self.marker()? != length
            {
                return Err(self.damage("has different lengths at its two ends"));
            }
            if self.source.peek(1)?.is_empty() {
                return Ok(0);
            }
            self.record += 1;
            self.left = self.marker()?;
            self.length = Some(self.left);
            if self.left == 0 {
                return Err(self.damage("is empty"));
            }
        }
        let count = (&mut self.source).take(self.left).read(out)?;
        if count == 0 && !out.is_empty() {
            return Err(self.damage("is cut short"));
        }
        self.left -= count as u64;
        Ok(count)
    }
}
