//! How a test judges: what it is told at a look, and what it is asked.

use laws::AnyLaw;

use crate::histogram::Histogram;
use crate::lead::{Detail, Lead};
use crate::transform::{Slack, Transform};

/// What a look goes by, besides each test's own counts.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub(crate) law: &'a AnyLaw,
    pub(crate) histogram: &'a Histogram,
    /// Merged streams have none.
    pub(crate) opening: Option<Opening<'a>>,
}

impl Case<'_> {
    pub(crate) fn draws(&self) -> f64 {
        self.histogram.draws as f64
    }
}

/// The first draws of a stream, and how they were rounded.
#[derive(Clone, Copy)]
pub(crate) struct Opening<'a> {
    pub(crate) values: &'a [f64],
    pub(crate) transform: &'a Transform,
}

/// What a test is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// The law of one draw.
    Law,
    /// Dependence. Such a test takes the law for granted, so a wrong law sets it off as well.
    Order,
    /// The bits in a draw. Such a test calls a stream coarse, and never fails one.
    Bits,
}

/// How small a fault a look would have caught about 99 times in 100, by normal approximations.
#[derive(Clone, Copy)]
pub(crate) struct Power {
    /// The −ln p that one statistic must reach.
    pub(crate) nats: f64,
    /// The shift that shows in a mean over all the draws, in standard deviations of one draw.
    pub(crate) shift: f64,
    pub(crate) slack: Slack,
    /// Whether the verdict is pass, rather than coarse.
    pub(crate) has_passed: bool,
}

/// The verdict of one test.
pub(crate) trait Judge {
    fn topic(&self) -> Topic;

    /// The strongest evidence against every distribution function within `slack` of the law's, or
    /// `None` if the test cannot run. Its p-value must hold at every number of draws.
    fn lead<'a>(&'a self, case: Case<'a>, slack: Slack) -> Option<Lead<'a>>;

    /// Coarseness that is plain without any statistic.
    fn plain_coarseness(&self, _case: Case) -> Option<Detail> {
        None
    }

    /// The faults that an audit of a continuous law excludes if it does not fail.
    fn excludes(&self, _case: Case, _power: Power) -> Vec<String> {
        Vec::new()
    }

    /// What the reader should know of a run whose longest stream had so many draws.
    fn note(&self, _longest: u64) -> Option<String> {
        None
    }
}
