//! What every stage of a census works on.

use super::order::StateOrder;
use crate::{Progress, WordMap};

#[derive(Clone, Copy)]
pub(super) struct OrbitTask<'a> {
    pub(super) next: &'a dyn WordMap,
    /// What is tallied along long cycles, if not the state itself.
    pub(super) output: Option<&'a dyn WordMap>,
    pub(super) order: StateOrder,
    pub(super) progress: Progress<'a>,
}
