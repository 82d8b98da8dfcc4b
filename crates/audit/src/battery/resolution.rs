//! How many bits a draw carries, from how often the first draws collide.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use laws::AnyLaw;
use libm::{log, log2};

use crate::case::{Case, Judge, Opening, Power, Topic};
use crate::cause::Cause;
use crate::counting::{Count, DrawBlock, Position, Settings};
use crate::law::LawFacts;
use crate::lead::{Detail, Lead};
use crate::limits::FIRST_LOOK;
use crate::transform::{CellWidth, Slack};
use crate::urns::{KEY_BITS, URN_BITS, Urns};
use crate::{bounds, words};

/// Only this many draws are kept, which is enough to show a lack of up to 37 bits.
pub(crate) const KEPT: u64 = 1 << 22;
/// Rounding that leaves a draw fewer bits than this hides too much for a plain pass.
const FEWEST_ROUNDED_BITS: f64 = 4.0;

/// The threads share the urns, since the order of the draws in them changes no count.
#[derive(Clone, Debug)]
pub(crate) struct ResolutionTest(Arc<Mutex<Urns>>);

pub(crate) struct ResolutionWorker {
    /// Those of the current chunk.
    keys: Vec<u64>,
    test: ResolutionTest,
}

impl ResolutionTest {
    fn urns(&self) -> MutexGuard<'_, Urns> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Count for ResolutionTest {
    type Worker = ResolutionWorker;

    fn new(_: &Settings) -> ResolutionTest {
        ResolutionTest(Arc::new(Mutex::new(Urns::new())))
    }

    fn worker(&self, _: &AnyLaw) -> ResolutionWorker {
        let (keys, test) = (Vec::new(), self.clone());
        ResolutionWorker { keys, test }
    }

    #[inline(always)]
    fn count_block(worker: &mut ResolutionWorker, block: &DrawBlock) {
        if let Some(room) = KEPT.checked_sub(block.start) {
            (worker.keys).extend(block.top_bits(KEY_BITS).take(room as usize));
        }
    }

    fn end_chunk(worker: &mut ResolutionWorker, _: u64) {
        if !worker.keys.is_empty() {
            worker.test.urns().extend(worker.keys.drain(..));
        }
    }

    fn settle(&mut self, _: Vec<&mut ResolutionWorker>, _: Position) {}

    /// The draws are not stored, so each stream has only its own test.
    fn merge(&mut self, _: &ResolutionTest) {}
}

impl Judge for ResolutionTest {
    fn topic(&self) -> Topic {
        Topic::Bits
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let opening = case.opening?;
        // Once the urns are full, they have had their last look.
        let draws = Some(self.urns().draws()).filter(|&draws| draws == case.histogram.draws)?;
        let trials = URN_BITS.into_iter().zip(self.urns().collisions());
        let trials = trials.map(|(bits, found)| {
            let ln_p = bounds::collisions(found.draws, draws, (1u64 << bits) as f64);
            (ln_p, bits, found.pairs)
        });
        let (ln_p, urn_bits, observed) = trials.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Lead::new(ln_p + log(URN_BITS.len() as f64), move || {
            describe(opening, draws, urn_bits, observed)
        }))
    }

    /// Rounding that leaves very few bits. A law with atoms may have few of its own.
    fn plain_coarseness(&self, case: Case) -> Option<Detail> {
        let Opening { values, transform } = case.opening.filter(|_| !case.law.has_atoms())?;
        let sample = values.get(..FIRST_LOOK as usize)?;
        let probability = |x| transform.cell_probability(x).unwrap_or(0.0);
        let information = |&x| -log2(probability(x).max(f64::EPSILON));
        // Adding 0 turns −0 into 0.
        let bits = sample.iter().map(information).sum::<f64>() / sample.len() as f64 + 0.0;
        let rounding = transform.rounding;
        let underflowed = sample
            .iter()
            .filter(|x| (0.0..=rounding.underflow).contains(x));
        let is_underflow = case.law.support().0 == 0.0
            && !rounding.is_printed()
            && 2 * underflowed.count() > sample.len();
        let (why, cause) = match is_underflow {
            true => (
                "values near underflow count as one".to_owned(),
                Cause::Underflow,
            ),
            false => (format!("it is rounded to {rounding}"), Cause::FewDigits),
        };
        let message = format!("a draw carries about {bits:.1} bits once {why}");
        let detail = Detail::new(rounding.to_string(), bits, f64::NAN, message);
        (bits < FEWEST_ROUNDED_BITS).then(|| Detail {
            bits: Some(bits),
            ..detail.because(cause)
        })
    }

    fn excludes(&self, case: Case, power: Power) -> Vec<String> {
        let is_unrounded = |opening: Opening| opening.transform.cell_width == CellWidth::Points;
        if !(power.has_passed && case.opening.is_some_and(is_unrounded)) {
            return Vec::new();
        }
        let kept = self.urns().draws() as f64;
        let bits = log2(kept * kept / (4.0 * power.nats)).floor();
        vec![format!("draws that carry {bits} bits or fewer")]
    }
}

/// The bits that would explain `observed` pairs of `draws` that share one of 2^`urn_bits` urns.
fn describe(opening: Opening, draws: u64, urn_bits: u32, observed: u64) -> Detail {
    let all_pairs = pairs(draws as usize);
    let expected = all_pairs / (1u64 << urn_bits) as f64;
    let mut bits = log2(all_pairs / (observed as f64 - expected));
    if opening.transform.cell_width != CellWidth::Points {
        // Undoing the rounding spreads equal values over many urns, so count them directly.
        let ties = Ties::among(opening);
        if ties.found > ties.by_rounding + 4.0 * ties.by_rounding.sqrt() + 4.0 {
            bits = ties.bits();
        }
    }
    let cause = match bits {
        ..22.0 => Cause::VeryFewBits,
        ..29.0 => Cause::SinglePrecision,
        _ => Cause::OneWord,
    };
    let message = format!(
        "a draw carries about {bits:.0} bits: 2^{urn_bits} urns of equal probability saw {}",
        words::against(observed, "colliding pairs", expected)
    );
    let place = format!("2^{urn_bits} urns");
    Detail {
        bits: Some(bits),
        ..Detail::new(place, observed as f64, expected, message).because(cause)
    }
}

/// The number of pairs among `n` things.
fn pairs(n: usize) -> f64 {
    0.5 * n as f64 * (n as f64 - 1.0)
}

/// Equal values among the opening draws, away from the ends of the support.
pub(crate) struct Ties {
    /// Those draws, in order of size.
    pub(crate) values: Vec<f64>,
    /// The pairs of equal ones.
    pub(crate) found: f64,
    /// The pairs that rounding alone gives.
    pub(crate) by_rounding: f64,
}

impl Ties {
    pub(crate) fn among(Opening { values, transform }: Opening) -> Ties {
        let (low, high) = transform.interior();
        let mut values: Vec<f64> = values
            .iter()
            .copied()
            .filter(|&x| low < x && x < high)
            .collect();
        values.sort_unstable_by(f64::total_cmp);
        let runs = values.chunk_by(|a, b| a == b);
        let sample = values.iter().step_by(values.len() / 256 + 1);
        let cells = sample
            .clone()
            .filter_map(|&x| transform.cell_probability(x));
        Ties {
            found: runs.map(|run| pairs(run.len())).sum(),
            by_rounding: pairs(values.len()) * cells.sum::<f64>() / sample.len() as f64,
            values,
        }
    }

    /// The bits in a draw that would give so many ties.
    pub(crate) fn bits(&self) -> f64 {
        log2(pairs(self.values.len()) / self.found)
    }
}
