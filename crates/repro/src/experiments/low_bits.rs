//! The low bits of `x + Tx` are exactly uniform, so SHR3 chooses each layer equally often.

use anyhow::Result;
use prng_cores::{Cong, Machine, Shr3};
use report::Table;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;
use crate::sources::WORDS;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "low-bits",
    title: "The low bits of SHR3 are uniform",
    files: &["low_bits.csv"],
    cpu_seconds: 5,
    shared_mib: 2,
    thread_mib: 2,
    run,
};

const WIDEST: u32 = 17;

fn run(lab: &Lab) -> Result<Findings> {
    let (shr3, control) = (extremes::<Shr3>(lab), extremes::<Cong>(lab));
    let mut table = Table::empty(&["generator", "bits", "least_count", "greatest_count"]);
    for (generator, extremes) in [("shr3", &shr3), ("cong", &control)] {
        for (bits, (least, greatest)) in (1..).zip(extremes) {
            table.push(row![generator, bits, least, greatest]);
        }
    }
    let mut findings = Findings::default();
    findings.csv("low_bits.csv", &table);

    let even = |extremes: &[(u64, u64)]| extremes.iter().take_while(|(a, b)| a == b).count();
    let uniform = even(&shr3);
    findings.require(
        even(&control) == control.len(),
        "the one-to-one control is uneven",
    );
    findings.text(format!(
        "Over all 2^32 states, the low {uniform} bits of x + Tx take each value equally often. For \
         the control, a one-to-one map, all {WIDEST} bits that were counted do. So the errors of \
         Table 2 come from the high bits, not from the choice of layer."
    ));
    findings.claim(Claim {
        id: "shr3-low-bits",
        section: "3",
        statement: "low bits of SHR3",
        claim: "The low bits of x + Tx are uniform",
        paper: "7 bits".into(),
        measured: format!("{uniform} bits"),
        basis: Basis::Exact,
        rule: Rule::printed(uniform >= 7, false),
    });
    Ok(findings)
}

/// The least and the greatest count of a value of the low 1, 2, ... bits.
fn extremes<M: Machine<State = u32>>(lab: &Lab) -> Vec<(u64, u64)> {
    let ending = |state| (M::output(state) % (1 << WIDEST)) as usize;
    let progress = lab.progress(0.5, WORDS);
    let counts = enumerate::histogram(&(0..=u32::MAX), 1 << WIDEST, ending, &progress);
    let of_width = |bits: u32| {
        let totals = (0..1 << bits).map(|value| counts[value..].iter().step_by(1 << bits).sum());
        totals.fold((u64::MAX, 0), |(least, greatest), total: u64| {
            (least.min(total), greatest.max(total))
        })
    };
    (1..=WIDEST).map(of_width).collect()
}
