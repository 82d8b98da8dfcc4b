//! How many sources each output of a map has.
