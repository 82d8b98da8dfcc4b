//! What `cargo xtask reproduce` launches: the workspace's folder, then the flags.

use std::env;
use std::process::ExitCode;

use anyhow::Context;
use clap::Parser;
use repro::{Options, Reference};

#[global_allocator]
static ALLOCATOR: ui::Allocator = ui::Allocator;

fn main() -> ExitCode {
    ui::Allocator::watch();
    ui::main(|| {
        let mut arguments = env::args_os().skip(1);
        let workspace = arguments.next().context("run `cargo xtask reproduce`")?;
        let name = ["cargo xtask reproduce".into()];
        let options = Options::parse_from(name.into_iter().chain(arguments));
        repro::run(&options, &Reference::Workspace(workspace.into()))
    })
}
