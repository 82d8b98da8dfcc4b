//! Fortran's unformatted sequential files: records with their length at both ends.

mod layout;
mod records;

use self::layout::Layout;
pub(crate) use self::records::Markers;
use self::records::{Reals, Record, sample};
use super::element::{Element, Order};
use super::{Array, raw};
use crate::limits::SAMPLE;
use crate::opened::Opened;
use crate::{Format, Options, Result, Source};

/// A single of any usual size, read as a length, is longer than this.
const LONGEST_GUESS: u64 = 1 << 29;
/// The length at which gfortran splits a record.
const SUBRECORD: u64 = (1 << 31) - 9;
/// How far into a pipe the end of the first record is looked for.
const LONGEST_PEEK: u64 = 16 << 20;
/// Bytes from which the layout of the records is told.
const LAYOUT_SAMPLE: usize = 8 * SAMPLE;

/// The markers of the records, if the source is made of records.
pub(crate) fn markers(source: &mut Source, format: Format) -> Result<Option<Markers>> {
    let head = source.peek(SAMPLE)?.to_vec();
    let is_stated = format == Format::Fortran;
    let mut unproven = Vec::new();
    for markers in Markers::ALL
        .into_iter()
        .filter(|_| !raw::is_constant(&head))
    {
        let Some(length) = markers.first(&head) else {
            continue;
        };
        if !is_stated && (are_round_floats(&head, markers.order) || are_zeros(&head, markers)) {
            continue;
        }
        let fits = |size| raw::fits(&head[markers.size..], Element::float(size, markers.order));
        // Doubles that start at byte 4 are no raw values.
        let is_shifted = markers.size == 4 && fits(8) && !fits(4);
        let second = head.get(4..8).filter(|_| markers.size == 4);
        let has_integer = second.is_none_or(|word| raw::is_small(word, markers.order));
        let is_counted = second.is_some_and(|word| 4 + 8 * markers.order.unsigned(word) == length);
        let end = markers.size as u64 + length;
        let closing = match source.remaining() {
            Some(_) => source.bytes_at(end, markers.size)?,
            None if length > LONGEST_PEEK || (looks_raw(&head, length) && !has_integer) => None,
            None => (source
                .peek(end as usize + markers.size)?
                .get(end as usize..))
            .map(Vec::from),
        };
        let is_last = source.remaining() == Some(end + markers.size as u64);
        let is_likely =
            length < LONGEST_GUESS || is_stated || is_last || length == SUBRECORD || is_shifted;
        match closing.filter(|closing| closing.len() == markers.size) {
            Some(closing) if is_likely && markers.read(&closing).0 == length => {
                if sample(&head, markers).is_some() {
                    return Ok(Some(markers));
                }
                unproven.push((0, markers));
            }
            Some(_) => {}
            None if is_shifted || is_counted || (is_stated && (fits(4) || fits(8))) => {
                unproven.push((1, markers))
            }
            None => {}
        }
    }
    let likeliest = unproven.into_iter().min_by_key(|&(doubt, _)| doubt);
    let shortest = || {
        let usual = Markers::ALL.into_iter().filter(|markers| markers.size == 4);
        usual.min_by_key(|markers| markers.first(&head).unwrap_or(u64::MAX))
    };
    Ok((likeliest.map(|(_, markers)| markers)).or_else(|| shortest().filter(|_| is_stated)))
}

/// Floats with few bits, such as counts, look like lengths in the other byte order, and repeat.
fn are_round_floats(head: &[u8], order: Order) -> bool {
    let other = if order == Order::Big {
        Order::Little
    } else {
        Order::Big
    };
    [4, 8]
        .iter()
        .any(|&size| raw::are_ordinary(head, Element::float(size, other)))
}

/// In the other byte order, -0 is a length too. So among zeros, records must prove themselves.
fn are_zeros(head: &[u8], markers: Markers) -> bool {
    const NEGATIVE_ZERO: u64 = 128;
    let are_alike = |records: Vec<Record>| {
        let whole = head.len() / (NEGATIVE_ZERO as usize + 2 * markers.size);
        records.len() >= whole
            && records
                .iter()
                .all(|record| record.length == Some(NEGATIVE_ZERO))
    };
    markers.first(head) == Some(NEGATIVE_ZERO)
        && 4 * head.iter().filter(|&&byte| byte == 0).count() > 3 * head.len()
        && !sample(head, markers).is_some_and(are_alike)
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

pub(crate) fn open(mut source: Source, markers: Markers, options: &Options) -> Result<Opened> {
    let Some(records) = sample(source.peek(LAYOUT_SAMPLE)?, markers) else {
        return Err(Reals::damage_in(source, markers));
    };
    let layout = Layout::find(&records, markers.order, options)?;
    let (element, width, remark) = (layout.element, layout.width, layout.words());
    let contents = Source::new(Reals::new(source, markers, layout));
    let container = match markers.size {
        4 => "Fortran records",
        _ => "Fortran records with 8-byte markers",
    };
    let opened = Array::open_raw(contents, element, width.unwrap_or(1), options)?;
    Ok(opened.inside(container).remark(remark))
}
