//! Several streams as one run.

use audit::{Merge, Report, SavedAudit, Tallies, Test, Verdict};

use crate::{audit_of, normals};

const DRAWS: usize = 8000;

fn stream(seed: u64, alpha: f64, change: impl Fn(f64) -> f64) -> (Report, Tallies) {
    let mut audit = audit_of("normal").alpha(alpha).unwrap();
    audit.feed(
        &normals(seed, DRAWS)
            .into_iter()
            .map(change)
            .collect::<Vec<_>>(),
    );
    audit.finish_with_tallies().unwrap()
}

fn merged<'a>(streams: impl Iterator<Item = &'a (Report, Tallies)>, alpha: Option<f64>) -> Report {
    let mut merge = Merge::default();
    for (report, tallies) in streams {
        merge
            .add(&report.verdict.to_string(), tallies.clone())
            .unwrap();
    }
    merge.finish(alpha).unwrap()
}

#[test]
fn a_fault_too_small_for_each_stream_shows_in_their_sum_in_any_order() {
    let streams: Vec<_> = (0..12)
        .map(|seed| stream(seed, 1e-6, |x| 1.02 * x))
        .collect();
    assert!(
        streams
            .iter()
            .all(|(report, _)| report.verdict == Verdict::Pass)
    );
    let report = merged(streams.iter(), None);
    assert_eq!(report.failed_at, Some(12 * DRAWS as u64));
    assert_eq!(report.findings[0].test, Test::Moments);
    assert!(report.to_string().contains("a wrong scale"), "{report}");
    assert_eq!(report, merged(streams.iter().rev(), None));
}

#[test]
fn sound_streams_pass_whatever_their_rounding_until_one_fails_for_certain() {
    let mut streams: Vec<_> = (0..8)
        .map(|seed| stream(seed, 1e-6, |x| (x * 10.0).round() / 10.0))
        .collect();
    streams.push(stream(8, 1e-6, |x| x));
    let report = merged(streams.iter(), None);
    assert_eq!(
        (report.verdict, report.draws),
        (Verdict::Pass, 9 * DRAWS as u64)
    );
    assert!(report.notes[0].contains("do not merge"));

    streams.push(stream(9, 1e-6, |x| if x > 3.0 { f64::NAN } else { x }));
    let report = merged(streams.iter(), None);
    assert_eq!(report.findings[0].test, Test::Support, "{report}");
}

#[test]
fn a_stream_that_failed_too_weakly_is_left_out() {
    let streams = [stream(0, 1e-3, |x| 1.1 * x), stream(1, 1e-3, |x| x)];
    assert_eq!(streams[0].0.verdict, Verdict::Fail);
    let report = merged(streams.iter(), Some(1e-30));
    assert_eq!(
        (report.verdict, report.draws),
        (Verdict::Pass, DRAWS as u64)
    );
    assert!(report.notes[0].contains("left out"));
}

#[test]
fn the_same_stream_and_another_job_are_refused() {
    let mut merge = Merge::default();
    merge.add("first", stream(0, 1e-6, |x| x).1).unwrap();
    for (audit, seed, reason) in [
        (audit_of("normal"), 0, "the same stream as first"),
        (audit_of("t:30"), 1, "against t:30"),
        (audit_of("normal").lags(&[99]).unwrap(), 1, "other lags"),
    ] {
        let mut audit = audit;
        audit.feed(&normals(seed, 300));
        let refusal = merge.add("second", audit.finish_with_tallies().unwrap().1);
        assert!(refusal.unwrap_err().to_string().contains(reason));
    }
}

#[test]
fn saved_audits_of_one_stream_must_not_overlap() {
    let finish = |second_skip: usize| {
        let (draws, mut merge) = (normals(0, 1000), Merge::default());
        for (name, skip) in [("first", 0), ("second", second_skip)] {
            let mut audit = audit_of("normal");
            audit.feed(&draws[skip..skip + 300]);
            let saved = SavedAudit::new(audit.finish_with_tallies().unwrap().1);
            merge
                .add_saved(name, saved.of_stream("seed 0", skip as u64))
                .unwrap();
        }
        merge.finish(None)
    };
    assert_eq!(finish(300).unwrap().draws, 600);
    let refusal = "second is the same stream as first: their draws of seed 0 overlap";
    assert_eq!(finish(299).unwrap_err().to_string(), refusal);
}

#[test]
fn lags_that_no_stream_reached_are_noted() {
    let mut merge = Merge::default();
    for (seed, draws, untested) in [(0, 300, 400), (1, 500, 600)] {
        let mut audit = audit_of("normal").lags(&[100, 400, 600]).unwrap();
        audit.feed(&normals(seed, draws));
        let (report, tallies) = audit.finish_with_tallies().unwrap();
        assert!(report.notes[0].starts_with(&format!("lags from {untested} up were not tested")));
        merge.add("part", tallies).unwrap();
    }
    let notes = merge.finish(None).unwrap().notes;
    assert!(notes[1].starts_with("lags from 600 up were not tested"));
}
