//! The `zigaudit` program.

#[global_allocator]
static ALLOCATOR: ui::Allocator = ui::Allocator;

fn main() -> std::process::ExitCode {
    ui::Allocator::watch();
    zigaudit::run(std::env::args_os()).into()
}
