//! The Ziggurat over SHR0, sampled: it fails too, and in the tail.

use anyhow::Result;
use prng_cores::Shr0;

use crate::claim::{Claim, Ruling};
use crate::curves::{Binning, Curve, Curves, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "shr0",
    title: "SHR0 fails in the tail",
    files: &["shr0.csv"],
    cpu_seconds: 9,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let draws = doublings(28..=34);
    let curves = Curves {
        suspects: Curve::around_register::<Shr0>("rnor-shr0", &draws, &lab.progress(0.9, 1 << 32))?,
        control: Curve::control(&draws, &lab.progress(0.1, 1 << 34))?,
    };
    let mut findings = Findings::default();
    curves.record(
        &mut findings,
        "shr0.csv",
        &[Binning::Leong, Binning::Body, Binning::Tail],
    )?;

    let mut tail_share = 1f64;
    for curve in &curves.suspects {
        let (body, all) = (curve.last(Binning::Body)?, curve.last(Binning::Leong)?);
        tail_share = tail_share.min(1.0 - body.statistic / all.statistic);
    }
    let share = format!(
        "{:.0}% or more of χ² comes from |x| > 3.43",
        libm::floor(100.0 * tail_share)
    );
    let (onset, onset_text) = curves.onset(Binning::Tail)?;
    findings.text("Emitting the register itself makes the words uniform, and the failure worse.");
    findings.table(&curves.summary(Binning::Leong)?);
    findings.text(format!(
        "At 2^34 draws, {share}. The eight wide intervals of Table 3 see little of that: a test on \
         them first rejects at {onset_text}. The estimate under Table 3 is lower, because it takes \
         the draws for independent, while a stream visits each state once in a lap."
    ));

    let (all_fail, evidence) = curves.failure(Binning::Leong)?;
    findings.claim(Claim {
        id: "shr0-fails-leong",
        section: "3.1",
        claim: "The Ziggurat over SHR0 fails the χ² test of Leong et al. too",
        paper: "fails".into(),
        measured: format!("at 2^34 draws, {evidence}"),
        rule: Curves::FAILURE_RULE,
        verdict: Ruling::of(all_fail, false),
    });
    findings.claim(Claim {
        id: "shr0-fails-in-tail",
        section: "3.1",
        claim: "The failure over SHR0 lies in the tail",
        paper: "|x| > 3.44".into(),
        measured: share,
        rule: "every seed fails, with over half of χ² from the tail; corrected if with less",
        verdict: Ruling::of(all_fail && tail_share > 0.5, all_fail),
    });
    findings.claim(Claim {
        id: "shr0-tail-sampled",
        section: "3.1",
        claim: "χ² on eight tail intervals detects a running stream over SHR0",
        paper: "2^31.5 draws".into(),
        measured: onset_text,
        rule: Curves::ONSET_RULE,
        verdict: Ruling::of_draws(31.5, onset),
    });
    Ok(findings)
}
