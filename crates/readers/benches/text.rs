//! Reading text, beside `numpy.loadtxt` on the same files. It needs NumPy in `python3` or `$PYTHON`.

use std::error::Error;
use std::path::Path;
use std::process::Command;

use readers::{Options, Reader, Source};

const COUNT: usize = 1 << 20;
const RUNS: usize = 5;

/// A name, how NumPy writes the draws `x` to `path`, and the keywords with which it reads them.
const FORMS: [(&str, &str, &str); 5] = [
    ("`np.savetxt`, `%.18e`", "np.savetxt(path, x)", ""),
    ("C, `%f`", "np.savetxt(path, x, '%f')", ""),
    ("`%.17g`", "np.savetxt(path, x, '%.17g')", ""),
    (
        "8 columns, `%g`, commas",
        "np.savetxt(path, x.reshape(-1, 8), '%g', ',')",
        "delimiter=','",
    ),
    (
        "R `write.csv`",
        r#"np.savetxt(path, np.c_[1:len(x) + 1, x], '"%d",%.15g', header='"","x"', comments='')"#,
        "delimiter=',', skiprows=1, usecols=1",
    ),
];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("draws.txt");
    println!("| Text | `readers`, CPU ns a value | `numpy.loadtxt`, CPU ns a value | Ratio |");
    println!("|---|---|---|---|");
    for (name, write, keywords) in FORMS {
        let (theirs, their_sum) = numpy(&path, write, keywords)?;
        let mut ours = f64::INFINITY;
        for _ in 0..RUNS {
            let start = cpu_seconds();
            let sum = sum_of_squares(&path)?;
            ours = ours.min(cpu_seconds() - start);
            assert!((sum / their_sum - 1.0).abs() < 1e-10, "the values differ");
        }
        let [ours, theirs] = [ours, theirs].map(|seconds| seconds * 1e9 / COUNT as f64);
        println!(
            "| {name} | {ours:.1} | {theirs:.1} | {:.1} |",
            theirs / ours
        );
    }
    Ok(())
}

fn cpu_seconds() -> f64 {
    cpu_time::ProcessTime::now().as_duration().as_secs_f64()
}

fn sum_of_squares(path: &Path) -> Result<f64> {
    let mut reader = Reader::open(Source::open(path)?, &Options::default())?;
    let (mut block, mut sum) = (vec![0.0; 1 << 14], 0.0);
    while let count @ 1.. = reader.read(&mut block)? {
        sum += block[..count].iter().map(|x| x * x).sum::<f64>();
    }
    Ok(sum)
}

/// Writes the file, and gives the best time in which NumPy reads it and the sum of squares it finds.
fn numpy(path: &Path, write: &str, keywords: &str) -> Result<(f64, f64)> {
    let script = format!(
        "import sys, time, timeit, numpy as np\n\
         path, x = sys.argv[1], np.random.default_rng(1).standard_normal({COUNT})\n\
         {write}\n\
         load = lambda: np.loadtxt(path, {keywords})\n\
         print(min(timeit.repeat(load, timer=time.process_time, number=1, repeat={RUNS})), (load() ** 2).sum())"
    );
    let python = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
    let output = Command::new(python)
        .args(["-c", &script])
        .arg(path)
        .output()?;
    let printed = String::from_utf8(output.stdout)?;
    let Some((seconds, sum)) = printed.trim().split_once(' ') else {
        return Err(format!(
            "NumPy did not run: {}",
            String::from_utf8_lossy(&output.stderr)
        )
        .into());
    };
    Ok((seconds.parse()?, sum.parse()?))
}
