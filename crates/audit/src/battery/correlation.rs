//! Rank correlations of values, and of magnitudes, at each lag.

use std::f64::consts::LN_2;

use libm::log;
use vector::Isa;

use crate::case::{Case, Judge, Power, Topic};
use crate::cause::Cause;
use crate::counting::{Count, Position, Run, Settings, add};
use crate::lead::{Detail, Lead};
use crate::scores::{self, NEAR_LAGS, Products, SCORE_VARIANCE, Score};
use crate::transform::{Lens, Slack};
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

    fn worker(&self, _: &Lens) -> Vec<Products> {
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
    /// Less what the law of the draws explains.
    sum: f64,
    terms: u64,
}

impl CorrelationTest {
    /// Half of the level goes to all lags alike, and half to the short ones, where most faults are.
    /// It is that of one score, and one sign.
    fn ln_share(&self, lag: usize) -> f64 {
        let short = 0.5 / (lag as f64 * (lag as f64 + 1.0));
        log(0.25 / self.lags.len() as f64 + 0.5 * short) - LN_2
    }
}

impl Judge for CorrelationTest {
    fn topic(&self) -> Topic {
        Topic::Order
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let mut sums = Vec::new();
        for score in Score::BOTH {
            let (mean, inflation) = score.mean_and_inflation(case.histogram);
            let lags = self.lags.iter().zip(&self.products).zip(&self.terms);
            for ((&lag, products), &terms) in lags.filter(|(_, terms)| **terms > 0) {
                let sum = products[score as usize] as f64;
                // Nearer to 0, so that the bound for the exact law still holds.
                let sum = sum - sum.clamp(0.0, mean * mean * terms as f64);
                sums.push(LagSum {
                    lag,
                    score,
                    sum: sum / inflation,
                    terms,
                });
            }
        }
        let promise = |found: &LagSum| {
            let scaled = found.sum / SCORE_VARIANCE;
            0.5 * scaled * scaled / found.terms as f64 + self.ln_share(found.lag)
        };
        let best = *sums
            .iter()
            .max_by(|a, b| promise(a).total_cmp(&promise(b)))?;
        let ln_p = bounds::lag_sum(best.sum as i64, best.terms) - self.ln_share(best.lag);
        Some(Lead::new(ln_p, move || describe(best)))
    }

    fn excludes(&self, _: Case, power: Power) -> Vec<String> {
        let score = (2.0 * (power.nats - self.ln_share(NEAR_LAGS))).sqrt() + Power::MARGIN;
        let r = score
            / (self.terms[NEAR_LAGS - 1] as f64).sqrt()
            / scores::kept_of_correlation(power.sight);
        Vec::from_iter((r < 0.5).then(|| {
            let r = words::at_least(r);
            format!(
                "a rank correlation of {r} between values or magnitudes at a lag up to {NEAR_LAGS}"
            )
        }))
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
    // The draws at the two ends are in fewer products, which can take it just past 1.
    let r = (found.sum / (terms * SCORE_VARIANCE)).clamp(-1.0, 1.0);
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
        "a draw depends on the one {} before it: {what} at lag {lag} have a rank correlation of \
         {size}, where chance gives 0 ± {usual}",
        words::places(lag as u64)
    );
    Detail::new(format!("lag {lag}"), r, 0.0, message).because(cause)
}
