//! The `zigaudit` program.

fn main() -> std::process::ExitCode {
    zigaudit::run(std::env::args_os()).into()
}
