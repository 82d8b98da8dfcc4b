//! The families of laws. To add one, implement [`Family`] and list it in [`FAMILIES`].

use std::f64::consts::FRAC_1_SQRT_2;

use libm::{erfc, exp, expm1, log, log1p};

pub(super) const FAMILIES: [&dyn Family; 8] = [
    &Normal,
    &Exponential,
    &Gamma,
    &Uniform,
    &Lognormal,
    &ChiSquare,
    &Student,
    &Beta,
];

/// The values of a family's parameters, in the order in which they are written.
pub(super) type Parameters = [f64; 2];

pub(super) trait Family: Sync {
    /// The name, then other spellings of it.
    fn names(&self) -> &'static [&'static str];

    fn parameters(&self) -> Vec<Parameter>;

    fn support(&self, _: Parameters) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    /// P(X ≤ x) and P(X > x) for `x` inside the support, each with a small relative error.
    fn tails(&self, parameters: Parameters, x: f64) -> (f64, f64);

    /// The mean and the standard deviation.
    fn moments(&self, parameters: Parameters) -> Option<(f64, f64)>;

    /// The parameters that give this mean and standard deviation.
    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters>;

    /// What the parameters become under the usual misreadings.
    fn mix_ups(&self, _: Parameters) -> Vec<(Parameters, &'static str)> {
        Vec::new()
    }
}

pub(super) struct Parameter {
    pub(super) name: &'static str,
    pub(super) range: (f64, f64),
    pub(super) default: Option<f64>,
}

fn location(name: &'static str, default: f64) -> Parameter {
    Parameter {
        name,
        range: (-1e150, 1e150),
        default: Some(default),
    }
}

fn scale(name: &'static str) -> Parameter {
    Parameter {
        range: (1e-150, 1e150),
        ..location(name, 1.0)
    }
}

fn shape(name: &'static str) -> Parameter {
    Parameter {
        name,
        range: (1e-6, 1e9),
        default: None,
    }
}

const WHOLE_LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// The tails of a law that is symmetric about 0, from the one beyond |x|.
fn symmetric(x: f64, beyond: f64) -> (f64, f64) {
    if x < 0.0 {
        (beyond, 1.0 - beyond)
    } else {
        (1.0 - beyond, beyond)
    }
}

/// The parameters are checked, so only a NaN argument is refused.
fn values(tails: Result<stats::Tails, stats::Error>) -> (f64, f64) {
    tails.map_or((f64::NAN, f64::NAN), |t| (t.lower.value(), t.upper.value()))
}

pub(super) struct Normal;

impl Family for Normal {
    fn names(&self) -> &'static [&'static str] {
        &["normal", "norm", "gaussian"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![location("MEAN", 0.0), scale("SD")]
    }

    fn support(&self, _: Parameters) -> (f64, f64) {
        WHOLE_LINE
    }

    fn tails(&self, [mean, sd]: Parameters, x: f64) -> (f64, f64) {
        let z = (x - mean) / sd;
        symmetric(z, 0.5 * erfc(z.abs() * FRAC_1_SQRT_2))
    }

    fn moments(&self, [mean, sd]: Parameters) -> Option<(f64, f64)> {
        Some((mean, sd))
    }

    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters> {
        Some([mean, sd])
    }

    fn mix_ups(&self, [mean, sd]: Parameters) -> Vec<(Parameters, &'static str)> {
        let slip = "a variance was taken for a standard deviation, or the reverse";
        vec![([mean, sd * sd], slip), ([mean, sd.sqrt()], slip)]
    }
}

const RATE_FOR_SCALE: &str = "a rate was taken for a scale, or the reverse";

struct Exponential;

impl Family for Exponential {
    fn names(&self) -> &'static [&'static str] {
        &["exponential", "exp", "expon"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![scale("RATE")]
    }

    fn tails(&self, [rate, _]: Parameters, x: f64) -> (f64, f64) {
        (-expm1(-rate * x), exp(-rate * x))
    }

    fn moments(&self, [rate, _]: Parameters) -> Option<(f64, f64)> {
        Some((1.0 / rate, 1.0 / rate))
    }

    fn fit(&self, mean: f64, _: f64) -> Option<Parameters> {
        Some([1.0 / mean, 0.0])
    }

    fn mix_ups(&self, [rate, _]: Parameters) -> Vec<(Parameters, &'static str)> {
        vec![([1.0 / rate, 0.0], RATE_FOR_SCALE)]
    }
}

struct Gamma;

impl Family for Gamma {
    fn names(&self) -> &'static [&'static str] {
        &["gamma"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![shape("SHAPE"), scale("SCALE")]
    }

    fn tails(&self, [shape, scale]: Parameters, x: f64) -> (f64, f64) {
        values(stats::gamma_tails(shape, x / scale))
    }

    fn moments(&self, [shape, scale]: Parameters) -> Option<(f64, f64)> {
        Some((shape * scale, shape.sqrt() * scale))
    }

    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters> {
        Some([(mean / sd) * (mean / sd), sd * sd / mean])
    }

    fn mix_ups(&self, [shape, scale]: Parameters) -> Vec<(Parameters, &'static str)> {
        vec![
            ([shape, 1.0 / scale], RATE_FOR_SCALE),
            ([scale, shape], "the shape and the scale were swapped"),
            ([shape + 1.0, scale], "the shape is too large by one"),
        ]
    }
}

struct Uniform;

impl Family for Uniform {
    fn names(&self) -> &'static [&'static str] {
        &["uniform", "unif"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![location("LOW", 0.0), location("HIGH", 1.0)]
    }

    fn support(&self, [low, high]: Parameters) -> (f64, f64) {
        (low, high)
    }

    fn tails(&self, [low, high]: Parameters, x: f64) -> (f64, f64) {
        ((x - low) / (high - low), (high - x) / (high - low))
    }

    fn moments(&self, [low, high]: Parameters) -> Option<(f64, f64)> {
        Some((low.midpoint(high), (high - low) / 12f64.sqrt()))
    }

    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters> {
        Some([-1.0, 1.0].map(|side| mean + side * sd * 3f64.sqrt()))
    }

    fn mix_ups(&self, [low, high]: Parameters) -> Vec<(Parameters, &'static str)> {
        vec![([low, low + high], "the upper end was taken for the width")]
    }
}

struct Lognormal;

impl Family for Lognormal {
    fn names(&self) -> &'static [&'static str] {
        &["lognormal", "log-normal", "lognorm"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        let within = |range, parameter| Parameter { range, ..parameter };
        vec![
            within((-300.0, 300.0), location("MU", 0.0)),
            within((1e-9, 40.0), scale("SIGMA")),
        ]
    }

    fn tails(&self, parameters: Parameters, x: f64) -> (f64, f64) {
        Normal.tails(parameters, log(x))
    }

    fn moments(&self, [mu, sigma]: Parameters) -> Option<(f64, f64)> {
        let mean = exp(mu + 0.5 * sigma * sigma);
        Some((mean, mean * expm1(sigma * sigma).sqrt()))
    }

    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters> {
        let variance = log1p((sd / mean) * (sd / mean));
        Some([log(mean) - 0.5 * variance, variance.sqrt()])
    }

    fn mix_ups(&self, [mu, sigma]: Parameters) -> Vec<(Parameters, &'static str)> {
        let slip = "the parameters were taken for the mean and deviation of the values themselves";
        let mut mix_ups = Normal.mix_ups([mu, sigma]);
        mix_ups.extend(self.fit(mu, sigma).map(|parameters| (parameters, slip)));
        mix_ups
    }
}

fn off_by_one(df: f64) -> Vec<(Parameters, &'static str)> {
    let slip = "the degrees of freedom are off by one";
    vec![([df - 1.0, 0.0], slip), ([df + 1.0, 0.0], slip)]
}

struct ChiSquare;

impl Family for ChiSquare {
    fn names(&self) -> &'static [&'static str] {
        &["chi-square", "chi-squared", "chisquare", "chisq", "chi2"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![shape("DF")]
    }

    fn tails(&self, [df, _]: Parameters, x: f64) -> (f64, f64) {
        Gamma.tails([0.5 * df, 2.0], x)
    }

    fn moments(&self, [df, _]: Parameters) -> Option<(f64, f64)> {
        Gamma.moments([0.5 * df, 2.0])
    }

    fn fit(&self, mean: f64, _: f64) -> Option<Parameters> {
        Some([mean, 0.0])
    }

    fn mix_ups(&self, [df, _]: Parameters) -> Vec<(Parameters, &'static str)> {
        off_by_one(df)
    }
}

struct Student;

impl Family for Student {
    fn names(&self) -> &'static [&'static str] {
        &["t", "student", "student-t", "studentt", "students-t"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![shape("DF")]
    }

    fn support(&self, _: Parameters) -> (f64, f64) {
        WHOLE_LINE
    }

    fn tails(&self, [df, _]: Parameters, x: f64) -> (f64, f64) {
        // The square would overflow, and out here the tail is a power of x to the last digit.
        const FAR: f64 = 1e100;
        let near = x.abs().min(FAR);
        let (_, both) = values(stats::beta_tails_at_odds(0.5, 0.5 * df, near * near / df));
        let further = libm::pow(x.abs().max(FAR) / FAR, -df);
        symmetric(x, 0.5 * both * further)
    }

    fn moments(&self, [df, _]: Parameters) -> Option<(f64, f64)> {
        (df > 2.0).then(|| (0.0, (df / (df - 2.0)).sqrt()))
    }

    fn fit(&self, _: f64, sd: f64) -> Option<Parameters> {
        (sd > 1.0).then(|| [2.0 * sd * sd / (sd * sd - 1.0), 0.0])
    }

    fn mix_ups(&self, [df, _]: Parameters) -> Vec<(Parameters, &'static str)> {
        off_by_one(df)
    }
}

struct Beta;

impl Family for Beta {
    fn names(&self) -> &'static [&'static str] {
        &["beta"]
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![shape("A"), shape("B")]
    }

    fn support(&self, _: Parameters) -> (f64, f64) {
        (0.0, 1.0)
    }

    fn tails(&self, [a, b]: Parameters, x: f64) -> (f64, f64) {
        values(stats::beta_tails(a, b, x))
    }

    fn moments(&self, [a, b]: Parameters) -> Option<(f64, f64)> {
        Some((a / (a + b), (a * b / (a + b + 1.0)).sqrt() / (a + b)))
    }

    fn fit(&self, mean: f64, sd: f64) -> Option<Parameters> {
        let sum = mean * (1.0 - mean) / (sd * sd) - 1.0;
        Some([mean * sum, (1.0 - mean) * sum])
    }

    fn mix_ups(&self, [a, b]: Parameters) -> Vec<(Parameters, &'static str)> {
        vec![([b, a], "the two shapes were swapped")]
    }
}
