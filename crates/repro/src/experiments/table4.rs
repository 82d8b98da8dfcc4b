//! Table 4: the top seven bits of MWC, within each orbit of its register z.

use anyhow::Result;
use prng_cores::RegisterZ;
use report::Table;
use report::plot::{Chart, Mark};

use crate::claim::{Basis, Claim};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::CarryOrbit;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table4",
    title: "Table 4: MWC is not uniform within an orbit",
    files: &["table4.csv", "table4.svg"],
    cpu_seconds: 1,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let orbits = CarryOrbit::both(RegisterZ::default())?;
    let [walked, _] = orbits;
    let default = walked.law(
        128,
        |z| (z & 0xffff) >> 9,
        &lab.progress(1.0, walked.period),
    );
    // The other orbit holds each m − z, whose low half is the complement of z's. The experiment
    // `mwc-orbits` walks both.
    let other = ExactLaw::against_uniform(default.counts.iter().rev().copied().collect());
    let laws = [default, other];

    let mut findings = Findings::default();
    let mut table = Table::empty(&["orbit", "value", "count", "q", "epsilon"]);
    for (orbit, law) in orbits.iter().zip(&laws) {
        for value in 0..128 {
            let (q, epsilon) = (law.q[value], law.epsilon(value));
            let (q, epsilon) = (format!("{q:.12e}"), format!("{epsilon:.8e}"));
            table.push(row![orbit.name, value, law.counts[value], q, epsilon]);
        }
    }
    findings.csv("table4.csv", &table);

    findings.text(
        "The register z has two orbits, and a stream never leaves its own. These are the eight \
         worst values of the top seven bits of MWC. The paper's are from the orbit that does not \
         hold the default z = 362436069; value i on one orbit is as likely as 127 − i on the other.",
    );
    let [_, other] = &laws;
    let worst = other.worst_bins();
    let computed = worst[..8]
        .iter()
        .map(|&i| vec![i as f64, other.q[i], other.epsilon(i)]);
    let comparison = lab.paper.compare("table4", &Vec::from_iter(computed))?;
    findings.claim(comparison.claim("table4-cells", "4", "The cells of Table 4"));
    findings.comparison(&["Top seven bits", "q", "ε"], comparison);
    findings.plot(
        "table4.svg",
        "Relative error of each value",
        "The exact error of each value on both orbits. Where one orbit has too many, the other has \
         too few.",
        plot(&laws),
    )?;

    let detection = other.detection()?;
    findings.text(format!("The paper's N is {detection}."));
    findings.claim(Claim {
        id: "mwc-top-bits-draws",
        section: "4",
        statement: "detection of Table 4",
        claim: "The paper's N for MWC, on the top seven bits",
        paper: "2^28 draws".into(),
        measured: detection.to_string(),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: 28.0,
            measured: detection.paper,
        },
    });
    Ok(findings)
}

fn plot([default, other]: &[ExactLaw; 2]) -> Chart {
    let errors = |law: &ExactLaw| Vec::from_iter((0..128).map(|i| (i as f64, law.epsilon(i))));
    Chart::new("MWC, over a whole orbit", "top seven bits", "ε = q/p − 1")
        .series(Mark::Bars, "the default orbit", errors(default))
        .series(Mark::Bars, "the other orbit", errors(other))
}
