//! `zigaudit list`: prints the registry of models.

use std::io::{self, Write};

use anyhow::Result;
use models::{Entry, Kind};

const EXAMPLES: &str = "\
Examples:
  zigaudit list
  zigaudit list matlab-randn";

/// List the models: the origin, seed, status and known flaws of each
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Show only these models [default: all]
    #[arg(value_name = "MODEL")]
    models: Vec<String>,
}

pub(crate) fn run(args: Args) -> Result<ui::Outcome> {
    let chosen = args.models.iter().map(|name| Entry::named(name));
    let chosen: Vec<_> = chosen.collect::<Result<_, _>>()?;
    let mut out = io::stdout().lock();
    for entry in &chosen {
        describe(&mut out, entry)?;
    }
    if chosen.is_empty() {
        let mut kind = None;
        for entry in models::entries() {
            if kind.replace(entry.kind) != Some(entry.kind) {
                writeln!(out, "{}\n", heading(entry.kind))?;
            }
            describe(&mut out, entry)?;
        }
    }
    Ok(ui::Outcome::Success)
}

fn heading(kind: Kind) -> &'static str {
    match kind {
        Kind::Sound => "SOUND SAMPLERS, for new work",
        Kind::Words => "GENERATORS OF 32-BIT WORDS, to draw from or to name in --generator",
        _ => "HISTORICAL SAMPLERS, for repeating and examining old work",
    }
}

fn describe(out: &mut impl Write, entry: &Entry) -> io::Result<()> {
    writeln!(out, "{}{}", entry.name, entry.parameters)?;
    field(out, "gives", entry.summary)?;
    field(out, "origin", entry.origin)?;
    field(out, "status", &entry.status.to_string())?;
    field(out, "seed", entry.seed_meaning())?;
    if entry.flaws.is_empty() {
        field(out, "flaws", "none known")?;
    }
    for flaw in entry.flaws {
        field(out, "flaw", flaw)?;
    }
    writeln!(out)
}

/// Writes `text` beside `label`, broken between words.
fn field(out: &mut impl Write, label: &str, text: &str) -> io::Result<()> {
    writeln!(out, "{}", report::hanging(&format!("  {label:7} "), text))
}
