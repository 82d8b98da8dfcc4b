//! How many bits a draw carries. This test calls a stream coarse, and never fails one.

use libm::log2;

use super::{Case, Detail, Lead, Stream};
use crate::count::URN_BITS;
use crate::uniform::Cells;
use crate::{FIRST_LOOK, bounds, words};

/// Rounding that leaves a draw fewer bits than this hides too much for a plain pass.
const FEWEST_ROUNDED_BITS: f64 = 4.0;

/// The number of pairs among `n` things.
pub(super) fn pairs(n: usize) -> f64 {
    0.5 * n as f64 * (n as f64 - 1.0)
}

impl Stream<'_> {
    /// The probability of the rounding cell of `x`.
    fn cell_probability(&self, x: f64) -> f64 {
        let cell = self.transform.cell(x);
        cell.map_or(0.0, |(from, to)| to.0 - from.0)
    }

    /// The pairs of equal ones that rounding alone gives among the sorted `values`.
    pub(super) fn ties_by_rounding(&self, values: &[f64]) -> f64 {
        let sample = values.iter().step_by(values.len() / 256 + 1);
        let total: f64 = sample.clone().map(|&x| self.cell_probability(x)).sum();
        pairs(values.len()) * total / sample.len() as f64
    }

    /// The opening draws away from the ends of the support, and the pairs of equal ones among them.
    pub(super) fn ties(&self) -> (Vec<f64>, f64) {
        let (low, high) = self.transform.interior();
        let is_inside = |x: &f64| low < *x && *x < high;
        let mut values: Vec<f64> = self.opening.iter().copied().filter(is_inside).collect();
        values.sort_unstable_by(f64::total_cmp);
        let ties = values
            .chunk_by(|a, b| a == b)
            .map(|run| pairs(run.len()))
            .sum();
        (values, ties)
    }
}

/// The evidence of too many collisions, and the bits that would explain them.
pub(super) fn lead(case: Case<'_>) -> Option<(Lead<'_>, f64)> {
    let stream = case.stream?;
    // Once the urns are full, they have had their last look.
    let draws = Some(stream.urns.draws()).filter(|&draws| draws == case.tally.draws)?;
    let trials = URN_BITS
        .into_iter()
        .zip(stream.urns.collisions())
        .map(|(bits, found)| {
            let urns = (1u64 << bits) as f64;
            (
                bounds::collisions(found.draws, draws, urns),
                bits,
                urns,
                found,
            )
        });
    let (ln_p, urn_bits, urns, found) = trials.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let all_pairs = pairs(draws as usize);
    let (observed, expected) = (found.pairs, all_pairs / urns);
    let mut bits = log2(all_pairs / (observed as f64 - expected));
    if stream.transform.cells != Cells::Points && ln_p < -3.0 {
        // Undoing the rounding spreads equal values over many urns, so count them directly.
        let (values, ties) = stream.ties();
        let by_rounding = stream.ties_by_rounding(&values);
        if ties > by_rounding + 4.0 * by_rounding.sqrt() + 4.0 {
            bits = log2(pairs(values.len()) / ties);
        }
    }
    let lead = Lead::new(ln_p + libm::log(URN_BITS.len() as f64), move || Detail {
        place: format!("2^{urn_bits} urns"),
        observed: observed as f64,
        expected,
        message: format!(
            "a draw carries about {bits:.0} bits: 2^{urn_bits} urns of equal probability saw {}",
            words::against(observed, "colliding pairs", expected)
        ),
        hint: Some(
            match bits {
                ..22.0 => "a uniform with very few bits, or values that are used again",
                ..29.0 => "single-precision arithmetic, or a uniform of about 24 bits",
                _ => "each draw is made from one word of about 32 bits",
            }
            .to_owned(),
        ),
    });
    Some((lead, bits))
}

/// The finding that rounding alone leaves very few bits, and how many.
pub(super) fn of_rounding(case: Case) -> Option<(Detail, f64)> {
    let stream = case.stream?;
    let sample = stream.opening.get(..FIRST_LOOK as usize)?;
    let information = |&x| -log2(stream.cell_probability(x).max(f64::EPSILON));
    let bits = sample.iter().map(information).sum::<f64>() / sample.len() as f64;
    let rounding = stream.transform.rounding;
    let detail = Detail {
        place: rounding.to_string(),
        observed: bits,
        expected: f64::NAN,
        message: format!("a draw carries about {bits:.1} bits once it is rounded to {rounding}"),
        hint: Some("too few digits were kept for the tests to see much".to_owned()),
    };
    (bits < FEWEST_ROUNDED_BITS).then_some((detail, bits))
}
