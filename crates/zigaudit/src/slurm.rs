//! `zigaudit slurm`.

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args) -> anyhow::Result<ui::Outcome> {
    anyhow::bail!("`slurm` is not written yet")
}
