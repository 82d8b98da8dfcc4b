//! What a report says besides its findings: the faults that the run rules out, and notes.

use crate::battery::Test;
use crate::case::Power;
use crate::judge::Hearing;
use crate::law::LawFacts;
use crate::report::Verdict;

/// A normal statistic is above its mean less this many standard deviations 99 times in 100.
const MARGIN: f64 = 2.33;
const ATOMS: &str = "the law has atoms, so the faults that this run excludes are not worked out";

pub(crate) fn excluded(hearing: Hearing, verdict: Verdict) -> Vec<String> {
    if verdict == Verdict::Fail || hearing.law.has_atoms() {
        return Vec::new();
    }
    let (case, nats) = (hearing.case(), hearing.budget.nats());
    let power = Power {
        nats,
        shift: ((2.0 * nats).sqrt() + MARGIN) / case.draws().sqrt(),
        slack: hearing.slack,
        has_passed: verdict == Verdict::Pass,
    };
    let mut tests = hearing.counts.tests();
    // The mean and the scale come first, since most readers ask about them.
    tests.sort_by_key(|&(test, _)| test != Test::Moments);
    let tests = tests.into_iter();
    tests
        .flat_map(|(_, test)| test.excludes(case, power))
        .collect()
}

/// `longest` is the number of draws in the longest stream.
pub(crate) fn notes(hearing: Hearing, verdict: Verdict, longest: u64) -> Vec<String> {
    let atoms = (hearing.law.has_atoms() && verdict != Verdict::Fail).then(|| ATOMS.to_owned());
    let tests = hearing.counts.tests().into_iter();
    let of_tests = tests.filter_map(|(_, test)| test.note(longest));
    of_tests.chain(atoms).collect()
}
