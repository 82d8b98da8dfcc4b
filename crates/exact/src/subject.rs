//! What a sweep says that it has swept.

use store::Job;

/// The name of the code under study, and what tells it from other code.
///
/// A checkpoint resumes, and shards merge, only if their subjects have the same settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subject {
    pub(crate) name: String,
    settings: Vec<(String, String)>,
}

impl Subject {
    /// Code that is known by its name alone. Change the name when you change the code.
    pub fn named(name: &str) -> Subject {
        Subject::with_settings(name, &[("code", name)])
    }

    /// Code that is known by these names and values, such as a checksum of its source. Its own
    /// name is then only for titles.
    pub fn with_settings(name: &str, settings: &[(&str, &str)]) -> Subject {
        let owned = |&(name, value): &(&str, &str)| (name.to_owned(), value.to_owned());
        Subject {
            name: name.to_owned(),
            settings: settings.iter().map(owned).collect(),
        }
    }

    pub(crate) fn job(&self) -> Job {
        (self.settings.iter()).fold(Job::default(), |job, (name, value)| job.with(name, value))
    }
}
