//! Three small mistakes in the paper's text, none of which changes a result.

use anyhow::Result;
use prng_cores::{Cong, Machine};

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "slips",
    title: "Slips of the pen",
    files: &[],
    cpu_seconds: 0,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

/// The verdict on a slip that is found by reading, and that no run could overturn.
const READ_AS_A_SLIP: Rule = Rule::Printed {
    as_printed: false,
    but_for_a_slip: true,
};

fn run(_: &Lab) -> Result<Findings> {
    let mut findings = Findings::default();
    findings.text(
        "None of these changes a result. The first two are shown by reading the paper alone.",
    );
    findings.section.list([
        "The paper's equation 3 defines its requirement on related seeds. It sums over the seeds, \
         and does not divide by their number. Summed over all pairs \
         of words, its left side is thus the number of seeds, and its right side is 1.",
        "The listing of the Ziggurat's tail divides by `x[k-1]`, but its `x` is a single float. The \
         start of the tail, which it elsewhere calls `r`, is meant.",
        "CONG is called multiplicative. It also adds a constant, so it is a mixed generator, and only \
         that gives it its full period.",
    ]);
    findings.claim(Claim {
        id: "equation-3-scale",
        section: "2",
        statement: "equation 3",
        claim: "The sum in equation 3 is a probability",
        paper: "so stated".into(),
        measured: "it is a count, until it is divided by the number of seeds".into(),
        basis: Basis::Proved,
        rule: READ_AS_A_SLIP,
    });
    findings.claim(Claim {
        id: "listing-tail-index",
        section: "3",
        statement: "listing of the tail",
        claim: "The paper's listing of the Ziggurat is the published program",
        paper: "x[k-1]".into(),
        measured: "x is no array there; r is meant".into(),
        basis: Basis::Proved,
        rule: READ_AS_A_SLIP,
    });
    let added = Cong::transition(0);
    let is_mixed = Cong::transition(1) == Cong::MULTIPLIER.wrapping_add(added);
    findings.claim(Claim {
        id: "cong-multiplicative",
        section: "5.1",
        statement: "kind of CONG",
        claim: "CONG is a multiplicative congruential generator",
        paper: "so stated".into(),
        measured: format!("it also adds {added}"),
        basis: Basis::Exact,
        rule: Rule::printed(added == 0, is_mixed),
    });
    Ok(findings)
}
