//! The flags of `zigaudit seeds`.

use std::path::PathBuf;
use std::time::Duration;

use audit::seeds::Seeds;
use models::Model;

use super::list;
use crate::input;
use crate::judging::Judging;

const EXAMPLES: &str = "\
Examples:
  zigaudit seeds --model matlab-randn --seeds 1..256:1..256
  zigaudit seeds --command './simulate --seed {seed}' --seeds 1..4096 --draws 16
  zigaudit seeds row-per-seed.csv --dist uniform --report seeds.html
  zigaudit seeds worker-*.npy";

/// Test whether the streams of different seeds are independent
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A matrix with a row for each seed, a table with a column of seeds, or a file for each seed [default: standard input]
    #[arg(value_name = "FILE", conflicts_with_all = ["command", "model"])]
    pub(super) files: Vec<PathBuf>,
    /// The matrix has a column for each seed
    #[arg(long, visible_alias = "columns", conflicts_with_all = ["command", "model"])]
    pub(super) by_column: bool,
    /// Column that gives the seed of each row: its name, its number from 1, or `none` [default: the
    /// one with "seed" in its name]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["command", "model"])]
    pub(super) seed_column: Option<String>,
    /// Run this shell command for each seed, with the seed in place of {seed}
    #[arg(
        long,
        value_name = "COMMAND",
        requires = "seeds",
        conflicts_with = "model"
    )]
    pub(super) command: Option<String>,
    /// Draw from this model; see `zigaudit list`
    #[arg(long, value_name = "NAME", requires = "seeds")]
    pub(super) model: Option<Model>,
    /// Put the model's sampler over this model's words; the seeds are then the generator's
    #[arg(long, value_name = "NAME", requires = "model")]
    pub(super) generator: Option<String>,
    /// The seeds in order: 1..4096 (both ends), 1,5,9, @FILE, or the grid 1..256:1..256
    #[arg(long, value_name = "LIST", value_parser = parse_seeds, allow_hyphen_values = true)]
    pub(super) seeds: Option<list::SeedList>,
    /// Values in each stream [default: all that there are; from a model, about 2^22 in all]
    #[arg(short = 'n', long, alias = "count", value_name = "N", value_parser = ui::parse_count)]
    pub(super) draws: Option<u64>,
    /// Pass over this many values of each stream first, as a warm-up would
    #[arg(long, value_name = "K", default_value = "0", value_parser = ui::parse_count)]
    pub(super) skip: u64,
    /// How long the command may take for one seed
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = ui::parse_seconds)]
    pub(super) timeout: Duration,
    #[command(flatten)]
    pub(super) input: input::InputFlags,
    #[command(flatten)]
    pub(super) judging: Judging,
    #[command(flatten)]
    pub(super) threads: ui::Threads,
}

impl Args {
    /// The seeds that `--seeds` lists.
    pub(super) fn seeds(&self) -> Option<&Seeds> {
        self.seeds.as_ref().map(|list| &list.seeds)
    }
}

fn parse_seeds(text: &str) -> Result<list::SeedList, String> {
    list::SeedList::new(text).map_err(|error| format!("{error:#}"))
}
