//! The `zigaudit` command. Each subcommand is one module with its `Args` and its `run`.

mod check;
mod draw;
mod exact;
mod html;
mod input;
mod list;
mod merge;
mod seeds;
mod slurm;
mod store;

use std::process::ExitCode;

use clap::Parser;

/// Tells whether a sampler's variates or seeds are wrong, after how many draws, and why.
#[derive(Debug, Parser)]
#[command(name = "zigaudit", version)]
enum Command {
    Check(check::Args),
    Seeds(seeds::Args),
    Draw(draw::Args),
    List(list::Args),
    Exact(exact::Args),
    Merge(merge::Args),
    Slurm(slurm::Args),
}

fn main() -> ExitCode {
    ui::main(|| match Command::parse() {
        Command::Check(args) => check::run(args),
        Command::Seeds(args) => seeds::run(args),
        Command::Draw(args) => draw::run(args),
        Command::List(args) => list::run(args),
        Command::Exact(args) => exact::run(args),
        Command::Merge(args) => merge::run(args),
        Command::Slurm(args) => slurm::run(args),
    })
}
