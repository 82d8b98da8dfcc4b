//! From the objections of single tests to one account of a failure.

mod pattern;
mod rivals;
mod trial;

pub(crate) use rivals::misfit;

use crate::battery::Counts;
use crate::case::{Case, Topic};
use crate::cause::Cause;
use crate::law::LawFacts;
use crate::objection::Objection;
use crate::report::Verdict;

/// Keeps the failures that tell the reader something, and names their cause.
///
/// One fault often sets off several tests. `objections` come the strongest first.
///
/// 1. Coarse findings no longer matter, and are dropped.
/// 2. Tests of order take the law for granted. If the draws fit another law, they only echo that,
///    and are dropped. So is one that is weaker than a test of the law, unless the stream repeats:
///    a repeat doubles every fluctuation, so then it is the tests of the law that echo.
/// 3. A cause that explains the whole failure replaces the guesses of the single tests.
pub(crate) fn explain_failure(case: Case, counts: &Counts, objections: &mut Vec<Objection>) {
    objections.retain(|objection| objection.verdict == Verdict::Fail);
    if case.law.has_atoms() {
        // The tests' guesses are about samplers of continuous laws.
        let is_general = |cause: &Cause| matches!(cause, Cause::Repeats { .. } | Cause::Outlier);
        for objection in objections.iter_mut() {
            objection.detail.cause.take_if(|cause| !is_general(cause));
        }
    }

    let mut causes = objections.iter().filter_map(|o| o.detail.cause.clone());
    let too_even = causes.clone().find(|cause| *cause == Cause::TooEven);
    let repeat = causes.find(|cause| matches!(cause, Cause::Repeats { .. }));
    let misfit = misfit(case, counts);

    let mut is_law_wrong = misfit.is_some() && objections.iter().any(|o| o.topic == Topic::Law);
    objections.retain(|objection| {
        is_law_wrong |= objection.topic == Topic::Law && repeat.is_none();
        !(is_law_wrong && objection.topic == Topic::Order)
    });

    // From the most telling to the least.
    let general = pattern::in_order(case, counts)
        .or(misfit)
        .or(repeat)
        .or(too_even);
    if let Some(cause) = general.or_else(|| pattern::few_values(case)) {
        objections.iter_mut().for_each(|o| o.detail.cause = None);
        objections[0].detail.cause = Some(cause);
    }
}
