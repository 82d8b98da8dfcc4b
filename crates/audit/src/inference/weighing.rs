//! Weighing roundings against each other, under the law.

use libm::log;

use super::Inquiry;
use crate::law::LawFacts;
use crate::precision::Basis;
use crate::rounding::{Binary, Decimal, Grid, Rounding, Then};
use crate::transform::{GRAIN, Recording};

/// By how many nats a rounding with more parts must be likelier to come before a plain one.
const PLAINNESS: f64 = 7.0;
/// By how many a narrow format must beat all decimal roundings for its arithmetic to be forgiven.
const CONVINCING: f64 = 14.0;
/// The weighing is never bolder than at this alpha, since a merge may ask for it later.
const LOOSEST_ALPHA: f64 = 1e-6;
/// Roundings are also compared at knots down to this tail, which a long run may reach.
const FARTHEST: f64 = 1.0 / (1u64 << 32) as f64;

struct Runner {
    recording: Recording,
    ln_likelihood: f64,
}

/// The `recordings` that stay likely over all the `values`, the likeliest first.
///
/// They come from the plainest, and all give the `sample`. If one cannot give another value, that
/// value is the error while `is_patient`, since a finer rounding may then take its place.
pub(super) fn likeliest(
    inquiry: Inquiry,
    recordings: Vec<Recording>,
    sample: &[f64],
    values: &[f64],
    is_patient: bool,
) -> Result<Vec<Recording>, f64> {
    let mut runners = distinct(inquiry, recordings, sample);
    let margin = log(10.0 * runners.len() as f64) - log(inquiry.alpha.min(LOOSEST_ALPHA));
    let scale = Scale::of(inquiry);
    let mut weighed = 0;
    while weighed < values.len() {
        let mut part = values[weighed..(2 * weighed).max(16).min(values.len())].to_vec();
        weighed += part.len();
        if runners.len() > 1 {
            // Coarse values repeat, and each needs to be weighed only once.
            part.sort_unstable_by(f64::total_cmp);
        }
        for equal in part.chunk_by(|a, b| a == b) {
            let (x, before) = (equal[0], runners.len());
            runners.retain(|runner| runner.is_plain_double() || runner.recording.rounding.gives(x));
            if runners.len() < before && is_patient {
                return Err(x);
            }
            if runners.len() > 1 {
                scale.weigh(&mut runners, x, equal.len());
            }
        }
        let best = best_of(runners.iter());
        runners.retain(|runner| runner.ln_likelihood >= best - margin);
    }

    let decimal = best_of(runners.iter().filter(|runner| !runner.is_narrow()));
    let stored = inquiry.told.stored_as.map(Grid::of);
    for runner in &mut runners {
        let rounding = &mut runner.recording.rounding;
        rounding.has_narrow_arithmetic = stored == Some(Grid::Binary(rounding.binary()))
            || (runner.ln_likelihood > decimal + CONVINCING && shows_through(rounding, values));
    }
    let plain = best_of(runners.iter().filter(|runner| runner.is_plain()));
    // Such roundings can be bent to fit any values, so they count only if they fit clearly better.
    runners.retain(|runner| !runner.is_pliable() || runner.ln_likelihood > plain + PLAINNESS);
    let merit = |runner: &Runner| {
        let plainness = f64::from(runner.is_plain()) + f64::from(runner.is_plain_double());
        runner.ln_likelihood + PLAINNESS * plainness
    };
    runners.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    Ok(runners.into_iter().map(|runner| runner.recording).collect())
}

/// Whether a format that a later rounding hides is seen in the values that it favours.
///
/// Its cells also lie a little to one side of the later ones. That must not speak for it, or a
/// wrong mean would pass for arithmetic in few bits.
fn shows_through(rounding: &Rounding, values: &[f64]) -> bool {
    let (Grid::Binary(_), Then::Rounded(later)) = (rounding.first, rounding.then) else {
        return true;
    };
    let favour = |&x: &f64| log(rounding.cell(x).width() / later.cell(x).width());
    values
        .iter()
        .filter(|&&x| x != 0.0)
        .map(favour)
        .sum::<f64>()
        > CONVINCING
}

fn best_of<'a>(runners: impl Iterator<Item = &'a Runner>) -> f64 {
    (runners.map(|runner| runner.ln_likelihood)).fold(f64::NEG_INFINITY, f64::max)
}

impl Runner {
    fn is_plain_double(&self) -> bool {
        self.recording.rounding.first == Grid::DOUBLE
    }

    fn is_narrow(&self) -> bool {
        self.recording.rounding.binary() != Binary::DOUBLE
    }

    fn is_plain(&self) -> bool {
        !matches!(self.recording.rounding.then, Then::Rounded(_)) && !self.is_pliable()
    }

    fn is_pliable(&self) -> bool {
        let rounding = &self.recording.rounding;
        match rounding.first {
            Grid::Binary(_) => matches!(rounding.then, Then::Rounded(Grid::Even(_))),
            Grid::Decimal(Decimal {
                places: Some(_),
                digits: Some(_),
                ..
            }) => true,
            Grid::Decimal(_) | Grid::Even(_) => rounding.then != Then::Nothing,
        }
    }
}

/// Drops each recording whose cells an earlier one forgives. What the reader knows comes first.
fn distinct(inquiry: Inquiry, mut recordings: Vec<Recording>, sample: &[f64]) -> Vec<Runner> {
    recordings.sort_by_key(|recording| recording.rounding.basis != Basis::Read);
    let mut kept: Vec<Runner> = Vec::new();
    for recording in recordings {
        let runner = Runner {
            recording,
            ln_likelihood: 0.0,
        };
        let covers = |earlier: &Runner| {
            // Errors of arithmetic are a poorer account than a rounding, unless that is pliable.
            let mut earlier = earlier.recording.clone();
            earlier.rounding.has_narrow_arithmetic = runner.is_pliable();
            let knots = inquiry.knots.within(FARTHEST);
            let mut recorded = knots.map(|x| earlier.rounding.record(x));
            let is_near = |x| is_within_leeway(&earlier, &runner.recording, x);
            let is_forgiven = |x| is_near(x) || is_negligible(&earlier, &runner.recording, x);
            // Two roundings may be likely where each alone is not, however narrow their cells.
            let is_alike = |&x: &f64| is_near(x) || (runner.is_plain() && is_forgiven(x));
            sample.iter().all(is_alike) && recorded.all(is_forgiven)
        };
        if !kept.iter().any(covers) {
            kept.push(runner);
        }
    }
    kept
}

/// Whether an audit under `first` allows the cell of `x` to be that of `second`.
fn is_within_leeway(first: &Recording, second: &Recording, x: f64) -> bool {
    let (leeway, mut ends) = (
        first.leeway(x),
        first.span(x).into_iter().zip(second.span(x)),
    );
    ends.all(|(a, b)| a == b || (a - b).abs() <= leeway)
}

/// Whether the two cells of `x` differ by less of the law than an audit under `first` can see.
fn is_negligible(first: &Recording, second: &Recording, x: f64) -> bool {
    // Doubles are tested for collisions in far finer urns than rounded values are.
    let negligible = match first.rounding.first {
        Grid::DOUBLE => 8.0 * GRAIN * GRAIN,
        _ => FARTHEST,
    };
    let mut ends = first.span(x).into_iter().zip(second.span(x));
    ends.all(|(a, b)| {
        let (a, b) = (first.law.tails(a), first.law.tails(b));
        let miss = (a.at_most - b.at_most).abs().max((a.above - b.above).abs());
        miss <= negligible.min(a.at_most.min(a.above) / 1024.0)
    })
}

/// Where the law's density is as good as constant over a cell, so that widths can be compared.
struct Scale {
    support: (f64, f64),
    /// The distance between the quartiles, or 0 if the law has atoms.
    spread: f64,
}

impl Scale {
    fn of(inquiry: Inquiry) -> Scale {
        let quartiles = || inquiry.knots.within(0.25);
        let spread = quartiles().fold(f64::MIN, f64::max) - quartiles().fold(f64::MAX, f64::min);
        Scale {
            support: inquiry.law.support(),
            spread: if inquiry.law.has_atoms() { 0.0 } else { spread },
        }
    }

    /// Adds to each runner's likelihood that of `x` so many `times`, but for a factor that all share.
    fn weigh(&self, runners: &mut [Runner], x: f64, times: usize) {
        let smooth = (self.spread.min(x - self.support.0).min(self.support.1 - x)) / 64.0;
        let width = |runner: &Runner| {
            let (low, high) = runner.recording.interior();
            let width = runner.recording.rounding.cell(x).width();
            (low < x && x < high && width < smooth).then_some(width)
        };
        let widths: Option<Vec<f64>> = runners.iter().map(width).collect();
        for (at, runner) in runners.iter_mut().enumerate() {
            let chance = match &widths {
                Some(widths) => widths[at],
                None => runner.recording.likelihood(x),
            };
            runner.ln_likelihood += times as f64 * log(chance.max(f64::MIN_POSITIVE));
        }
    }
}
