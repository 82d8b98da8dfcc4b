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
    /// Each of these stops the run, before any file is replaced.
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

    /// Adds a file to `docs/plots/`, and shows it in the report. The caption says what to see in it.
    pub(crate) fn plot(
        &mut self,
        name: &'static str,
        description: &str,
        caption: &str,
        plot: impl Into<Plot>,
    ) -> Result<()> {
        let (plot, link) = (plot.into(), format!("plots/{name}"));
        self.files.push((name, plot.svg()?));
        self.section.linked_figure(plot, description, link);
        self.text(format!("*{caption}*"));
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

    /// Shows one of the paper's tables, and fails the run for a mismatch that is no known erratum.
    pub(crate) fn comparison(&mut self, header: &[&str], comparison: Comparison) {
        self.table(&Table::new(header, comparison.shown));
        self.errata.extend(comparison.errata);
        self.failures.extend(comparison.mismatches);
    }
}
