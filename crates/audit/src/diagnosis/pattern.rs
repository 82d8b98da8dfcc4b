//! Causes that are plain from the values themselves.
//!
//! Each rests on equal values being rare, so none is offered for a law with atoms.

use crate::battery::Counts;
use crate::battery::resolution::Ties;
use crate::case::Case;
use crate::cause::Cause;
use crate::law::LawFacts;

/// An order in the values.
pub(super) fn in_order(case: Case, counts: &Counts) -> Option<Cause> {
    let values = case.opening.filter(|_| !case.law.has_atoms())?.values;
    let share = |holds: &dyn Fn(f64, f64) -> bool| {
        let steps = values.windows(2).filter(|step| holds(step[0], step[1]));
        steps.count() as f64 / (values.len() - 1) as f64
    };
    let repeats = share(&|a, b| a == b);
    let repeats_at_two = values.windows(3).filter(|run| run[0] == run[2]).count() as f64;
    let chance_repeats = repeats_at_two / values.len() as f64;
    let mirrors = share(&|a, b| (case.law.cdf(a) - case.law.sf(b)).abs() < 1e-4 && a != b);
    if repeats == 1.0 {
        Some(Cause::Stuck)
    } else if repeats < 0.99 && share(&|a, b| a <= b).max(share(&|a, b| a >= b)) > 0.99 {
        Some(Cause::Sorted)
    } else if repeats > chance_repeats + 0.2 {
        Some(Cause::Doubled)
    } else if mirrors > 0.4 || looks_mirrored(case) {
        Some(Cause::Antithetic)
    } else if case.law.cdf(0.0) == 0.5 && looks_folded(case, counts.tails.range) {
        Some(Cause::SignsLost)
    } else {
        None
    }
}

/// Whether the bins differ as chance makes them, and yet each equals its mirror image.
fn looks_mirrored(case: Case) -> bool {
    let bins = case.histogram.folded(6);
    let mirrored: u64 = bins
        .iter()
        .zip(bins.iter().rev())
        .map(|(a, b)| a.abs_diff(*b))
        .sum();
    let neighbouring: u64 = bins.windows(2).map(|pair| pair[0].abs_diff(pair[1])).sum();
    let by_chance = (64.0 * case.draws()).sqrt();
    (mirrored as f64) < 0.2 * by_chance && neighbouring as f64 > 0.5 * by_chance
}

/// Whether the draws are all on one side of 0, and of the right size.
fn looks_folded(case: Case, [least, most]: [f64; 2]) -> bool {
    let quarters = case.histogram.folded(2);
    let outer = (quarters[0] + quarters[3]) as f64 / case.draws();
    let is_one_sided = least >= 0.0 || most <= 0.0;
    is_one_sided && (outer - 0.5).abs() < 2.0 / case.draws().sqrt()
}

/// More equal values than rounding explains, and than a uniform of 23 bits would give.
pub(super) fn few_values(case: Case) -> Option<Cause> {
    let ties = Ties::among(case.opening.filter(|_| !case.law.has_atoms())?);
    // Ties at one or two values only are a pile, as after clipping.
    let runs = || ties.values.chunk_by(|a, b| a == b);
    let is_widespread = runs().filter(|run| run.len() > 1).count() >= runs().count().min(8);
    let (is_beyond_rounding, bits) = (ties.found > 1.5 * ties.by_rounding + 30.0, ties.bits());
    (is_widespread && is_beyond_rounding && bits < 21.5).then_some(Cause::FewValues { bits })
}
