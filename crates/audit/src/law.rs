//! The law that draws should follow, and how it is written.

mod families;

use std::fmt;
use std::str::FromStr;

use crate::{Error, words};
use families::{FAMILIES, Family, Normal, Parameters};

/// A continuous probability law. The default is the standard normal.
///
/// | Written | Without the parameters in brackets |
/// |---|---|
/// | `normal[:MEAN,SD]` | 0, 1 |
/// | `exponential[:RATE]` | 1 |
/// | `gamma:SHAPE[,SCALE]` | scale 1 |
/// | `uniform[:LOW,HIGH]` | 0, 1 |
/// | `lognormal[:MU,SIGMA]` | 0, 1: the mean and deviation of the logarithm |
/// | `chi-square:DF` | |
/// | `t:DF` | |
/// | `beta:A,B` | |
///
/// ```
/// let law: audit::Law = "exponential:2".parse()?;
/// assert!((law.sf(300.0).ln() + 600.0).abs() < 1e-9);
/// assert!((law.quantile(0.5) - 0.5 * 2f64.ln()).abs() < 1e-15);
/// # Ok::<(), audit::Error>(())
/// ```
#[derive(Clone)]
pub struct Law {
    family: &'static dyn Family,
    parameters: Parameters,
}

impl Law {
    /// P(X ≤ x), accurate however small.
    pub fn cdf(&self, x: f64) -> f64 {
        self.tails(x).0
    }

    /// P(X > x), accurate however small.
    pub fn sf(&self, x: f64) -> f64 {
        self.tails(x).1
    }

    /// The least `x` with P(X ≤ x) ≥ `p`.
    pub fn quantile(&self, p: f64) -> f64 {
        if p > 0.5 {
            return self.upper_quantile(1.0 - p);
        }
        self.least(|x| self.cdf(x) >= p)
    }

    /// The least `x` with P(X > x) ≤ `q`: the quantile of 1 − `q`, however small `q` is.
    pub fn upper_quantile(&self, q: f64) -> f64 {
        self.least(|x| q > 0.0 && self.sf(x) <= q)
    }

    /// The ends of the range of values, which may be infinite.
    pub fn support(&self) -> (f64, f64) {
        self.family.support(self.parameters)
    }

    /// [`Law::cdf`] and [`Law::sf`] for the price of one.
    pub(crate) fn tails(&self, x: f64) -> (f64, f64) {
        let (low, high) = self.support();
        if x <= low {
            (0.0, 1.0)
        } else if x >= high {
            (1.0, 0.0)
        } else {
            self.family.tails(self.parameters, x)
        }
    }

    /// The mean and the standard deviation, if the law has both.
    pub(crate) fn moments(&self) -> Option<(f64, f64)> {
        let moments = self.family.moments(self.parameters);
        moments.filter(|(mean, sd)| mean.is_finite() && sd.is_finite())
    }

    /// The family's name, without parameters.
    pub(crate) fn name(&self) -> &'static str {
        self.family.names()[0]
    }

    /// The laws that follow from misreading the parameters, each with the misreading.
    pub(crate) fn mix_ups(&self) -> impl Iterator<Item = (Law, &'static str)> {
        let mix_ups = self.family.mix_ups(self.parameters).into_iter();
        mix_ups
            .map(|(parameters, slip)| (parameters.map(|x| self.tidy(x)), slip))
            .filter(|(parameters, _)| *parameters != self.parameters)
            .filter_map(|(parameters, slip)| Some((Law::new(self.family, parameters).ok()?, slip)))
    }

    /// `x` to six digits, unless it is one of this law's own parameters.
    fn tidy(&self, x: f64) -> f64 {
        let rounded = words::rounded(x, 6).parse().ok();
        rounded
            .filter(|_| !self.parameters.contains(&x))
            .unwrap_or(x)
    }

    /// The laws that have this mean and deviation, those of this law's own family first.
    pub(crate) fn refits(&self, mean: f64, sd: f64) -> impl Iterator<Item = Law> {
        let others = FAMILIES.into_iter().filter(|f| f.names()[0] != self.name());
        let families = [self.family].into_iter().chain(others);
        families.filter_map(move |family| Law::new(family, family.fit(mean, sd)?).ok())
    }

    /// The law of this family that has this mean and deviation.
    pub(crate) fn refit(&self, mean: f64, sd: f64) -> Option<Law> {
        Law::new(self.family, self.family.fit(mean, sd)?).ok()
    }

    /// The law with its parameters rounded to ever more places.
    pub(crate) fn roundings(&self) -> Vec<Law> {
        let largest = self.parameters[0].abs().max(self.parameters[1].abs());
        let to_digit = |digit: i32| {
            let step = libm::exp10(libm::log10(largest).floor() - f64::from(digit));
            let round = |x: f64| {
                words::rounded((x / step).round() * step, 14)
                    .parse()
                    .unwrap_or(x)
            };
            Law::new(self.family, self.parameters.map(round)).ok()
        };
        (0..8).filter_map(to_digit).collect()
    }

    /// Whether the law is its own mirror image.
    pub(crate) fn is_symmetric(&self) -> bool {
        let mirrored = 2.0 * self.quantile(0.5) - self.quantile(0.1);
        (self.sf(mirrored) - 0.1).abs() < 1e-6
    }

    fn new(family: &'static dyn Family, parameters: Parameters) -> Result<Law, String> {
        for (parameter, value) in family.parameters().iter().zip(parameters) {
            let (name, (least, most)) = (parameter.name, parameter.range);
            if !(least..=most).contains(&value) {
                return Err(format!(
                    "{name} must be from {least:e} to {most:e}, not {value:?}"
                ));
            }
        }
        let (low, high) = family.support(parameters);
        if low >= high {
            return Err("the lower end must be below the upper one".to_owned());
        }
        Ok(Law { family, parameters })
    }

    /// Bisects the doubles themselves, so that every scale takes at most 64 steps.
    fn least(&self, holds: impl Fn(f64) -> bool) -> f64 {
        let ordered = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
        let double = |rank: i64| f64::from_bits(ordered(rank) as u64);
        let (low, high) = self.support();
        if holds(low) {
            return low;
        }
        let [mut below, mut above] = [low, high].map(|end| ordered(end.to_bits() as i64));
        while below + 1 < above {
            let middle = below.midpoint(above);
            *(if holds(double(middle)) {
                &mut above
            } else {
                &mut below
            }) = middle;
        }
        double(above)
    }
}

impl Default for Law {
    fn default() -> Law {
        Law {
            family: &Normal,
            parameters: [0.0, 1.0],
        }
    }
}

impl PartialEq for Law {
    fn eq(&self, other: &Law) -> bool {
        self.name() == other.name() && self.parameters == other.parameters
    }
}

/// How a family is written, such as `gamma:SHAPE[,SCALE]`.
fn syntax(family: &dyn Family) -> String {
    let mut text = family.names()[0].to_owned();
    for (at, parameter) in family.parameters().iter().enumerate() {
        if parameter.default.is_some() && !text.contains('[') {
            text.push('[');
        }
        text.push(if at == 0 { ':' } else { ',' });
        text.push_str(parameter.name);
    }
    if text.contains('[') {
        text.push(']');
    }
    text
}

fn read_parameters(family: &dyn Family, list: Option<&str>) -> Result<Parameters, String> {
    let given: Vec<&str> = list.map_or(Vec::new(), |list| list.split(',').collect());
    let wanted = family.parameters();
    let required = wanted.iter().filter(|p| p.default.is_none()).count();
    if given.len() != required && given.len() != wanted.len() {
        return Err("the number of parameters is wrong".to_owned());
    }
    let mut values = [0.0; 2];
    for (at, parameter) in wanted.iter().enumerate() {
        let value = given.get(at).map_or(parameter.default, |text| {
            text.trim().parse::<f64>().ok().map(|value| value + 0.0)
        });
        values[at] = value.ok_or_else(|| format!("{} is not a number", parameter.name))?;
    }
    Ok(values)
}

impl FromStr for Law {
    type Err = Error;

    fn from_str(text: &str) -> Result<Law, Error> {
        let mut parts = text.splitn(2, ':');
        let name = parts.next().unwrap_or_default().trim();
        let key = name.to_ascii_lowercase().replace('_', "-");
        let Some(family) = FAMILIES.into_iter().find(|f| f.names().contains(&&*key)) else {
            let known = FAMILIES.map(syntax).join(", ");
            return Err(Error::Law(format!(
                "`{name}` is not a known law; the laws are {known}"
            )));
        };
        read_parameters(family, parts.next())
            .and_then(|parameters| Law::new(family, parameters))
            .map_err(|why| Error::Law(format!("in `{text}`, {why}; write {}", syntax(family))))
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        let count = self.family.parameters().len();
        for (mark, value) in [':', ','].into_iter().zip(&self.parameters[..count]) {
            write!(f, "{mark}{}", words::exact(*value))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn law(text: &str) -> Law {
        text.parse().unwrap()
    }

    /// From SciPy 1.17.1's `cdf` and `sf`.
    #[test]
    fn both_tails_are_accurate_far_out() {
        for (text, x, lower, upper) in [
            ("normal:1,2", -59.0, 4.90671392715e-198, 1.0),
            ("normal:1,2", 41.0, 1.0, 2.75362411861e-89),
            ("exponential:2", 1e-200, 2.00000000000e-200, 1.0),
            ("exponential:2", 300.0, 1.0, 2.65039655300e-261),
            ("gamma:0.01,3", 1e-300, 9.94718183166e-04, 9.99005281817e-01),
            ("gamma:0.01,3", 900.0, 1.0, 1.82117029823e-135),
            ("uniform:-1,3", 2.5, 8.75000000000e-01, 1.25000000000e-01),
            ("lognormal:1,0.5", 0.001, 1.21614948460e-56, 1.0),
            ("lognormal:1,0.5", 10000.0, 1.0, 6.80159835995e-61),
            ("chi-square:7", 1e-09, 2.40298335337e-34, 1.0),
            ("chi-square:7", 500.0, 1.0, 8.01679100135e-104),
            ("t:3", -1e50, 1.10265779084e-150, 1.0),
            ("t:3", 0.25, 5.90635388786e-01, 4.09364611214e-01),
            ("t:1", 1e100, 1.0, 3.18309886184e-101),
            ("beta:0.5,40", 1e-40, 7.11423030191e-20, 1.0),
            ("beta:0.5,40", 0.99, 1.0, 8.93648753743e-82),
        ] {
            let (law, x): (Law, f64) = (law(text), x);
            let (found, wanted, back): (f64, f64, f64) = if lower < upper {
                (law.cdf(x), lower, law.quantile(lower))
            } else {
                (law.sf(x), upper, law.upper_quantile(upper))
            };
            assert!((found / wanted - 1.0).abs() < 1e-9, "{text} {x}: {found}");
            assert!((back / x - 1.0).abs() < 1e-9, "{text} {x}: {back}");
            assert!((law.cdf(x) + law.sf(x) - 1.0).abs() < 1e-14);
        }
    }

    #[test]
    fn the_extreme_quantiles_are_the_ends() {
        for law in ["normal", "beta:2,3", "gamma:0.01", "uniform:-3,-2"].map(law) {
            assert_eq!((law.quantile(0.0), law.quantile(1.0)), law.support());
        }
    }

    #[test]
    fn a_law_prints_as_it_parses() {
        for (text, printed) in [
            ("normal", "normal:0,1"),
            ("Gamma: 0.5", "gamma:0.5,1"),
            ("chi2:10", "chi-square:10"),
            ("exp:1e-20", "exponential:1e-20"),
        ] {
            assert_eq!(law(text).to_string(), printed);
            assert_eq!(law(printed), law(text));
        }
    }

    #[test]
    fn mistakes_are_explained() {
        for (text, hint) in [
            ("cauchy", "uniform[:LOW,HIGH]"),
            ("gamma", "gamma:SHAPE[,SCALE]"),
            ("normal:1", "number of parameters"),
            ("normal:0,0", "SD must be"),
            ("normal:nan,1", "MEAN must be"),
            ("t:many", "DF is not a number"),
            ("uniform:2,2", "lower end"),
        ] {
            let message = text.parse::<Law>().unwrap_err().to_string();
            assert!(message.contains(hint), "{message}");
        }
    }
}
