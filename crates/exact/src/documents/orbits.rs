//! The document of a census of cycles.

use report::plot::{Chart, Mark};
use report::{Document, Table, grouped};

use super::answer;
use super::phrases::{add_table, draws, expected, narrowed};
use crate::orbits::{BitCounts, CycleOutput, Cycles, MeanShape, OrbitFindings};
use crate::states::WORD_BITS;

/// The most lengths, states of one length, and long cycles in the text and on the page.
const SHOWN_LENGTHS: usize = 100;
const SHOWN_STATES: usize = 4;
const SHOWN_LONG: usize = 32;
const PLOTTED_LONG: usize = 4;

/// One end of the output: its name, and its counts along a cycle.
type OutputEnd = (&'static str, fn(&CycleOutput) -> &BitCounts);
const ENDS: [OutputEnd; 2] = [
    ("top", |cycle| &cycle.top_bits),
    ("low", |cycle| &cycle.low_bits),
];

pub(super) fn document(found: &OrbitFindings, subject: &str) -> Document {
    let mut document = Document::new(format!(
        "Orbits of {}: all {} states",
        narrowed(subject, found.states),
        grouped(found.state_count)
    ));
    let data = |cycles: &Cycles| [cycles.length.to_string(), cycles.count.to_string()];
    document.data(Table::new(
        &["length", "cycles"],
        found.cycles.iter().map(data),
    ));
    answer::of_orbits(&mut document, found);
    document.paragraph(
        "This judges the cycles and the values along them, and not the order in which those come.",
    );
    if found.states.bits < WORD_BITS {
        document.paragraph(format!(
            "States were cut to {} bits, so this is no verdict on a wider generator.",
            found.states.bits
        ));
    }
    document.table(comparison(found));
    list_cycles(&mut document, &found.cycles);
    list_long_cycles(&mut document, found);
    document
}

fn comparison(found: &OrbitFindings) -> Table {
    let row = |name: &str, count, mean: fn(&MeanShape) -> f64| {
        [
            name.to_owned(),
            grouped(count),
            expected(mean(&found.random_map)),
            expected(mean(&found.random_permutation)),
        ]
    };
    let rows = [
        row("cycles", found.cycle_count, |mean| mean.cycles),
        row("longest cycle", found.longest_cycle, |mean| {
            mean.longest_cycle
        }),
        row("fixed points", found.fixed_points, |mean| mean.fixed_points),
        row("transient states", found.transient_states, |mean| {
            mean.transient_states
        }),
    ];
    let header = ["", "this map", "a random map", "a random permutation"];
    Table::new(&header, rows)
}

fn list_cycles(document: &mut Document, all: &[Cycles]) {
    let cells = |cycles: &Cycles| {
        let shown = cycles.least_states.iter().take(SHOWN_STATES);
        let more = (cycles.count > SHOWN_STATES as u64).then(|| "...".to_owned());
        [
            grouped(cycles.length),
            grouped(cycles.count),
            grouped(cycles.length * cycles.count),
            Vec::from_iter(shown.map(u32::to_string).chain(more)).join(", "),
        ]
    };
    document.heading("Every cycle");
    let header = ["length", "cycles", "states", "least state of each"];
    add_table(
        document,
        Table::new(&header, all.iter().take(SHOWN_LENGTHS).map(cells)),
    );
    if all.len() > SHOWN_LENGTHS {
        document.paragraph(format!("--csv and --json have all {} lengths.", all.len()));
    }
}

fn list_long_cycles(document: &mut Document, found: &OrbitFindings) {
    let long = &found.long_cycles;
    let (Some(longest), Some(width)) = (long.first(), found.output_bits) else {
        return document
            .paragraph("No cycle is long enough for the uniformity of its output to be judged.");
    };
    document.heading("Uniformity of the output within each long cycle");
    let field = longest.top_bits.counts.len().ilog2();
    let what = match found.has_output {
        true => "output",
        false => "state (there is no `output` function)",
    };
    document.paragraph(format!(
        "These are the top and the low {field} bits of the {width}-bit {what}. Epsilon is the \
         relative error of a value's count. The ratio compares their unevenness with that of as \
         many independent, flawless draws: 1 is as uneven, and 0 is perfectly even. N is the \
         number of draws at which the unevenness begins to show."
    ));
    add_table(document, uniformity(&long[..long.len().min(SHOWN_LONG)]));
    if long.len() > SHOWN_LONG {
        document.paragraph(format!("--json has all {} long cycles.", long.len()));
    }
    for end @ (name, _) in ENDS {
        let caption = format!("The {name} bits, along the longest cycles.");
        document.figure(chart(long, end), caption);
    }
}

fn uniformity(long: &[CycleOutput]) -> Table {
    let rows = long.iter().flat_map(|cycle| {
        ENDS.map(|(name, counts)| {
            let bits = counts(cycle);
            [
                cycle.least_state.to_string(),
                grouped(cycle.length),
                name.to_owned(),
                bits.worst_value.to_string(),
                format!("{:+.3e}", bits.worst_epsilon),
                expected(bits.unevenness.divergence / bits.flawless.divergence),
                draws(bits.unevenness.one_sigma_draws),
            ]
        })
    });
    let header = [
        "least state",
        "length",
        "bits",
        "worst value",
        "its epsilon",
        "ratio",
        "N",
    ];
    Table::new(&header, rows)
}

fn chart(long: &[CycleOutput], (name, counts): OutputEnd) -> Chart {
    let chart = Chart::new(&format!("Deviation of the {name} bits"), "value", "epsilon");
    long.iter().take(PLOTTED_LONG).fold(chart, |chart, cycle| {
        let points = (0..).map(f64::from).zip(counts(cycle).epsilons());
        let label = format!("the cycle of {}", cycle.least_state);
        chart.series(Mark::Line, &label, points)
    })
}
