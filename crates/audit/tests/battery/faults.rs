//! Planted faults are found by the right test, in the right place, with the right cause.

use audit::{Finding, Law, Report, Test, Verdict};
use rand::RngExt;
use rand_distr::{Exp, StandardNormal};

use crate::{audit_of, judge, normals, rng};

#[track_caller]
fn expect<'a>(report: &'a Report, test: Test, words: &str) -> &'a Finding {
    assert_eq!(report.verdict, Verdict::Fail, "{report}");
    assert_eq!(report.failed_at, Some(report.draws));
    assert!(
        report.to_string().contains(words),
        "no `{words}` in {report}"
    );
    let finding = report.findings.iter().find(|finding| finding.test == test);
    finding.unwrap_or_else(|| panic!("no finding of {test} in {report}"))
}

fn changed(change: impl Fn(f64) -> f64) -> Report {
    let draws: Vec<f64> = normals(1, 1 << 18).into_iter().map(change).collect();
    judge("normal", &draws)
}

fn planted(index: usize, value: f64) -> Report {
    let mut draws = normals(2, 100_000);
    draws[index] = value;
    judge("normal", &draws)
}

#[test]
fn a_value_outside_the_support_fails_at_its_index() {
    for (index, value) in [(0, f64::NAN), (300, f64::INFINITY), (99_999, f64::NAN)] {
        let report = planted(index, value);
        expect(&report, Test::Support, &format!("(index {index})"));
        assert_eq!(report.draws, index as u64 + 1);
    }
    expect(&judge("normal", &[0.5, f64::NAN]), Test::Support, "index 1");
    expect(
        &judge("uniform", &normals(3, 1000)),
        Test::Support,
        "fit normal:0,1",
    );
}

#[test]
fn one_impossible_value_fails_even_in_the_last_partial_look() {
    for value in [8.5, -40.0, f64::MAX] {
        let report = planted(99_000, value);
        expect(&report, Test::Tails, "index 99000");
        assert_eq!(report.draws, 100_000);
    }
}

#[test]
fn wrong_parameters_are_named() {
    expect(&changed(|x| 1.05 * x), Test::Moments, "a wrong scale");
    expect(&changed(|x| x + 0.1), Test::Moments, "a wrong location");
    expect(&changed(f64::abs), Test::Bins, "signs are lost");
    let wide: Vec<f64> = normals(4, 1000).iter().map(|x| 9.0 * x).collect();
    expect(
        &judge("normal:0,3", &wide),
        Test::Moments,
        "a variance was taken",
    );
    let (mut rng, slow) = (rng(4), Exp::new(0.25).unwrap());
    let report = audit_of("exponential:4").run(1000, || rng.sample(slow));
    expect(
        &report.unwrap(),
        Test::Moments,
        "a rate was taken for a scale",
    );
}

#[test]
fn a_cut_off_tail_is_named_with_its_end() {
    let cut: Vec<f64> = normals(5, 1 << 17)
        .into_iter()
        .filter(|&x| x < 3.0)
        .collect();
    let report = judge("normal", &cut);
    let finding = expect(&report, Test::Tails, "the upper tail ends at 3\n");
    assert_eq!(finding.observed, Some(0.0));
    expect(&changed(|x| x.clamp(-3.0, 3.0)), Test::Bins, "cut-off tail");
}

#[test]
fn a_wedge_that_rejects_too_much_is_located() {
    let mut rng = rng(6);
    let sampler = || loop {
        let x: f64 = rng.sample(StandardNormal);
        if !(1.2..1.3).contains(&x.abs()) || rng.random::<f64>() < 0.7 {
            return x;
        }
    };
    let report = audit_of("normal").run(1 << 18, sampler).unwrap();
    let finding = expect(&report, Test::Bins, "wedge");
    let ends = finding
        .place
        .split(" < x < ")
        .map(|end| end.parse::<f64>().unwrap());
    assert!(
        ends.map(f64::abs).all(|x| (1.15..1.35).contains(&x)),
        "{finding}"
    );
    assert!(finding.observed < finding.expected);
}

#[test]
fn a_uniform_of_too_few_bits_is_not_excused() {
    let (mut rng, law) = (rng(7), Law::default());
    let grid: Vec<f64> = (0..1024)
        .map(|i| law.quantile((f64::from(i) + 0.5) / 1024.0))
        .collect();
    let report = audit_of("normal").run(1 << 15, || grid[rng.random_range(0..1024)]);
    expect(&report.unwrap(), Test::Bins, "about 10 bits");
}

#[test]
fn draws_that_were_never_meant_to_be_independent_are_named() {
    let draws = normals(8, 10_000);
    let mut sorted = draws.clone();
    sorted.sort_by(f64::total_cmp);
    expect(&judge("normal", &sorted), Test::Tails, "sorted");

    let pairs = |second: fn(f64) -> f64| -> Vec<f64> {
        draws.iter().flat_map(|&x| [x, second(x)]).collect()
    };
    expect(&judge("normal", &pairs(|x| -x)), Test::Cells, "antithetic");
    expect(&judge("normal", &pairs(|x| x)), Test::Correlation, "twice");
    expect(
        &judge("normal", &draws.repeat(2)),
        Test::Copies,
        "after 10,000 draws",
    );

    let mean = draws.iter().sum::<f64>() / 1e4;
    let sd = (draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 9999.0).sqrt();
    let standard = draws.iter().map(|x| ((x - mean) / sd * 1e6).round() / 1e6);
    expect(
        &judge("normal", &standard.collect::<Vec<_>>()),
        Test::Moments,
        "standardised",
    );

    let weyl: Vec<f64> = (1..999)
        .map(|i| (f64::from(i) * 2f64.sqrt()).fract())
        .collect();
    expect(&judge("uniform", &weyl), Test::Bins, "quasi-random");
}

#[test]
fn a_lattice_shows_in_triples() {
    let mut state = 1u32;
    let randu = || {
        state = state.wrapping_mul(65539) & 0x7fff_ffff;
        f64::from(state) / 2147483648.0
    };
    expect(
        &audit_of("uniform").run(1 << 18, randu).unwrap(),
        Test::Cells,
        "triples",
    );
}

#[test]
fn magnitudes_are_correlated_at_a_near_lag_or_a_chosen_one() {
    for (lag, chosen) in [(64, &[][..]), (1000, &[1000])] {
        let mut draws = normals(9, 20_000);
        for at in (lag..draws.len()).step_by(5) {
            draws[at] = (1.001 * draws[at - lag]).copysign(draws[at]);
        }
        let mut audit = audit_of("normal").lags(chosen).unwrap();
        audit.feed(&draws);
        let words = format!("magnitudes at lag {lag} ");
        expect(&audit.finish().unwrap(), Test::Correlation, &words);
    }
}

#[test]
fn a_recurrence_needs_its_lags() {
    let mut rng = rng(10);
    let mut draws: Vec<f64> = (0..55).map(|_| rng.random()).collect();
    for at in 55..4000 {
        draws.push((draws[at - 55] - draws[at - 34]).rem_euclid(1.0));
    }
    assert_eq!(judge("uniform", &draws).verdict, Verdict::Pass);
    let mut audit = audit_of("uniform").lags(&[34, 55]).unwrap();
    audit.feed(&draws);
    expect(
        &audit.finish().unwrap(),
        Test::Cells,
        "u[i] + u[i-34] - u[i-55]",
    );
}

#[test]
#[should_panic(expected = "Likely cause: a wrong scale")]
fn a_failed_assertion_shows_the_finding() {
    changed(|x| 2.0 * x).assert_sound();
}
