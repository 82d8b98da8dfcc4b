//! Each tail at every depth, and the one draw that is furthest out.

use libm::log;

use super::{Case, Detail, Lead, ln_share};
use crate::tally::{DEEPEST, Extreme};
use crate::uniform::GRAIN;
use crate::{bounds, words};

pub(super) const SHALLOWEST: u32 = 4;
pub(super) const SIDES: [&str; 2] = ["lower", "upper"];

pub(super) fn probability(depth: u32) -> f64 {
    libm::scalbn(1.0, -(depth as i32))
}

impl Case<'_> {
    /// The value on `side` beyond which the probability is 2^−`depth`.
    pub(super) fn edge(&self, side: usize, depth: u32) -> f64 {
        match side {
            0 => self.law.quantile(probability(depth)),
            _ => self.law.upper_quantile(probability(depth)),
        }
    }
}

/// The least and the most that a tail of probability `p` can hold.
///
/// A grid of uniforms can empty a tail, or double it by starting at half a step, but no more: an
/// impossible value stays impossible. Slack beyond the grid's comes from rounding errors in x,
/// which move less probability where the density is less.
fn allowed(p: f64, slack: f64) -> (f64, f64) {
    let grid = slack.min(GRAIN);
    let arithmetic = (slack - grid) * 16.0 * p;
    (
        (p - grid - arithmetic).max(0.0),
        p + grid.min(p) + arithmetic,
    )
}

pub(super) fn lead(case: Case<'_>, slack: f64) -> Option<Lead<'_>> {
    let draws = case.tally.draws;
    let counts = (0..2).filter_map(|side| {
        let at_depth = |depth| {
            let (count, p) = (case.tally.beyond(side, depth), probability(depth));
            let (least, most) = allowed(p, slack);
            let over = bounds::binomial_at_least(count, draws, most);
            let under = bounds::binomial_at_most(count, draws, least);
            let ln_p = over.min(under) + log(2.0) - ln_share(depth - SHALLOWEST, 16.0);
            (ln_p, depth)
        };
        let depths = (SHALLOWEST..=DEEPEST).map(at_depth);
        let (ln_p, depth) = depths.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Lead::new(ln_p, move || miscount(case, side, depth)))
    });
    let extremes = case.tally.sides.iter().map(|side| {
        let none = Extreme {
            tail: 1.0,
            index: 0,
            value: 0.0,
        };
        let extreme = side.extreme.unwrap_or(none);
        let tail = allowed(extreme.tail, slack).1.max(f64::MIN_POSITIVE);
        Lead::new(log(case.draws() * tail), move || outlier(case, extreme))
    });
    Lead::strongest(
        [Lead::strongest(counts), Lead::strongest(extremes)]
            .into_iter()
            .flatten(),
    )
}

fn miscount(case: Case, side: usize, depth: u32) -> Detail {
    let edge = words::value(case.law, case.edge(side, depth));
    let place = format!("x {} {edge}", ["<", ">"][side]);
    let expected = |depth| case.draws() * probability(depth);
    let observed = case.tally.beyond(side, depth);
    let mut detail = Detail::of_count(place, observed, expected(depth));

    let (name, last) = (SIDES[side], case.tally.sums.range[side]);
    let (lower, upper) = case.law.tails(last);
    let missing = case.draws() * [lower, upper][side];
    let ratio = |side| case.tally.beyond(side, depth) as f64 / expected(depth);
    let suspects = "look at the tail's own branch, how often it is taken, and the rejection test \
                    beside it (in a ziggurat, the outer wedges)";
    let hint = if ratio(side) > 1.0 {
        format!("the {name} tail is too heavy: {suspects}")
    } else if missing > 12.0 {
        let last = words::value(case.law, last);
        detail.message = format!("{}; the {name} tail ends at {last}", detail.message);
        "a cut-off tail, from clipping, a table that ends, or too few bits in the uniform"
            .to_owned()
    } else if ratio(1 - side) < ratio(side).midpoint(1.0) {
        format!(
            "both tails are too thin, as from an approximate method (a sum of uniforms, say) or a \
             weak generator under a rejection step; if it is neither, {suspects}"
        )
    } else {
        format!("the {name} tail is too thin: {suspects}")
    };
    detail.hint = Some(hint);
    detail
}

fn outlier(case: Case, extreme: Extreme) -> Detail {
    // The index of a merged stream's draw would not say in which stream it is.
    let place = case
        .stream
        .map_or("one draw".to_owned(), |_| words::draw(extreme.index));
    let odds = match extreme.tail {
        ..1e-300 => "less than once in 1e300".to_owned(),
        tail => format!("once in {}", words::rounded(1.0 / tail, 2)),
    };
    let value = words::exact(extreme.value);
    Detail {
        message: format!("{place} is {value}, and the law goes so far {odds} draws"),
        place,
        observed: 1.0,
        expected: case.draws() * extreme.tail,
        hint: Some("an outlier: a placeholder value, or a rare branch that goes wrong".to_owned()),
    }
}
