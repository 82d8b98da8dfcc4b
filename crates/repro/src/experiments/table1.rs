//! Table 1: how many states of SHR3 give each output.

use anyhow::Result;

use crate::claim::{Claim, Ruling};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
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
        "SHR3 emits x + Tx, where T is its shift register. This is the number of outputs that \
         have each number of sources among the 2^32 − 1 non-zero states.",
    );
    let census = sources::tabulate(lab, &mut findings, "table1.csv", 1)?;
    let (missed, most) = (census.outputs_with(0), most_sources(&census));
    let percent = missed_percent(&census);
    findings.text(format!(
        "So {percent:.1}% of words never occur. A random map would miss 1/e = 36.8%: the flaw is \
         that of any random-looking output of a state no larger than the output.",
    ));
    findings.claim(Claim {
        id: "shr3-missed-outputs",
        section: "3",
        claim: "x + Tx is not one-to-one: many words have no source",
        paper: "1543756180 words; 64% occur".into(),
        measured: format!("{missed} words; {:.1}% occur", 100.0 - percent),
        rule: "Table 1 matches and the share rounds to 64%; corrected if any word is missed",
        verdict: Ruling::of(
            findings.failures.is_empty() && (100.0 - percent).round() == 64.0,
            missed > 1,
        ),
    });
    findings.claim(Claim {
        id: "shr3-favoured-outputs",
        section: "3",
        claim: "Some words of SHR3 are many times more likely than they should be",
        paper: "10 times".into(),
        measured: format!("up to {most} times"),
        rule: "a word has 10 sources or more; corrected if one has several",
        verdict: Ruling::of(most >= 10, most > 1),
    });
    Ok(findings)
}
