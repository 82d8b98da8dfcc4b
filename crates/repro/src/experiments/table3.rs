//! Table 3: the exact distribution of the tail of RNOR over SHR0.

use anyhow::Result;
use prng_cores::{Jump, Shr0};
use report::Table;

use crate::claim::{Basis, Claim};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::first_outputs::{Intervals, first_output};
use crate::rnor::LAYERS;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "table3",
    title: "Table 3: SHR0 gets the tail wrong",
    files: &["table3.csv"],
    cpu_seconds: 1,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

/// Words that choose the base layer end in seven zeros.
const BASE_WORDS: u32 = (1 << 25) - 1;

fn run(lab: &Lab) -> Result<Findings> {
    let start = Intervals::new().edges[127];
    let edges = [start, 3.75, 4.0, 4.25, 4.5, 4.75, 5.0, 5.5, f64::INFINITY];
    let bins = stats::normal_bins(&edges)?;
    let one_tail: f64 = bins.iter().sum();
    let p = bins.iter().map(|p| p / one_tail).collect();
    let law = ExactLaw::new(count_tail(lab, &edges), p);

    let mut findings = Findings::default();
    let rows = (0..8).map(|i| {
        let [p, q] = [law.p[i], law.q[i]].map(|value| format!("{value:.12e}"));
        row![i + 1, edges[i], edges[i + 1], law.counts[i], p, q]
    });
    let header = ["interval", "lower", "upper", "count", "p", "q"];
    findings.csv("table3.csv", &Table::new(&header, rows));

    findings.text(format!(
        "SHR0 emits the register itself, so its words are uniform, but each one fixes the next. \
         Only {} states lead into the tail, and these are the shares of them in the intervals \
         that start at 3.44, 3.75, 4, 4.25, 4.5, 4.75, 5 and 5.5.",
        report::grouped(law.total())
    ));
    let computed = (0..8).map(|i| vec![(i + 1) as f64, law.q[i], law.p[i]]);
    let comparison = lab.paper.compare("table3", &Vec::from_iter(computed))?;
    findings.claim(comparison.claim("table3-cells", "3.1", "The cells of Table 3"));
    findings.comparison(&["Interval", "q", "p"], comparison);

    let in_tail = law.detection()?;
    let overall = in_tail.diluted(2.0 * one_tail);
    findings.text(format!(
        "The paper's N is {in_tail} in tail draws, and {overall} in all draws."
    ));
    findings.claim(Claim {
        id: "shr0-tail-draws",
        section: "3.1",
        statement: "detection of Table 3",
        claim: "The paper's N for the Ziggurat over SHR0, on eight tail intervals",
        paper: "2^21 tail draws; 2^31.5 in all".into(),
        measured: format!("{in_tail}; {overall}"),
        basis: Basis::Exact,
        rule: Rule::Estimate {
            paper: 31.5,
            measured: overall.paper,
        },
    });
    findings.claim(tail_condition(law.total()));
    Ok(findings)
}

/// Each base word is traced back to the state that emits it; those that stay short of the tail
/// are in no interval.
fn count_tail(lab: &Lab, edges: &[f64; 9]) -> Vec<u64> {
    // T is linear, so one step back from a word is the sum of one step back from each of its bits.
    let back: [u32; 32] = std::array::from_fn(|bit| Shr0::jump(1 << bit, u64::from(u32::MAX) - 1));
    let interval = |high: u32| {
        let word = high << 7;
        if !enters_tail(word) {
            return usize::MAX;
        }
        let state = (0..32).fold(0, |state, bit| state ^ (back[bit] * (word >> bit & 1)));
        let x = first_output::<Shr0>(state).abs();
        edges[1..].partition_point(|&edge| edge <= x)
    };
    let progress = lab.progress(1.0, BASE_WORDS.into());
    enumerate::histogram(&(1..=BASE_WORDS), 8, interval, &progress)
}

fn enters_tail(word: u32) -> bool {
    word.cast_signed().unsigned_abs() >= LAYERS.k[0]
}

fn tail_condition(entering: u64) -> Claim {
    const PRINTED: u64 = 2_444_151;
    let as_printed = u64::from(BASE_WORDS) - entering;
    Claim {
        id: "shr0-tail-condition",
        section: "3.1",
        statement: "entry to the tail",
        claim: "A word hz enters the tail if it is below the base layer's threshold: |hz| < kn[0]",
        paper: format!("{PRINTED} states"),
        measured: format!("{as_printed} states; {entering} have |hz| >= kn[0]"),
        basis: Basis::Exact,
        rule: Rule::printed(as_printed == PRINTED, entering == PRINTED),
    }
}
