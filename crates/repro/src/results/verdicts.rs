//! The report's lists of what is wrong in the paper, and of what is right.

use report::{Document, Table};

use crate::claim::Claim;
use crate::paper::Erratum;
use crate::rule::Ruling;

/// The rows of each sentence of the paper, and the worst of their verdicts.
fn statements<'a>(claims: &[&'a Claim]) -> Vec<(Vec<&'a Claim>, Ruling)> {
    let mut statements: Vec<(Vec<&Claim>, Ruling)> = Vec::new();
    for &claim in claims {
        match (statements.iter_mut()).find(|(rows, _)| rows[0].statement == claim.statement) {
            Some((rows, worst)) => {
                rows.push(claim);
                *worst = claim.verdict().max(*worst);
            }
            None => statements.push((vec![claim], claim.verdict())),
        }
    }
    statements
}

pub(super) fn tally(claims: &[&Claim]) -> String {
    let statements = statements(claims);
    let [confirmed, corrected, refuted] = [Ruling::Confirmed, Ruling::Corrected, Ruling::Refuted]
        .map(|verdict| statements.iter().filter(|found| found.1 == verdict).count());
    format!(
        "Of {} statements: {confirmed} confirmed, {corrected} corrected and {refuted} refuted.",
        statements.len()
    )
}

/// The rows that have this verdict, with the claims of one statement together.
fn grouped<'a>(claims: &[&'a Claim], wanted: impl Fn(Ruling) -> bool) -> Vec<&'a Claim> {
    let rows = statements(claims).into_iter().flat_map(|found| found.0);
    rows.filter(|claim| wanted(claim.verdict())).collect()
}

pub(super) fn wrong(results: &mut Document, claims: &[&Claim], misprints: &[Vec<&Erratum>]) {
    results.lines("### Where the paper is wrong");
    results.paragraph(
        "The sections that follow give the evidence. Rows that name the same statement count once.",
    );
    let header = [
        "Section",
        "Statement",
        "What was tested",
        "The paper",
        "We find",
        "Kind",
        "Verdict",
    ];
    let row = |c: &Claim| {
        row![
            c.section,
            c.statement,
            c.claim,
            c.paper,
            c.measured,
            c.rule.kind(),
            c.verdict()
        ]
    };
    let wrong = grouped(claims, |verdict| verdict != Ruling::Confirmed);
    results.table(Table::new(&header, wrong.into_iter().map(row)));
    results.paragraph("These are the mistakes in its tables. None of them changes a conclusion.");
    results.list(misprints.iter().map(|cells| {
        let (first, table) = (cells[0], cells[0].table.replace("table", "Table "));
        let what = match &*first.column {
            "index" => "the label",
            "epsilon" => "ε",
            column => column,
        };
        match cells.len() {
            1 => format!("{table}, {what} in one row: {}.", first.reason),
            count => format!("{table}, {what} in {count} rows: {}.", first.reason),
        }
    }));
}

pub(super) fn confirmed(results: &mut Document, claims: &[&Claim]) {
    results.lines("### What is confirmed");
    results.paragraph(
        "`claims.csv` has the measurement behind each row. A statement that also has a row among \
         the corrections counts as corrected.",
    );
    let header = ["Section", "Statement", "What was tested", "Kind", "Basis"];
    let row = |c: &Claim| row![c.section, c.statement, c.claim, c.rule.kind(), c.basis];
    let confirmed = grouped(claims, |verdict| verdict == Ruling::Confirmed);
    results.table(Table::new(&header, confirmed.into_iter().map(row)));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claim::Basis;
    use crate::rule::Rule;

    #[test]
    fn rows_about_one_sentence_count_once_with_the_worst_verdict() {
        let claim = |(statement, measured)| Claim {
            id: "",
            section: "",
            statement,
            claim: "",
            paper: String::new(),
            measured: String::new(),
            basis: Basis::Exact,
            rule: Rule::Estimate {
                paper: 0.0,
                measured,
            },
        };
        let claims = [("a", 0.0), ("b", 0.0), ("a", 4.0), ("c", 9.0), ("c", 0.0)].map(claim);
        let expected = "Of 3 statements: 1 confirmed, 1 corrected and 1 refuted.";
        assert_eq!(tally(&claims.each_ref()), expected);
    }
}
