//! Whether streams from related seeds are as good as independent.
//!
//! Give [`audit`] a few long streams or many short ones. It names the seeds and the draw at which
//! they go wrong, and fails independent streams of the right law with probability at most alpha.
//!
//! ```
//! use audit::seeds::{Seeds, Streams, audit};
//! use audit::{Law, Verdict};
//!
//! // A good congruential generator, whose seed is its state.
//! let stream = |seed: i128| {
//!     let step = |x: &u64| Some(x.wrapping_mul(6364136223846793005).wrapping_add(1));
//!     let states = std::iter::successors(Some(seed as u64), step).skip(1);
//!     states.map(|x| x as f64 / 2f64.powi(64)).take(8)
//! };
//! let values = (1..=500).flat_map(stream).collect();
//! let streams = Streams::new(Seeds::List((1..=500).collect()), values)?;
//!
//! let report = audit(&streams, &"uniform".parse::<Law>()?, 1e-6)?;
//! assert_eq!(report.verdict, Verdict::Fail);
//! assert!(report.findings.iter().any(|finding| finding.distance.is_some()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod context;
mod copies;
mod distances;
mod evidence;
mod grid;
mod lines;
mod neighbours;
mod pairs;
mod pooled;
mod report;
mod result;
mod scan;
mod streams;
mod sums;
mod uniforms;
mod xor;

use rayon::prelude::*;

pub use report::{Distance, Finding, Report, Summary, Test};
pub use streams::{MAX_STREAMS, MAX_VALUES, Seeds, ShapeError, Streams};

use crate::budget::checked_alpha;
use crate::error::Error;
use crate::law::{Law, LawFacts};
use crate::report::Verdict;
use crate::transform::{Rounding, Transform, Unplaced};
use context::Context;
use uniforms::Uniforms;

/// The rounding is inferred from so many values.
const ROUNDING_SAMPLE: usize = 1 << 16;

/// Runs every test on rayon's current pool. The report does not depend on its size.
///
/// # Errors
///
/// [`Error::Alpha`] unless `alpha` is between 0 and 1, and [`Error::Law`] if a law of your own has
/// no valid tails at one of the values.
pub fn audit(streams: &Streams, law: &Law, alpha: f64) -> Result<Report, Error> {
    let law = &law.0;
    let context = Context::new(&streams.seeds, law, checked_alpha(alpha)?);
    let rounding = Rounding::of(&streams.sample(ROUNDING_SAMPLE), law, streams.stored_as);
    let mut report = Report {
        verdict: Verdict::Pass,
        law: law.to_string(),
        alpha,
        streams: streams.seeds.count(),
        draws_per_stream: streams.length,
        draws: streams.values.len() as u64,
        failed_at: None,
        precision: rounding.to_string(),
        stored_as: streams.stored_as,
        bits: None,
        findings: Vec::new(),
        excluded: Vec::new(),
        tests: Vec::new(),
        distances: Vec::new(),
        columns: Vec::new(),
        pairs: Vec::new(),
    };
    let transform = Transform::new(law.clone(), rounding, 1);
    match to_uniforms(streams, &transform, &context)? {
        Ok(uniforms) => run_tests(streams, uniforms, &transform, &context, &mut report)?,
        Err(outlier) => {
            let pooled = pooled::test(streams, &[], &[], &context)?.0.findings.pop();
            let pooled = pooled.filter(|finding| finding.verdict == Verdict::Fail);
            let cause = pooled.and_then(|finding| finding.cause);
            report.findings.push(Finding { cause, ..*outlier });
        }
    }
    let verdicts = report.findings.iter().map(|finding| finding.verdict);
    report.verdict = verdicts.max().unwrap_or(Verdict::Pass);
    match report.verdict {
        Verdict::Fail => report.failed_at = Some(report.draws),
        // An atom hides a part of any correlation, so the usual figures would not hold.
        _ if law.has_atoms() => {}
        _ => report.excluded = distances::excluded(report.streams, streams.length, &context),
    }
    Ok(report)
}

/// Undoes the law and the rounding, or names the first value that the law all but rules out.
fn to_uniforms(
    streams: &Streams,
    transform: &Transform,
    context: &Context,
) -> Result<Result<Uniforms, Box<Finding>>, Error> {
    let sides = 2 * streams.values.len();
    let least_tail = libm::exp(-context.bar) / sides as f64;
    let mut uniforms = vec![0; streams.values.len()];
    let places = uniforms.par_iter_mut().zip(&streams.values).enumerate();
    let outlier = places.find_map_first(|(index, (uniform, &value))| {
        let point = match transform.exact(value, index as u64) {
            Ok(point) => point,
            Err(Unplaced::Impossible) => return Some(Ok((index, 0.0))),
            Err(Unplaced::BadLaw) => return Some(Err(transform.blame_law(value))),
        };
        *uniform = (point.u * uniforms::ONE) as u32;
        (point.tail <= least_tail).then_some(Ok((index, point.tail)))
    });
    let Some((index, tail)) = outlier.transpose()? else {
        return Ok(Ok(Uniforms::new(streams.length, uniforms)));
    };
    let (stream, draw) = (index / streams.length, index % streams.length);
    let (name, value) = (context.seeds.phrase(&[stream]), streams.values[index]);
    let reach = match tail {
        0.0 => "cannot give".to_owned(),
        _ => format!("reaches with probability {tail:.1e}"),
    };
    let message = format!(
        "Draw {} of {name} is {value:?}, which {} {reach}.",
        draw + 1,
        context.law
    );
    let mut finding = Finding::new(message)
        .in_streams(&[stream], context)
        .at_draw(draw);
    finding.log10_p = context.log10_p(-libm::log(tail * sides as f64));
    Ok(Err(Box::new(finding)))
}

/// What fails is mended before later tests run, so that one fault is not reported as many.
/// That cannot add a false alarm, since the verdict is by then decided.
fn run_tests(
    streams: &Streams,
    mut uniforms: Uniforms,
    transform: &Transform,
    context: &Context,
    report: &mut Report,
) -> Result<(), Error> {
    let probability = |value| transform.cell_probability(value).unwrap_or(1.0);
    let (copies, mut set_aside) = copies::test(streams, probability, context);
    set_aside.iter().for_each(|&stream| uniforms.blank(stream));

    let (mut columns, by_column) = lines::columns(&uniforms, context);
    let mut rows = lines::rows(&uniforms, context);
    // If most fail, the law as a whole is wrong, and the pooled test will say how.
    let few = |failing: &[usize], of: usize| {
        if 2 * failing.len() <= of {
            failing.to_vec()
        } else {
            Vec::new()
        }
    };
    let odd_rows = few(&rows.failing, uniforms.streams);
    let odd_columns = few(&columns.failing, uniforms.length);
    set_aside.extend(&odd_rows);
    let (pooled, bits) = pooled::test(streams, &set_aside, &odd_columns, context)?;

    if pooled.summary.failing > 0 {
        (columns, rows) = (columns.keep(1), rows.keep(0));
        uniforms.rank_all();
    }
    odd_rows
        .iter()
        .for_each(|&stream| uniforms.rank_stream(stream));
    odd_columns
        .iter()
        .for_each(|&draw| uniforms.rank_column(draw));

    let bytes = uniforms.columns();
    let (distance, distances, pairs) = distances::test(&bytes, context);
    let mut results = [
        copies,
        pooled,
        columns,
        rows,
        distance,
        neighbours::test(&bytes, context),
        pairs::test(&uniforms, context),
        sums::test(&uniforms, context),
        xor::test(&bytes, context),
    ];
    report.tests = results
        .iter()
        .map(|result| result.summary.clone())
        .collect();
    results.sort_by(|a, b| {
        let [first, second] = [a, b].map(|result| precedence(result.summary.test));
        first.cmp(&second).then(b.evidence.total_cmp(&a.evidence))
    });
    report.findings = results
        .into_iter()
        .flat_map(|result| result.findings)
        .collect();
    report
        .findings
        .sort_by_key(|finding| finding.verdict != Verdict::Fail);
    let drawn = by_column.iter().take(scan::SINGLE_DRAWS);
    report.columns = drawn.map(|&evidence| context.log10_p(evidence)).collect();
    (report.bits, report.distances, report.pairs) = (bits, distances, pairs);
    Ok(())
}

/// Dependence can make a law look wrong, but ranks keep a wrong law from looking like dependence.
fn precedence(test: Test) -> u8 {
    match test {
        Test::Support | Test::Copies => 0,
        Test::Distance | Test::Pair | Test::Sum | Test::Xor => 1,
        Test::Pooled => 2,
        Test::Column | Test::Stream => 3,
        Test::Neighbours => 4,
    }
}
