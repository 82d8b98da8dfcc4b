//! `zigaudit list`.

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args) -> anyhow::Result<ui::Outcome> {
    anyhow::bail!("`list` is not written yet")
}
