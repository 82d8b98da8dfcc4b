//! Table 2: the exact distribution of the first output of RNOR over SHR3.

use anyhow::Result;
use report::Table;
use report::plot::{Chart, Mark};

use crate::claim::{Claim, Ruling};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::first_outputs::{self, Intervals};
use crate::sources::WORDS;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table2",
    title: "Table 2: the Ziggurat over SHR3 is not normal",
    files: &["table2.csv", "table2.svg"],
    cpu_seconds: 4,
    shared_mib: 1,
    thread_mib: 2,
    run,
};

fn run(lab: &Lab) -> Result<Findings> {
    let edges = Intervals::new().edges;
    let p = stats::normal_bins(&edges)?
        .iter()
        .map(|p| 2.0 * p)
        .collect();
    let law = ExactLaw::new(first_outputs::count_all(&lab.progress(1.0, WORDS)), p);

    let mut findings = Findings::default();
    findings.require(
        law.total() == WORDS - 1,
        "table2 did not count each state once",
    );
    let rows = (0..128).map(|i| {
        row![
            i + 1,
            edges[i],
            edges[i + 1],
            law.counts[i],
            format!("{:.12e}", law.p[i]),
            format!("{:.12e}", law.q[i]),
            format!("{:.8e}", law.epsilon(i)),
        ]
    });
    let header = ["interval", "lower", "upper", "count", "p", "q", "epsilon"];
    findings.csv("table2.csv", &Table::new(&header, rows));

    findings.text(
        "The first output of RNOR from each non-zero state, by the interval of |x| between two \
         layers' edges. These are the eight intervals of the greatest pε². They match the paper \
         only in x87 arithmetic with the edges rounded to binary32, and p taken from those edges.",
    );
    let worst = law.worst_bins();
    let computed = worst[..8].iter().map(|&i| {
        let (p, q, epsilon) = (law.p[i], law.q[i], law.epsilon(i));
        vec![
            (i + 1) as f64,
            edges[i],
            edges[i + 1],
            p,
            q,
            epsilon,
            law.weight(i),
        ]
    });
    let comparison = lab.paper.compare("table2", &Vec::from_iter(computed))?;
    findings.claim(comparison.claim("table2-cells", "3", "The cells of Table 2"));
    findings.comparison(comparison);
    findings.plot("table2.svg", "Relative error of each interval", plot(&law))?;

    let detection = law.detection()?;
    let divergence: f64 = (0..128).map(|i| law.weight(i)).sum();
    findings.text(format!(
        "Σpε² is {divergence:.2e}, so N is {detection}. For scale, 2^32 independent normal draws \
         would give {:.2e}: no sampler that hashes 32 bits to one value can be expected to do \
         much better.",
        127.0 / WORDS as f64
    ));
    findings.claim(Claim {
        id: "shr3-ziggurat-draws",
        section: "3",
        claim: "For independent draws, χ² on the 128 intervals detects the Ziggurat over SHR3",
        paper: "2^30 draws".into(),
        measured: detection.to_string(),
        rule: Ruling::DRAWS_RULE,
        verdict: Ruling::of_draws(30.0, detection.paper),
    });
    Ok(findings)
}

fn plot(law: &ExactLaw) -> Chart {
    let each =
        |value: &dyn Fn(usize) -> f64| Vec::from_iter((0..128).map(|i| ((i + 1) as f64, value(i))));
    let noise = |i: usize| 2.0 / (law.p[i] * WORDS as f64).sqrt();
    Chart::new("RNOR over SHR3, from all states", "interval", "ε = q/p − 1")
        .series(Mark::Bars, "exact ε", each(&|i| law.epsilon(i)))
        .series(
            Mark::Guide,
            "two standard errors of 2^32 sound draws",
            each(&noise),
        )
        .series(Mark::Guide, "", each(&|i| -noise(i)))
}
