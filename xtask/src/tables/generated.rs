//! What a generator of tables gives.

/// A source file: its path from the top of the workspace, and its text.
pub(super) type Generated = (&'static str, String);
