//! A precision that is declared, read or inferred, and what it may and may not excuse.

use audit::seeds::{self, Seeds, Streams};
use audit::{Basis, Error, Merge, Precision, Report, Verdict};
use rand::RngExt;
use rand_distr::{Beta, Gamma};

use crate::chains::{self, Link};
use crate::{audit_of, judge, normals, rng};

fn recorded(seed: u64, count: usize, record: impl Fn(f64) -> f64) -> Vec<f64> {
    normals(seed, count).into_iter().map(record).collect()
}

fn told(
    law: &str,
    declared: Option<&str>,
    stored_as: Option<Precision>,
    draws: &[f64],
) -> Result<Report, Error> {
    let declared = declared.map(|text| text.parse::<Precision>().unwrap());
    let mut audit = audit_of(law).precision(declared)?.stored_as(stored_as)?;
    audit.feed(draws);
    audit.finish()
}

fn of_seeds(
    law: &str,
    declared: Option<Precision>,
    values: Vec<f64>,
) -> Result<seeds::Report, Error> {
    let streams = Streams::new(Seeds::Unknown(4), values).unwrap();
    seeds::audit(&streams.precision(declared)?, &law.parse()?, 1e-6)
}

#[test]
fn a_constant_is_not_a_rounded_law() {
    for (law, value) in [
        ("normal:0,0.02", 0.0),
        ("normal:50,0.01", 50.0),
        ("exponential:50", 0.0),
        ("beta:900,1", 1.0),
    ] {
        for count in [256, 300, 1024, 70_000] {
            let report = judge(law, &vec![value; count]);
            assert_eq!(report.verdict, Verdict::Fail, "{report}");
            assert!(report.to_string().contains("--precision"), "{report}");
        }
        assert_eq!(
            of_seeds(law, None, vec![value; 400]).unwrap().verdict,
            Verdict::Fail
        );
    }
    let declared = told("normal:0,0.02", Some("decimals:0"), None, &[0.0; 300]);
    assert_eq!(declared.unwrap().verdict, Verdict::Coarse);
}

#[test]
fn a_stream_that_only_begins_as_a_constant_is_given_time() {
    let (mut rng, gamma) = (rng(1), Gamma::new(0.001, 1.0).unwrap());
    let mut draws = Vec::from_iter((0..9000).map(|_| Link::Decimals(1).apply(rng.sample(gamma))));
    draws[..300].fill(0.0);
    assert_eq!(judge("gamma:0.001", &draws).verdict, Verdict::Coarse);
}

#[test]
fn the_report_says_how_the_precision_was_come_by() {
    let singles = recorded(2, 1000, |x| Link::Single.apply(x));
    let cents = recorded(2, 1000, |x| Link::Decimals(2).apply(x));
    for (declared, stored_as, draws, basis) in [
        (Some("f32"), None, &singles, Basis::Declared),
        (None, Some(Precision::Float32), &singles, Basis::Read),
        (None, Some(Precision::Float64), &singles, Basis::Inferred),
        (None, Some(Precision::Decimals(2)), &cents, Basis::Read),
        (None, Some(Precision::Decimals(6)), &cents, Basis::Inferred),
    ] {
        let report = told("normal", declared, stored_as, draws).unwrap();
        assert_eq!(
            (report.verdict, report.precision_basis),
            (Verdict::Pass, basis)
        );
        assert!(report.to_string().contains(&format!(", {basis}; alpha")));
    }
}

#[test]
fn a_value_that_contradicts_the_declared_precision_is_named() {
    let links = [
        Link::Single,
        Link::Half,
        Link::Decimals(2),
        Link::Digits(3),
        Link::Step(0.5, 0.1),
        Link::Floor(0.1),
    ];
    for (link, index) in links.into_iter().zip([0, 300, 70_001].into_iter().cycle()) {
        let mut draws = recorded(3, 80_000, |x| link.apply(x));
        (draws[index], draws[index + 9]) = (0.123_456_789_012, 0.987_654_321_987);
        let error = told("normal", Some(&link.spelling()), None, &draws).unwrap_err();
        assert!(
            error
                .to_string()
                .contains(&format!("(index {index}) is 0.123456789012,")),
            "{error}"
        );
        let error = of_seeds("normal", link.spelling().parse().ok(), draws).unwrap_err();
        let place = format!(
            "draw {} of stream {} is 0.1234",
            index % 20_000 + 1,
            index / 20_000 + 1
        );
        assert!(error.to_string().starts_with(&place), "{error}");
    }
}

#[test]
fn a_declared_precision_allows_for_storing_and_no_more() {
    let stored = |chain: &'static [Link]| {
        recorded(4, 70_000, move |x| chains::apply(chain, 9.81 + 0.01 * x))
    };
    for (declared, stored_as, draws) in [
        (
            "decimals:4",
            None,
            stored(&[Link::Decimals(4), Link::Single]),
        ),
        (
            "f32",
            Some(Precision::Decimals(6)),
            stored(&[Link::Single, Link::Decimals(6)]),
        ),
        (
            "f32",
            Some(Precision::Digits(8)),
            stored(&[Link::SingleAsText]),
        ),
    ] {
        let report = told("normal:9.81,0.01", Some(declared), stored_as, &draws).unwrap();
        assert_eq!(report.verdict, Verdict::Pass, "{report}");
    }
    let report = told(
        "normal:9.81,0.01",
        Some("f64"),
        None,
        &stored(&[Link::Decimals(3)]),
    )
    .unwrap();
    assert_eq!(report.verdict, Verdict::Fail);
    assert!(
        report
            .to_string()
            .contains("than --precision states: 3 decimals"),
        "{report}"
    );
}

#[test]
fn arithmetic_in_a_narrow_format_is_forgiven_and_a_real_fault_is_not() {
    for link in [Link::Half, Link::Brain] {
        let round = |x| link.apply(x);
        for (law, mean, sd) in [("normal:0,0.02", 0.0, 0.02), ("normal:5.1,1.7", 5.1, 1.7)] {
            let sampler = |sd: f64| {
                recorded(5, 1 << 17, |z| {
                    round(round(mean) + round(round(sd) * round(z)))
                })
            };
            assert_ne!(
                judge(law, &sampler(sd)).verdict,
                Verdict::Fail,
                "{link:?} {law}"
            );
            assert_ne!(
                of_seeds(law, None, sampler(sd)).unwrap().verdict,
                Verdict::Fail
            );
            assert_eq!(judge(law, &sampler(1.15 * sd)).verdict, Verdict::Fail);
        }
    }
    let exp = recorded(6, 1 << 17, |z| libm::expf((40.0 + 0.001 * z) as f32).into());
    assert_eq!(judge("lognormal:40,0.001", &exp).verdict, Verdict::Coarse);
}

#[test]
fn a_subtraction_in_a_half_format_is_forgiven() {
    let mut rng = rng(5);
    for (format, low) in [(Link::Half, -1.0), (Link::Half, -5.0), (Link::Brain, -3.0)] {
        let mut draws = |width: f64| {
            let draw = |u: f64| format.apply(format.apply(format.apply(u) * width) + low);
            Vec::from_iter((0..40_000).map(|_| draw(rng.random())))
        };
        let law = format!("uniform:{low},{}", -low);
        let report = judge(&law, &draws(-2.0 * low));
        assert_eq!(report.verdict, Verdict::Coarse, "{report}");
        assert_eq!(judge(&law, &draws(-1.8 * low)).verdict, Verdict::Fail);
    }
}

#[test]
fn a_grid_excuses_no_fault_that_is_larger_than_its_own_errors() {
    // These whole numbers are numbers of bfloat16 too, which is no reason to forgive its errors.
    let shifted = recorded(7, 20_000, |z| (190.5 + 4.0 * z).round());
    let report = judge("normal:190,4", &shifted);
    assert_eq!(report.verdict, Verdict::Fail, "{report}");
    let (mut rng, beta) = (rng(7), Beta::new(900.0, 1.0).unwrap());
    let crowded = Vec::from_iter((0..9000).map(|_| Link::Single.apply(rng.sample(beta))));
    assert_eq!(judge("beta:700,1", &crowded).verdict, Verdict::Fail);
}

#[test]
fn draws_that_become_finer_are_rounded_with_a_note() {
    let mut draws = normals(8, 90_000);
    draws[..70_000]
        .iter_mut()
        .for_each(|x| *x = Link::Decimals(2).apply(*x));
    let report = judge("normal", &draws);
    assert_eq!(report.verdict, Verdict::Pass);
    assert!(
        report.notes[0].starts_with("draw 70,001 (index 70000) is finer"),
        "{report}"
    );
}

fn merged(
    law: &str,
    declared: Option<Precision>,
    streams: impl Iterator<Item = Vec<f64>>,
) -> Report {
    let mut merge = Merge::default();
    for draws in streams {
        let mut audit = audit_of(law).precision(declared).unwrap();
        audit.feed(&draws);
        merge
            .add("part", audit.finish_with_tallies().unwrap().1)
            .unwrap();
    }
    merge.finish(None).unwrap()
}

#[test]
fn a_declared_precision_holds_through_a_merge() {
    let streams = (0..8).map(|seed| recorded(seed, 4000, |x| Link::Floor(0.2).apply(x)));
    let report = merged("normal", "floor:0.2".parse().ok(), streams);
    assert_eq!(
        (report.verdict, report.precision_basis),
        (Verdict::Pass, Basis::Declared)
    );
    assert_eq!(report.precision, "cut down to multiples of 0.2");
}

#[test]
fn short_audits_that_cannot_settle_their_rounding_still_merge() {
    let chains: [(&str, [f64; 2], &[Link]); 3] = [
        ("normal:8,0.8", [8.0, 0.8], &[Link::Digits(2)]),
        ("normal:8,0.8", [8.0, 0.8], &[Link::Decimals(1)]),
        (
            "normal:1000,0.003",
            [1000.0, 0.003],
            &[Link::Single, Link::Decimals(4)],
        ),
    ];
    for (law, [mean, sd], chain) in chains {
        let streams =
            (0..120).map(|seed| recorded(seed, 256, |z| chains::apply(chain, mean + sd * z)));
        let report = merged(law, None, streams);
        assert_ne!(report.verdict, Verdict::Fail, "{report}");
    }
}

#[test]
fn streams_that_are_nearly_all_zeros_are_not_taken_for_one() {
    let gamma = Gamma::new(1e-6, 1.0).unwrap();
    let stream = |seed| Vec::from_iter(rng(seed).sample_iter(gamma).take(256));
    let report = merged("gamma:1e-6", None, (0..30).map(stream));
    assert_eq!((report.verdict, report.draws), (Verdict::Coarse, 30 * 256));
    assert!(
        report
            .to_string()
            .contains("each stream was judged only by itself")
    );
}

#[test]
fn a_lane_that_no_stream_shows_is_found_in_their_sum() {
    let stream = |seed| {
        let mut draws = normals(seed, 2000);
        draws.iter_mut().step_by(16).for_each(|x| *x += 0.25);
        draws
    };
    let report = merged("normal", None, (0..20).map(stream));
    assert!(
        report.findings[0].place.contains("index 0 modulo 16"),
        "{report}"
    );
}
