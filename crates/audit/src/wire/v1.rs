//! Version 1 of a stored audit. Its field names and their meanings are frozen.

use serde::{Deserialize, Serialize};

use crate::battery::Counts;
use crate::battery::moments::Sums;
use crate::battery::tails::{Extreme, FarTail};
use crate::counting::{Count, Settings};
use crate::limits::{MAX_LAG, MAX_LAGS, MOST_DRAWS};

/// The greatest product of two scores.
const GREATEST_PRODUCT: u64 = 225;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Slack")]
pub(super) struct StoredSlack {
    pub(super) anywhere: f64,
    pub(super) everywhere: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Tally")]
pub(super) struct StoredCounts {
    draws: u64,
    /// 2¹⁶ bins of equal probability.
    bins: Vec<u64>,
    /// The lower and the upper tail.
    sides: [StoredTail; 2],
    sums: StoredSums,
    /// 2⁸ × 2⁸ cells.
    pairs: Vec<u64>,
    /// 2⁵ × 2⁵ × 2⁵ cells.
    triples: Vec<u64>,
    chosen_lags: Vec<usize>,
    /// For lags 1 to 64 and the chosen ones beyond, the sums for values and for magnitudes.
    products: Vec<[i64; 2]>,
    terms: Vec<u64>,
    /// Five tables of 16 counts for every two chosen lags, if there are at most 8. If there are
    /// more, version 1 has none, and version 2 has those of the foremost 8.
    recurrences: Vec<u64>,
    /// No merge reads it, and version 2 leaves it empty.
    repeat: Option<StoredRepeat>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Side")]
struct StoredTail {
    depths: Vec<u64>,
    extreme: Option<StoredExtreme>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Extreme")]
struct StoredExtreme {
    tail: f64,
    index: u64,
    value: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Sums")]
struct StoredSums {
    values: f64,
    squares: f64,
    range: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Repeat")]
struct StoredRepeat {
    again: u64,
    first: u64,
}

impl StoredCounts {
    /// The working counts of the stream with this `fingerprint`, or `None` if these are corrupt.
    pub(super) fn open(self, fingerprint: u64) -> Option<Counts> {
        let mut stored = self;
        let (lags, is_ordered) = (stored.chosen_lags.clone(), true);
        let are_lags =
            lags.is_sorted_by(|a, b| a < b) && lags.iter().all(|lag| (1..=MAX_LAG).contains(lag));
        let mut counts = (are_lags && lags.len() <= MAX_LAGS)
            .then(|| Counts::new(&Settings { lags, is_ordered }))?;
        let blank = StoredCounts::of(&counts);
        if stored.recurrences.is_empty() {
            stored.recurrences.clone_from(&blank.recurrences);
        }
        if !stored.is_like(&blank) {
            return None;
        }
        let StoredSums {
            values,
            squares,
            range,
        } = stored.sums;
        (counts.histogram.draws, counts.histogram.bins) = (stored.draws, stored.bins);
        counts.tails.range = range;
        counts.tails.sides = stored.sides.map(|StoredTail { depths, extreme }| FarTail {
            depths,
            extreme: extreme.map(|StoredExtreme { tail, index, value }| Extreme {
                tail,
                index,
                value,
            }),
        });
        (counts.cells.pairs, counts.cells.triples) = (stored.pairs, stored.triples);
        counts.cells.recurrences.counts = stored.recurrences;
        (counts.correlation.products, counts.correlation.terms) = (stored.products, stored.terms);
        (counts.moments.stored).insert(fingerprint, Sums { values, squares });
        Some(counts)
    }

    pub(super) fn of(counts: &Counts) -> StoredCounts {
        let Sums { values, squares } = counts.moments.sums();
        let side = |side: &FarTail| StoredTail {
            depths: side.depths.clone(),
            extreme: (side.extreme).map(|Extreme { tail, index, value }| StoredExtreme {
                tail,
                index,
                value,
            }),
        };
        StoredCounts {
            draws: counts.histogram.draws,
            bins: counts.histogram.bins.clone(),
            sides: counts.tails.sides.each_ref().map(side),
            sums: StoredSums {
                values,
                squares,
                range: counts.tails.range,
            },
            pairs: counts.cells.pairs.clone(),
            triples: counts.cells.triples.clone(),
            chosen_lags: counts.settings.lags.clone(),
            products: counts.correlation.products.clone(),
            terms: counts.correlation.terms.clone(),
            recurrences: counts.cells.recurrences.counts.clone(),
            repeat: None,
        }
    }

    /// Whether this has the shape of `blank`, and no count that its draws cannot give.
    fn is_like(&self, blank: &StoredCounts) -> bool {
        let total = |counts: &[u64]| counts.iter().map(|&c| u128::from(c)).sum::<u128>();
        let fits = |counts: &[u64], like: &[u64], times: usize| {
            counts.len() == like.len() && total(counts) <= u128::from(self.draws) * times as u128
        };
        let mut products = self.products.as_flattened().iter();
        self.draws <= MOST_DRAWS
            && total(&self.bins) == self.draws.into()
            && fits(&self.bins, &blank.bins, 1)
            && fits(&self.pairs, &blank.pairs, 1)
            && fits(&self.triples, &blank.triples, 1)
            && fits(&self.terms, &blank.terms, blank.terms.len())
            && fits(
                &self.recurrences,
                &blank.recurrences,
                blank.recurrences.len() / 16,
            )
            && self
                .sides
                .iter()
                .all(|side| fits(&side.depths, &blank.sides[0].depths, 1))
            && self.products.len() == blank.products.len()
            && products.all(|sum| sum.unsigned_abs() <= GREATEST_PRODUCT * self.draws)
    }
}
