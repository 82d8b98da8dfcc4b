//! The censuses of an arbitrary 32-bit map beside the plain methods: `cargo xtask bench census`.
//!
//! The plain methods take minutes, so their steps are timed on a part of the states and scaled up.
//! Their page faults are timed in full. The final scan of the counters is left out. It needs 4 GiB.

use std::hint::black_box;
use std::time::Instant;

use enumerate::WordMap;
use enumerate::orbits::Orbits;
use enumerate::preimages::Preimages;
use prng_cores::{Machine, Shr0, Shr3};

/// The plain methods visit one state in so many.
const SCALE: u32 = 32;

fn seconds<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (pool, start) = (pool.unwrap(), Instant::now());
    black_box(pool.install(work));
    start.elapsed().as_secs_f64()
}

fn plain_preimages() -> f64 {
    let mut counters = Vec::new();
    let faults = seconds(1, || counters.resize(1 << 32, 1u8));
    let count = || (0..u32::MAX / SCALE).for_each(|x| counters[Shr3::output(x) as usize] += 1);
    let part = seconds(1, count);
    black_box(counters);
    faults + f64::from(SCALE) * part
}

/// Follows a cycle and marks each state in a bitmap.
fn plain_orbits() -> f64 {
    let mut unseen = Vec::new();
    let faults = seconds(1, || unseen.resize(1 << 26, u64::MAX));
    let walk = || {
        let mut state = Shr0::START;
        for _ in 0..u32::MAX / SCALE {
            let (word, bit) = (&mut unseen[state as usize / 64], 1 << (state % 64));
            assert_ne!(*word & bit, 0);
            *word &= !bit;
            state = Shr0::transition(state);
        }
    };
    let part = seconds(1, walk);
    black_box(unseen);
    faults + f64::from(SCALE) * part
}

fn row(work: &str, threads: usize, time: f64, plain: f64) {
    println!("| {work} | {threads} | {time:.1} | {:.1} |", plain / time);
}

fn main() {
    println!(
        "| Work on 2^32 states | Threads | Seconds | Times the plain method's speed |\n|---|--:|--:|--:|"
    );
    let plain = plain_preimages();
    row(
        "Preimages of `x + T(x)`, a byte counter for each output",
        1,
        plain,
        plain,
    );
    for (threads, mebibytes) in [(1, 1024), (2, 1024), (2, 256)] {
        let census = Preimages::of(&Shr3::output)
            .skip_zero(true)
            .memory(mebibytes << 20);
        let time = seconds(threads, || {
            assert_eq!(census.census().unwrap().states(), u32::MAX.into())
        });
        row(
            &format!("The same by partitioning, in {mebibytes} MiB"),
            threads,
            time,
            plain,
        );
    }

    let plain = plain_orbits();
    row("Orbits of `T`, a bit for each state", 1, plain, plain);
    let maps: [(&str, &dyn WordMap); 4] = [
        ("`T`, one long cycle", &Shr0::transition),
        ("`x + T(x)`, like a random map", &Shr3::output),
        ("a rotation, 134 million short cycles", &|x: u32| {
            x.rotate_left(1)
        }),
        ("the identity", &|x: u32| x),
    ];
    for (name, next) in maps {
        let time = seconds(1, || Orbits::of(next).census().unwrap());
        row(
            &format!("Orbits of {name}, by landmarks and leaders"),
            1,
            time,
            plain,
        );
    }
}
