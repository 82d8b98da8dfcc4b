//! The Ziggurat over MWC.

use anyhow::Result;
use prng_cores::Mwc;

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, Curves, RnorShortcut, doublings, mwc_seeds};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "ziggurat-mwc",
    title: "The Ziggurat over MWC",
    files: &["ziggurat_mwc.csv"],
    cpu_seconds: 32,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let (draws, progress) = (doublings(26..=32), lab.progress(1.0, 5 << 32));
    let trace = |seed| Curve::trace::<RnorShortcut, Mwc>("rnor-mwc", seed, &draws, &progress);
    let curves = Curves {
        suspects: mwc_seeds().into_iter().map(trace).collect::<Result<_>>()?,
        control: Curve::control(&draws, &progress)?,
    };
    let mut findings = Findings::default();
    curves.record(&mut findings, "ziggurat_mwc.csv", &[Binning::Leong])?;

    let (onset, onset_text) = curves.onset(Binning::Leong)?;
    findings.text(format!(
        "With one seed from each pair of orbits, the onset is {onset_text}. {}",
        curves.control_note(Binning::Leong)?
    ));
    findings.table(&curves.summary(Binning::Leong)?);
    findings.claim(Claim {
        id: "mwc-ziggurat-draws",
        section: "4",
        statement: "detection of the Ziggurat over MWC",
        claim: "χ² becomes significant for the Ziggurat over MWC",
        paper: "2^32 draws".into(),
        measured: onset_text,
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 32.0, onset },
    });
    Ok(findings)
}
