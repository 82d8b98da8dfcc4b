//! The audit of seeds finds planted faults where they are, and raises few false alarms.

use audit::seeds::{Finding, Report, Seeds, ShapeError, Streams, Test, audit};
use audit::{Law, Verdict};
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use rayon::prelude::*;

type Rows = Vec<Vec<f64>>;

fn draw(streams: usize, length: usize, mut value: impl FnMut() -> f64) -> Rows {
    (0..streams)
        .map(|_| (0..length).map(|_| value()).collect())
        .collect()
}

fn normals(streams: usize, length: usize) -> Rows {
    let mut rng = Rng::seed_from_u64(streams as u64);
    draw(streams, length, || rng.sample(StandardNormal))
}

fn uniforms(streams: usize, length: usize) -> Rows {
    let mut rng = Rng::seed_from_u64(streams as u64);
    draw(streams, length, || rng.random())
}

/// The seed of each stream is its place, from 0.
fn judge_at(rows: &Rows, law: &str, alpha: f64) -> Report {
    let streams = Streams::new(
        Seeds::List((0..rows.len() as i128).collect()),
        rows.concat(),
    );
    audit(&streams.unwrap(), &law.parse::<Law>().unwrap(), alpha).unwrap()
}

/// The first finding, which must be a failure of this test.
#[track_caller]
fn found(test: Test, rows: &Rows, law: &str) -> Finding {
    let report = judge_at(rows, law, 1e-6);
    assert_eq!(report.verdict, Verdict::Fail);
    assert_eq!(report.findings[0].test, test, "{:#?}", report.findings);
    assert!(report.findings[0].log10_p <= -6.0);
    report.findings[0].clone()
}

fn rounded(rows: &Rows, round: impl Fn(f64) -> f64) -> Rows {
    rows.iter()
        .map(|row| row.iter().map(|&x| round(x)).collect())
        .collect()
}

#[test]
fn an_impossible_value_is_named() {
    for value in [f64::NAN, f64::INFINITY, -0.5] {
        let mut rows = uniforms(40, 10);
        rows[31][4] = value;
        let finding = found(Test::Support, &rows, "uniform");
        assert_eq!((&finding.seeds[0][..], finding.draw), ("31", Some(5)));
    }
    let mut rows = normals(400, 10);
    rows[31][4] = -12.0;
    let finding = found(Test::Support, &rows, "normal");
    assert_eq!((&finding.seeds[0][..], finding.draw), ("31", Some(5)));
}

#[test]
fn one_column_or_stream_with_the_wrong_law_is_the_only_finding() {
    let mut rows = normals(2000, 12);
    rows.iter_mut().for_each(|row| row[7] *= 0.8);
    assert_eq!(found(Test::Column, &rows, "normal").draw, Some(8));
    assert_eq!(judge_at(&rows, "normal", 1e-6).findings.len(), 1);

    let mut rows = normals(6, 2000);
    rows[4].fill(0.0);
    assert_eq!(found(Test::Stream, &rows, "normal").seeds, ["4"]);
    assert_eq!(judge_at(&rows, "normal", 1e-6).findings.len(), 1);
}

#[test]
fn a_constant_or_a_coarser_stream_is_not_blamed_on_the_seeds() {
    let cause = |test, rows: &Rows| found(test, rows, "normal").cause.unwrap_or_default();
    let (mut stuck, mut started) = (normals(64, 1024), normals(64, 1024));
    let mut mixed = stuck.clone();
    stuck[5].fill(0.25);
    assert!(cause(Test::Stream, &stuck).contains("a stuck generator"));
    started.iter_mut().for_each(|row| row[0] = 0.0);
    assert!(cause(Test::Column, &started).contains("a starting value"));
    assert!(
        found(Test::Column, &started, "normal")
            .message
            .ends_with("every value is 0.")
    );
    mixed[5]
        .iter_mut()
        .for_each(|x| *x = (10.0 * *x).round() / 10.0);
    assert!(cause(Test::Stream, &mixed).contains("1 decimal"));
}

#[test]
fn a_wrong_law_is_not_taken_for_dependence() {
    let report = judge_at(&normals(300, 100), "normal:1,2", 1e-6);
    let tests: Vec<Test> = report.findings.iter().map(|finding| finding.test).collect();
    assert_eq!(tests, [Test::Pooled, Test::Column]);
}

#[test]
fn dependence_is_found_at_its_distance_and_draw() {
    for (distance, draw) in [(1, 0), (37, 5), (64, 0), (1024, 2)] {
        let mut rows = normals(4096, 6);
        for later in distance..rows.len() {
            rows[later][draw] = 0.25 * rows[later - distance][draw] + 0.9682 * rows[later][draw];
        }
        let finding = found(Test::Distance, &rows, "normal");
        assert_eq!(
            (finding.distance, finding.draw),
            (Some(distance), Some(draw + 1))
        );
    }
}

#[test]
fn weak_dependence_whose_sign_changes_with_the_draw_adds_up() {
    let mut rows = normals(100, 400);
    for (later, draw) in (3..100).flat_map(|later| (0..400).map(move |draw| (later, draw))) {
        let weight = if draw % 2 == 0 { 0.15 } else { -0.15 };
        rows[later][draw] = weight * rows[later - 3][draw] + 0.9887 * rows[later][draw];
    }
    assert_eq!(found(Test::Distance, &rows, "normal").distance, Some(3));
}

#[test]
fn one_pair_with_related_magnitudes_is_found_among_few_streams_or_many() {
    for (streams, length) in [(16, 2000), (300, 200)] {
        let mut rows = normals(streams, length);
        let source = rows[3].clone();
        for (value, size) in rows[streams - 2].iter_mut().zip(source) {
            *value = (size * 1.001).copysign(*value);
        }
        assert_eq!(found(Test::Pair, &rows, "normal").streams, [4, streams - 1]);
    }
}

#[test]
fn copies_are_found_at_any_shift_and_precision() {
    for (streams, length, shift) in [(3000, 4, 0), (3000, 8, 4), (4, 5000, 2500), (50, 64, 1)] {
        for (source, copy) in [(1, streams - 1), (streams - 1, 1)] {
            let mut rows = normals(streams, length);
            let run = rows[source][shift..].to_vec();
            rows[copy][..length - shift].copy_from_slice(&run);
            let finding = found(Test::Copies, &rows, "normal");
            let signed = if source < copy {
                shift as i64
            } else {
                -(shift as i64)
            };
            assert_eq!(
                (&finding.streams[..], finding.shift),
                (&[2, streams][..], Some(signed))
            );
            if length >= 64 {
                let coarse = rounded(&rows, |x| (x * 10.0).round() / 10.0);
                assert_eq!(found(Test::Copies, &coarse, "normal").shift, Some(signed));
            }
        }
    }
}

#[test]
fn four_streams_tied_by_a_sum_are_named() {
    let mut rows = uniforms(20, 200);
    rows[17] = (0..200)
        .map(|t| (rows[2][t] - rows[5][t] + rows[11][t] + 1.37).fract())
        .collect();
    let finding = found(Test::Sum, &rows, "uniform");
    assert!(
        finding.message.contains("u(2) - u(5) + u(11) - u(17)"),
        "{finding}"
    );
}

#[test]
fn a_seed_that_follows_from_the_two_before_shows_in_triples() {
    let mut rows = uniforms(3000, 1);
    for later in (2..3000).step_by(3) {
        rows[later][0] = (rows[later - 1][0] + rows[later - 2][0]).fract();
    }
    assert_eq!(found(Test::Neighbours, &rows, "uniform").draw, Some(1));
}

#[test]
fn matlabs_grid_has_near_copies_at_distance_64_whichever_loop_is_outside() {
    let model: models::Model = "matlab-randn".parse().unwrap();
    for (stride, distance) in [(1, 64), (256, 64 * 256)] {
        let mut values = vec![0.0; 65536 * 4];
        for (row, values) in values.chunks_mut(4).enumerate() {
            let seed = format!(
                "{}:{}",
                row / stride % 256 + 1,
                row / (256 / stride) % 256 + 1
            );
            model
                .open(&seed.parse().unwrap(), 0)
                .unwrap()
                .fill(values)
                .unwrap();
        }
        let streams = Streams::new(Seeds::Unknown(65536), values).unwrap();
        let finding = &audit(&streams, &Law::default(), 1e-6).unwrap().findings[0];
        assert_eq!(
            (finding.distance, finding.draw),
            (Some(distance), Some(1)),
            "{finding}"
        );
        assert!(finding.message.contains("distance 64 "), "{finding}");
    }
}

#[test]
fn matlabs_scattered_seeds_show_only_in_xor_tuples() {
    let model: models::Model = "matlab-randn".parse().unwrap();
    let mut rng = Rng::seed_from_u64(1);
    let seeds: Vec<i128> = (0..3000).map(|_| rng.random::<u32>().into()).collect();
    let mut values = vec![0.0; seeds.len() * 4];
    for (&seed, values) in seeds.iter().zip(values.chunks_mut(4)) {
        model
            .open(&(seed as u64).into(), 0)
            .unwrap()
            .fill(values)
            .unwrap();
    }
    let judge = |seeds| {
        audit(
            &Streams::new(seeds, values.clone()).unwrap(),
            &Law::default(),
            1e-6,
        )
    };
    assert_ne!(judge(Seeds::Unknown(3000)).unwrap().verdict, Verdict::Fail);
    let finding = &judge(Seeds::List(seeds.clone())).unwrap().findings[0];
    assert_eq!((finding.test, finding.streams.len()), (Test::Xor, 4));
    assert_eq!(
        finding
            .streams
            .iter()
            .fold(0, |sum, stream| sum ^ seeds[stream - 1]),
        0
    );
}

#[test]
fn shapes_past_the_limits_are_refused() {
    let refusal = |seeds, values| Streams::new(seeds, vec![0.5; values]).unwrap_err();
    assert_eq!(refusal(Seeds::Unknown(1), 999), ShapeError::StreamCount(1));
    assert_eq!(refusal(Seeds::Unknown(0), 0), ShapeError::StreamCount(0));
    assert_eq!(
        refusal(Seeds::List(vec![4, 5, 4]), 999),
        ShapeError::RepeatedSeed(4)
    );
    assert!(matches!(
        refusal(Seeds::Unknown(5), 255),
        ShapeError::ValueCount { .. }
    ));
    assert!(matches!(
        refusal(Seeds::Unknown(5), 999),
        ShapeError::Ragged { .. }
    ));
    assert!(Streams::check_shape(&Seeds::Unknown(5), usize::MAX).is_err());
}

/// A sound sampler of a random law, shape and precision.
fn sound_run(run: u64) -> (Rows, &'static str) {
    let mut rng = Rng::seed_from_u64(run);
    let streams = rng.random_range(1.0..12f64).exp2() as usize;
    let length = (rng.random_range(8.0..14f64).exp2() as usize).div_ceil(streams);
    let laws = [
        "normal",
        "exponential",
        "uniform",
        "gamma:0.05",
        "uniform:0,1",
    ];
    let law = laws[rng.random_range(0..laws.len())];
    let rows = draw(streams, length, || match law {
        "normal" => rng.sample(StandardNormal),
        "exponential" => rng.sample(Exp1),
        "uniform" => rng.random(),
        "gamma:0.05" => rng.sample(Gamma::new(0.05, 1.0).unwrap()),
        _ => f64::from(rng.random::<u32>() >> 9) / f64::from(1 << 23),
    });
    let precision = rng.random_range(0..6);
    let round = |x: f64| match precision {
        0 => x,
        1 => (x as f32).into(),
        2 => format!("{x:.1}").parse().unwrap(),
        3 => format!("{x:.2}").parse().unwrap(),
        4 => format!("{x:.6}").parse().unwrap(),
        _ => format!("{x:.3e}").parse().unwrap(),
    };
    (rounded(&rows, round), law)
}

/// `SEEDS_RUNS` asks for more runs, and `--nocapture` prints the counts.
#[test]
fn false_alarms_are_within_alpha() {
    let runs: u64 = std::env::var("SEEDS_RUNS").map_or(100, |runs| runs.parse().unwrap());
    let mut alarms: Vec<u64> = (0..runs).collect();
    // A run that passes at one level passes at any lower one.
    for alpha in [0.05, 0.01] {
        let fails = |&run: &u64| {
            let (rows, law) = sound_run(run);
            let report = judge_at(&rows, law, alpha);
            if report.verdict == Verdict::Fail {
                let (streams, precision) = (report.streams, &report.precision);
                println!(
                    "run {run}, {streams} of {law}, {precision}: {}",
                    report.findings[0]
                );
            }
            report.verdict == Verdict::Fail
        };
        alarms = alarms.into_par_iter().filter(fails).collect();
        println!(
            "alpha {alpha}: {} of {runs} runs fail: {alarms:?}",
            alarms.len()
        );
        // A short simulation can meet two by chance.
        assert!(
            alarms.len() as f64 <= (alpha * runs as f64).max(2.0),
            "{alarms:?}"
        );
    }
}
