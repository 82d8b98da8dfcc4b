//! `zigaudit seeds` on tables that give their own seeds.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

const SEEDS: [u32; 4] = [10, 20, 30, 40];
const LENGTH: u32 = 400;

/// Uniform draws. Seed 30 repeats those of seed 10.
fn draw(seed: u32, at: u32) -> f64 {
    let seed = if seed == 30 { 10 } else { seed };
    (libm::sin(f64::from(seed * LENGTH + at)) * 1e6).rem_euclid(1.0)
}

fn by_column(header: &str) -> String {
    let row = |at| SEEDS.map(|seed| draw(seed, at).to_string()).join(",") + "\n";
    format!("{header}\n{}", String::from_iter((0..LENGTH).map(row)))
}

fn long(header: &str) -> String {
    let rows = |at| SEEDS.map(|seed| format!("{seed},{}\n", draw(seed, at)));
    let rows = (0..LENGTH).flat_map(|at| rows(at).into_iter().rev());
    format!("{header}\n{}", String::from_iter(rows))
}

fn run(table: String, flags: &str) -> std::process::Output {
    let mut command = cargo_bin_cmd!("zigaudit");
    command.args(["seeds", "--dist", "uniform", "--json"]);
    command
        .args(flags.split_whitespace())
        .write_stdin(table)
        .output()
        .unwrap()
}

#[test]
fn a_finding_names_the_seeds_of_the_table() {
    for (table, flags) in [
        (long("seed,x"), ""),
        (long("seed,x"), "--seeds 20,10,40,30 --by-column"),
        (long("run,x"), "--seed-column run"),
        (by_column("10,20,30,40"), ""),
        (
            by_column("seed_10,seed_20,seed_30,seed_40"),
            "--seeds 40,10,20,30",
        ),
    ] {
        let report: Value = serde_json::from_slice(&run(table, flags).stdout).unwrap();
        assert_eq!(report["draws_per_stream"], LENGTH, "{flags}");
        let seeds = &report["findings"][0]["seeds"];
        assert_eq!(seeds.to_string(), r#"["10","30"]"#, "{flags}");
    }
}

#[test]
fn seeds_in_doubt_are_refused() {
    for (table, flags, cause) in [
        (long("run,x"), "", "--seed-column"),
        (long("run,x"), "--column x --seeds 1..4", "--seed-column"),
        (long("seed,x"), "--seeds 1..4", "other seeds"),
        (long("seed,x"), "--seeds 1..5", "there are 4 seeds"),
    ] {
        let output = run(table, flags);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(message.contains(cause), "{message}");
    }
}
