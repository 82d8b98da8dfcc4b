//! R's Marsaglia-Multicarry, which is MWC: `runif` and `rnorm` from R's own seeding.

use anyhow::Result;
use enumerate::QUIET;
use prng_cores::{KissLeong, Machine, Mwc, RSeeding, RegisterZ, Seeding};

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, Curves, FinitePeriod, RUniform, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::CarryOrbit;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "multicarry",
    title: "R's Marsaglia-Multicarry",
    files: &[
        "multicarry.csv",
        "multicarry_prediction.csv",
        "multicarry.svg",
    ],
    cpu_seconds: 12,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let (draws, progress) = (doublings(26..=32), lab.progress(1.0, 3 << 32));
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
    let (mut findings, mut rnorm) = (Findings::default(), Vec::new());
    let [CarryOrbit { period, .. }, _] = CarryOrbit::both(RegisterZ::default())?;
    for seed in 1..=3 {
        let (start, first) = ((seed, <RSeeding as Seeding<Mwc>>::state(seed)), &draws[..1]);
        // The top bits of a word decide its bin. `rnorm` takes two words, and goes by the first.
        let uniform = Curve::around_z::<1>("r-multicarry-runif", start, period, &draws, &progress)?;
        let normal = Curve::around_z::<2>("r-multicarry-rnorm", start, period, &draws, &progress)?;
        findings.require(
            uniform.begins_with(&Curve::trace::<RUniform<false>, Mwc>(
                "", start, first, QUIET,
            )?) && normal.begins_with(&Curve::trace::<RUniform<true>, Mwc>(
                "", start, first, QUIET,
            )?),
            "the walk around z does not give the bins of R's draws",
        );
        runif.suspects.push(uniform);
        rnorm.push(normal);
    }
    let mut both = runif.clone();
    both.suspects.extend(rnorm);

    both.record(&mut findings, "multicarry.csv", &[Binning::Uniform])?;
    findings.text(
        "These are `runif` and `rnorm` after `set.seed`, each on 128 equally likely bins. For \
         `runif` they are the top seven bits of MWC, as in Table 4. The control is `runif` over KISS.",
    );
    findings.table(&both.summary(Binning::Uniform)?);
    let (onset, onset_text) = runif.onset(Binning::Uniform)?;
    findings.text(format!(
        "These bits come from z alone, whose orbit is about 2^30 long. One lap of it is no more uneven \
         than a random sample of that size, so the error shows only when the laps repeat it. {}",
        runif.control_note(Binning::Uniform)?
    ));
    let finite = FinitePeriod::new(&runif, Binning::Uniform)?;
    finite.record(&mut findings, "multicarry_prediction.csv")?;
    findings.plot(
        "multicarry.svg",
        "χ² of runif over MWC against the number of draws",
        "After one lap the counts are too even, and only then do they rise. The dashed prediction for \
         a finite period has both the dip and the rise.",
        finite.chart("R's runif over MWC, on 128 bins")?,
    )?;

    findings.claim(Claim {
        id: "mwc-top-bits-sampled",
        section: "4",
        statement: "detection of Table 4",
        claim: "χ² on the top seven bits detects a running stream of MWC",
        paper: "2^28 draws".into(),
        measured: onset_text,
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 28.0, onset },
    });
    let (all_fail, evidence) = both.failure(Binning::Uniform)?;
    findings.claim(Claim {
        id: "r-multicarry",
        section: "4",
        statement: "MWC in R",
        claim: "R offers this generator, and its output there is not uniform",
        paper: "unfit for simulation".into(),
        measured: format!("runif and rnorm at 2^32 draws: {evidence}"),
        basis: Basis::Sampled,
        rule: Rule::effect(all_fail, false),
    });
    Ok(findings)
}
