//! The summary that opens the report. Each sentence names the verdicts that it rests on.

use report::Document;

use crate::claim::Claim;
use crate::rule::Ruling::{self, Confirmed, Corrected, Refuted};

const OPENING: &str = "\
A *sampler* turns uniform random words into variates of some law, such as the normal. The Ziggurat
and Monty Python are two fast samplers by Marsaglia and Tsang. The paper says that both are correct,
but that the generators of words published with them are too weak, and spoil the normals. It says
much the same of the way in which Matlab's `randn` was seeded. We recomputed its tables and claims, and
reconstructed its figure. **Its main conclusions hold**.";

/// A sentence, and the verdict that it needs for each of some claims.
struct Point(&'static str, &'static [(&'static str, Ruling)]);

const HOLDS: &[Point] = &[
    Point(
        "The generator published with the Ziggurat never emits about a third of all words. The \
         normals and gammas made from it have the wrong law, and a long period does not mend that.",
        &[
            ("shr3-missed-outputs", Confirmed),
            ("shr3-fails-leong", Confirmed),
            ("gamma-wrong-law", Confirmed),
            ("figure1-long-periods", Confirmed),
        ],
    ),
    Point(
        "The obvious repair, to emit the generator's state, spoils the tails instead.",
        &[("shr0-fails-in-tail", Confirmed)],
    ),
    Point(
        "Both samplers fail over the generator that was published with Monty Python, which R \
         still offers.",
        &[
            ("monty-draws", Confirmed),
            ("mwc-ziggurat-draws", Confirmed),
            ("r-multicarry", Confirmed),
        ],
    ),
    Point(
        "One stream of Matlab's old `randn` passes χ², but streams from different seeds begin \
         with dependent draws.",
        &[
            ("matlab-normals-pass", Confirmed),
            ("matlab-related-streams", Confirmed),
            ("matlab-tuple-dependence", Confirmed),
        ],
    ),
    Point(
        "Tables 1, 3 and 5 are exact. Tables 2 and 4 have misprints only.",
        &[
            ("table1-cells", Confirmed),
            ("table2-cells", Corrected),
            ("table3-cells", Confirmed),
            ("table4-cells", Corrected),
            ("table5-cells", Confirmed),
        ],
    ),
];

const FAILS: &[Point] = &[
    Point(
        "The paper blames Monty Python's failure on uneven words. The cause is that successive words \
         depend on each other. For the Ziggurat over the same generator, either is enough.",
        &[("monty-cause", Refuted), ("mwc-ziggurat-cause", Corrected)],
    ),
    Point(
        "It says that a short period only magnifies the Ziggurat's flaw. The period alone is \
         enough to fail the same test.",
        &[("period-only-magnifies", Corrected)],
    ),
    Point(
        "Three of its estimates of when a test detects a flaw are too early for a running stream.",
        &[
            ("shr3-ziggurat-sampled", Corrected),
            ("shr0-tail-sampled", Corrected),
            ("mwc-top-bits-sampled", Corrected),
        ],
    ),
    Point(
        "It has the two parts of Matlab's seed the wrong way round.",
        &[("matlab-pair-order", Corrected)],
    ),
];

const NEW: &[Point] = &[
    Point(
        "A formula for χ² on a stream of finite period. With nothing fitted, it predicts when each \
         of those three streams fails.",
        &[],
    ),
    Point(
        "Matlab's flaw, which standard tests miss in the normals, shows in about a hundred \
         of them once they are turned back into words.",
        &[("matlab-pairs-from-normals", Confirmed)],
    ),
    Point(
        "A simulation on the paper's grid of seeds that gives a wrong answer. The cause is one that \
         the paper does not name: every first draw is near 0.",
        &[("matlab-wrong-simulation", Corrected)],
    ),
    Point(
        "A way of binning that reproduces the χ² values of Leong et al., who first reported the \
         Ziggurat's failure.",
        &[],
    ),
];

pub(super) fn add(results: &mut Document, tally: &str) {
    results.heading("Summary");
    results.paragraph(OPENING);
    results.paragraph(tally);
    for (lead, points) in [
        ("What holds", HOLDS),
        ("What does not", FAILS),
        ("What is new", NEW),
    ] {
        results.paragraph(format!("**{lead}**"));
        results.list(points.iter().map(|point| point.0));
    }
}

/// What the summary says that `claims` do not.
pub(super) fn contradictions(claims: &[&Claim]) -> Vec<String> {
    let mut found = Vec::new();
    for Point(sentence, needs) in [HOLDS, FAILS, NEW].into_iter().flatten() {
        for &(id, verdict) in *needs {
            if !(claims.iter()).any(|claim| claim.id == id && claim.verdict() == verdict) {
                found.push(format!(
                    "{id} is not {verdict}, but the summary says: {sentence}"
                ));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_summary_cannot_stand_without_its_verdicts() {
        let found = super::contradictions(&[]);
        assert!(
            found
                .iter()
                .any(|line| line.starts_with("monty-cause is not refuted"))
        );
    }
}
