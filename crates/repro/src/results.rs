//! `claims.csv` and `results.md`, which gather the findings of all experiments.

mod background;
mod summary;
mod verdicts;

use report::{Document, Table};

use crate::claim::Claim;
use crate::experiment::Experiment;
use crate::findings::Findings;
use crate::paper::{Erratum, mistakes};

pub(crate) type Finished = (Experiment, Findings);

const INTRODUCTION: &str = "\
This report replicates B. Nadler, *Design Flaws in the Implementation of the Ziggurat and Monty
Python methods* (2006). `cargo xtask reproduce` generates it, with its plots and the CSV files in
`data/`.";

pub(crate) fn section((experiment, findings): &Finished) -> Document {
    let files: Vec<_> = (experiment.files.iter())
        .filter(|name| name.ends_with(".csv"))
        .map(|name| format!("`{name}`"))
        .collect();
    let mut section = Document::default();
    section.lines(format!("### {}", experiment.title));
    section.append(&findings.section);
    if !files.is_empty() {
        section.lines(format!("Data: {}.", files.join(", ")));
    }
    section
}

/// Every claim, in the order of the paper's sections.
fn claims(finished: &[Finished]) -> Vec<&Claim> {
    let mut claims: Vec<_> = finished.iter().flat_map(|done| &done.1.claims).collect();
    claims.sort_by_key(|claim| (claim.section != "abstract", claim.section));
    claims
}

fn misprints(finished: &[Finished]) -> Vec<Vec<&Erratum>> {
    mistakes(finished.iter().flat_map(|done| &done.1.errata))
}

pub(crate) fn claims_table(finished: &[Finished]) -> Table {
    let header = [
        "id",
        "section",
        "claim",
        "paper",
        "measured",
        "verdict",
        "statement",
        "basis",
    ];
    let row = |c: &Claim| {
        row![
            c.id,
            c.section,
            c.claim,
            c.paper,
            c.measured,
            c.verdict(),
            c.statement,
            c.basis
        ]
    };
    Table::new(&header, claims(finished).into_iter().map(row))
}

/// How many of the paper's statements got each verdict, and how many mistakes its tables have.
pub(crate) fn tally(finished: &[Finished]) -> String {
    let misprints = misprints(finished).len();
    format!(
        "{} Mistakes in the tables: {misprints}.",
        verdicts::tally(&claims(finished))
    )
}

/// The sentences of the summary that the verdicts of a whole run do not bear out.
pub(crate) fn contradictions(finished: &[Finished]) -> Vec<String> {
    summary::contradictions(&claims(finished))
}

/// The whole of `results.md`.
pub(crate) fn document(finished: &[Finished]) -> Document {
    let claims = claims(finished);
    let mut results = Document::new("Results");
    results.paragraph(INTRODUCTION);
    summary::add(&mut results, &tally(finished));
    background::generators(&mut results);
    background::method(&mut results);
    results.heading("Results");
    verdicts::wrong(&mut results, &claims, &misprints(finished));
    for done in finished {
        results.append(&section(done));
    }
    verdicts::confirmed(&mut results, &claims);
    background::closing(&mut results);
    results
}
