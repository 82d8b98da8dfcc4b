//! What an experiment gives back: files, claims, and its section of the report.

use anyhow::Result;
use report::plot::Plot;
use report::{Document, Table};

use crate::claim::Claim;
use crate::paper::{Comparison, Erratum};

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// The name and the text of each file.
    pub(crate) files: Vec<(&'static str, String)>,
    /// It goes into the report, and to the terminal, as Markdown.
    pub(crate) section: Document,
    pub(crate) claims: Vec<Claim>,
    pub(crate) errata: Vec<Erratum>,
    /// Each of these fails the run.
    pub(crate) failures: Vec<String>,
}

impl Findings {
    /// Adds a file to `data/`. Round each float, so that its last digit is the same everywhere.
    pub(crate) fn csv(&mut self, name: &'static str, table: &Table) {
        self.files.push((name, table.csv()));
    }

    /// Adds a paragraph to the report.
    pub(crate) fn text(&mut self, paragraph: impl Into<String>) {
        self.section.paragraph(paragraph);
    }

    /// Adds a table to the report.
    pub(crate) fn table(&mut self, table: &Table) {
        self.section.table(table.clone());
    }

    /// Adds a file to `docs/plots/`, and shows it in the report.
    pub(crate) fn plot(
        &mut self,
        name: &'static str,
        description: &str,
        plot: impl Into<Plot>,
    ) -> Result<()> {
        let (plot, link) = (plot.into(), format!("plots/{name}"));
        self.files.push((name, plot.svg()?));
        self.section.linked_figure(plot, description, link);
        Ok(())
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
