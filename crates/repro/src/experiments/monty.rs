//! The Monty Python normal over MWC, as published.

use anyhow::Result;
use prng_cores::{KissLeong, Machine, Mwc};

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, Curves, ExcessChart, MontyPython, doublings, mwc_seeds};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{PASSING, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "monty",
    title: "Monty Python over MWC",
    files: &["monty.csv", "monty.svg"],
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
         published one and one from each other pair of orbits of z and w. The onset is \
         {coarse_text}, and on 200 bins {fine_text}."
    ));
    findings.table(&curves.summary(Binning::Sixteen)?);

    let later = Curve::control(&[1 << 32, 1 << 34], &|_| ())?.last_step(Binning::Sixteen)?;
    findings.require(
        later.p_value.value() > PASSING,
        "the control fails if it goes on",
    );
    findings.text(format!(
        "{} A flaw would show more strongly in the control's next draws, up to 2^34. Tested alone, they \
         give p = {}.",
        curves.control_note(Binning::Sixteen)?,
        later.p_value
    ));
    let chart = ExcessChart::new("Monty Python over MWC, on 16 bins", Binning::Sixteen);
    findings.plot(
        "monty.svg",
        "χ² of Monty Python against the number of draws",
        "All four seeds leave the band of a sound stream, and their excess then grows in proportion \
         to N, as that of a wrong law does.",
        chart
            .seeds("each seed", &curves.suspects)?
            .finish(&curves.control)?,
    )?;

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
        statement: "detection of Monty Python",
        claim: "χ² on 16 bins detects Monty Python over MWC",
        paper: "2^30 draws".into(),
        measured: coarse_text.clone(),
        basis: Basis::Sampled,
        rule: Rule::Detection {
            paper: 30.0,
            onset: coarse,
        },
    });
    findings.claim(Claim {
        id: "monty-more-bins",
        section: "4",
        statement: "detection of Monty Python",
        claim: "More bins detect Monty Python over MWC sooner",
        paper: "fewer draws".into(),
        measured: format!("200 bins: {fine_text}; 16 bins: {coarse_text}"),
        basis: Basis::Sampled,
        rule: Rule::effect(fine < coarse, false),
    });
    Ok(findings)
}
