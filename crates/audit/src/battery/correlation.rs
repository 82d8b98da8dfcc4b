//! Rank correlations of values, and of magnitudes, at each lag.

use std::f64::consts::LN_2;

use laws::AnyLaw;
use libm::log;
use vector::Isa;

use crate::case::{Case, Judge, Power, Topic};
use crate::cause::Cause;
use crate::counting::{Count, Position, Run, Settings, add};
use crate::lead::{Detail, Lead};
use crate::scores::{self, NEAR_LAGS, Products, SCORE_VARIANCE, Score};
use crate::transform::Slack;
use crate::{bounds, words};

#[derive(Debug)]
pub(crate) struct CorrelationTest {
    settings: Settings,
    /// The near lags, then the chosen ones beyond them.
    lags: Vec<usize>,
    /// For each lag, the sums of products of scores.
    pub(crate) products: Vec<Products>,
    /// For each lag, the number of products.
    pub(crate) terms: Vec<u64>,
}

fn add_products(totals: &mut [Products], products: &[Products]) {
    let totals = totals.as_flattened_mut().iter_mut();
    (totals.zip(products.as_flattened())).for_each(|(total, sum)| *total += sum);
}

impl Count for CorrelationTest {
    type Worker = Vec<Products>;

    fn new(settings: &Settings) -> CorrelationTest {
        let far = settings.lags.iter().copied().filter(|&lag| lag > NEAR_LAGS);
        let lags: Vec<usize> = (1..=NEAR_LAGS).chain(far).collect();
        CorrelationTest {
            settings: settings.clone(),
            products: vec![[0; 2]; lags.len()],
            terms: vec![0; lags.len()],
            lags,
        }
    }

    fn worker(&self, _: &AnyLaw) -> Vec<Products> {
        vec![[0; 2]; self.lags.len()]
    }

    fn memory(&self) -> usize {
        self.lags[self.lags.len() - 1]
    }

    #[inline(always)]
    fn count_run(&self, products: &mut Vec<Products>, isa: Isa, run: &Run) {
        let (near, far) = products.split_at_mut(NEAR_LAGS);
        scores::add_near(isa, run.bytes, run.from, near);
        for (sums, &lag) in far.chunks_mut(1).zip(&self.lags[NEAR_LAGS..]) {
            add_products(sums, &[scores::at_lag(run.bytes, run.from, lag)]);
        }
    }

    fn settle(&mut self, workers: Vec<&mut Vec<Products>>, position: Position) {
        for products in workers {
            add_products(&mut self.products, products);
            products.fill([0; 2]);
        }
        if self.settings.is_ordered {
            let terms = |&lag| position.draws.saturating_sub(lag as u64);
            self.terms = self.lags.iter().map(terms).collect();
        }
    }

    fn merge(&mut self, other: &CorrelationTest) {
        add_products(&mut self.products, &other.products);
        add(&mut self.terms, &other.terms);
    }
}

/// The sum for one lag and one score.
#[derive(Clone, Copy)]
struct LagSum {
    lag: usize,
    score: Score,
    sum: i64,
    terms: u64,
}

impl Judge for CorrelationTest {
    fn topic(&self) -> Topic {
        Topic::Order
    }

    fn lead<'a>(&'a self, _: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let mut sums = Vec::new();
        for ((&lag, products), &terms) in self.lags.iter().zip(&self.products).zip(&self.terms) {
            let both = Score::BOTH.into_iter().zip(*products).filter(|_| terms > 0);
            sums.extend(both.map(|(score, sum)| LagSum {
                lag,
                score,
                sum,
                terms,
            }));
        }
        // Half of the level goes to all lags alike, and half to the short ones, where most faults are.
        let ln_share = |lag: usize| {
            let short = 0.5 / (lag as f64 * (lag as f64 + 1.0));
            log(0.5 / sums.len() as f64 + 0.5 * short) - LN_2
        };
        let promise = |found: &LagSum| {
            let scaled = found.sum as f64 / SCORE_VARIANCE;
            0.5 * scaled * scaled / found.terms as f64 + ln_share(found.lag)
        };
        let best = *sums
            .iter()
            .max_by(|a, b| promise(a).total_cmp(&promise(b)))?;
        let ln_p = bounds::lag_sum(best.sum, best.terms) - ln_share(best.lag);
        Some(Lead::new(ln_p, move || describe(best)))
    }

    fn excludes(&self, _: Case, power: Power) -> Vec<String> {
        let r = words::rounded(power.shift, 2);
        let fault =
            format!("a correlation of {r} between values or magnitudes at a lag up to {NEAR_LAGS}");
        Vec::from_iter((self.terms[0] > 0).then_some(fault))
    }

    fn note(&self, longest: u64) -> Option<String> {
        let lag = (self.settings.lags.iter()).find(|&&lag| lag as u64 >= longest)?;
        Some(format!(
            "lags from {lag} up were not tested: the run is too short"
        ))
    }
}

fn describe(found: LagSum) -> Detail {
    let (lag, terms) = (found.lag, found.terms as f64);
    let r = found.sum as f64 / (terms * SCORE_VARIANCE);
    let cause = match (found.score, lag) {
        (Score::Value, 1) => Cause::CarryOver,
        (Score::Magnitude, 1) => Cause::SharedScale,
        _ => Cause::Feedback { lag },
    };
    let what = match found.score {
        Score::Value => "values",
        Score::Magnitude => "magnitudes",
    };
    let [size, usual] = [r, 1.0 / terms.sqrt()].map(|x| words::rounded(x, 2));
    let message = format!(
        "{what} at lag {lag} have a rank correlation of {size}, where chance gives 0 ± {usual}"
    );
    Detail::new(format!("lag {lag}"), r, 0.0, message).because(cause)
}
