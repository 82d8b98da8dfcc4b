//! The flags of `zigaudit slurm`.

use std::path::PathBuf;

/// The merge names every shard on one command line.
const MAX_SHARDS: i64 = 10_000;

/// Run `exact` or `check` in shards on a Slurm cluster, and merge the results
///
/// Submits a job array and a merge that waits for it. Submit the same command again to run only
/// the shards that are missing. This program and the current folder must be at the same paths on
/// the nodes.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  zigaudit slurm --shards 256 --sbatch=--time=2:00:00 -- exact bins --c my.c --dist normal --bits 44
  zigaudit slurm --shards 64 --max-running 16 -- check --model normal --seed 1 --max-draws 2^34
  zigaudit slurm --shards 64 --dry-run -- check --command './sampler {shard}' --format f64")]
pub(crate) struct Args {
    /// How many tasks share the work
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SHARDS))]
    pub(super) shards: u32,

    /// Folder for the scripts, shards, logs and result [default: zigaudit-ID, named after the job]
    #[arg(long, value_name = "DIR")]
    pub(super) dir: Option<PathBuf>,

    /// Options for sbatch, such as --sbatch='--partition=short --time=30'; may be repeated
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    pub(super) sbatch: Vec<String>,

    /// More options for the merge alone, which gets those of --sbatch but for CPUs, memory and the like
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    pub(super) merge_sbatch: Vec<String>,

    /// Most tasks that may run at once [default: no limit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SHARDS))]
    pub(super) max_running: Option<u32>,

    /// For `check`: task I audits the output of this shell command, with I in place of {shard}
    #[arg(long, value_name = "COMMAND")]
    pub(super) command: Option<String>,

    /// Print the scripts and the sbatch commands; write and submit nothing
    #[arg(long)]
    pub(super) dry_run: bool,

    /// Wait for the merge, print its result and exit as it does
    #[arg(long, conflicts_with = "dry_run")]
    pub(super) wait: bool,

    /// `exact preimages ...`, `exact bins ...` or `check ...`
    #[arg(last = true, required = true, value_name = "JOB")]
    pub(super) job: Vec<String>,
}
