//! Table 1: how many states of SHR3 give each output.

use anyhow::Result;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;
use crate::sources::{self, missed_percent, most_sources};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table1",
    title: "Table 1: SHR3 misses a third of all words",
    files: &["table1.csv"],
    cpu_seconds: 3,
    shared_mib: 1,
    thread_mib: 2,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let mut findings = Findings::default();
    findings.text(
        "A *source* of a word is a state that emits it. A generator with even words and a state of \
         this size would give each word one source. These are the counts for SHR3, over its 2^32 − 1 \
         non-zero states. Here and in the next tables, the paper's value is shown only where it differs.",
    );
    let (census, comparison) = sources::tabulate(lab, &mut findings, "table1.csv", 1)?;
    findings.claim(comparison.claim("table1-cells", "3", "The cells of Table 1"));
    findings.comparison(&sources::HEADER, comparison);
    let (missed, most) = (census.outputs_with(0), most_sources(&census));
    let percent = missed_percent(&census);
    findings.text(format!(
        "So {percent:.1}% of words never occur. A random map would miss 1/e = 36.8%: the flaw is \
         that of any random-looking output of a state no larger than the output.",
    ));
    findings.claim(Claim {
        id: "shr3-missed-outputs",
        section: "3",
        statement: "range of SHR3",
        claim: "x + Tx is not one-to-one: many words have no source",
        paper: "1543756180 words; 64% occur".into(),
        measured: format!("{missed} words; {:.1}% occur", 100.0 - percent),
        basis: Basis::Exact,
        rule: Rule::printed(
            missed == 1_543_756_180 && (100.0 - percent).round() == 64.0,
            false,
        ),
    });
    findings.claim(Claim {
        id: "shr3-favoured-outputs",
        section: "3",
        statement: "range of SHR3",
        claim: "Some words of SHR3 are many times more likely than they should be",
        paper: "10 times".into(),
        measured: format!("up to {most} times"),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: libm::log2(10.0),
            measured: libm::log2(most as f64),
        },
    });
    Ok(findings)
}
