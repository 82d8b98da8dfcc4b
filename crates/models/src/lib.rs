//! The registry of named generators and samplers.
