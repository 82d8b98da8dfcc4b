//! A streaming test battery for random variates and their seeds.

pub mod seeds;
