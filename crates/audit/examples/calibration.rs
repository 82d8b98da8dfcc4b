//! Counts how often sound samplers fail, and exits with 1 if that is more often than alpha allows.
//!
//! `cargo run --release -p zigaudit-audit --example calibration [RUNS]` makes RUNS audits at each
//! precision, of 2^8 to 2^19 draws.

#[path = "../tests/battery/trials.rs"]
mod trials;

use std::process::ExitCode;

use trials::{ALPHAS, PRECISIONS};

fn main() -> ExitCode {
    let Ok(runs) = std::env::args().nth(1).map_or(Ok(500), |n| n.parse()) else {
        eprintln!("usage: calibration [RUNS]");
        return ExitCode::from(2);
    };
    let alarms = trials::false_alarms(runs, 19.0);
    let total = [0, 1].map(|at| alarms.iter().map(|row| row[at]).sum());
    let rows = PRECISIONS
        .iter()
        .zip(alarms)
        .map(|(p, row)| (p.0, runs, row));

    println!(
        "| Precision | Runs | Failed at {} | Failed at {} |",
        ALPHAS[0], ALPHAS[1]
    );
    println!("|---|---:|---:|---:|");
    let mut holds = true;
    for (name, runs, [loose, strict]) in rows.chain([("all", runs * PRECISIONS.len(), total)]) {
        println!("| {name} | {runs} | {loose} | {strict} |");
        holds &=
            loose as f64 <= ALPHAS[0] * runs as f64 && strict as f64 <= ALPHAS[1] * runs as f64;
    }
    ExitCode::from(u8::from(!holds))
}
