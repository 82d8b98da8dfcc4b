//! Regenerates the tables, figure and claims of B. Nadler, "Design Flaws in the Implementation of
//! the Ziggurat and Monty Python methods" (arXiv math/0603058), and says where the paper is wrong.
//!
//! This is the program behind `cargo xtask reproduce` and `zigaudit reproduce`.
//!
//! ```
//! use clap::Parser;
//!
//! # let workspace = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
//! let options = repro::Options::try_parse_from(["reproduce", "--only", "table3", "--check"])?;
//! let outcome = repro::run(&options, &repro::Reference::Workspace(workspace.into()))?;
//! assert_eq!(outcome, ui::Outcome::Success);
//! # anyhow::Ok(())
//! ```
//!
//! `statrs` gives the means, deviations and the like that are rounded before they are written. The
//! p-values and the chances of bins come from `stats`: they reach below 1e-308, or are written to
//! 13 digits, where the normal cdf of `statrs` has 10.

#[macro_use]
mod row;

// Only for its benchmark, which is a separate crate. It is no part of the interface.
#[doc(hidden)]
pub mod curves;

mod check;
mod claim;
mod detection;
mod experiment;
mod experiments;
mod files;
mod findings;
mod first_outputs;
mod kiss_pairs;
mod memo;
mod orbit;
mod paper;
mod results;
mod rnor;
mod rule;
mod run;
mod sheet;
mod sources;
mod tap;

pub use files::Reference;
pub use run::{Options, run};
