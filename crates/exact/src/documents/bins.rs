//! The document of a sampler's bins.

use report::plot::{Chart, Mark};
use report::{Document, Table, grouped};

use super::phrases::{draws, expected};
use crate::bins::{Bin, BinFindings, DetectingTest, Flaw};

pub(super) fn document(found: &BinFindings, subject: &str) -> Document {
    let (law, states) = (&found.law, grouped(found.state_count));
    let mut document = Document::new(format!(
        "Bins of {subject} against {law}: all {states} states"
    ));
    document.data(data(&found.bins));
    document.heading("Every bin");
    document.table(table(&found.bins, found.state_count));
    document.end_details();
    document.figure(
        chart(&found.bins),
        "Each bin's epsilon, in standard deviations of a flawless sampler's. The outer bins are \
         the tails.",
    );
    document.heading("The worst bins");
    document.table(table(&found.worst_bins, found.state_count));
    document.heading("What it means");
    document.table(comparison(found));
    if let Some(first) = found.first_impossible {
        document.paragraph(format!(
            "Impossible values, infinite or outside the range of the law, come from {} of the \
             states; the first is state {first} ({first:#x}).",
            grouped(found.impossible)
        ));
    }
    document.paragraph(meaning(found));
    document
}

fn data(bins: &[Bin]) -> Table {
    let cells = |bin: &Bin| {
        let [lower, upper, p, q, epsilon] =
            [bin.lower, bin.upper, bin.p, bin.q, bin.epsilon].map(|x| format!("{x:?}"));
        let (index, count) = (bin.index.to_string(), bin.count.to_string());
        [index, lower, upper, count, p, q, epsilon]
    };
    let header = ["bin", "lower", "upper", "count", "p", "q", "epsilon"];
    Table::new(&header, bins.iter().map(cells))
}

fn table(bins: &[Bin], states: u64) -> Table {
    let edge = edge_writer(bins);
    let cells = |bin: &Bin| {
        [
            bin.index.to_string(),
            edge(bin.lower),
            edge(bin.upper),
            grouped(bin.count),
            expected(bin.p * states as f64),
            format!("{:+.3e}", bin.epsilon),
            format!("{:.1e}", bin.flawless_epsilon),
        ]
    };
    let header = [
        "bin",
        "lower",
        "upper",
        "count",
        "expected",
        "epsilon",
        "flawless +/-",
    ];
    Table::new(&header, bins.iter().map(cells))
}

/// Writes an edge with enough digits to tell the edges of the narrowest bin apart.
fn edge_writer(bins: &[Bin]) -> impl Fn(f64) -> String {
    let width = |bin: &Bin| bin.upper - bin.lower;
    let sharpness = |bin: &Bin| bin.lower.abs().max(bin.upper.abs()) / width(bin);
    let digits = libm::log10(bins.iter().map(sharpness).fold(1.0, f64::max)) as usize + 3;
    let narrowest = bins.iter().map(width).fold(f64::MAX, f64::min);
    let decimals = (3.0 - libm::log10(narrowest)).ceil().max(1.0) as usize;
    let is_plain = decimals <= 12 && bins.iter().all(|bin| bin.lower < 1e12);
    move |x| match is_plain {
        true => format!("{x:.decimals$}"),
        false => format!("{x:.digits$e}"),
    }
}

fn chart(bins: &[Bin]) -> Chart {
    let guide = |level: f64| [(0.0, level), (bins.len() as f64 - 1.0, level)];
    let bars = bins.iter().map(|bin| (bin.index as f64, bin.sigmas()));
    let upwards = "epsilon, in flawless deviations";
    Chart::new("Deviation of each bin", "bin", upwards)
        .series(Mark::Bars, "this sampler", bars)
        .series(Mark::Guide, "three deviations", guide(3.0))
        .series(Mark::Guide, "", guide(-3.0))
}

fn comparison(found: &BinFindings) -> Table {
    let (this, flawless) = (found.unevenness, found.flawless);
    let rows = [
        [
            "sum of p eps^2".into(),
            format!("{:.3e}", this.divergence),
            format!("{:.3e}", flawless.divergence),
        ],
        [
            "N = sqrt(2k) / sum of p eps^2".into(),
            draws(this.one_sigma_draws),
            draws(flawless.one_sigma_draws),
        ],
    ];
    Table::new(&["", "this sampler", "a flawless sampler"], rows)
}

fn meaning(found: &BinFindings) -> String {
    let times = match found.unevenness.divergence / found.flawless.divergence {
        ratio @ ..1e4 => format!("{ratio:.2}"),
        ratio => format!("{ratio:.2e}"),
    };
    let unexplained = "the grain of a state of this size does not explain it";
    let judgement = match found.flaw {
        Some(Flaw::Overall) => format!("That is a flaw: {unexplained}"),
        Some(Flaw::WorstBin) => format!("The worst bin is a flaw all the same: {unexplained}"),
        None => "That is within the grain of a state of this size".to_owned(),
    };
    let DetectingTest { level, power, .. } = found.detection;
    let detection = match found.detection.draws {
        f64::INFINITY => "No number of draws detects it in these bins.".to_owned(),
        count => format!(
            "A test at level {level:e} detects it {:.0}% of the time after N = {} draws from \
             independent states.",
            100.0 * power,
            draws(count)
        ),
    };
    format!(
        "The bins deviate {times} times as much as if each state gave an independent, flawless \
         draw. {judgement}. {detection}"
    )
}
