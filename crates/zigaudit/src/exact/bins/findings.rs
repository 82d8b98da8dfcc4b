//! What the counts in the bins say.

use anyhow::{Result, ensure};
use audit::Law;
use serde::Serialize;
use serde_json::json;
use stats::{Deviation, Pooling};
use ui::grouped;
use ui::plot::{Chart, Mark};

use super::{Sweep, grid};
use crate::exact::document::{self, Document};
use crate::exact::sweep;

/// The test whose N is reported has the level of `zigaudit check`, and this power.
const LEVEL: f64 = 1e-6;
const POWER: f64 = 0.9;
const POOLING: Pooling = Pooling::Sparse(10.0);
const WORST_BINS: usize = 8;

#[derive(Clone, Copy, Serialize)]
struct Bin {
    bin: usize,
    lower: f64,
    upper: f64,
    count: u64,
    /// The chance that the law gives the bin.
    p: f64,
    /// The chance that the sampler gives it.
    q: f64,
    epsilon: f64,
    /// The standard deviation of epsilon if each state gave an independent, flawless draw.
    flawless_epsilon: f64,
}

impl Bin {
    fn sigmas(&self) -> f64 {
        self.epsilon / self.flawless_epsilon
    }
}

impl Sweep {
    pub(in crate::exact) fn document(&self, subject: &str) -> Result<Document> {
        let law: Law = self.dist.parse()?;
        let states = sweep::length(&sweep::states(self.bits, self.skip_zero));
        let (counts, impossible) = (&self.counts.bins, self.counts.impossible);
        let possible: u64 = counts.iter().sum();
        let is_whole = possible + impossible == states && counts.len() == self.edges.len() + 1;
        ensure!(is_whole, "the counts are corrupt: they do not add up");

        let bins = self.bins(&law, states as f64);
        let mut worst = bins.clone();
        worst.sort_by(|a, b| b.sigmas().abs().total_cmp(&a.sigmas().abs()));
        worst.truncate(WORST_BINS);
        let p: Vec<f64> = bins.iter().map(|bin| bin.p).collect();
        let divergence: f64 = bins
            .iter()
            .map(|bin| bin.p * bin.epsilon * bin.epsilon)
            .sum();
        let flawless = (bins.len() - 1) as f64 / states as f64;
        let one_sigma = |divergence: f64| libm::sqrt(2.0 * bins.len() as f64) / divergence;
        let p_value =
            stats::chi_square_tails((bins.len() - 1) as f64, divergence * states as f64)?.upper;
        let detecting = detecting_draws(&p, counts, impossible)?;

        let fields = json!({
            "dist": self.dist,
            "bits": self.bits,
            "skip_zero": self.skip_zero,
            "states": states,
            "bins": bins,
            "worst_bins": worst,
            "impossible": {"count": impossible, "first_state": self.counts.first_impossible},
            "divergence": divergence,
            "one_sigma_draws": one_sigma(divergence),
            "detection": {"draws": detecting, "level": LEVEL, "power": POWER},
            "flawless": {"divergence": flawless, "one_sigma_draws": one_sigma(flawless), "log10_p": p_value.log10()},
        });
        let title = format!(
            "Bins of {subject} against {law}: all {} states",
            grouped(states)
        );
        let mut document = Document::new("bins", subject, title, fields);
        let line = |&Bin {
                        bin,
                        lower,
                        upper,
                        count,
                        p,
                        q,
                        epsilon,
                        ..
                    }| {
            format!("{bin},{lower:?},{upper:?},{count},{p:?},{q:?},{epsilon:?}")
        };
        document.csv("bin,lower,upper,count,p,q,epsilon", bins.iter().map(line));

        document.heading("Every bin");
        table(&mut document, &bins, states);
        document.end_details();
        document.figure(chart(&bins), "Each bin's epsilon, in standard deviations of a flawless sampler's. The outer bins are the tails.");
        document.heading("The worst bins");
        table(&mut document, &worst, states);
        document.heading("What it means");
        document.table(
            ["", "this sampler", "a flawless sampler"],
            [
                [
                    "sum of p eps^2".into(),
                    format!("{divergence:.3e}"),
                    format!("{flawless:.3e}"),
                ],
                [
                    "N = sqrt(2k) / sum of p eps^2".into(),
                    document::draws(one_sigma(divergence)),
                    document::draws(one_sigma(flawless)),
                ],
            ],
        );
        if let Some(first) = self.counts.first_impossible {
            document.paragraph(format!(
                "Impossible values, infinite or outside the range of the law, come from {} of the states; the first is {}.",
                grouped(impossible),
                document::state(first)
            ));
        }
        let ratio = divergence / flawless;
        let times = if ratio < 1e4 {
            format!("{ratio:.2}")
        } else {
            format!("{ratio:.2e}")
        };
        let judgement = match (
            p_value.value() < LEVEL,
            is_outlier(&worst[0], bins.len(), states)?,
        ) {
            (true, _) => "That is a flaw: the grain of a state of this size does not explain it",
            (_, true) => {
                "The worst bin is a flaw all the same: the grain of a state of this size does not explain it"
            }
            _ => "That is within the grain of a state of this size",
        };
        document.paragraph(format!(
            "The bins deviate {times} times as much as if each state gave an independent, flawless draw. {judgement}. {}",
            match detecting {
                f64::INFINITY => "No number of draws detects it in these bins.".to_owned(),
                _ => format!(
                    "A test at level {LEVEL:e} detects it {:.0}% of the time after N = {} draws from independent states.",
                    100.0 * POWER,
                    document::draws(detecting)
                ),
            }
        ));
        Ok(document)
    }

    fn bins(&self, law: &Law, states: f64) -> Vec<Bin> {
        let (low, high) = law.support();
        let edges = [&[low], &self.edges[..], &[high]].concat();
        let bins = edges.windows(2).zip(&self.counts.bins).enumerate();
        let describe = |(bin, (ends, &count)): (usize, (&[f64], &u64))| {
            let (lower, upper) = (ends[0], ends[1]);
            let (p, q) = (grid::probability(law, lower, upper), count as f64 / states);
            let flawless_epsilon = libm::sqrt((1.0 - p) / (p * states));
            Bin {
                bin,
                lower,
                upper,
                count,
                p,
                q,
                epsilon: (q - p) / p,
                flawless_epsilon,
            }
        };
        bins.map(describe).collect()
    }
}

/// Whether no bin of a flawless sampler would be so far out. A sum over all bins can hide one.
fn is_outlier(bin: &Bin, bins: usize, states: u64) -> Result<bool> {
    let p_value = stats::binomial_tails(bin.count, states, bin.p)?.two_sided();
    Ok(p_value.value() * (bins as f64) < LEVEL)
}

/// The draws after which either an impossible value or a chi-square test gives the sampler away.
///
/// A short test must pool the far tails, so the number depends on itself: it is found by doubling.
fn detecting_draws(p: &[f64], counts: &[u64], impossible: u64) -> Result<f64> {
    let possible = counts.iter().sum::<u64>() as f64;
    let share = impossible as f64 / (possible + impossible as f64);
    let by_value = (libm::log1p(-POWER) / libm::log1p(-share)).max(1.0);
    let q: Vec<f64> = counts
        .iter()
        .map(|&count| count as f64 / possible)
        .collect();
    for draws in (5..128).map(|exponent| libm::ldexp(1.0, exponent)) {
        if draws / 2.0 >= by_value {
            break;
        }
        let deviation = match Deviation::pooled(p, &q, POOLING, draws) {
            Err(stats::Error::TooFewBins) => continue,
            deviation => deviation?,
        };
        if deviation.power(draws, LEVEL)? >= POWER {
            return Ok(deviation
                .draws_for_power(LEVEL, POWER)?
                .max(draws / 2.0)
                .min(by_value));
        }
    }
    Ok(by_value)
}

fn table(document: &mut Document, bins: &[Bin], states: u64) {
    // Enough digits to tell the edges of the narrowest bin apart.
    let sharpness = |bin: &Bin| bin.lower.abs().max(bin.upper.abs()) / (bin.upper - bin.lower);
    let digits = libm::log10(bins.iter().map(sharpness).fold(1.0, f64::max)) as usize + 3;
    let narrowest = bins
        .iter()
        .map(|bin| bin.upper - bin.lower)
        .fold(f64::MAX, f64::min);
    let decimals = (3.0 - libm::log10(narrowest)).ceil().max(1.0) as usize;
    let is_plain = decimals <= 12 && bins.iter().all(|bin| bin.lower < 1e12);
    let edge = |x: f64| {
        if is_plain {
            format!("{x:.decimals$}")
        } else {
            format!("{x:.digits$e}")
        }
    };
    let cells = |bin: &Bin| {
        [
            bin.bin.to_string(),
            edge(bin.lower),
            edge(bin.upper),
            grouped(bin.count),
            document::expected(bin.p * states as f64),
            format!("{:+.3e}", bin.epsilon),
            format!("{:.1e}", bin.flawless_epsilon),
        ]
    };
    let headers = [
        "bin",
        "lower",
        "upper",
        "count",
        "expected",
        "epsilon",
        "flawless +/-",
    ];
    document.table(headers, bins.iter().map(cells));
}

fn chart(bins: &[Bin]) -> Chart {
    let guide = |level: f64| [(0.0, level), (bins.len() as f64 - 1.0, level)];
    Chart::new(
        "Deviation of each bin",
        "bin",
        "epsilon, in flawless deviations",
    )
    .series(
        Mark::Bars,
        "this sampler",
        bins.iter().map(|bin| (bin.bin as f64, bin.sigmas())),
    )
    .series(Mark::Guide, "three deviations", guide(3.0))
    .series(Mark::Guide, "", guide(-3.0))
}
