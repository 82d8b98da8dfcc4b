//! Judging one relation between streams at each draw, and over the first 2, 4, 8, ... draws.

use super::evidence::{cost, draw_cost, of_squares};

/// Later draws are judged only pooled.
pub(super) const SINGLE_DRAWS: usize = 1024;

/// Counts that independent uniforms leave level.
pub(super) trait Relation: Clone {
    fn clear(&mut self);
    fn absorb(&mut self, other: &Self);
    /// The evidence, and scores that obey Hoeffding's bound; unused ones are 0.
    fn judge(&self) -> (f64, [f64; 4]);
    /// What was observed, against what was expected.
    fn describe(&self) -> String;
}

pub(super) fn add_counts(sum: &mut [u32], more: &[u32]) {
    sum.iter_mut()
        .zip(more)
        .for_each(|(sum, more)| *sum += more);
}

/// Where the evidence lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Window {
    /// At this draw, from 0.
    Draw(usize),
    /// In so many draws, pooled.
    Pooled(usize),
    /// In so many draws, with signs that change from one to the next.
    Scattered(usize),
}

/// The result of a [`scan`].
#[derive(Clone, Debug)]
pub(super) struct Scan<T> {
    /// The most that any window gives, less what picking it costs.
    pub(super) evidence: f64,
    /// The same for each draw that was judged alone.
    pub(super) by_draw: Vec<f64>,
    /// The counts in the window that is described.
    pub(super) tally: T,
    window: Window,
}

/// Judges `draws` draws, which `count` adds to a tally, the first `singles` of them also alone.
///
/// A single draw whose evidence reaches `bar` is described rather than a stronger pool.
pub(super) fn scan<T: Relation>(
    empty: T,
    [singles, draws]: [usize; 2],
    bar: f64,
    count: impl Fn(usize, &mut T),
) -> Scan<T> {
    let singles = singles.min(draws);
    let kinds = if draws > 1 { cost(3) } else { 0.0 };
    let look_cost = kinds + cost(draws.ilog2() as usize + 1);
    let mut single = (f64::NEG_INFINITY, Window::Draw(0), empty.clone());
    let mut joint = single.clone();
    let (mut alone, mut pooled) = (empty.clone(), empty);
    let (mut by_draw, mut squares) = (Vec::with_capacity(singles), [0.0; 4]);

    for draw in 0..draws {
        if draw < singles {
            alone.clear();
            count(draw, &mut alone);
            pooled.absorb(&alone);
            let (evidence, scores) = alone.judge();
            let evidence = evidence - kinds - draw_cost(draw, singles);
            by_draw.push(evidence);
            if evidence > single.0 {
                single = (evidence, Window::Draw(draw), alone.clone());
            }
            squares = std::array::from_fn(|kind| squares[kind] + scores[kind] * scores[kind]);
        } else {
            count(draw, &mut pooled);
        }
        let seen = draw + 1;
        if seen.is_power_of_two() || seen == draws {
            let mut offer = |evidence: f64, window| {
                if evidence - look_cost > joint.0 {
                    joint = (evidence - look_cost, window, pooled.clone());
                }
            };
            offer(pooled.judge().0, Window::Pooled(seen));
            if seen <= singles {
                let largest = squares.into_iter().fold(0.0, f64::max);
                offer(of_squares(largest, seen) - cost(4), Window::Scattered(seen));
            }
        }
    }
    // With one draw, the joint windows would only repeat the single one at a second cost.
    if draws == 1 && singles == 1 {
        joint.0 = f64::NEG_INFINITY;
    }
    let evidence = single.0.max(joint.0);
    let (_, window, tally) = if single.0 >= bar.min(joint.0) {
        single
    } else {
        joint
    };
    Scan {
        evidence,
        by_draw,
        tally,
        window,
    }
}

impl<T: Relation> Scan<T> {
    /// The draw that is described, or the last of those that are, from 0.
    pub(super) fn draw(&self) -> usize {
        match self.window {
            Window::Draw(draw) => draw,
            Window::Pooled(draws) | Window::Scattered(draws) => draws - 1,
        }
    }

    /// A clause that says where the evidence lies and what it is.
    pub(super) fn describe(&self, bar: f64) -> String {
        let (draw, seen) = (self.draw() + 1, self.tally.describe());
        let failing = self
            .by_draw
            .iter()
            .filter(|&&evidence| evidence >= bar)
            .count();
        match (
            self.window,
            self.by_draw.iter().rposition(|&evidence| evidence >= bar),
        ) {
            (Window::Draw(_), Some(last)) if failing > 1 => {
                format!(
                    "at draw {draw}, {seen}; {failing} draws fail, up to draw {}",
                    last + 1
                )
            }
            (Window::Draw(_), _) => format!("at draw {draw}, {seen}"),
            (Window::Pooled(_), _) => format!("over draws 1 to {draw}, {seen}"),
            (Window::Scattered(_), _) => {
                format!(
                    "over draws 1 to {draw}, they correlate, with a sign that depends on the draw"
                )
            }
        }
    }
}
