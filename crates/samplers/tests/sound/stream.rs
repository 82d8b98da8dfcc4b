//! Value number `i` is the same however it is reached.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use samplers::sound::{Law, Sampler};
use vector::Isa;

use crate::{draw, gamma};

/// One law for each kernel.
fn laws() -> [Law; 5] {
    let scaled = Law::normal(-3.0, 0.1).unwrap();
    [
        Law::STANDARD_NORMAL,
        scaled,
        gamma(1.0),
        gamma(1.5),
        gamma(0.2),
    ]
}

/// The answers come from `port.py`. A checksum covers 100000 values, and so the wedges and tails.
#[test]
fn every_back_end_gives_the_known_answers() {
    for name in ["scalar", "neon", "avx2", "avx512"] {
        let Ok(isa) = name.parse::<Isa>() else {
            // Not `eprintln!`, which the test harness would hide.
            writeln!(std::io::stderr(), "skipped {name}: this processor lacks it").unwrap();
            continue;
        };
        isa.make_current();
        for line in include_str!("known_answers.csv").lines().skip(1) {
            let fields: Vec<&str> = line.split(',').collect();
            let real = |i: usize| fields[i].parse::<f64>().unwrap();
            let word = |i: usize| fields[i].parse::<u64>().unwrap();
            let law = match fields[0] {
                "normal" => Law::normal(real(1), real(2)),
                "exponential" => Law::exponential(real(1)),
                _ => Law::gamma(real(1), real(2)),
            };
            let mut sampler = Sampler::new(law.unwrap(), word(3), word(4));
            sampler.seek(word(5));
            let singles: Vec<f32> = draw(&mut sampler.clone(), 100_000);
            let values: Vec<f64> = draw(&mut sampler, 100_000);

            let terms = values
                .iter()
                .zip(0..)
                .map(|(x, i)| x.to_bits().wrapping_mul(2 * i + 1));
            let found = (values[0], values[1], terms.fold(0, u64::wrapping_add));
            assert_eq!(found, (real(6), real(7), word(8)), "{isa}: {line}");
            let rounded = values.iter().map(|&x| x as f32);
            assert!(rounded.eq(singles), "{isa}, f32: {line}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_mix_of_fills_and_seeks_reads_one_stream(
        law in prop::sample::select(laws().to_vec()),
        seed: u64,
        start in prop_oneof![Just(0), any::<u64>(), u64::MAX - 20_000..],
        steps in prop::collection::vec(
            (
                prop::option::weighted(0.3, prop_oneof![0..20_000_usize, 8180..8200_usize]),
                prop_oneof![0..20_usize, 0..9000_usize],
                any::<bool>(),
            ),
            1..8,
        ),
    ) {
        let mut sampler = Sampler::new(law, seed, 1);
        sampler.seek(start);
        let whole: Vec<f64> = draw(&mut sampler.clone(), 90_000);
        let mut at = 0;
        for (jump, count, single) in steps {
            if let Some(to) = jump {
                at = to;
                sampler.seek(start.wrapping_add(at as u64));
            }
            let expected = whole[at..at + count].iter().copied();
            if single {
                prop_assert!(expected.map(|x| x as f32).eq(draw::<f32>(&mut sampler, count)));
            } else {
                prop_assert!(expected.eq(draw::<f64>(&mut sampler, count)));
            }
            at += count;
            prop_assert_eq!(sampler.position(), start.wrapping_add(at as u64));
        }
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_change_neither_the_values_nor_what_follows() {
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        for (law, start) in laws()
            .into_iter()
            .zip([0, 3, 8191, u64::MAX - 100_000, 1 << 40])
        {
            let mut sampler = Sampler::new(law, 5, 6);
            sampler.seek(start);
            let expected: Vec<f64> = draw(&mut sampler.clone(), 300_020);
            let mut values = vec![0.0; 300_020];
            sampler.fill(&mut values[..3]);
            pool.install(|| sampler.par_fill(&mut values[3..300_001]));
            sampler.fill(&mut values[300_001..]);
            assert!(values == expected, "{threads} threads, {law:?}");
        }
    }
}

#[test]
fn related_seeds_streams_and_blocks_share_no_value() {
    let mut values: Vec<f64> = Vec::new();
    let related = [
        0,
        1,
        2,
        3,
        1 << 32,
        1 << 63,
        0x9E37_79B9_7F4A_7C15,
        u64::MAX,
    ];
    for seed in related {
        for stream in related {
            let mut sampler = Sampler::new(Law::STANDARD_NORMAL, seed, stream);
            for block in [0, 1, 2, 3, 1 << 32] {
                sampler.seek(block * 8192);
                values.extend(draw::<f64>(&mut sampler, 1000));
            }
        }
    }
    values.sort_by(f64::total_cmp);
    assert!(values.is_sorted_by(|a, b| a < b));
}
