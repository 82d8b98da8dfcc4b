//! `zigaudit completions`: a script that completes subcommands and flags.

use std::io::{self, Write};

use anyhow::Result;

/// Print a shell's completion script
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  source <(zigaudit completions bash)")]
pub(crate) struct Args {
    /// The shell to complete in
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: Args, mut grammar: clap::Command) -> Result<ui::Outcome> {
    // Through a buffer, because `generate` panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut grammar, "zigaudit", &mut script);
    io::stdout().write_all(&script)?;
    Ok(ui::Outcome::Success)
}
