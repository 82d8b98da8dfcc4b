//! Each likely cause is named for its own fault, and for no other.

use audit::{Law, Verdict};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use rayon::prelude::*;

use crate::{judge, normals, rng};

const DRAWS: usize = 1 << 18;

/// Gives draw `i` from the sound draws, those before it having been changed already, or drops it.
type Plant = fn(&[f64], usize, &mut Rng) -> Option<f64>;

/// Each fault, with words that only its own cause has.
const FAULTS: [(&str, Plant); 30] = [
    ("a wrong location", |x, i, _| Some(x[i] + 0.1)),
    ("a wrong scale", |x, i, _| Some(x[i] * 1.08)),
    ("wrong parameters", |x, i, _| Some(2.0 * x[i] - 3.0)),
    ("the wrong family", |_, _, r| {
        Some(r.random_range(-2.0..2.0))
    }),
    ("signs are lost", |x, i, _| Some(x[i].abs())),
    ("a local error", |x, i, r| {
        Some(x[i]).filter(|x| !(0.5..0.55).contains(x) || r.random_bool(0.5))
    }),
    ("the other side has the same", |x, i, r| {
        Some(x[i]).filter(|x| !(1.2..1.3).contains(&x.abs()) || r.random_bool(0.7))
    }),
    ("many narrow bins", |x, i, r| {
        Some(x[i]).filter(|x| (300.0 * x).rem_euclid(1.0) < 0.5 || r.random_bool(0.8))
    }),
    ("values pile up", |x, i, _| Some(x[i].clamp(-2.5, 2.5))),
    ("a table that ends", |x, i, _| {
        Some(x[i]).filter(|&x| x < 3.0)
    }),
    ("tail is too heavy", |x, i, _| {
        Some(if x[i] > 3.0 { 2.0 * x[i] - 3.0 } else { x[i] }).filter(|&x| x < 6.0)
    }),
    ("tail is too thin", |x, i, r| {
        Some(x[i]).filter(|&x| x > -3.0 || r.random_bool(0.3))
    }),
    ("both tails are too thin", |x, i, r| {
        Some(x[i]).filter(|x| x.abs() < 2.8 || r.random_bool(0.4))
    }),
    ("an outlier", |x, i, _| {
        Some(if i == 5000 { -9999.0 } else { x[i] })
    }),
    ("comes too often", |x, i, r| {
        Some(if r.random_bool(0.002) { 0.0 } else { x[i] })
    }),
    ("too few different values", |x, i, _| {
        Some(Law::default().quantile(((Law::default().cdf(x[i]) * 500.0).floor() + 0.5) / 500.0))
            .filter(|_| i < 5000)
    }),
    ("antithetic", |x, i, _| {
        Some(if i % 2 == 1 { -x[i - 1] } else { x[i] })
    }),
    ("keeps part of the one before", |x, i, _| {
        Some(0.1 * x[i.max(1) - 1] + 0.995 * x[i])
    }),
    ("feeds back at lag 17", |x, i, _| {
        Some(0.1 * x[i.max(17) - 17] + 0.995 * x[i])
    }),
    ("share a scale", |x, i, r| {
        Some(if r.random_bool(0.05) {
            (x[i.max(1) - 1].abs() + 0.1 * x[i + 1]).copysign(x[i])
        } else {
            x[i]
        })
    }),
    ("repeats itself after 20,000", |x, i, _| {
        Some(
            x[if (70_000..71_000).contains(&i) {
                i - 20_000
            } else {
                i
            }],
        )
    }),
    ("every value is the same", |_, _, _| Some(0.0)),
    ("the stream sticks", |x, i, _| {
        Some(if (9000..9040).contains(&i) { 0.0 } else { x[i] })
    }),
    ("emitted twice in a row", |x, i, _| {
        Some(x[i - usize::from(i % 8 == 7)])
    }),
    ("copied from 16 places", |x, i, _| {
        Some(x[if i % 500 == 499 { i - 16 } else { i }])
    }),
    ("recent values are used again", |x, i, r| {
        Some(
            x[if i > 3000 && r.random_bool(0.002) {
                i - r.random_range(1..3000)
            } else {
                i
            }],
        )
    }),
    ("changes along the stream", |x, i, _| {
        Some(x[i] + if i > 120_000 { 0.2 } else { 0.0 })
    }),
    ("recurs every 8 draws", |x, i, _| {
        Some(x[i] * if i % 8 == 3 { 1.2 } else { 1.0 })
    }),
    ("--precision floor:0.1", |x, i, _| {
        Some((10.0 * x[i]).floor() / 10.0)
    }),
    ("the rounding changes", |x, i, _| {
        Some(if i > 70_000 {
            (100.0 * x[i]).round() / 100.0
        } else {
            x[i]
        })
    }),
];

/// The causes that a planted fault is given.
fn causes(plant: Plant, seed: u64) -> String {
    let (mut draws, mut rng, mut kept) = (normals(seed, DRAWS + 1), rng(!seed), Vec::new());
    for at in 0..DRAWS {
        if let Some(x) = plant(&draws, at, &mut rng) {
            draws[at] = x;
            kept.push(x);
        }
    }
    let report = judge("normal", &kept);
    assert_eq!(report.verdict, Verdict::Fail, "{report}");
    assert!(
        report
            .findings
            .iter()
            .any(|finding| finding.advice.is_some())
    );
    let causes = report
        .findings
        .iter()
        .filter_map(|finding| finding.cause.clone());
    Vec::from_iter(causes).join("; ")
}

/// A run may end before the evidence singles the cause out, so it must be named most of the time.
/// `CAUSES_RUNS=40` plants each fault forty times.
#[test]
fn each_cause_is_named_for_its_fault_and_no_other() {
    let runs = std::env::var("CAUSES_RUNS").map_or(4, |runs| runs.parse().unwrap());
    let (mut named, mut wrong, mut seldom) = (0, Vec::new(), Vec::new());
    for (own, plant) in FAULTS {
        let given: Vec<String> = (0..runs)
            .into_par_iter()
            .map(|seed| causes(plant, seed))
            .collect();
        let right = given.iter().filter(|cause| cause.contains(own)).count() as u64;
        seldom.extend((2 * right < runs).then_some((own, right)));
        let others = given
            .into_iter()
            .filter(|cause| !cause.is_empty() && !cause.contains(own));
        wrong.extend(others.map(|cause| (own, cause)));
        named += right;
    }
    let planted = runs * FAULTS.len() as u64;
    println!(
        "of {planted}, {named} were named and {} misnamed: {wrong:#?}",
        wrong.len()
    );
    assert!(seldom.is_empty(), "{seldom:?}");
    assert!(wrong.len() as u64 <= planted / 50, "{wrong:#?}");
}

#[test]
fn a_wide_smooth_error_is_not_blamed_on_one_place() {
    for seed in 0..4 {
        let skewed: Plant = |x, i, _| Some(x[i] + 0.04 * libm::sin(3.0 * x[i]));
        assert_eq!(causes(skewed, seed), "");
    }
}

#[test]
fn no_figure_is_impossible() {
    let ramp = Vec::from_iter((0..300).map(|i| f64::from(i) / 50.0 - 3.0));
    let seesaw = Vec::from_iter((0..300).map(|i| [3.1, -3.2][i % 2]));
    for draws in [vec![3.25; 300], ramp, seesaw] {
        for finding in judge("normal", &draws).findings {
            let is_correlation = finding.test == audit::Test::Correlation;
            assert!(
                !is_correlation || finding.observed.unwrap().abs() <= 1.0,
                "{finding}"
            );
            assert!(
                !finding.message.contains("NaN") && !finding.message.contains("inf"),
                "{finding}"
            );
        }
    }
}
