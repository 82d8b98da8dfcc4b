//! A streaming test battery for random variates and their seeds.

mod error;
mod law;
mod report;
pub mod seeds;

pub use error::Error;
pub use law::Law;
pub use report::{Charts, Finding, Look, Report, Stretch, Test, Verdict};

/// The number of draws at the first look. Fewer cannot be judged.
pub const FIRST_LOOK: u64 = 256;
const MAX_LAG: usize = 1 << 20;
const MAX_LAGS: usize = 1024;
