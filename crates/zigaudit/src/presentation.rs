//! The form in which the findings of a sweep are shown.

use std::path::PathBuf;

use anyhow::Result;
use exact::Sweep;

use crate::exact::compiler_flags;

/// The flags that choose the form of a result.
#[derive(Debug, clap::Args)]
pub(crate) struct Presentation {
    /// Print only the main table, as CSV
    #[arg(long, conflicts_with = "json")]
    pub(crate) csv: bool,
    /// Print one versioned JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Also print the long tables of a sweep, such as that of every bin
    #[arg(long, conflicts_with_all = ["csv", "json"])]
    pub(crate) details: bool,
    /// Also write a self-contained web page
    #[arg(long, value_name = "FILE.html")]
    pub(crate) report: Option<PathBuf>,
}

impl Presentation {
    pub(crate) fn show(&self, sweep: &Sweep) -> Result<()> {
        let findings = sweep.findings()?;
        let mut document = findings.document(sweep.subject());
        let flags = compiler_flags(sweep.job());
        if let Some(flags) = &flags {
            document.paragraph(
                "The C file was compiled with the flags below. Unless one of them sets it, the sign \
                 of char is the compiler's choice, and so is the width of long.",
            );
            document.lines(format!("  {flags}"));
        }
        // Neither a closed pipe nor a full disk may cost the other copy of a long run's result.
        let reported = match &self.report {
            Some(path) => ui::write_file(path, document.html()),
            None => Ok(()),
        };
        if self.details {
            document.unfold();
        }
        let text = match (self.csv, self.json) {
            (true, _) => document.csv(),
            (_, true) => with_flags(findings.json(sweep.subject()), flags)?,
            _ => document.text(),
        };
        reported.and(ui::print(text))
    }
}

fn with_flags(json: String, flags: Option<String>) -> Result<String> {
    let Some(flags) = flags else { return Ok(json) };
    let mut object: serde_json::Value = serde_json::from_str(&json)?;
    object["compiler_flags"] = flags.into();
    Ok(format!("{object:#}\n"))
}
