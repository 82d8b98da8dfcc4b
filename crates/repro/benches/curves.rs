//! The sampled-curve engine beside a plain sequential loop. Prints a Markdown table.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use prng_cores::{Jump, KissShr0, Mwc, PlusShift, Shr0Cong, Shr3, Stream};
use rayon::ThreadPoolBuilder;
use repro::curves::{DrawCounter, MontyPython, RnorShortcut, Shortcut, SplitState};
use vector::Isa;

const DRAWS: u64 = 1 << 26;
const REPEATS: usize = 7;

fn plain_loop<S: Shortcut, M: Jump>() -> Result<Vec<u64>> {
    let mut words = Stream::<M>::new(black_box(M::START));
    let mut counts = vec![0; S::GRID.bins];
    for _ in 0..DRAWS {
        counts[S::GRID.bin(S::draw(&mut words)?)] += 1;
    }
    Ok(counts)
}

fn engine<S: Shortcut, M: Jump<State: SplitState>>(isa: Isa, threads: usize) -> Result<Vec<u64>> {
    isa.make_current();
    let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
    pool.install(|| {
        let mut walk = DrawCounter::<S, M>::new(M::START);
        walk.advance_to(DRAWS)?;
        Ok(walk.counts().to_vec())
    })
}

fn row<S: Shortcut, M: Jump<State: SplitState>>(name: &str, runs: &[(Isa, usize)]) -> Result<()> {
    let nanoseconds = |start: Instant| start.elapsed().as_secs_f64() * 1e9 / DRAWS as f64;
    let mut plain = f64::INFINITY;
    let mut fast = vec![f64::INFINITY; runs.len()];
    for _ in 0..REPEATS {
        let start = Instant::now();
        let expected = plain_loop::<S, M>()?;
        plain = plain.min(nanoseconds(start));
        for (best, &(isa, threads)) in fast.iter_mut().zip(runs) {
            let start = Instant::now();
            let counts = engine::<S, M>(isa, threads)?;
            *best = best.min(nanoseconds(start));
            ensure!(counts == expected, "{name}: the counts differ on {isa}");
        }
    }
    print!("| {name} | {plain:.2} |");
    for time in fast {
        print!(" {time:.2} ({:.1}×) |", plain / time);
    }
    println!();
    Ok(())
}

fn main() -> Result<()> {
    let widest = Isa::current();
    let mut runs: Vec<_> = Isa::available().map(|isa| (isa, 1)).collect();
    runs.push((widest, 2));
    println!("Nanoseconds of wall time per draw: the best of {REPEATS} runs of {DRAWS} draws.\n");
    print!("| Stream | Plain loop |");
    for (isa, threads) in &runs {
        print!(" {isa}, {} |", ["one thread", "two threads"][threads - 1]);
    }
    println!("\n|---|---|{}", "---|".repeat(runs.len()));
    row::<RnorShortcut, Shr3>("RNOR over SHR3", &runs)?;
    row::<RnorShortcut, Mwc>("RNOR over MWC", &runs)?;
    row::<RnorShortcut, PlusShift<Shr0Cong>>("RNOR over x + Tx of SHR0 + CONG", &runs)?;
    row::<RnorShortcut, PlusShift<KissShr0>>("RNOR over x + Tx of KISS", &runs)?;
    row::<MontyPython, Mwc>("Monty Python over MWC", &runs)
}
