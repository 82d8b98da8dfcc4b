//! What the registry knows of a family of laws, and the checks that their parameters share.

use std::fmt;
use std::sync::Arc;

use crate::law::Law;
use crate::spelling::Spelling;

/// A law, or what is wrong with its parameters.
pub(crate) type Made = Result<Arc<dyn Law>, String>;

/// A usual way to misread the parameters, such as a rate for a scale: those that the sampler then
/// uses, and the mistake in words. An audit names it as the cause if the draws fit them.
pub(crate) type Misreading = (Vec<f64>, &'static str);

/// Laws that differ only in their parameters, such as all normal laws.
///
/// It prints as it is written: `gamma:SHAPE[,SCALE]`.
pub struct Family {
    /// The name, then other spellings of it.
    pub(crate) names: &'static [&'static str],
    /// What follows the name. Those in brackets are given all together or not at all.
    pub(crate) parameters: &'static str,
    /// The values of the parameters in brackets.
    pub(crate) defaults: &'static [f64],
    /// Takes a value for every parameter, as does `misreadings`.
    pub(crate) make: fn(&[f64]) -> Made,
    pub(crate) misreadings: fn(&[f64]) -> Vec<Misreading>,
    /// The parameters that give a mean and a standard deviation.
    pub(crate) fit: fn(f64, f64) -> Option<Vec<f64>>,
}

impl Family {
    /// The name, such as `gamma`.
    pub const fn name(&self) -> &'static str {
        self.names[0]
    }

    /// How parameters follow the name, such as `:SHAPE[,SCALE]`.
    pub const fn parameters(&self) -> &'static str {
        self.parameters
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        let key = name.to_ascii_lowercase().replace('_', "-");
        self.names.contains(&&*key)
    }

    pub(crate) fn parameter_names(&self) -> impl Iterator<Item = &'static str> {
        let words = self.parameters.split([':', ',', '[', ']']);
        words.filter(|word| !word.is_empty())
    }

    /// `given`, followed by the defaults if it lacks them.
    pub(crate) fn complete(&self, given: &[f64]) -> Result<Vec<f64>, String> {
        let missing = self.parameter_names().count().checked_sub(given.len());
        let defaults = match missing {
            Some(0) => &[],
            Some(missing) if missing == self.defaults.len() => self.defaults,
            _ => return Err(WRONG_COUNT.to_owned()),
        };
        // Adding 0 turns −0 into 0, so that equal laws print alike.
        Ok(given.iter().chain(defaults).map(|x| x + 0.0).collect())
    }

    /// The name of the member with these parameters.
    pub(crate) fn write(&self, parameters: &[f64]) -> String {
        Spelling::new(self.name(), parameters).to_string()
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Family) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Family {}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name(), self.parameters)
    }
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

pub(crate) const WRONG_COUNT: &str = "the number of parameters is wrong";
pub(crate) const RATE_FOR_SCALE: &str = "a rate was taken for a scale, or the reverse";

pub(crate) const WHOLE_LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
pub(crate) const POSITIVE: (f64, f64) = (0.0, f64::INFINITY);

/// The shapes and degrees of freedom for which `stats` is both accurate and quick.
pub(crate) const USUAL_SHAPES: (f64, f64) = (1e-6, 1e9);

pub(crate) fn within(name: &str, value: f64, (least, most): (f64, f64)) -> Result<f64, String> {
    let checked = (least..=most).contains(&value).then_some(value);
    checked.ok_or_else(|| format!("{name} must be from {least:e} to {most:e}, not {value:?}"))
}

pub(crate) fn finite(name: &str, value: f64) -> Result<f64, String> {
    let checked = value.is_finite().then_some(value);
    checked.ok_or_else(|| format!("{name} must be finite, not {value:?}"))
}

pub(crate) fn positive(name: &str, value: f64) -> Result<f64, String> {
    let checked = (finite(name, value)? > 0.0).then_some(value);
    checked.ok_or_else(|| format!("{name} must be positive, not {value:?}"))
}

/// `law`, unless values within 40 standard deviations of its mean would overflow.
pub(crate) fn without_overflow(law: impl Law + 'static) -> Made {
    match law.mean_and_sd() {
        Some((mean, sd)) if (mean.abs() + 40.0 * sd).is_finite() => Ok(Arc::new(law)),
        _ => Err("these parameters give values too large for an f64".to_owned()),
    }
}

pub(crate) fn off_by_one(degrees_of_freedom: &[f64]) -> Vec<Misreading> {
    let slip = "the degrees of freedom are off by one";
    let off = |by: f64| (vec![degrees_of_freedom[0] + by], slip);
    vec![off(-1.0), off(1.0)]
}
