//! Choosing among the named arrays of a file.

use std::collections::HashSet;

use crate::words::{list, quoted, shape};
use crate::{Error, Result, limits};

/// An array with fewer values is too short to audit, so it is taken for a setting saved beside the draws.
pub(crate) const FEWEST_DRAWS: u64 = 256;

/// A named array, and the `Place` at which its file keeps it.
#[derive(Debug)]
pub(crate) struct Variable<Place> {
    pub(crate) name: String,
    /// Its lengths, or what it is if it is no array of real numbers.
    pub(crate) shape: std::result::Result<Vec<u64>, String>,
    /// Whether it is no array, but is large enough to have one of draws inside.
    pub(crate) may_hide_draws: bool,
    pub(crate) place: Place,
}

impl<Place> Variable<Place> {
    fn count(&self) -> u64 {
        let lengths = self.shape.as_deref().unwrap_or(&[0]);
        lengths.iter().fold(1, |all, &n| all.saturating_mul(n))
    }

    fn label(&self) -> String {
        let kind = self.shape.as_deref().map_or_else(String::clone, shape);
        format!("{} ({kind})", quoted(&self.name))
    }
}

pub(crate) fn check_count(count: usize) -> Result<()> {
    if count > limits::VARIABLES {
        return Err(Error::Limit(format!(
            "the file is over the limit of {} variables",
            limits::VARIABLES
        )));
    }
    Ok(())
}

/// The variable that is wanted or the only likely one, and words that say which.
pub(crate) fn choose<'a, Place>(
    all: &'a [Variable<Place>],
    wanted: Option<&str>,
) -> Result<(&'a Place, String)> {
    if all.is_empty() {
        return Err(Error::Form("the file holds no variables".into()));
    }
    // Of those with one name, `load` keeps the last.
    let (saved, mut names) = (all, HashSet::new());
    let mut all = Vec::from_iter(all.iter().rev().filter(|v| names.insert(&v.name)));
    all.reverse();
    let with_at_least = |count| -> Vec<_> {
        let is_likely = |v: &&Variable<Place>| v.count() >= count || v.may_hide_draws;
        all.iter().copied().filter(is_likely).collect()
    };
    let likely = match wanted {
        Some(name) => all.iter().copied().filter(|v| v.name == name).collect(),
        None => [FEWEST_DRAWS, 2, 1]
            .into_iter()
            .map(with_at_least)
            .find(|found| !found.is_empty())
            .unwrap_or_default(),
    };
    let choices = list(all.iter().map(|v| v.label()));
    let problem = match (&likely[..], wanted) {
        ([one], _) if one.shape.is_ok() => {
            let mut words = format!("variable {}", quoted(&one.name));
            if all.len() > 1 {
                words += &format!(" (one of {})", all.len());
            }
            if saved.iter().filter(|v| v.name == one.name).count() > 1 {
                words += " as it was last saved";
            }
            return Ok((&one.place, words));
        }
        ([one], _) => format!("{} is not an array of real numbers", one.label()),
        ([], Some(name)) => format!("there is no variable {}, only {choices}", quoted(name)),
        ([], None) => format!("there is no array of real numbers, only {choices}"),
        (several, _) => format!(
            "there are several arrays: {}; choose one with --variable NAME",
            list(several.iter().map(|v| v.label()))
        ),
    };
    Err(Error::Choice(problem))
}

/// The refusal of `--variable` for a form that has none.
pub(crate) fn no_variables() -> Error {
    Error::Choice(
        "--variable is for .npz, .mat and Octave files; this input has no variables \
         (--column chooses a column of a table)"
            .into(),
    )
}
