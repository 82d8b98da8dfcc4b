//! The `zigaudit` command. Each subcommand is one module with its `Args` and its `run`.

mod check;
mod completions;
mod draw;
mod exact;
mod html;
mod input;
mod list;
mod merge;
mod reproduce;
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
    Reproduce(reproduce::Args),
    Completions(completions::Args),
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
        Command::Reproduce(args) => reproduce::run(args),
        Command::Completions(args) => completions::run(args),
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_help_of_each_subcommand_has_an_example() {
        fn visit(command: &mut clap::Command) {
            for subcommand in command
                .get_subcommands_mut()
                .filter(|sub| sub.get_name() != "help")
            {
                let (name, help) = (subcommand.get_name().to_owned(), subcommand.render_help());
                assert!(help.to_string().contains("Example"), "{name}");
                visit(subcommand);
            }
        }
        Command::command().debug_assert();
        visit(&mut Command::command());
    }
}
