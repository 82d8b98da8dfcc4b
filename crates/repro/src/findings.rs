//! What an experiment gives back: files, claims, and its section of the report.

use crate::claim::Claim;
use crate::paper::{Comparison, Erratum};
use crate::table::Table;

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// The name and the text of each file.
    pub(crate) files: Vec<(&'static str, String)>,
    /// Blocks of Markdown. They go into the report, and to the terminal as they are.
    pub(crate) blocks: Vec<String>,
    pub(crate) claims: Vec<Claim>,
    pub(crate) errata: Vec<Erratum>,
    /// Each of these fails the run.
    pub(crate) failures: Vec<String>,
}

impl Findings {
    /// Adds a file to `data/`. Round each float, so that its last digit is the same everywhere.
    pub(crate) fn csv(&mut self, name: &'static str, table: &Table) {
        self.files.push((name, table.to_csv()));
    }

    /// Adds a paragraph to the report.
    pub(crate) fn text(&mut self, paragraph: impl AsRef<str>) {
        self.blocks.push(wrap(paragraph.as_ref()));
    }

    /// Adds a table to the report.
    pub(crate) fn table(&mut self, table: &Table) {
        self.blocks.push(table.to_markdown());
    }

    /// Adds a file to `docs/plots/`, and shows it in the report.
    pub(crate) fn plot(&mut self, name: &'static str, description: &str, svg: String) {
        self.files.push((name, svg));
        self.blocks.push(format!("![{description}](plots/{name})"));
    }

    pub(crate) fn claim(&mut self, claim: Claim) {
        self.claims.push(claim);
    }

    /// Fails the run unless `holds`. It is for controls, and for two methods that must agree.
    pub(crate) fn require(&mut self, holds: bool, otherwise: impl Into<String>) {
        if !holds {
            self.failures.push(otherwise.into());
        }
    }

    /// Shows a table beside the paper's, and fails the run for a mismatch that is no known erratum.
    pub(crate) fn comparison(&mut self, comparison: Comparison) {
        self.table(&comparison.side_by_side());
        self.errata.extend(comparison.errata);
        self.failures.extend(comparison.mismatches);
    }
}

/// Breaks a paragraph into lines, but never before a word that Markdown would take for markup.
pub(crate) fn wrap(paragraph: &str) -> String {
    const WIDTH: usize = 100;
    let (mut text, mut column) = (String::new(), 0);
    for word in paragraph.split_whitespace() {
        let length = word.chars().count();
        let markup = word.starts_with(['-', '+', '*', '#', '>', '<', '|', '='])
            || word.trim_end_matches(['.', ')']).parse::<u32>().is_ok();
        if column + 1 + length > WIDTH && !markup {
            text.push('\n');
            column = 0;
        } else if column > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(word);
        column += length;
    }
    text
}
