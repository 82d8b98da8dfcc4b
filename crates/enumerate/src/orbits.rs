//! The cycles of a map.
