//! The five tables beside the plain method. `cargo xtask bench sweeps` prints the comparison.
//!
//! The plain method is run in full, which takes five to twelve minutes and 4 GiB. With the argument
//! `kernels`, criterion times one slice of each sweep instead, which is enough for tuning.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use criterion::{Criterion, Throughput};
use enumerate::{Census, Cosets, QUIET};
use prng_cores::{Cong, Machine, RegisterZ, Shr0, Shr3};

// The kernel is private to the crate, and this keeps it so.
#[allow(dead_code, unused_imports)]
#[path = "../src/first_outputs.rs"]
mod first_outputs;
#[allow(dead_code)]
#[path = "../src/rnor.rs"]
mod rnor;

use first_outputs::{Intervals, first_output};
use rnor::LAYERS;

const MULTIPLIERS: [u32; 2] = [1, Cong::MULTIPLIER.wrapping_neg()];

fn plain_census(multiplier: u32) -> Census {
    let mut counters = vec![0u8; 1 << 32];
    for x in 1..=u32::MAX {
        counters[multiplier.wrapping_mul(x).wrapping_add(Shr0::transition(x)) as usize] += 1;
    }
    let mut outputs = [0; 256];
    counters
        .iter()
        .for_each(|&sources| outputs[usize::from(sources)] += 1);
    (0..).zip(outputs).collect()
}

fn coset_census(multiplier: u32) -> Census {
    Cosets::new(multiplier, Shr0::transition, 15)
        .unwrap()
        .census(true, QUIET)
}

fn plain_first_outputs(last: u32, interval: impl Fn(f64) -> usize) -> Vec<u64> {
    let mut counts = vec![0; 128];
    for state in 0..last {
        counts[interval(first_output::<Shr3>(state + 1))] += 1;
    }
    counts
}

fn plain_tail() -> f64 {
    let enters = |&j: &u32| {
        let word = Shr0::output(j);
        word % 128 == 0 && word.cast_signed().unsigned_abs() >= LAYERS.k[0]
    };
    (1..=u32::MAX)
        .filter(enters)
        .map(first_output::<Shr0>)
        .sum()
}

fn plain_orbit(start: u32) -> [u64; 128] {
    let (mut counts, mut z) = ([0; 128], start);
    loop {
        z = RegisterZ::transition(z);
        counts[(z as usize & 0xffff) >> 9] += 1;
        if z == start {
            return counts;
        }
    }
}

fn timed<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

/// The least time of three runs.
fn best<R>(work: impl Fn() -> R) -> (R, f64) {
    let runs = [(); 3].map(|()| timed(&work));
    runs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

fn whole_command(threads: &str) {
    let status = Command::new(env!("CARGO_BIN_EXE_zigaudit-repro"))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .args(["--only", "table1,table2,table3,table4,table5"])
        .args(["--check", "--threads", threads])
        .stdout(Stdio::null())
        .status();
    assert!(status.unwrap().success());
}

fn line(work: &str, plain: f64, fast: f64) {
    println!("| {work} | {plain:.1} | {fast:.2} | {:.1} |", plain / fast);
}

fn compare() {
    let isa = vector::Isa::current();
    println!("| Work ({isa}) | Baseline, s | Ours, s | Ratio |\n|---|---|---|---|");
    let mut plain_total = 0.0;
    for (table, multiplier) in [1, 5].into_iter().zip(MULTIPLIERS) {
        let (plain, fast) = (
            timed(|| plain_census(multiplier)),
            best(|| coset_census(multiplier)),
        );
        assert_eq!(plain.0, fast.0);
        line(&format!("Table {table}, one thread"), plain.1, fast.1);
        plain_total += plain.1;
    }

    let intervals = Intervals::new();
    let search = |x: f64| intervals.edges.partition_point(|&edge| edge <= x.abs()) - 1;
    let searched = timed(|| plain_first_outputs(u32::MAX, search));
    let celled = timed(|| plain_first_outputs(u32::MAX, |x| intervals.index(x)));
    let fast = best(|| first_outputs::count_all(QUIET).intervals);
    assert!(searched.0 == fast.0 && celled.0 == fast.0);
    line(
        "Table 2, one thread, against a cell table",
        celled.1,
        fast.1,
    );

    let starts = [RegisterZ::START, RegisterZ::MODULUS - RegisterZ::START];
    plain_total += searched.1 + timed(plain_tail).1 + timed(|| starts.map(plain_orbit)).1;
    let [one, two] = ["1", "2"].map(|threads| best(|| whole_command(threads)).1);
    line(
        "All five tables, the whole command on two threads",
        plain_total,
        two,
    );
    line("The same, against our own on one thread", one, two);
}

fn kernels() {
    let mut criterion = Criterion::default().sample_size(10);
    let (intervals, mut group) = (Intervals::new(), criterion.benchmark_group("first outputs"));
    group.throughput(Throughput::Elements(1 << 25));
    group.bench_function("cell table", |bencher| {
        bencher.iter(|| plain_first_outputs(1 << 25, |x| intervals.index(x)));
    });
    let cosets = Cosets::new(1, Shr0::transition, 7).unwrap();
    group.bench_function("one layer", |bencher| {
        bencher.iter(|| first_outputs::count_layer(&cosets, &intervals, 103, &mut [0; 128]));
    });
    group.finish();
}

fn main() -> std::process::ExitCode {
    ui::main(|| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .build_global()?;
        let asked = |flag| std::env::args().any(|argument| argument == flag);
        match (asked("kernels"), asked("--bench")) {
            (true, _) => kernels(),
            (false, true) => compare(),
            (false, false) => {}
        }
        Ok(ui::Outcome::Success)
    })
}
