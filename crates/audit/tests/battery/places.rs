//! Repeats, and faults at some places in the stream, fail at every precision and are located.

use audit::{Finding, Report, Test, Verdict};
use rand::RngExt;

use crate::chains::{self, Link};
use crate::{audit_of, judge, normals, rng};

const PRECISIONS: [&[Link]; 4] = [
    &[],
    &[Link::Single],
    &[Link::Decimals(4)],
    &[Link::Decimals(2)],
];

#[track_caller]
fn found(report: &Report, test: Test) -> &Finding {
    assert_eq!(
        (report.verdict, report.findings[0].test),
        (Verdict::Fail, test),
        "{report}"
    );
    &report.findings[0]
}

fn at_each_precision(draws: &[f64]) -> impl Iterator<Item = Report> {
    let record = |chain| Vec::from_iter(draws.iter().map(|&x| chains::apply(chain, x)));
    PRECISIONS
        .into_iter()
        .map(move |chain| judge("normal", &record(chain)))
}

#[test]
fn a_short_replay_is_found_if_it_comes_soon_and_a_long_one_however_late() {
    for (first, again, length) in [(123_457, 130_001, 20), (70_001, 2_900_003, 1000)] {
        let mut draws = normals(1, again + 5000);
        draws.copy_within(first..first + length, again);
        for report in at_each_precision(&draws) {
            let cause = found(&report, Test::Copies).cause.as_ref().unwrap();
            assert!(
                cause
                    .replace(',', "")
                    .contains(&format!("after {} draws", again - first))
            );
        }
    }
}

#[test]
fn a_value_that_copies_a_neighbour_at_some_period_fails() {
    for (distance, period) in [(1, 997), (5, 256)] {
        let mut draws = normals(2, 1 << 20);
        (period..draws.len())
            .step_by(period)
            .for_each(|at| draws[at] = draws[at - distance]);
        for report in at_each_precision(&draws) {
            assert_eq!(
                found(&report, Test::Repeats).place,
                format!("lag {distance}")
            );
        }
    }
}

#[test]
fn two_interleaved_workers_that_share_a_seed_are_not_merely_coarse() {
    let mut draws = normals(3, 100_000);
    (900..draws.len())
        .step_by(1000)
        .for_each(|at| draws[at] = draws[at - 777]);
    assert_eq!(
        found(&judge("normal", &draws), Test::Repeats).place,
        "lag 777"
    );
}

#[test]
fn a_stream_that_sticks_fails_wherever_it_does() {
    const DRAWS: usize = 300_000;
    // The second run lies across two chunks.
    for (start, value) in [(DRAWS - 40, 0.0), ((1 << 18) - 20, 1.3), (0, -1.0)] {
        let mut draws = normals(4, DRAWS);
        draws[start..start + 40].fill(value);
        for report in at_each_precision(&draws) {
            let place = &found(&report, Test::Repeats).place;
            assert!(place.ends_with(&format!("(index {start})")), "{report}");
        }
    }
}

#[test]
fn a_change_is_located_even_if_another_cancels_it() {
    const DRAWS: usize = 200_000;
    type Change = fn(f64, usize) -> f64;
    let changes: [(Change, _); 4] = [
        (
            |x, at| x + if at >= 198_000 { 0.4 } else { 0.0 },
            197_000..=DRAWS,
        ),
        (
            |x, at| x * if at >= 199_940 { 0.05 } else { 1.0 },
            199_900..=DRAWS,
        ),
        (
            |x, at| x + [0.0, 0.25, -0.25, 0.0][(at / 3000).saturating_sub(49).min(3)],
            149_000..=157_000,
        ),
        (|x, at| x + if at < 60 { 1.5 } else { 0.0 }, 0..=100),
    ];
    for (change, around) in changes {
        let draws = Vec::from_iter(
            normals(5, DRAWS)
                .into_iter()
                .zip(0..)
                .map(|(x, at)| change(x, at)),
        );
        for report in at_each_precision(&draws) {
            let place = found(&report, Test::Drift).place.replace(',', "");
            let mut ends = place.split(' ').filter_map(|word| word.parse().ok());
            assert!(
                ends.all(|end| around.contains(&end)) || report.draws == 256,
                "{report}"
            );
        }
    }
}

#[test]
fn one_lane_of_any_width_and_the_edge_of_a_block_are_named() {
    for (period, lane) in [
        (2, 1),
        (3, 0),
        (12, 7),
        (49, 48),
        (61, 30),
        (64, 63),
        (512, 0),
        (8192, 8191),
    ] {
        let mut draws = normals(6, (150 * period).max(1 << 16));
        let (own, other) = (lane, (lane + 1) % period);
        for (at, x) in draws.iter_mut().enumerate() {
            // The two errors cancel, and the first is the greater.
            match at % period {
                place if place == own && period > 64 => *x = x.abs(),
                place if place == own => *x += 0.4,
                place if place == other && period > 2 => *x -= 0.1,
                _ => {}
            }
        }
        let report = judge("normal", &draws);
        let place = &found(&report, Test::Lanes).place;
        assert!(place.contains(&format!("modulo {period})")), "{report}");
        assert!(
            period == 2 || place.contains(&format!("index {lane} ")),
            "{report}"
        );
    }
}

#[test]
fn a_smooth_error_takes_at_most_twice_the_draws_of_kolmogorovs_test() {
    const ALPHA: f64 = 1e-6;
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for seed in 0..18 {
        // The gap between the laws is a tent, which suits Kolmogorov's test best at the middle.
        let (mut rng, peak) = (rng(seed), [0.5, 0.3, 0.8][seed as usize % 3]);
        let draw = |_| match rng.random_bool(peak + 0.01) {
            true => rng.random_range(0.0..peak),
            false => rng.random_range(peak..1.0),
        };
        let draws = Vec::from_iter((0..1 << 19).map(draw));
        let rejects = |&count: &usize| {
            let mut sorted = draws[..count].to_vec();
            sorted.sort_unstable_by(f64::total_cmp);
            let (n, ranked) = (count as f64, sorted.iter().zip(0..));
            let gaps = ranked.map(|(u, at)| (u - f64::from(at) / n).max(f64::from(at + 1) / n - u));
            2.0 * libm::exp(-2.0 * n * gaps.fold(0.0, f64::max).powi(2)) < ALPHA
        };
        theirs.push((12..=19).map(|power| 1 << power).find(rejects).unwrap() as u64);
        ours.push(judge("uniform", &draws).failed_at.unwrap());
    }
    // One stream has luck at one look, so the two are compared at the same power.
    ours.sort_unstable();
    theirs.sort_unstable();
    for quartile in [4, 9, 13] {
        assert!(
            ours[quartile] <= 2 * theirs[quartile],
            "{ours:?} {theirs:?}"
        );
    }
}

#[test]
fn more_lags_never_hide_a_recurrence() {
    let mut rng = rng(7);
    let mut draws: Vec<f64> = (0..157).map(|_| rng.random()).collect();
    for at in 157..4000 {
        draws.push((draws[at - 157] + draws[at - 130]).fract());
    }
    let named = [130, 157].into_iter();
    for lags in [
        Vec::from_iter(named.chain(300..400)),
        Vec::from_iter(100..200),
    ] {
        let mut audit = audit_of("uniform").lags(&lags).unwrap();
        audit.feed(&draws);
        let report = audit.finish().unwrap();
        assert_eq!(
            found(&report, Test::Cells).place,
            "u[i] - u[i-130] - u[i-157]"
        );
        assert_eq!(report.draws, 256);
    }
}
