//! The test of Leong et al. (2005): the Ziggurat fails it over SHR3, and passes it over KISS.

use anyhow::Result;
use prng_cores::{KissLeong, Machine, Shr3};

use crate::claim::{Claim, Ruling};
use crate::curves::{Binning, Curve, Curves, RnorShortcut, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "leong",
    title: "Leong's test: SHR3 fails and KISS passes",
    files: &["leong.csv"],
    cpu_seconds: 45,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

const DRAWS: u64 = 20_000_000_000;

fn run(lab: &Lab) -> Result<Findings> {
    let draws = [doublings(28..=33), vec![DRAWS]].concat();
    let shr3 = Curves {
        suspects: Curve::around_register::<Shr3>("rnor", &draws, &lab.progress(0.2, 1 << 32))?,
        control: Curve::control(&draws, &lab.progress(0.1, DRAWS))?,
    };
    let (start, progress) = (("default", KissLeong::START), lab.progress(0.7, DRAWS));
    let kiss = Curve::trace::<RnorShortcut, KissLeong>(
        "rnor --generator kiss-leong",
        start,
        &draws,
        &progress,
    )?;
    let mut both = shr3.clone();
    both.suspects.push(kiss.clone());

    let mut findings = Findings::default();
    both.record(
        &mut findings,
        "leong.csv",
        &[Binning::Leong, Binning::Unpooled],
    )?;
    findings.text(
        "Leong et al. found that 2e10 draws over SHR3 fail χ² on 200 bins, and that KISS mends it. \
         Here KISS supplies every word, as their article says; their program takes a word from SHR3 \
         after a rejection.",
    );
    findings.table(&both.summary(Binning::Leong)?);
    findings.text(format!(
        "SHR3 repeats after 2^32 words, so by 2e10 draws every seed has gone round the same cycle \
         nearly five times, and each lap adds the same error again. Within one lap the draws are \
         a sample without replacement, which hides the flaw: the test first rejects at {}, later \
         than the appendix's formula says. With no bins pooled, as they ran it, SHR3 has {}.",
        shr3.onset(Binning::Leong)?.1,
        shr3.range(Binning::Unpooled)?,
    ));

    let (all_fail, evidence) = shr3.failure(Binning::Leong)?;
    findings.claim(Claim {
        id: "shr3-fails-leong",
        section: "1",
        claim: "The Ziggurat over SHR3 fails the χ² test of Leong et al.",
        paper: "fails".into(),
        measured: format!("at 2e10 draws, {evidence}"),
        rule: Curves::FAILURE_RULE,
        verdict: Ruling::of(all_fail, false),
    });
    findings.require(
        kiss.passes(Binning::Leong)?,
        "the Ziggurat over KISS fails Leong's test",
    );
    Ok(findings)
}
