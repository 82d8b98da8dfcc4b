//! The whole battery beside one `scipy.stats.kstest`, on the same 2²⁷ normal doubles and two
//! threads. It needs SciPy in `python3` or `$PYTHON`, and 8 GiB of memory for it.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use audit::{Audit, Law, Verdict};
use samplers::sound::{self, Sampler};

const DRAWS: usize = 1 << 27;
const RUNS: usize = 5;

const KSTEST: &str = "\
import sys, timeit, numpy, scipy.stats
x = numpy.fromfile(sys.argv[1])
print(min(timeit.repeat(lambda: scipy.stats.kstest(x, 'norm'), number=1, repeat=2)))";

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build_global()?;
    let mut draws = vec![0.0f64; DRAWS];
    Sampler::new(sound::Law::STANDARD_NORMAL, 1, 0).fill(&mut draws);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("draws.f64");
    fs::write(&path, bytemuck::cast_slice(&draws))?;

    let theirs = kstest(&path)? * 1e9 / DRAWS as f64;
    println!("| Work | Draws | ns a draw | `kstest` over this |");
    println!("|---|---|---:|---:|");
    println!(
        "| `scipy.stats.kstest` | 2^{} | {theirs:.1} | 1 |",
        DRAWS.ilog2()
    );
    let row = |name: &str, count: usize, work: &dyn Fn() -> Result<()>| -> Result<()> {
        let mut ours = f64::INFINITY;
        for _ in 0..RUNS {
            let start = Instant::now();
            work()?;
            ours = ours.min(start.elapsed().as_secs_f64() * 1e9 / count as f64);
        }
        println!(
            "| {name} | 2^{} | {ours:.2} | {:.0} |",
            count.ilog2(),
            theirs / ours
        );
        Ok(())
    };
    row("`Audit::feed`", DRAWS, &|| library(&draws))?;
    let file = path.to_str().context("the temporary path is not UTF-8")?;
    let from_file = || command(&[file, "--format", "f64"], DRAWS);
    row("`zigaudit check`, from a cached file", DRAWS, &from_file)?;
    for count in [DRAWS / 4, DRAWS, DRAWS * 4] {
        let from_model = || command(&["--model", "normal", "--seed", "1"], count);
        row("`zigaudit check --model normal`", count, &from_model)?;
    }
    draws.iter_mut().for_each(|x| *x = f64::from(*x as f32));
    row("`Audit::feed`, rounded to float32", DRAWS, &|| {
        library(&draws)
    })
}

fn library(draws: &[f64]) -> Result<()> {
    let mut audit = Audit::new(Law::default());
    audit.feed(draws);
    let report = audit.finish()?;
    ensure!(report.verdict == Verdict::Pass, "{report}");
    Ok(())
}

fn command(source: &[&str], draws: usize) -> Result<()> {
    let status = Command::new(env!("CARGO_BIN_EXE_zigaudit"))
        .args(["check", "--threads", "2", "--max-draws", &draws.to_string()])
        .args(source)
        .stdout(Stdio::null())
        .status()?;
    ensure!(status.success(), "zigaudit check ended with {status}");
    Ok(())
}

/// The seconds that the test takes once the draws are in memory.
fn kstest(path: &Path) -> Result<f64> {
    let python = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
    let output = Command::new(python)
        .args(["-c", KSTEST])
        .arg(path)
        .output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "SciPy did not run: {complaint}");
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}
