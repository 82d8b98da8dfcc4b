//! What a short period does alone, when the words under the Ziggurat are even and look unrelated.

use anyhow::Result;
use prng_cores::{Machine, PlusShift, Shr0, Shr0Cong};

use super::leong;
use crate::claim::{Basis, Claim};
use crate::curves::{
    Binning, Curve, Curves, ExcessChart, Feistel, Murmur3, RnorShortcut, Scrambled, Scrambler,
};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{BEYOND_DOUBT, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "period-only-magnifies",
    title: "A short period is enough to fail Leong's test",
    files: &["period_only_magnifies.csv", "period_only_magnifies.svg"],
    cpu_seconds: 14,
    shared_mib: 12,
    thread_mib: 1,
    run,
};

fn scrambled<S: Scrambler>(lab: &Lab, draws: &[u64]) -> Result<Vec<Curve>> {
    Curve::around_register::<Scrambled<Shr0, S>>(S::MODEL, 1, draws, &lab.progress(0.45, 1 << 32))
}

fn run(lab: &Lab) -> Result<Findings> {
    let draws = leong::looks();
    // A walk round a cycle keeps only one thread busy.
    let (murmur, feistel) = rayon::join(
        || scrambled::<Murmur3>(lab, &draws),
        || scrambled::<Feistel>(lab, &draws),
    );
    let curves = Curves {
        suspects: [murmur?, feistel?].concat(),
        control: Curve::control(&draws, &|_| ())?,
    };
    let start = ("default", Shr0Cong::START);
    let uneven = Curve::trace::<RnorShortcut, PlusShift<Shr0Cong>>("", start, &[1 << 33], &|_| ())?;
    let is_uneven_enough = uneven.last(Binning::Leong)?.p_value.value() < BEYOND_DOUBT;

    let mut findings = Findings::default();
    curves.record(
        &mut findings,
        "period_only_magnifies.csv",
        &[Binning::Leong],
    )?;
    findings.text(
        "Leong et al. blamed their failure on the short period. The paper blames the words, and says \
         that the period only magnifies their flaw. Figure 1 is half of the evidence: uneven words with a \
         long period. This is the other half. SHR0's words go through a one-to-one scrambler, so they stay \
         exactly as even, and keep their period. The scramblers are the finaliser of MurmurHash3, \
         and a Feistel network of four rounds.",
    );
    findings.table(&curves.summary(Binning::Leong)?);
    let chart = ExcessChart::new(
        "The Ziggurat over scrambled SHR0, on 200 bins",
        Binning::Leong,
    );
    findings.plot(
        "period_only_magnifies.svg",
        "χ² of the Ziggurat over scrambled SHR0 against the number of draws",
        "Near one lap the counts are too even, since each word has come once. Later laps repeat what \
         error there is, and both streams leave the band.",
        chart.seeds("each scrambler", &curves.suspects)?.finish(&curves.control)?,
    )?;
    let (all_fail, evidence) = curves.failure(Binning::Leong)?;
    findings.require(
        all_fail,
        "a scrambled stream passes, though the report says that all fail",
    );
    findings.text(
        "So the period alone fails the test, though by less than SHR3 does. One lap has small errors, \
         as any sample of its size has, and every lap repeats them. Both papers are partly right.",
    );
    findings.claim(Claim {
        id: "period-only-magnifies",
        section: "1",
        statement: "the period only magnifies",
        claim: "The words cause the failure of Leong's test, and the short period only magnifies it",
        paper: "only magnifies".into(),
        measured: format!("with scrambled words and the short period, 2e10 draws still give {evidence}"),
        basis: Basis::Sampled,
        rule: Rule::Cause {
            alone: is_uneven_enough,
            without: all_fail,
        },
    });
    Ok(findings)
}
