//! Values that the law cannot give. One is enough, so this test has no statistic.

use laws::AnyLaw;

use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::counting::CountsNothing;
use crate::lead::{Detail, Lead};
use crate::transform::Slack;
use crate::words;

/// Such a value has no uniform, so the first pass stops at it, and the judge asks [`describe`].
#[derive(Debug, Default)]
pub(crate) struct SupportTest;

impl CountsNothing for SupportTest {}

impl Judge for SupportTest {
    fn topic(&self) -> Topic {
        Topic::Law
    }

    fn lead<'a>(&'a self, _: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        None
    }
}

/// What is wrong with the draw at `index`. A finite value has no cause of its own.
pub(crate) fn describe(law: &AnyLaw, index: u64, value: f64) -> Detail {
    let (place, (low, high)) = (words::draw(index), law.support());
    let (what, cause) = if value.is_nan() {
        ("NaN".to_owned(), Some(Cause::NotANumber))
    } else if value.is_infinite() {
        (format!("{value} (infinity)"), Some(Cause::Infinite))
    } else if (low..=high).contains(&value) {
        let value = words::exact(value);
        (
            format!("{value}, to which the law gives no probability"),
            None,
        )
    } else {
        let [value, low, high] = [value, low, high].map(words::exact);
        let what = format!("{value}, outside the law's range of {low} to {high}");
        (what, None)
    };
    let message = format!("{place} is {what}");
    Detail::new(place, value, f64::NAN, message).because(cause)
}
