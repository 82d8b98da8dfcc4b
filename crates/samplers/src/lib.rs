//! Normal, exponential and gamma samplers: a fast sound one, and the historical ones bit for bit.
#![no_std]

pub mod historical;
pub mod sound;
