//! What a look shows besides its findings: the counts to draw, and the faults that it rules out.

use super::Case;
use super::tails::{SHALLOWEST, probability};
use crate::count::NEAR_LAGS;
use crate::tally::{DEEPEST, fold};
use crate::uniform::{Cells, GRAIN};
use crate::{Charts, Stretch, Verdict, words};

impl Case<'_> {
    pub(crate) fn charts(self) -> Charts {
        let Some(doublings) = self.tally.draws.checked_ilog2() else {
            return Charts::default();
        };
        let counts = self
            .tally
            .folded_bins(doublings.saturating_sub(8).clamp(4, 8));
        let bins = counts.len() as f64;
        let edges: Vec<f64> = (0..=counts.len())
            .map(|i| self.law.quantile(i as f64 / bins))
            .collect();
        let bin = |(edges, &observed): (&[f64], &u64)| Stretch {
            low: edges[0],
            high: edges[1],
            observed,
            expected: self.draws() / bins,
        };
        let pair_bits = (doublings.saturating_sub(5) / 2).clamp(2, 6);
        Charts {
            bins: edges.windows(2).zip(&counts).map(bin).collect(),
            lower_tail: self.tail_chart(0),
            upper_tail: self.tail_chart(1),
            pair_side: 1 << pair_bits,
            pairs: fold(&self.tally.pairs, 2, pair_bits),
        }
    }

    fn tail_chart(self, side: usize) -> Vec<Stretch> {
        let (low, high) = self.law.support();
        let tail = |depth| {
            let mut ends = [low, high];
            ends[1 - side] = self.edge(side, depth);
            Stretch {
                low: ends[0],
                high: ends[1],
                observed: self.tally.beyond(side, depth),
                expected: self.draws() * probability(depth),
            }
        };
        let tails = (SHALLOWEST..=DEEPEST).map(tail);
        tails
            .take_while(|tail| tail.observed > 0 || tail.expected >= 0.25)
            .collect()
    }

    /// The faults that would have been caught about 99 times in 100, by normal approximations.
    pub(crate) fn excluded(self, verdict: Verdict) -> Vec<String> {
        if verdict == Verdict::Fail {
            return Vec::new();
        }
        // What a statistic must reach: this look's level, split over about a thousand of them.
        let nats = 7.0 - libm::log(self.alpha) - self.ln_share;
        let (n, sigmas) = (self.draws(), (2.0 * nats).sqrt() + 2.33);
        let error = sigmas / n.sqrt();
        let mut faults = Vec::new();
        if let Some((_, sd)) = self.law.moments().filter(|_| self.law.name() == "normal") {
            let (shift, scale) = (
                words::rounded(error * sd, 2),
                words::percent(error / 2f64.sqrt()),
            );
            faults.push(format!(
                "a mean that is off by {shift}, or a scale that is off by {scale}"
            ));
        }
        for bins in [2.0, 16.0, 4096.0f64] {
            let share = error * (bins - 1.0).sqrt() + bins * self.slack.anywhere;
            if share < 1.0 && (bins > 2.0 || self.law.name() != "normal") {
                let (share, bins) = (words::percent(share), words::expectation(bins));
                faults.push(format!(
                    "an error of {share} in any one of {bins} bins of equal probability"
                ));
            }
        }
        // A tail that is missing to this depth leaves a count of 0 where `nats` were expected.
        let depth = (-libm::log2(nats / n + GRAIN)).floor() as u32;
        if depth >= SHALLOWEST {
            let [low, high] = [0, 1].map(|side| words::value(self.law, self.edge(side, depth)));
            let [least, most] = self.tally.sums.range.map(|x| words::value(self.law, x));
            faults.push(format!(
                "a tail that is cut off between {low} and {high} (the draws run from {least} to {most})"
            ));
        }
        if self.tally.terms.first().is_some_and(|&terms| terms > 0) {
            let r = words::rounded(error, 2);
            faults.push(format!(
                "a correlation of {r} between values or magnitudes at a lag up to {NEAR_LAGS}"
            ));
        }
        let doubles = self
            .stream
            .filter(|stream| stream.transform.cells == Cells::Points);
        if let (Verdict::Pass, Some(stream)) = (verdict, doubles) {
            let kept = stream.urns.draws() as f64;
            let bits = libm::log2(kept * kept / (4.0 * nats)).floor();
            faults.push(format!("draws that carry {bits} bits or fewer"));
        }
        faults
    }
}
