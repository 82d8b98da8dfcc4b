//! A finding while it is being weighed, with its cause still a value.

use crate::advice;
use crate::battery::Test;
use crate::case::Topic;
use crate::lead::Detail;
use crate::report::{Finding, Verdict};

pub(crate) struct Objection {
    pub(crate) test: Test,
    pub(crate) topic: Topic,
    pub(crate) verdict: Verdict,
    pub(crate) log10_p: f64,
    pub(crate) detail: Detail,
}

impl Objection {
    /// Findings that have no cause come with advice only if `needs_advice`.
    pub(crate) fn into_finding(self, draws: u64, needs_advice: bool) -> Finding {
        let advice = advice::on(self.detail.cause.as_ref(), self.topic);
        let advice = (needs_advice || self.detail.cause.is_some()).then(|| advice.to_owned());
        let (detail, finite) = (self.detail, |x: f64| x.is_finite().then_some(x));
        Finding {
            test: self.test,
            verdict: self.verdict,
            draws,
            place: detail.place,
            observed: finite(detail.observed),
            expected: finite(detail.expected),
            log10_p: self.log10_p,
            message: detail.message,
            cause: detail.cause.map(|cause| cause.to_string()),
            advice,
        }
    }
}
