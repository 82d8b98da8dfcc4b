//! Table 5: how many states of Matlab's generator give each second word, given the first.

use anyhow::Result;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;
use crate::sources::{self, MINUS_R0, missed_percent, most_sources};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table5",
    title: "Table 5: Matlab's generator misses a third of all pairs",
    files: &["table5.csv"],
    cpu_seconds: 3,
    shared_mib: 1,
    thread_mib: 2,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let mut findings = Findings::default();
    findings.text(
        "Matlab's generator adds the shift register x to CONG. Given one word, the next is \
         Tx − R₀x plus a constant. These are the sources of that map among the non-zero states.",
    );
    let (census, comparison) = sources::tabulate(lab, &mut findings, "table5.csv", MINUS_R0)?;
    findings.claim(comparison.claim("table5-cells", "5.1", "The cells of Table 5"));
    findings.comparison(&sources::HEADER, comparison);
    let (missed, most) = (census.outputs_with(0), most_sources(&census));
    findings.text(format!(
        "After any given word, {:.1}% of words cannot come next.",
        missed_percent(&census)
    ));
    let log2_missed = libm::log2(missed as f64);
    findings.claim(Claim {
        id: "matlab-missed-successors",
        section: "5.1",
        statement: "range of Tx − R₀x",
        claim: "Tx − R₀x misses many values and favours others",
        paper: "2^30.5 missed; some 10 times too likely".into(),
        measured: format!("2^{log2_missed:.2} missed; up to {most} times"),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: 30.5,
            measured: log2_missed,
        },
    });
    Ok(findings)
}
