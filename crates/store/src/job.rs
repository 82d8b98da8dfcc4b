//! What a stored file is the result of.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

const COMMAND: &str = "command";

/// The named settings that decide a result. Files combine only if their jobs are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Job(BTreeMap<String, String>);

/// A setting in which one job is not another.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("its {name} is {}, where this job's is {}", quoted(.found), quoted(.wanted))]
#[non_exhaustive]
pub struct Difference {
    /// The setting's name.
    pub name: String,
    /// Its value in the job at hand.
    pub found: Option<String>,
    /// Its value in the job that was expected.
    pub wanted: Option<String>,
}

fn quoted(value: &Option<String>) -> String {
    value
        .as_ref()
        .map_or("not set".to_owned(), |text| format!("`{text}`"))
}

impl Job {
    /// A job whose only setting is its `command`, such as `exact bins`.
    pub fn new(command: &str) -> Job {
        Job::default().with(COMMAND, command)
    }

    /// Adds a setting. Its name appears in messages, so use the flag's where there is one.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl fmt::Display) -> Job {
        self.0.insert(name.to_owned(), value.to_string());
        self
    }

    /// The value of a setting.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// Fails with the first setting in which this job is not `expected`.
    pub fn ensure_is(&self, expected: &Job) -> Result<(), Difference> {
        let names = self.0.keys().chain(expected.0.keys()).map(String::as_str);
        let mut names = [COMMAND].into_iter().chain(names);
        match names.find(|name| self.get(name) != expected.get(name)) {
            None => Ok(()),
            Some(name) => Err(Difference {
                name: name.to_owned(),
                found: self.0.get(name).cloned(),
                wanted: expected.0.get(name).cloned(),
            }),
        }
    }
}
