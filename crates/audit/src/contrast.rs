//! Some draws against all the others, by their mean score. The tests of position share it.

use libm::log;

use crate::bounds;
use crate::case::Case;
use crate::cause::Cause;
use crate::lead::{Detail, Lead};
use crate::scores::{SCORE_VARIANCE, Score};
use crate::words;

/// Some draws, and the sum of their ranks for each of [`Score::BOTH`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ranks {
    pub(crate) draws: u64,
    pub(crate) sums: [u64; 2],
}

impl Ranks {
    /// Of the draws whose u have these top bytes, of which there are at most 4,096.
    #[inline(always)]
    pub(crate) fn of(bytes: &[u8]) -> Ranks {
        let mut sums = [0; 2];
        for (sum, score) in sums.iter_mut().zip(Score::BOTH) {
            let ranks = bytes.iter().map(|&byte| u16::from(score.rank(byte)));
            *sum = ranks.fold(0, u16::wrapping_add).into();
        }
        let draws = bytes.len() as u64;
        Ranks { draws, sums }
    }

    pub(crate) fn plus(self, other: Ranks) -> Ranks {
        Ranks {
            draws: self.draws + other.draws,
            sums: [0, 1].map(|score| self.sums[score] + other.sums[score]),
        }
    }

    pub(crate) fn less(self, other: Ranks) -> Ranks {
        Ranks {
            draws: self.draws - other.draws,
            sums: [0, 1].map(|score| self.sums[score] - other.sums[score]),
        }
    }

    fn score(self, score: Score) -> f64 {
        Score::sum(self.sums[score as usize], self.draws) as f64
    }
}

/// A part of the stream that may differ from the rest.
pub(crate) struct Part<Place> {
    pub(crate) ranks: Ranks,
    /// The logarithm of its share of the test's level.
    pub(crate) ln_share: f64,
    pub(crate) place: Place,
}

/// The part that differs most from the rest of the `whole`. `name` gives its words and its cause.
pub(crate) fn lead<'a, Place: Copy + 'a>(
    case: Case,
    whole: Ranks,
    parts: impl Iterator<Item = Part<Place>>,
    name: impl FnOnce(Place) -> (String, Cause) + 'a,
) -> Option<Lead<'a>> {
    let n = whole.draws as f64;
    let deflation =
        Score::BOTH.map(|score| score.mean_and_inflation(case.histogram).1.sqrt().recip());
    let parts = parts.filter(|part| (1..whole.draws).contains(&part.ranks.draws));
    let means = Score::BOTH.map(|score| whole.score(score) / n);
    let mut best: Option<(f64, f64, Score, Part<Place>)> = None;
    for part in parts {
        let size = part.ranks.draws as f64;
        let excesses = Score::BOTH.map(|score| {
            (part.ranks.score(score) - means[score as usize] * size) * deflation[score as usize]
        });
        let score = Score::BOTH[usize::from(excesses[1].abs() > excesses[0].abs())];
        let excess = excesses[score as usize];
        let promise =
            0.5 * n * excess * excess / (SCORE_VARIANCE * size * (n - size)) + part.ln_share;
        if best.as_ref().is_none_or(|best| promise > best.0) {
            best = Some((promise, excess, score, part));
        }
    }
    let (_, excess, score, part) = best?;
    // Two scores, and two signs.
    let ln_p = bounds::contrast(excess, part.ranks.draws as f64, n) + log(4.0) - part.ln_share;
    Some(Lead::new(ln_p, move || {
        let percentile =
            |ranks: Ranks| 50.0 + ranks.score(score) / ranks.draws as f64 * 100.0 / 32.0;
        let (own, others) = (percentile(part.ranks), percentile(whole.less(part.ranks)));
        let (how, what) = match (score, own > others) {
            (Score::Value, true) => ("higher", "value"),
            (Score::Value, false) => ("lower", "value"),
            (Score::Magnitude, true) => ("further from the median", "distance from it"),
            (Score::Magnitude, false) => ("nearer to the median", "distance from it"),
        };
        let [own_text, others_text] =
            [own, others].map(|x| words::precise(x, 10.0 * (own - others)));
        let (place, cause) = name(part.place);
        let message = format!(
            "{place} lie {how} than the rest: by {what}, they stand at percentile {own_text} of \
             the law on average, and the rest at {others_text}"
        );
        Detail::new(place, own, others, message).because(cause)
    }))
}
