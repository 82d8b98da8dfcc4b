//! The findings, against plain loops over small state spaces.

use std::collections::BTreeMap;

use exact::bins::Flaw;
use exact::orbits::Period;
use exact::preimages::Likeness;
use exact::{Error, States};
use laws::AnyLaw;

type Map = fn(u32) -> u32;

/// As good as a random function of `x`.
fn scrambled(x: u64) -> u64 {
    (0..3).fold(x + 1, |z, _| {
        (z ^ z >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

fn random_map(x: u32) -> u32 {
    (scrambled(x.into()) >> 32) as u32
}

fn unit(state: u64) -> f64 {
    (scrambled(state) >> 11) as f64 / (1u64 << 53) as f64
}

fn law(text: &str) -> AnyLaw {
    text.parse().unwrap()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    let is_near = found == wanted || (found - wanted).abs() <= share * wanted.abs();
    assert!(is_near, "{found} is not {wanted}");
}

#[test]
fn preimages_are_those_of_a_counter_for_each_output() {
    let cases: [(Map, _); 5] = [
        (|x| x * 5 + 1, Likeness::OneToOne),
        (|x| x.max(9), Likeness::MoreEvenThanRandom),
        (random_map, Likeness::LikeRandom),
        (|x| x / 7, Likeness::LessEvenThanRandom),
        (|_| 3, Likeness::LessEvenThanRandom),
    ];
    for ((map, likeness), skip) in cases
        .into_iter()
        .flat_map(|case| [(case, false), (case, true)])
    {
        let mut sources = [0u64; 4096];
        (u32::from(skip)..4096).for_each(|x| sources[map(x) as usize % 4096] += 1);
        let mut census = BTreeMap::new();
        for &count in &sources {
            *census.entry(count).or_insert(0) += 1;
        }
        let inputs = sources.iter().sum::<u64>();
        let epsilons = sources.map(|count| count as f64 * 4096.0 / inputs as f64 - 1.0);
        let divergence = epsilons.iter().map(|e| e * e / 4096.0).sum::<f64>();

        let found = exact::preimages::of(map, States::of_bits(12).skip_zero(skip)).unwrap();
        let rows = found.rows.iter().filter(|row| row.outputs > 0);
        assert_eq!(
            BTreeMap::from_iter(rows.map(|row| (row.sources, row.outputs))),
            census
        );
        assert_eq!(found.state_count, inputs);
        assert_eq!(found.missed_outputs, census.get(&0).copied().unwrap_or(0));
        assert_eq!(Some(&found.most_sources), census.keys().max());
        assert_near(found.unevenness.divergence, divergence, 1e-9);
        assert_near(
            found.unevenness.one_sigma_draws,
            8192f64.sqrt() / divergence,
            1e-9,
        );
        assert_eq!(found.likeness, likeness);
    }
}

#[test]
fn the_random_map_of_preimages_is_the_mean_of_all_maps() {
    let states = States::of_bits(2);
    let (mut outputs, mut divergence) = ([0.0; 5], 0.0);
    for table in 0..256 {
        let found = exact::preimages::of(|x| table >> (2 * x), states).unwrap();
        for row in &found.rows {
            outputs[row.sources as usize] += row.outputs as f64 / 256.0;
        }
        divergence += found.unevenness.divergence / 256.0;
    }
    let any = exact::preimages::of(|x| x, states).unwrap();
    for (sources, mean) in (0..).zip(outputs) {
        assert_near(any.random_outputs_with(sources), mean, 1e-12);
    }
    assert_near(any.random_map.divergence, divergence, 1e-12);
}

/// Each cycle's states, with the cycles by falling length and then by least state.
fn cycles_of(next: impl Fn(u32) -> u32, bits: u32) -> Vec<Vec<u32>> {
    let mut is_seen = vec![false; 1 << bits];
    let mut cycles = Vec::new();
    for start in 0..1 << bits {
        let (mut path, mut state) = (Vec::new(), start);
        while !std::mem::replace(&mut is_seen[state as usize], true) {
            path.push(state);
            state = next(state) % (1 << bits);
        }
        if let Some(entry) = path.iter().position(|&earlier| earlier == state) {
            path[entry..].sort_unstable();
            cycles.push(path.split_off(entry));
        }
    }
    cycles.sort_by_key(|cycle| (usize::MAX - cycle.len(), cycle[0]));
    cycles
}

#[test]
fn orbits_are_those_of_a_mark_for_each_state() {
    let cases: [(Map, _); 4] = [
        (|x| x * 5 + 1, Period::Full),
        (|x| (x >> 1) ^ ((x & 1) * 0xb400), Period::AllButOne),
        (|z| 249 * (z & 0xff) + (z >> 8), Period::Short),
        (random_map, Period::Short),
    ];
    for (next, period) in cases {
        let plain = cycles_of(next, 16);
        let found = exact::orbits::with_output(next, |x| random_map(x) % 1024, 16).unwrap();
        let listed = found
            .cycles
            .iter()
            .flat_map(|all| (all.least_states.iter()).map(|&state| (all.length as usize, state)));
        assert!(listed.eq(plain.iter().map(|cycle| (cycle.len(), cycle[0]))));
        let lengths = || plain.iter().map(|cycle| cycle.len() as u64);
        assert_eq!(found.cycle_count, plain.len() as u64);
        assert_eq!(Some(found.longest_cycle), lengths().max());
        assert_eq!(
            found.fixed_points,
            lengths().filter(|&n| n == 1).sum::<u64>()
        );
        assert_eq!(found.transient_states, 65536 - lengths().sum::<u64>());
        assert_eq!(found.period, period);

        assert_eq!(
            found.long_cycles.len(),
            lengths().filter(|&n| n >= 4096).count()
        );
        for (long, cycle) in found.long_cycles.iter().zip(&plain) {
            for (bits, shift) in [(&long.top_bits, 3), (&long.low_bits, 0)] {
                let mut counts = [0; 128];
                cycle
                    .iter()
                    .for_each(|&x| counts[(random_map(x) >> shift) as usize % 128] += 1);
                assert_eq!(bits.counts, counts);
                let mean = cycle.len() as f64 / 128.0;
                let misses = counts.map(|count| (count as f64 - mean).abs());
                let chi_square: f64 = misses.iter().map(|miss| miss * miss / mean).sum();
                let ratio = bits.unevenness.divergence / bits.flawless.divergence;
                assert_near(ratio, chi_square / 127.0, 1e-9);
                assert!(misses.iter().all(|&miss| miss <= misses[bits.worst_value]));
            }
        }
    }
}

#[test]
fn the_baselines_of_orbits_are_near_the_means_of_many_random_maps() {
    const TRIALS: u64 = 2000;
    let found = exact::orbits::of(|x| x, 10).unwrap();
    for (baseline, is_permutation) in [(found.random_map, false), (found.random_permutation, true)]
    {
        let (mut cycles, mut longest, mut fixed, mut cyclic) = (0, 0, 0, 0);
        for trial in 0..TRIALS {
            let key = |x: u32| scrambled(scrambled(trial) / 2 + u64::from(x));
            let mut table: Vec<u32> = (0..1024).collect();
            match is_permutation {
                true => table.sort_by_cached_key(|&x| key(x)),
                false => table.iter_mut().for_each(|x| *x = (key(*x) >> 54) as u32),
            }
            let plain = cycles_of(|x| table[x as usize], 10);
            cycles += plain.len();
            longest += plain[0].len();
            fixed += plain.iter().filter(|cycle| cycle.len() == 1).count();
            cyclic += plain.iter().map(Vec::len).sum::<usize>();
        }
        let mean = |sum: usize| sum as f64 / TRIALS as f64;
        assert_near(baseline.cycles, mean(cycles), 0.04);
        assert_near(baseline.longest_cycle, mean(longest), 0.06);
        assert_near(baseline.fixed_points, mean(fixed), 0.08);
        assert_near(1024.0 - baseline.transient_states, mean(cyclic), 0.04);
    }
}

#[test]
fn bins_are_those_of_comparing_each_value_with_each_edge() {
    let sample = |state: u64| match state % 5000 {
        4321 => -1.0,
        4322 => f64::INFINITY,
        _ => -1.1 * (1.0 - unit(state)).ln(),
    };
    let states = States::of_bits(14).skip_zero(true);
    let found = exact::bins::of(sample, &law("exponential"), 10, states).unwrap();
    let values: Vec<f64> = (1..1 << 14).map(sample).collect();
    let mut divergence = 0.0;
    for bin in &found.bins {
        let count = values
            .iter()
            .filter(|x| (bin.lower..bin.upper).contains(x))
            .count();
        let p = (-bin.lower).exp() - (-bin.upper).exp();
        assert_eq!(bin.count, count as u64);
        assert_near(bin.p, p, 1e-9);
        divergence += (count as f64 / 16383.0 - p).powi(2) / p;
    }
    // Eight bins of a tenth, and the outer two halved six times.
    assert_eq!(found.bins.len(), 8 + 2 * 7);
    assert_eq!((found.impossible, found.first_impossible), (6, Some(4321)));
    assert_near(found.unevenness.divergence, divergence, 1e-9);
    assert_near(found.flawless.divergence, 21.0 / 16383.0, 1e-12);
    let worst = found.worst_bins[0].sigmas().abs();
    assert!(found.bins.iter().all(|bin| bin.sigmas().abs() <= worst));
    assert_eq!(found.flaw, Some(Flaw::Overall));
}

#[test]
fn a_flaw_is_told_from_the_grain_of_the_state() {
    let bins = |sample: &(dyn Fn(u64) -> f64 + Sync)| {
        exact::bins::of(sample, &law("uniform"), 4096, States::of_bits(20)).unwrap()
    };
    assert_eq!(bins(&unit).flaw, None);
    let heaped = bins(&|state| if state < 170 { 0.3 } else { unit(state) });
    assert_eq!(heaped.flaw, Some(Flaw::WorstBin));
    assert_eq!(heaped.worst_bins[0].lower, 1228.0 / 4096.0);

    let even = bins(&|state| (state as f64 + 0.5) / (1 << 20) as f64);
    assert_eq!(even.detection.draws, f64::INFINITY);
    // Half of the values are impossible, so a few draws show one nine times in ten.
    let wide = bins(&|state| 2.0 * (state as f64 + 0.5) / (1 << 20) as f64);
    assert_near(0.5f64.powf(wide.detection.draws), 0.1, 1e-12);
}

#[test]
fn what_cannot_be_swept_is_an_error() {
    let bins = |count, bits| exact::bins::of(unit, &law("uniform"), count, States::of_bits(bits));
    for bits in [0, 49, 64, u32::MAX] {
        assert!(matches!(bins(8, bits), Err(Error::Bits { most: 48, .. })));
    }
    for count in [0, 1, 4097] {
        assert!(matches!(bins(count, 8), Err(Error::BinCount { .. })));
    }
    for bits in [0, 33, 64] {
        let preimages = exact::preimages::of(|x| x, States::of_bits(bits));
        assert!(matches!(preimages, Err(Error::Bits { most: 32, .. })));
        assert!(matches!(
            exact::orbits::of(|x| x, bits),
            Err(Error::Bits { .. })
        ));
    }
    let root = |state: u64| (70_000.0 - state as f64).sqrt();
    let found = exact::bins::of(root, &law("normal"), 8, States::of_bits(48));
    assert!(matches!(found, Err(Error::Nan { state: 70_001 })));
}
