//! `claims.csv` and `results.md`, which gather the findings of all experiments.

use report::{Document, Table};

use crate::claim::{Claim, Ruling};
use crate::experiment::Experiment;
use crate::findings::Findings;
use crate::paper::Erratum;

pub(crate) type Finished = (Experiment, Findings);

const INTRODUCTION: &str = "\
This report tests B. Nadler, *Design Flaws in the Implementation of the Ziggurat and Monty Python
methods* (arXiv math/0603058, 2006). `cargo xtask reproduce` generates it, with its plots and the
CSV files in `data/`.";

const NOTATION: &str = "\
Throughout, p is the probability that a bin should have, q the one that it has, and ε = q/p − 1.
*The paper's N* is √(2k) / Σpε² for k bins: the number of draws that lifts the mean of χ² by one
standard deviation. A test needs more to reject reliably, so beside it stands *the N for a test*:
the number at which χ² rejects at level 0.01 with probability 0.9. Both assume independent draws; a stream that
nears its period samples without replacement, and so takes longer. Counts over all states are exact.
Each sampled result has a sound control, and a control that fails stops the run.";

pub(crate) fn section((experiment, findings): &Finished) -> Document {
    let files: Vec<_> = (experiment.files.iter())
        .filter(|name| name.ends_with(".csv"))
        .map(|name| format!("`{name}`"))
        .collect();
    let mut section = Document::default();
    section.heading(experiment.title);
    section.append(&findings.section);
    section.lines(format!("Data: {}.", files.join(", ")));
    section
}

/// Every claim, in the order of the paper's sections.
fn claims(finished: &[Finished]) -> Vec<&Claim> {
    let mut claims: Vec<_> = finished.iter().flat_map(|done| &done.1.claims).collect();
    claims.sort_by_key(|claim| (claim.section != "abstract", claim.section));
    claims
}

pub(crate) fn claims_table(finished: &[Finished]) -> Table {
    let header = ["id", "section", "claim", "paper", "measured", "verdict"];
    let rows = claims(finished).into_iter();
    Table::new(
        &header,
        rows.map(|c| row![c.id, c.section, c.claim, c.paper, c.measured, c.verdict]),
    )
}

/// One sentence: how many claims got each verdict, and how many printed cells are wrong.
pub(crate) fn tally(finished: &[Finished]) -> String {
    let claims = claims(finished);
    let [confirmed, corrected, refuted] = [Ruling::Confirmed, Ruling::Corrected, Ruling::Refuted]
        .map(|verdict| claims.iter().filter(|c| c.verdict == verdict).count());
    let errata: usize = finished.iter().map(|done| done.1.errata.len()).sum();
    format!(
        "Of {} statements: {confirmed} confirmed, {corrected} corrected and {refuted} refuted. \
         Misprinted cells in the tables: {errata}.",
        claims.len()
    )
}

/// The whole of `results.md`.
pub(crate) fn document(finished: &[Finished]) -> Document {
    let claims = claims(finished);
    let wrong = claims.iter().filter(|c| c.verdict != Ruling::Confirmed);
    let wrong = Table::new(
        &["section", "statement", "paper", "measured", "verdict"],
        wrong.map(|c| row![c.section, c.claim, c.paper, c.measured, c.verdict]),
    );
    let rules = Table::new(
        &["claim", "verdict", "confirmed if"],
        claims.iter().map(|c| row![c.id, c.verdict, c.rule]),
    );
    let mut results = Document::new("Results");
    results.paragraph(INTRODUCTION);
    results.paragraph(tally(finished));
    results.paragraph(NOTATION);
    results.heading("Where the paper is wrong");
    results.table(errata(finished));
    results.paragraph("Every other cell of its five tables matches to the last printed digit.");
    results.table(wrong);
    for done in finished {
        results.append(&section(done));
    }
    results.heading("The rule behind each verdict");
    results.lines(
        "`claims.csv` gives each statement with its measurement. One that meets neither part of its\n\
         rule is refuted.",
    );
    results.table(rules);
    results
}

/// One row for each kind of misprint, with the first cell of that kind as its example.
fn errata(finished: &[Finished]) -> Table {
    let mut kinds: Vec<(&Erratum, Vec<&str>)> = Vec::new();
    for erratum in finished.iter().flat_map(|done| &done.1.errata) {
        let kind = |e: &Erratum| [e.table.clone(), e.column.clone(), e.reason.clone()];
        match kinds.iter_mut().find(|seen| kind(seen.0) == kind(erratum)) {
            Some((_, rows)) => rows.push(&erratum.row),
            None => kinds.push((erratum, vec![&erratum.row])),
        }
    }
    let rows = kinds.into_iter().map(|(first, rows)| {
        let more = if rows.len() > 1 { ", …" } else { "" };
        row![
            first.table,
            first.column,
            rows.join(", "),
            format!("{}{more}", first.printed),
            format!("{}{more}", first.computed),
            first.reason
        ]
    });
    Table::new(
        &["table", "column", "rows", "printed", "right", "why"],
        rows,
    )
}
