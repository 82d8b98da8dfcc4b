//! `zigaudit exact` on C files, beside the same maps in Rust: `cargo xtask bench exact`.
//!
//! All is on one thread. The times of the command include starting it and compiling the file.

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use enumerate::orbits::Orbits;
use enumerate::preimages::Preimages;
use prng_cores::{Machine, Shr3, Shr99};

const CHEAP_SAMPLER: &str =
    "double sample(uint64_t s) { return (s * 0x9e3779b97f4a7c15 >> 11) * 0x1p-53; }";

fn seconds<R>(work: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

fn exact(arguments: &str, file: &Path) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zigaudit"));
    command.arg("exact").args(arguments.split(' '));
    command.args(["--threads", "1", "--c"]).arg(file);
    seconds(|| assert!(command.stdout(Stdio::null()).status().unwrap().success()))
}

fn main() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()
        .unwrap();
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");

    println!("| Census of 2^32 states | Rust, s | C file, s | C / Rust |\n|---|--:|--:|--:|");
    let compare = |work: &str, rust: f64, c: f64| {
        println!("| {work} | {rust:.1} | {c:.1} | {:.2} |", c / rust)
    };
    compare(
        "Preimages of `shr3.c`",
        seconds(|| Preimages::of(&Shr3::output).census().unwrap()),
        exact("preimages", &examples.join("shr3.c")),
    );
    compare(
        "Orbits of `shift_register_1999.c`",
        seconds(|| Orbits::of(&Shr99::transition).census().unwrap()),
        exact("orbits", &examples.join("shift_register_1999.c")),
    );

    println!("\n| Bins of | ns for each state | Core-hours for 2^48 states |\n|---|--:|--:|");
    let folder = tempfile::tempdir().unwrap();
    let cheap = folder.path().join("cheap.c");
    std::fs::write(&cheap, CHEAP_SAMPLER).unwrap();
    for (name, file, law, bits) in [
        ("a uniform from one multiplication", cheap, "uniform", 32),
        (
            "`box_muller_lcg.c`",
            examples.join("box_muller_lcg.c"),
            "normal",
            28,
        ),
    ] {
        let each = exact(&format!("bins --dist {law} --bits {bits}"), &file) / 2f64.powi(bits);
        println!(
            "| {name} | {:.2} | {:.0} |",
            each * 1e9,
            each * 2f64.powi(48) / 3600.0
        );
    }
}
