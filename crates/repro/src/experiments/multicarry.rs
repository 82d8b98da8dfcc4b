//! R's Marsaglia-Multicarry, which is MWC: `runif` and `rnorm` from R's own seeding.

use anyhow::Result;
use prng_cores::{KissLeong, Machine, Mwc, RSeeding, Seeding};

use crate::claim::{Claim, Ruling};
use crate::curves::{Binning, Curve, Curves, RUniform, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "multicarry",
    title: "R's Marsaglia-Multicarry",
    files: &["multicarry.csv"],
    cpu_seconds: 40,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let (draws, progress) = (doublings(26..=32), lab.progress(1.0, 7 << 32));
    let start = ("default", KissLeong::START);
    let control = Curve::trace::<RUniform<false>, KissLeong>(
        "r-multicarry-runif --generator kiss-leong",
        start,
        &draws,
        &progress,
    )?;
    let mut runif = Curves {
        suspects: Vec::new(),
        control,
    };
    let mut rnorm = Vec::new();
    for seed in 1..=3 {
        let start = (seed, <RSeeding as Seeding<Mwc>>::state(seed));
        runif.suspects.push(Curve::trace::<RUniform<false>, Mwc>(
            "r-multicarry-runif",
            start,
            &draws,
            &progress,
        )?);
        rnorm.push(Curve::trace::<RUniform<true>, Mwc>(
            "r-multicarry-rnorm",
            start,
            &draws,
            &progress,
        )?);
    }
    let mut both = runif.clone();
    both.suspects.extend(rnorm);

    let mut findings = Findings::default();
    both.record(&mut findings, "multicarry.csv", &[Binning::Uniform])?;
    findings.text(
        "These are `runif` and `rnorm` after `set.seed`, each on 128 equally likely bins. For \
         `runif` they are the top seven bits of MWC, as in Table 4. The control is `runif` over KISS.",
    );
    findings.table(&both.summary(Binning::Uniform)?);
    let (onset, onset_text) = runif.onset(Binning::Uniform)?;
    findings.text(format!(
        "`runif` is first rejected at {onset_text}, where the appendix's formula gives 2^28. The \
         formula assumes independent draws. But these bits come from z alone, whose orbit is about \
         2^30 long, and one lap of it is no more uneven than a random sample of that size. The \
         error shows only when the laps repeat it."
    ));

    findings.claim(Claim {
        id: "mwc-top-bits-sampled",
        section: "4",
        claim: "χ² on the top seven bits detects a running stream of MWC",
        paper: "2^28 draws".into(),
        measured: onset_text,
        rule: Curves::ONSET_RULE,
        verdict: Ruling::of_draws(28.0, onset),
    });
    let (all_fail, evidence) = both.failure(Binning::Uniform)?;
    findings.claim(Claim {
        id: "r-multicarry",
        section: "4",
        claim: "R offers this generator, and its output there is not uniform",
        paper: "unfit for simulation".into(),
        measured: format!("runif and rnorm at 2^32 draws: {evidence}"),
        rule: Curves::FAILURE_RULE,
        verdict: Ruling::of(all_fail, false),
    });
    Ok(findings)
}
