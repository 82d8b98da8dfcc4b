//! The battery and the audit of seeds, on one thread: `cargo bench -p zigaudit-audit`.

use std::hint::black_box;
use std::time::Duration;

use audit::seeds::{self, Seeds, Streams};
use audit::{Audit, Law, Verdict};
use criterion::{Criterion, SamplingMode, Throughput};
use rand::SeedableRng;
use rand_distr::{Distribution, Exp1, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

const DRAWS: usize = 1 << 20;

fn draw(law: impl Distribution<f64>, count: usize) -> Vec<f64> {
    let words = Xoshiro256PlusPlus::seed_from_u64(1);
    law.sample_iter(words).take(count).collect()
}

fn time(criterion: &mut Criterion, group: &str, name: &str, draws: usize, work: impl Fn()) {
    criterion
        .benchmark_group(group)
        .sampling_mode(SamplingMode::Flat)
        .throughput(Throughput::Elements(draws as u64))
        .bench_function(name, |bencher| bencher.iter(&work));
}

/// A whole audit, with its tables and its looks.
fn battery(criterion: &mut Criterion, name: &str, law: &str, draws: &[f64]) {
    time(criterion, "battery", name, draws.len(), || {
        let mut audit = Audit::new(law.parse().unwrap());
        audit.feed(black_box(draws));
        // An audit that fails ends early, and would seem fast.
        assert_ne!(audit.finish().unwrap().verdict, Verdict::Fail);
    });
}

fn related_seeds(criterion: &mut Criterion) {
    let (count, length) = (1024, 64);
    let values = draw(StandardNormal, count * length);
    let streams = Streams::new(Seeds::Unknown(count), values).unwrap();
    time(criterion, "seeds", "normal", count * length, || {
        black_box(seeds::audit(&streams, &Law::default(), 1e-6).unwrap());
    });
}

fn main() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1);
    one_thread.use_current_thread().build_global().unwrap();
    let criterion = &mut Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .sample_size(10)
        .configure_from_args();

    let normals = draw(StandardNormal, DRAWS);
    let rounded = |round: fn(f64) -> f64| normals.iter().copied().map(round).collect::<Vec<_>>();
    let float32 = rounded(|x| f64::from(x as f32));
    let decimals = rounded(|x| (x * 1e4).round() / 1e4);
    let gammas = draw(Gamma::new(2.5, 1.0).unwrap(), DRAWS);
    battery(criterion, "normal", "normal", &normals);
    battery(criterion, "normal-f32", "normal", &float32);
    battery(criterion, "normal-4-decimals", "normal", &decimals);
    battery(criterion, "normal-short", "normal", &normals[..4096]);
    battery(criterion, "exponential", "exponential", &draw(Exp1, DRAWS));
    battery(criterion, "gamma-2.5", "gamma:2.5", &gammas);
    related_seeds(criterion);
    criterion.final_summary();
}
