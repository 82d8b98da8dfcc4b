//! A law that is chosen at run time.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::Error;
use crate::family::{Family, WRONG_COUNT};
use crate::law::Law;
use crate::spelling::Spelling;
use crate::{consistency, families};

/// A built-in law or one of your own, with every method of [`Law`]. It is cheap to clone.
///
/// A built-in law prints as it is parsed. The default is the standard normal.
#[derive(Clone)]
pub struct AnyLaw {
    law: Arc<dyn Law>,
    family: Option<&'static Family>,
    parameters: Arc<[f64]>,
}

impl AnyLaw {
    /// Takes a law of your own.
    ///
    /// # Errors
    ///
    /// [`Error::Inconsistent`] if, at some hundreds of points, its tails are not probabilities
    /// that add up to 1, or fall where they should rise, or do not fit what
    /// [`Law::atoms`] says.
    pub fn new(law: impl Law + 'static) -> Result<AnyLaw, Error> {
        consistency::check(&law).map_err(|reason| Error::Inconsistent {
            law: law.name(),
            reason,
        })?;
        Ok(AnyLaw {
            law: Arc::new(law),
            family: None,
            parameters: Arc::new([]),
        })
    }

    /// The member of a family with these parameters. Those that have defaults may be left out.
    ///
    /// # Errors
    ///
    /// [`Error::Parameters`].
    pub fn of(family: &'static Family, parameters: &[f64]) -> Result<AnyLaw, Error> {
        AnyLaw::member(family, parameters)
            .map_err(|reason| refusal(family, &family.write(parameters), reason))
    }

    /// The member of a family that has this mean and standard deviation, if there is one. A
    /// family with one parameter matches only one of the two.
    pub fn fitted(family: &'static Family, mean: f64, sd: f64) -> Option<AnyLaw> {
        AnyLaw::member(family, &(family.fit)(mean, sd)?).ok()
    }

    /// The family of a built-in law.
    pub fn family(&self) -> Option<&'static Family> {
        self.family
    }

    /// Every parameter of a built-in law, the defaults included.
    pub fn parameters(&self) -> &[f64] {
        &self.parameters
    }

    /// The laws that a sampler gives if it misreads the parameters in one of the usual ways,
    /// each with that slip in words.
    pub fn misreadings(&self) -> Vec<(AnyLaw, &'static str)> {
        let Some(family) = self.family else {
            return Vec::new();
        };
        let misread = (family.misreadings)(&self.parameters).into_iter();
        misread
            .filter_map(|(parameters, slip)| {
                Some((AnyLaw::member(family, &parameters).ok()?, slip))
            })
            .collect()
    }

    fn member(family: &'static Family, given: &[f64]) -> Result<AnyLaw, String> {
        let parameters = family.complete(given)?;
        Ok(AnyLaw {
            law: (family.make)(&parameters)?,
            family: Some(family),
            parameters: parameters.into(),
        })
    }
}

fn refusal(family: &Family, given: &str, reason: String) -> Error {
    Error::Parameters {
        given: given.to_owned(),
        reason,
        syntax: family.to_string(),
    }
}

impl FromStr for AnyLaw {
    type Err = Error;

    fn from_str(text: &str) -> Result<AnyLaw, Error> {
        let name = Spelling::name_in(text);
        let Some(family) = families::ALL.iter().find(|family| family.is_called(name)) else {
            let (name, known) = (name.to_owned(), families::syntaxes());
            return Err(Error::UnknownName { name, known });
        };
        let spelling = Spelling::read(text).map_err(|unread| {
            let name = family.parameter_names().nth(unread.place);
            name.map_or(WRONG_COUNT.into(), |name| format!("{name} is not a number"))
        });
        spelling
            .and_then(|spelling| AnyLaw::member(family, &spelling.parameters))
            .map_err(|reason| refusal(family, text, reason))
    }
}

impl Deref for AnyLaw {
    type Target = dyn Law;

    fn deref(&self) -> &Self::Target {
        &*self.law
    }
}

impl Default for AnyLaw {
    fn default() -> AnyLaw {
        AnyLaw::member(&families::NORMAL, &[]).expect("the defaults make a law")
    }
}

/// A law of your own equals only its clones.
impl PartialEq for AnyLaw {
    fn eq(&self, other: &AnyLaw) -> bool {
        match self.family {
            Some(_) => self.family == other.family && self.parameters == other.parameters,
            None => Arc::ptr_eq(&self.law, &other.law),
        }
    }
}

impl fmt::Display for AnyLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl fmt::Debug for AnyLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}
