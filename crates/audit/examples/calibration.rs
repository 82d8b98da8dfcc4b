//! Counts how often sound samplers fail, and exits with 1 if that is more often than alpha allows.
//!
//! `cargo run --release -p zigaudit-audit --example calibration [RUNS]` makes RUNS audits in each
//! row, of 2^8 to 2^19 draws.

#[path = "../tests/battery/chains.rs"]
mod chains;
#[path = "../tests/battery/trials.rs"]
mod trials;

use std::process::ExitCode;

use trials::{ALPHAS, ROWS};

fn main() -> ExitCode {
    let Ok(runs) = std::env::args().nth(1).map_or(Ok(200), |n| n.parse()) else {
        eprintln!("usage: calibration [RUNS]");
        return ExitCode::from(2);
    };
    println!(
        "| Precision | Runs | Failed at {} | Failed at {} |",
        ALPHAS[0], ALPHAS[1]
    );
    println!("|---|---:|---:|---:|");
    let (mut holds, mut total) = (true, [0; 2]);
    let mut show = |name: &str, runs: usize, [loose, strict]: [usize; 2]| {
        println!("| {name} | {runs} | {loose} | {strict} |");
        holds &=
            loose as f64 <= ALPHAS[0] * runs as f64 && strict as f64 <= ALPHAS[1] * runs as f64;
    };
    for (row, (name, _)) in ROWS.iter().enumerate() {
        let alarms = trials::false_alarms(row, runs, 19.0);
        total = [0, 1].map(|at| total[at] + alarms[at]);
        show(name, runs, alarms);
    }
    show("all", runs * ROWS.len(), total);
    ExitCode::from(u8::from(!holds))
}
