//! Equal values among the first draws of a stream. They put findings in words, and decide no verdict.

use libm::log2;

use crate::case::Stream;

/// The number of pairs among `n` things.
pub(crate) fn pairs(n: usize) -> f64 {
    0.5 * n as f64 * (n as f64 - 1.0)
}

/// The opening draws, away from the ends of the support.
pub(crate) struct Ties {
    /// Each with its index, in order of size.
    draws: Vec<(f64, usize)>,
    /// The pairs of equal ones.
    pub(crate) found: f64,
    /// The pairs that rounding alone gives.
    pub(crate) by_rounding: f64,
}

impl Ties {
    pub(crate) fn among(stream: Stream) -> Ties {
        let recording = stream.lens.recording();
        let (low, high) = recording.interior();
        // Adding 0 makes one value of the two zeros.
        let draws = stream.opening.iter().map(|x| x + 0.0).zip(0..);
        let mut draws = Vec::from_iter(draws.filter(|&(x, _)| low < x && x < high));
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        let sample = draws.iter().step_by(draws.len() / 256 + 1);
        let cells = sample.clone().map(|&(x, _)| recording.probability(x));
        let by_rounding = pairs(draws.len()) * cells.sum::<f64>() / sample.len() as f64;
        let runs = draws.chunk_by(|a, b| a.0 == b.0);
        Ties {
            found: runs.map(|run| pairs(run.len())).sum(),
            by_rounding,
            draws,
        }
    }

    /// The draws of each value, in the order of the stream.
    pub(crate) fn by_value(&self) -> impl Iterator<Item = &[(f64, usize)]> {
        self.draws.chunk_by(|a, b| a.0 == b.0)
    }

    /// The bits in a draw that would give so many ties.
    pub(crate) fn bits(&self) -> f64 {
        log2(pairs(self.draws.len()) / self.found)
    }

    /// Whether a value comes again after any number of draws, and not as long after as the last did.
    pub(crate) fn are_scattered(&self) -> bool {
        let steps = self.by_value().flat_map(|draws| draws.windows(2));
        let mut repeats = Vec::from_iter(steps.map(|step| (step[1].1, step[1].1 - step[0].1)));
        repeats.sort_unstable();
        let alike = repeats.windows(2).filter(|two| two[0].1 == two[1].1);
        2 * alike.count() < repeats.len()
    }
}
