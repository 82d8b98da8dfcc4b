//! The samplers in the cache, on one thread: `cargo bench -p zigaudit-samplers`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use prng_cores::{Kiss99, Machine, Stream};
use rand::SeedableRng;
use rand::distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;
use samplers::historical::{self, Gamma2000, MatlabRandn, MontyNormal, Rexp, Rnor, X87, Zignor};
use samplers::sound::{Exp1, Float, Law, Sampler, StandardNormal};
use vector::Isa;

const BATCH: usize = 16384;

fn time<T: Default + Copy>(
    criterion: &mut Criterion,
    group: &str,
    name: &str,
    mut fill: impl FnMut(&mut [T]),
) {
    let mut values = vec![T::default(); BATCH];
    criterion
        .benchmark_group(group)
        .throughput(Throughput::Elements(BATCH as u64))
        .bench_function(name, |bencher| {
            bencher.iter(|| fill(black_box(&mut values)));
        });
}

fn fills<T: Float + Default + Copy>(criterion: &mut Criterion, name: &str, law: Law) {
    let usual = Isa::current();
    for isa in Isa::available() {
        isa.make_current();
        let (name, mut sampler) = (format!("{name}/{isa}"), Sampler::new(law, 1, 0));
        time::<T>(criterion, "fill", &name, |values| sampler.fill(values));
    }
    usual.make_current();
}

fn single_draws(criterion: &mut Criterion, name: &str, law: impl Distribution<f64>) {
    let mut words = Xoshiro256PlusPlus::seed_from_u64(1);
    time(criterion, "single", name, |values| {
        values.fill_with(|| law.sample(&mut words));
    });
}

fn historical_draws(criterion: &mut Criterion, name: &str, sampler: impl historical::Sampler) {
    let mut words = Stream::<Kiss99>::new(Kiss99::START);
    time(criterion, "historical", name, |values| {
        values.fill_with(|| sampler.try_sample(&mut words).unwrap());
    });
}

fn main() {
    let criterion = &mut Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(30)
        .configure_from_args();
    let gamma = |shape| Law::gamma(shape, 1.0).unwrap();
    fills::<f64>(criterion, "normal", Law::STANDARD_NORMAL);
    fills::<f32>(criterion, "normal-f32", Law::STANDARD_NORMAL);
    fills::<f64>(criterion, "exponential", Law::exponential(1.0).unwrap());
    fills::<f64>(criterion, "gamma-2.5", gamma(2.5));
    fills::<f64>(criterion, "gamma-0.5", gamma(0.5));

    criterion.bench_function("seed/normal", |bencher| {
        let mut first = [0.0_f64];
        bencher.iter(|| {
            Sampler::new(Law::STANDARD_NORMAL, black_box(1), 0).fill(black_box(&mut first));
        });
    });

    single_draws(criterion, "normal", StandardNormal);
    single_draws(criterion, "exponential", Exp1);

    historical_draws(criterion, "rnor", Rnor::<X87>::new());
    historical_draws(criterion, "rexp", Rexp::<X87>::new());
    historical_draws(criterion, "zignor", Zignor);
    historical_draws(criterion, "monty", MontyNormal::<X87>::new());
    historical_draws(criterion, "gamma2000", Gamma2000::<X87>::new(2.5).unwrap());
    historical_draws(criterion, "matlab-randn", MatlabRandn);
    criterion.final_summary();
}
