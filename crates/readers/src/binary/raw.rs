//! Floats with no header, and whether they are of the type that was stated.

use std::collections::BTreeSet;

use super::Array;
use super::element::{Element, Order};
use crate::limits::SAMPLE;
use crate::opened::Opened;
use crate::{Error, Format, Options, Result, Source};

/// Singles come first: two of them look like a double, but half a double looks like nothing.
const FORMS: [(Format, Element); 4] = [
    (Format::F32, Element::float(4, Order::Little)),
    (Format::F32Be, Element::float(4, Order::Big)),
    (Format::F64, Element::float(8, Order::Little)),
    (Format::F64Be, Element::float(8, Order::Big)),
];

pub(crate) fn open(mut source: Source, format: Format, options: &Options) -> Result<Opened<Array>> {
    let head = source.peek(SAMPLE)?;
    let (stated, element) = FORMS
        .into_iter()
        .find(|form| form.0 == format)
        .unwrap_or(FORMS[2]);
    let is_better = |other: Element| {
        !fits(head, element) || (other.order == element.order && other.size < element.size)
    };
    if let Some((other, _)) = best_fit(head).filter(|form| is_better(form.1)) {
        return Err(Error::Form(format!(
            "read as {stated} these bytes are nonsense, but they fit {other}: give --format {other}"
        )));
    }
    if format == Format::Auto && !is_moderate(head, element) {
        return Err(Error::Form(format!(
            "this is not text, .npy, .npz or .mat; {}",
            advice(head)
        )));
    }
    Ok(Array::open_raw(source, element, options)?.inside("raw"))
}

/// What to try on bytes that are in no form with a header.
pub(crate) fn advice(head: &[u8]) -> String {
    match best_fit(head) {
        Some((format, _)) => format!("it fits raw values: give --format {format}"),
        None => "if it is raw values, give --format f64, f32, f64be, f32be or fortran".into(),
    }
}

fn best_fit(head: &[u8]) -> Option<(Format, Element)> {
    FORMS.into_iter().find(|form| fits(head, form.1))
}

fn decoded(head: &[u8], element: Element) -> Vec<f64> {
    let mut values = vec![0.0; head.len() / element.size];
    element.decode(head, &mut values);
    values
}

/// Whether the bytes look like draws: nine in ten are of like size, and they vary.
///
/// Bits of a fraction that are read as an exponent scatter over all sizes, or else are constant.
pub(super) fn fits(head: &[u8], element: Element) -> bool {
    let values = decoded(head, element);
    let exponent = |value: f64| (value.to_bits() >> 52 & 0x7ff) as i32 - 1023;
    let mut exponents: Vec<i32> = values.iter().map(|&value| exponent(value)).collect();
    exponents.sort_unstable();
    let Some(&median) = exponents.get(values.len() / 2) else {
        return false;
    };
    let reach = 8 * element.size as i32;
    let is_near = |value: &&f64| (exponent(**value) - median).abs() <= reach;
    let varies = |first: usize| {
        let alternate = values.iter().skip(first).step_by(2).filter(is_near);
        BTreeSet::from_iter(alternate.map(|value| value.to_bits())).len() >= 16
    };
    let near = values.iter().filter(is_near).count();
    median.abs() <= 100 && 10 * near >= 9 * values.len() && varies(0) && varies(1)
}

/// Whether few values are huge. Of arbitrary bytes, nearly half are.
fn is_moderate(head: &[u8], element: Element) -> bool {
    let values = decoded(head, element);
    let is_huge = |value: &&f64| value.is_finite() && value.abs() > 1e60;
    10 * values.iter().filter(is_huge).count() <= values.len()
}
