//! The Monty Python normal over MWC, as published.

use anyhow::Result;
use prng_cores::{KissLeong, Machine, Mwc};

use crate::claim::{Claim, Ruling};
use crate::curves::{Binning, Curve, Curves, MontyPython, doublings, mwc_seeds};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "monty",
    title: "Monty Python over MWC",
    files: &["monty.csv"],
    cpu_seconds: 58,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let (draws, progress) = (doublings(16..=32), lab.progress(0.95, 4 << 32));
    let trace = |seed| Curve::trace::<MontyPython, Mwc>("monty", seed, &draws, &progress);
    let curves = Curves {
        suspects: mwc_seeds().into_iter().map(trace).collect::<Result<_>>()?,
        control: Curve::control(&draws, &lab.progress(0.05, 1 << 32))?,
    };
    let mut findings = Findings::default();
    curves.record(
        &mut findings,
        "monty.csv",
        &[Binning::Sixteen, Binning::Leong],
    )?;

    let (coarse, coarse_text) = curves.onset(Binning::Sixteen)?;
    let (fine, fine_text) = curves.onset(Binning::Leong)?;
    findings.text(format!(
        "The paper does not give its 16 bins; ours are equal ones on [−4, 4]. The seeds are the \
         published one and one from each other pair of orbits of z and w. The test first rejects \
         at {coarse_text}, and on 200 bins at {fine_text}."
    ));
    findings.table(&curves.summary(Binning::Sixteen)?);

    let (start, shorter) = (("default", KissLeong::START), doublings(16..=28));
    let kiss = Curve::trace::<MontyPython, KissLeong>("monty", start, &shorter, &|_| ())?;
    findings.require(kiss.passes(Binning::Leong)?, "Monty Python over KISS fails");
    let test = kiss.last(Binning::Leong)?;
    findings.text(format!(
        "The fault is the generator's: over KISS, 2^28 draws of the same sampler give χ² = {:.0} \
         on 200 bins (p = {:.1}).",
        test.statistic, test.p_value
    ));

    findings.claim(Claim {
        id: "monty-draws",
        section: "4",
        claim: "χ² on 16 bins detects Monty Python over MWC",
        paper: "2^30 draws".into(),
        measured: coarse_text.clone(),
        rule: Curves::ONSET_RULE,
        verdict: Ruling::of_draws(30.0, coarse),
    });
    findings.claim(Claim {
        id: "monty-more-bins",
        section: "4",
        claim: "More bins detect Monty Python over MWC sooner",
        paper: "fewer draws".into(),
        measured: format!("200 bins: {fine_text}; 16 bins: {coarse_text}"),
        rule: "most seeds have p < 0.01 from a smaller N with 200 bins than with 16",
        verdict: Ruling::of(fine < coarse, false),
    });
    Ok(findings)
}
