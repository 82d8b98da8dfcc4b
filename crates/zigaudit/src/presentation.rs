//! The form in which the findings of a sweep are shown.

use std::path::PathBuf;

use anyhow::Result;
use exact::Sweep;

/// The flags that choose the form of a result.
#[derive(Debug, clap::Args)]
pub(crate) struct Presentation {
    /// Print only the main table, as CSV
    #[arg(long, conflicts_with = "json")]
    pub(crate) csv: bool,
    /// Print one versioned JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Also write a self-contained web page
    #[arg(long, value_name = "FILE.html")]
    pub(crate) report: Option<PathBuf>,
}

impl Presentation {
    pub(crate) fn show(&self, sweep: &Sweep) -> Result<()> {
        let findings = sweep.findings()?;
        let document = findings.document(sweep.subject());
        // Neither a closed pipe nor a full disk may cost the other copy of a long run's result.
        let reported = match &self.report {
            Some(path) => ui::write_file(path, document.html()),
            None => Ok(()),
        };
        let text = match (self.csv, self.json) {
            (true, _) => document.csv(),
            (_, true) => findings.json(sweep.subject()),
            _ => document.text(),
        };
        reported.and(ui::print(text))
    }
}
