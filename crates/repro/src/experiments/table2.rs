//! Table 2: the exact distribution of the first output of RNOR over SHR3.

use anyhow::Result;
use report::Table;
use report::plot::{Chart, Mark};

use crate::claim::{Basis, Claim};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::first_outputs::{self, Intervals};
use crate::rnor::{LAYER_WORDS, LAYERS, fast_words};
use crate::rule::Rule;
use crate::sources::WORDS;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table2",
    title: "Table 2: the Ziggurat over SHR3 has small errors that never average out",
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
    let counts = first_outputs::count_all(&lab.progress(1.0, WORDS));
    let law = ExactLaw::new(counts.intervals, p);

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
        "The first output of RNOR from each non-zero state, by the interval of |x| between two layers' edges. \
         These are the eight intervals of the greatest pε². They match the paper only in the 80-bit \
         arithmetic of an x87 processor, with the edges rounded to binary32, and p taken from those edges.",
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
    let header = ["Interval", "From", "To", "p", "q", "ε", "pε²"];
    findings.comparison(&header, comparison);
    findings.plot("table2.svg", "Relative error of each interval",
        "The bars are the exact errors, which stay however many draws are made. The dashed band is \
         the noise of 2^36 sound draws. Many bars stand out of it, so a run of that length shows them.",
        plot(&law))?;

    let detection = law.detection()?;
    let divergence: f64 = (0..128).map(|i| law.weight(i)).sum();
    findings.text(format!(
        "Σpε² is {divergence:.2e}, so the paper's N is {detection}. The errors are no greater than the \
         noise in one lap's worth of sound draws, whose Σpε² is about {:.2e}. No sampler that makes a \
         value from a state of 32 bits can be expected to do much better.",
        127.0 / WORDS as f64
    ));
    findings.claim(Claim {
        id: "shr3-ziggurat-draws",
        section: "3",
        statement: "detection of Table 2",
        claim: "The paper's N for the Ziggurat over SHR3, on the 128 intervals",
        paper: "2^30 draws".into(),
        measured: detection.to_string(),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: 30.0,
            measured: detection.paper,
        },
    });
    rejections(&counts.slow, &mut findings)?;
    Ok(findings)
}

/// Each layer's chance of leaving the fast path, against that of a uniform word with its low bits.
fn rejections(slow: &[u64], findings: &mut Findings) -> Result<()> {
    let (mut counts, mut p) = (Vec::new(), Vec::new());
    // The top layer has no fast path.
    for layer in (0..128).filter(|&layer| LAYERS.k[layer] > 0) {
        let fast = fast_words(layer) as f64 / LAYER_WORDS as f64;
        counts.extend([LAYER_WORDS - slow[layer], slow[layer]]);
        p.extend([fast, 1.0 - fast].map(|chance| chance / 127.0));
    }
    let law = ExactLaw::new(counts, p);
    let largest = (0..law.p.len())
        .map(|bin| law.epsilon(bin).abs())
        .fold(0.0, f64::max);
    let (percent, detection) = (100.0 * largest, law.detection()?);
    findings.text(format!(
        "The same sweep gives each layer's chance of leaving the fast path. It is off by up to \
         {percent:.2}% of itself, and the paper's N for that is {detection}."
    ));
    findings.claim(Claim {
        id: "shr3-rejection-chances",
        section: "3",
        statement: "rejection chances over SHR3",
        claim: "The uneven words of SHR3 move the chances of leaving the fast path",
        paper: "not negligible".into(),
        measured: format!("by up to {percent:.2}%; N is {detection}"),
        basis: Basis::Exact,
        rule: Rule::flaw(detection.test),
    });
    Ok(())
}

fn plot(law: &ExactLaw) -> Chart {
    let each =
        |value: &dyn Fn(usize) -> f64| Vec::from_iter((0..128).map(|i| ((i + 1) as f64, value(i))));
    let noise = |i: usize| 2.0 / (law.p[i] * libm::exp2(36.0)).sqrt();
    Chart::new("RNOR over SHR3, from all states", "interval", "ε = q/p − 1")
        .series(Mark::Bars, "exact ε", each(&|i| law.epsilon(i)))
        .series(
            Mark::Guide,
            "two standard errors of 2^36 sound draws",
            each(&noise),
        )
        .series(Mark::Guide, "", each(&|i| -noise(i)))
}
