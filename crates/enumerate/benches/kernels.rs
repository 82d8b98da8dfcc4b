//! Each kind of sweep over 2²² states, on one thread: `cargo bench -p zigaudit-enumerate`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use enumerate::orbits::Orbits;
use enumerate::preimages::Preimages;
use enumerate::{Cosets, QUIET, histogram, orbit_histogram};
use prng_cores::{Cong, Machine, Shr0, Shr3};
use vector::Isa;

const BITS: u32 = 22;
const STATES: u64 = 1 << BITS;
const LAST: u32 = (1 << BITS) - 1;

fn time<R>(criterion: &mut Criterion, group: &str, name: &str, mut sweep: impl FnMut() -> R) {
    criterion
        .benchmark_group(group)
        .sampling_mode(SamplingMode::Flat)
        .throughput(Throughput::Elements(STATES))
        .bench_function(name, |bencher| bencher.iter(&mut sweep));
}

fn histograms(criterion: &mut Criterion) {
    let bin = |state| (Shr3::output(state) >> 25) as usize;
    time(criterion, "histogram", "states", || {
        histogram(&(0..=LAST), 128, bin, QUIET)
    });
    time(criterion, "histogram", "orbit", || {
        orbit_histogram::<Shr3>(Shr3::START, STATES, 128, bin, QUIET)
    });
}

fn cosets(criterion: &mut Criterion) {
    // The states whose outputs share an ending of this many bits number `STATES`.
    let cosets = Cosets::new(1, Shr0::transition, 32 - BITS).unwrap();
    time(criterion, "cosets", "visit", || {
        Isa::current().run(
            #[inline(always)]
            || cosets.visit(black_box(5), |_, outputs| _ = black_box(outputs)),
        );
    });
}

fn censuses(criterion: &mut Criterion) {
    let like_random = |x: u32| Shr3::output(x.wrapping_mul(x | 1)) >> (32 - BITS);
    let one_cycle = |x: u32| Cong::transition(x) & LAST;
    time(criterion, "preimages", "random-map", || {
        Preimages::of(&like_random).bits(BITS).census().unwrap()
    });
    time(criterion, "orbits", "random-map", || {
        Orbits::of(&like_random).bits(BITS).census().unwrap()
    });
    time(criterion, "orbits", "one-cycle", || {
        Orbits::of(&one_cycle).bits(BITS).census().unwrap()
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
    histograms(criterion);
    cosets(criterion);
    censuses(criterion);
    criterion.final_summary();
}
