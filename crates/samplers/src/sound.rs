//! The sound samplers.
