//! The document of a census of preimages.

use report::plot::{Chart, Mark};
use report::{Document, Table, grouped};

use super::answer;
use super::phrases::{add_table, draws, expected, narrowed};
use crate::preimages::{Likeness, PreimageFindings, SourceRow};
use crate::states::WORD_BITS;

/// The most rows in the text and on the page.
const SHOWN_ROWS: usize = 100;
/// A random map is plotted up to this many sources.
const PLOTTED_SOURCES: u64 = 64;

pub(super) fn document(found: &PreimageFindings, subject: &str) -> Document {
    let mut document = Document::new(format!(
        "Preimages of {}: {} inputs, {} possible outputs",
        narrowed(subject, found.states),
        grouped(found.state_count),
        grouped(found.output_count)
    ));
    let data = |row: &SourceRow| [row.sources.to_string(), row.outputs.to_string()];
    document.data(Table::new(
        &["sources", "outputs"],
        found.rows.iter().map(data),
    ));

    answer::of_preimages(&mut document, found);
    document.paragraph(meaning(found.likeness));
    if found.states.bits < WORD_BITS {
        document.paragraph(format!(
            "Inputs and outputs were cut to {} bits, so this is no verdict on a wider map.",
            found.states.bits
        ));
    }
    document.table(comparison(found));

    let (shown, further) = found.rows.split_at(found.rows.len().min(SHOWN_ROWS));
    let cells = |row: &SourceRow| {
        let random = found.random_outputs_with(row.sources);
        [grouped(row.sources), grouped(row.outputs), expected(random)]
    };
    document.heading("Outputs by their number of sources");
    let chart = chart(found, shown, subject);
    document.figure(chart, "How many outputs have each number of sources.");
    let header = ["sources", "outputs", "a random map"];
    add_table(&mut document, Table::new(&header, shown.iter().map(cells)));
    if !further.is_empty() {
        document.paragraph(format!(
            "--csv and --json have the {} further rows, up to {} sources.",
            further.len(),
            grouped(found.most_sources)
        ));
    }
    document
}

fn chart(found: &PreimageFindings, rows: &[SourceRow], subject: &str) -> Chart {
    let occurring = rows.iter().filter(|row| row.outputs > 0);
    let points = occurring.map(|row| (row.sources as f64, row.outputs as f64));
    let predicted = (0..=PLOTTED_SOURCES)
        .map(|sources| (sources as f64, found.random_outputs_with(sources)))
        .filter(|&(_, outputs)| outputs > 0.1);
    Chart::new("Census of preimages", "sources", "outputs")
        .log_y()
        .series(Mark::Points, subject, points)
        .series(Mark::Prediction, "a random map", predicted)
}

fn comparison(found: &PreimageFindings) -> Table {
    let percent = |missed: f64| format!("{:.2}%", 100.0 * missed / found.output_count as f64);
    let (this, random) = (found.unevenness, found.random_map);
    let rows = [
        [
            "outputs that never occur".into(),
            percent(found.missed_outputs as f64),
            percent(found.random_outputs_with(0)),
        ],
        [
            "unevenness: sum of p eps^2".into(),
            format!("{:.4e}", this.divergence),
            format!("{:.4e}", random.divergence),
        ],
        [
            "draws at which that begins to show".into(),
            draws(this.one_sigma_draws),
            draws(random.one_sigma_draws),
        ],
    ];
    Table::new(&["", "this map", "a random map"], rows)
}

fn meaning(likeness: Likeness) -> &'static str {
    match likeness {
        Likeness::OneToOne => "So it keeps a uniform state uniform.",
        Likeness::MoreEvenThanRandom => "Even so, the map is more even than a random map.",
        Likeness::LikeRandom => {
            "The map is about as uneven as a random map. That is the flaw of any output function \
             that merely scrambles a state no wider than its output: the cure is a wider state, \
             or a one-to-one map."
        }
        Likeness::LessEvenThanRandom => {
            "The map is more uneven than a random map, so the size of its state alone does not \
             explain this."
        }
    }
}
