//! An input whose form is known.

use crate::storage::Storage;

/// What gives the values, and what was understood of them.
#[derive(Debug)]
pub(crate) struct Opened<B> {
    pub(crate) body: B,
    pub(crate) description: String,
    pub(crate) storage: Option<Storage>,
}

impl<B> Opened<B> {
    /// Puts the name of the form that holds the values in front of the description.
    pub(crate) fn inside(mut self, container: &str) -> Opened<B> {
        self.description = format!("{container}, {}", self.description);
        self
    }

    pub(crate) fn map<C>(self, wrap: impl FnOnce(B) -> C) -> Opened<C> {
        Opened {
            body: wrap(self.body),
            description: self.description,
            storage: self.storage,
        }
    }
}
