//! Version 1 of a stored audit. Its field names and their meanings are frozen.

use serde::{Deserialize, Serialize};

use crate::battery::copies::Repeat;
use crate::battery::moments::Sums;
use crate::battery::tails::{Extreme, FarTail};
use crate::battery::{Counts, Test};
use crate::budget::checked_alpha;
use crate::counting::{Count, Settings};
use crate::limits::{MAX_LAGS, MOST_DRAWS};
use crate::report::Report;
use crate::transform::Slack;

/// The greatest product of two scores.
const GREATEST_PRODUCT: u64 = 225;

/// [`Tallies`], and where their draws came from: the body of a file from `zigaudit check --save`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedAudit {
    pub(crate) origin: Option<Origin>,
    pub(crate) draws: u64,
    pub(crate) tallies: Tallies,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub(crate) stream: String,
    pub(crate) skip: u64,
}

impl SavedAudit {
    /// Tallies of draws whose origin is not known.
    pub fn new(tallies: Tallies) -> SavedAudit {
        SavedAudit {
            origin: None,
            draws: tallies.report.draws,
            tallies,
        }
    }

    /// Says that the draws came from `stream`, after its first `skip` values. A merge refuses two
    /// audits that overlap in a stream of the same name.
    #[must_use]
    pub fn of_stream(self, stream: &str, skip: u64) -> SavedAudit {
        let stream = stream.to_owned();
        let origin = Some(Origin { stream, skip });
        SavedAudit { origin, ..self }
    }
}

/// All that the audit of one stream leaves for a [`Merge`](crate::Merge). Store it with serde.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tallies {
    pub(crate) report: Report,
    pub(crate) fingerprint: u64,
    slack: StoredSlack,
    tally: StoredCounts,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Slack")]
struct StoredSlack {
    anywhere: f64,
    everywhere: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Tally")]
struct StoredCounts {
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
    /// For every two chosen lags, if there are at most 8, five tables of 16 counts.
    recurrences: Vec<u64>,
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

impl Tallies {
    /// The tests that this version knows. A merge leaves out any other, and says so.
    pub(crate) const TESTS: [Test; 8] = [
        Test::Support,
        Test::Bins,
        Test::Tails,
        Test::Cells,
        Test::Correlation,
        Test::Copies,
        Test::Resolution,
        Test::Moments,
    ];

    pub(crate) fn new(report: Report, fingerprint: u64, slack: Slack, counts: &Counts) -> Tallies {
        Tallies {
            report,
            fingerprint,
            slack: StoredSlack {
                anywhere: slack.anywhere,
                everywhere: slack.everywhere,
            },
            tally: StoredCounts::of(counts),
        }
    }

    /// The slack, but for what the law itself adds.
    pub(crate) fn slack(&self) -> Slack {
        Slack {
            anywhere: self.slack.anywhere,
            everywhere: self.slack.everywhere,
            doubles: 0,
        }
    }

    /// The working counts, or `None` if the stored ones are corrupt.
    pub(crate) fn counts(&self) -> Option<Counts> {
        let stored = self.tally.clone();
        let (lags, is_ordered) = (stored.chosen_lags, true);
        if lags.len() > MAX_LAGS || !lags.is_sorted() || checked_alpha(self.report.alpha).is_err() {
            return None;
        }
        let mut counts = Counts::new(&Settings { lags, is_ordered });
        if !self.tally.is_like(&StoredCounts::of(&counts)) {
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
        counts.cells.recurrences = stored.recurrences;
        (counts.correlation.products, counts.correlation.terms) = (stored.products, stored.terms);
        counts.copies.repeat =
            (stored.repeat).map(|StoredRepeat { again, first }| Repeat { again, first });
        (counts.moments.stored).insert(self.fingerprint, Sums { values, squares });
        Some(counts)
    }
}

impl StoredCounts {
    fn of(counts: &Counts) -> StoredCounts {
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
            recurrences: counts.cells.recurrences.clone(),
            repeat: (counts.copies.repeat)
                .map(|Repeat { again, first }| StoredRepeat { again, first }),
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
