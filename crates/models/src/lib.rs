//! The registry of named generators and samplers.
//!
//! An [`Entry`] says what a name stands for and what is wrong with it. A [`Model`] is an entry with
//! its parameters, and perhaps another generator under it. Opening a model with a [`Seed`] gives a
//! [`Source`] of values.
//!
//! ```
//! use models::{Model, Seed};
//!
//! let model: Model = "matlab-randn".parse()?;
//! assert_eq!(model.law(), "normal");
//!
//! // What Matlab 7 printed after `randn('state', 0)`.
//! let mut values = [0.0; 2];
//! model.open(&Seed::from(0), 0)?.fill(&mut values)?;
//! assert_eq!(values, [-0.4325648115282207, -1.665584378238097]);
//! # Ok::<(), models::Error>(())
//! ```

mod catalog;
mod entry;
mod error;
mod first_outputs;
mod generators;
mod messages;
mod method;
mod model;
mod register;
mod seed;
mod source;
mod words;

pub use catalog::entries;
pub use entry::{Entry, Kind, Status};
pub use error::Error;
pub use first_outputs::FirstOutputs;
pub use model::Model;
pub use register::Register;
pub use seed::Seed;
pub use source::Source;
