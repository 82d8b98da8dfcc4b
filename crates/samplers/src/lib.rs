//! Normal, exponential and gamma samplers: a fast sound one, and the historical ones bit for bit.

pub mod historical;
pub mod sound;
