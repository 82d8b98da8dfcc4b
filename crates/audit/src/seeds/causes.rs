//! The causes that the values of one stream or one draw make plain, and the advice on findings.

use super::{Finding, Streams, Test};
use crate::advice;
use crate::case::Topic;
use crate::cause::Cause;
use crate::diagnosis::coarser_rounding;
use crate::inference::Inquiry;
use crate::transform::Recording;
use crate::words;

/// The rounding of one stream is inferred from so many of its values.
const SAMPLE: usize = 1024;

/// Says so where a stream or a draw is constant, or a stream is rounded more coarsely than `used`.
pub(super) fn explain(
    finding: &mut Finding,
    streams: &Streams,
    used: &Recording,
    inquiry: Inquiry,
) {
    let (values, length) = (&streams.values, streams.length);
    let line = match (finding.test, finding.streams.first(), finding.draw) {
        (Test::Stream, Some(stream), _) => values[(stream - 1) * length..][..length].to_vec(),
        (Test::Column, _, Some(draw)) => {
            Vec::from_iter(values.chunks(length).map(|row| row[draw - 1]))
        }
        _ => return,
    };
    let is_constant = line.len() > 2 && line.iter().all(|&x| x == line[0]);
    let cause = match (finding.test, is_constant) {
        (Test::Stream, true) => Some(Cause::Stuck {
            may_be_rounded: false,
        }),
        (Test::Stream, false) => coarser_rounding(inquiry, used, &line[..length.min(SAMPLE)])
            .map(|seen| Cause::RoundedUnalike { seen }),
        _ => is_constant.then_some(Cause::FixedDraw),
    };
    if let Some((subject, _)) = finding.message.rsplit_once(": ").filter(|_| is_constant) {
        finding.message = format!("{subject}: every value is {}.", words::exact(line[0]));
    }
    if let Some(cause) = cause {
        *finding = finding.clone().because(cause);
    }
}

/// Leaves advice on the first finding, and on any other that has advice of its own to add.
pub(super) fn advise(findings: &mut [Finding]) {
    let mut given = Vec::new();
    for finding in findings {
        let usual = match finding.test {
            Test::Support | Test::Pooled => advice::on(None, Topic::Law),
            Test::Stream => "test that stream by itself with `zigaudit check`, which says more",
            _ => advice::on_seeds(),
        };
        let advice = (finding.advice.take()).or_else(|| given.is_empty().then(|| usual.to_owned()));
        finding.advice = advice.filter(|advice| !given.contains(advice));
        given.extend(finding.advice.clone());
    }
}
