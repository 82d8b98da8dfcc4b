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
    let mut tests = hearing.tests();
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
    let tests = hearing.tests().into_iter();
    let of_tests = tests.filter_map(|(_, test)| test.note(longest));
    let lacking = hearing
        .lacking
        .iter()
        .map(|test| format!("the {test} test does not merge: stored audits hold no counts for it"));
    of_tests.chain(lacking).chain(atoms).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::battery::Counts;
    use crate::budget::Budget;
    use crate::counting::{Count, Settings};

    #[test]
    fn a_test_whose_counts_are_lacking_neither_judges_nor_excludes() {
        let (lags, is_ordered) = (Vec::new(), true);
        let mut counts = Counts::new(&Settings { lags, is_ordered });
        counts.histogram.bins.fill(4);
        counts.histogram.draws = 4 << 16;
        let said = |lacking| {
            let hearing = Hearing {
                law: &Default::default(),
                counts: &counts,
                opening: None,
                slack: Default::default(),
                budget: Budget::of_look(1e-6, counts.histogram.draws),
                lacking,
            };
            let findings = hearing.judge().findings;
            [
                findings.iter().any(|finding| finding.test == Test::Bins),
                excluded(hearing, Verdict::Pass).concat().contains("bins"),
                !notes(hearing, Verdict::Pass, 0)
                    .concat()
                    .contains("the bins test does not merge"),
            ]
        };
        assert_eq!(said(&[]), [true; 3]);
        assert_eq!(said(&[Test::Bins]), [false; 3]);
    }
}
