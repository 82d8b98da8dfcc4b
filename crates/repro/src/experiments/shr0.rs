//! The Ziggurat over SHR0, sampled: it fails too, and in the tail.

use anyhow::Result;
use prng_cores::Shr0;

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, Curves, FinitePeriod, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "shr0",
    title: "SHR0 fails in the tail",
    files: &["shr0.csv", "shr0_prediction.csv", "shr0.svg"],
    cpu_seconds: 9,
    shared_mib: 12,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let draws = doublings(28..=34);
    let curves = Curves {
        suspects: Curve::around_register::<Shr0>(
            "rnor-shr0",
            5,
            &draws,
            &lab.progress(0.9, 1 << 32),
        )?,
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
        "At the last look, {share}. The eight wide intervals of Table 3 see little of that. The rest \
         of this section is about the test on them. {}",
        curves.control_note(Binning::Tail)?
    ));
    let finite = FinitePeriod::new(&curves, Binning::Tail)?;
    finite.record(&mut findings, "shr0_prediction.csv")?;
    findings.text(
        "So here the two formulas differ little. This stream fails later than the paper says mainly \
         because a test needs several times the paper's N. The correction is a close call, as the onset \
         is known only to a doubling.",
    );
    findings.plot(
        "shr0.svg",
        "χ² in the tail of the Ziggurat over SHR0 against the number of draws",
        "The seeds scatter about the dashed prediction for a finite period. They close in on it at the \
         first whole lap, where there is no noise left.",
        finite.chart("The Ziggurat over SHR0, on eight tail intervals")?,
    )?;

    let (all_fail, evidence) = curves.failure(Binning::Leong)?;
    findings.claim(Claim {
        id: "shr0-fails-leong",
        section: "3.1",
        statement: "SHR0 fails too",
        claim: "The Ziggurat over SHR0 fails the χ² test of Leong et al. too",
        paper: "fails".into(),
        measured: format!("at 2^34 draws, {evidence}"),
        basis: Basis::Sampled,
        rule: Rule::effect(all_fail, false),
    });
    findings.claim(Claim {
        id: "shr0-fails-in-tail",
        section: "3.1",
        statement: "pairs and tail of SHR0",
        claim: "The failure over SHR0 lies in the tail",
        paper: "|x| > 3.44".into(),
        measured: share,
        basis: Basis::Sampled,
        rule: Rule::effect(all_fail && tail_share > 0.5, false),
    });
    findings.claim(Claim {
        id: "shr0-tail-sampled",
        section: "3.1",
        statement: "detection of Table 3",
        claim: "χ² on eight tail intervals detects a running stream over SHR0",
        paper: "2^31.5 draws".into(),
        measured: onset_text,
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 31.5, onset },
    });
    Ok(findings)
}
