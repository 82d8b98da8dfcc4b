//! Each generator's step and jump: `cargo bench -p prng-cores`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use prng_cores::{Cong, Jump, Kiss99, MatlabRand, Mwc, Mwc8222, Shr0Cong, Shr3, Stream};
use rand_core::Rng;

const BATCH: usize = 4096;

fn steps<T: Default + Copy>(criterion: &mut Criterion, name: &str, mut next: impl FnMut() -> T) {
    let mut outputs = [T::default(); BATCH];
    criterion
        .benchmark_group("step")
        .throughput(Throughput::Elements(BATCH as u64))
        .bench_function(name, |bencher| {
            bencher.iter(|| black_box(&mut outputs).fill_with(&mut next));
        });
}

fn steps_and_jumps<M: Jump>(criterion: &mut Criterion, name: &str) {
    let mut stream = Stream::<M>::new(M::START);
    steps(criterion, name, || stream.next_u32());
    criterion
        .benchmark_group("jump")
        .bench_function(name, |bencher| {
            bencher.iter(|| M::jump(black_box(M::START), black_box(1_000_000_000_000)));
        });
}

fn main() {
    let criterion = &mut Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    steps_and_jumps::<Cong>(criterion, "cong");
    steps_and_jumps::<Shr3>(criterion, "shr3");
    steps_and_jumps::<Mwc>(criterion, "mwc");
    steps_and_jumps::<Shr0Cong>(criterion, "shr0-cong");
    steps_and_jumps::<Kiss99>(criterion, "kiss99");
    let (mut mwc8222, mut matlab) = (Mwc8222::new(1), MatlabRand::new(1));
    steps(criterion, "mwc8222", || mwc8222.next_u32());
    steps(criterion, "matlab-rand", || matlab.next_f64());
    criterion.final_summary();
}
