//! How few and how many of things an audit takes.

/// The number of draws at the first look. Fewer cannot be judged.
pub const FIRST_LOOK: u64 = 256;
/// So many draws that no sum overflows.
pub(crate) const MOST_DRAWS: u64 = 1 << 55;
pub(crate) const MAX_LAG: usize = 1 << 20;
pub(crate) const MAX_LAGS: usize = 1024;
