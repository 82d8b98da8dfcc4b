//! From a draw to a uniform number, given the law and the rounding. Every test starts from that.

mod cell;
mod cubics;
mod rounding;
mod slack;

mod uniform;

pub(crate) use cubics::{BLOCK, Cubics};
pub(crate) use rounding::Rounding;
pub(crate) use slack::Slack;
pub(crate) use uniform::{CellWidth, GRAIN, Point, Transform, Unplaced};
