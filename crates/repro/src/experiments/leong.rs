//! The test of Leong et al. (2005): the Ziggurat fails it over SHR3, and passes it over KISS.

use anyhow::Result;
use prng_cores::{KissLeong, Machine, Shr3};

use crate::claim::{Basis, Claim};
use crate::curves::{Binning, Curve, Curves, FinitePeriod, RnorShortcut, doublings};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "leong",
    title: "Leong's test: SHR3 fails and KISS passes",
    files: &["leong.csv", "leong_prediction.csv", "leong.svg"],
    cpu_seconds: 45,
    shared_mib: 12,
    thread_mib: 1,
    run,
};

/// The length of their test.
pub(super) const DRAWS: u64 = 20_000_000_000;

/// The numbers of draws at which a stream is judged on the way there.
pub(super) fn looks() -> Vec<u64> {
    [doublings(28..=33), vec![DRAWS]].concat()
}

fn run(lab: &Lab) -> Result<Findings> {
    let draws = looks();
    let (model, start) = ("rnor --generator kiss-leong", ("default", KissLeong::START));
    // The walk round SHR3's cycle keeps only one thread busy.
    let (suspects, kiss) = rayon::join(
        || Curve::around_register::<Shr3>("rnor", 5, &draws, &lab.progress(0.2, 1 << 32)),
        || Curve::trace::<RnorShortcut, KissLeong>(model, start, &draws, &lab.progress(0.7, DRAWS)),
    );
    let (suspects, kiss) = (suspects?, kiss?);
    let control = Curve::control(&draws, &lab.progress(0.1, DRAWS))?;
    let shr3 = Curves { suspects, control };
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
        "SHR3 repeats after 2^32 words, so by the end every seed has gone round the same cycle nearly \
         five times. Each lap adds the same error again. {}",
        shr3.control_note(Binning::Leong)?
    ));
    let unpooled = kiss.last(Binning::Unpooled)?;
    findings.text(format!(
        "With no bins pooled, KISS ends at p = {}. We do not trust that figure: the outer bins expect \
         far less than one draw, so a single sound draw there moves χ² a long way.",
        unpooled.p_value
    ));
    let finite = FinitePeriod::new(&shr3, Binning::Leong)?;
    finite.record(&mut findings, "leong_prediction.csv")?;
    findings.plot(
        "leong.svg",
        "χ² of the Ziggurat over SHR3 against the number of draws",
        "The seeds stay level for a lap, and then rise along the dashed prediction for a finite \
         period. The prediction for independent draws rises too soon. Neither is fitted.",
        finite.chart("The Ziggurat over SHR3, on 200 bins")?,
    )?;

    let (onset, onset_text) = shr3.onset(Binning::Leong)?;
    findings.claim(Claim {
        id: "shr3-ziggurat-sampled",
        section: "3",
        statement: "detection of Table 2",
        claim: "χ² detects a running stream of the Ziggurat over SHR3 (tested on 200 bins, not its 128)",
        paper: "2^30 draws".into(),
        measured: onset_text,
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 30.0, onset },
    });

    let (all_fail, evidence) = shr3.failure(Binning::Leong)?;
    findings.claim(Claim {
        id: "shr3-fails-leong",
        section: "1",
        statement: "failure found by Leong et al.",
        claim: "The Ziggurat over SHR3 fails the χ² test of Leong et al.",
        paper: "fails".into(),
        measured: format!("at 2e10 draws, {evidence}"),
        basis: Basis::Sampled,
        rule: Rule::effect(all_fail, false),
    });
    findings.require(
        kiss.passes(Binning::Leong)?,
        "the Ziggurat over KISS fails Leong's test",
    );
    Ok(findings)
}
