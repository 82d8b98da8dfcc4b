//! How many sources each output of a map has.

mod findings;
mod sweep;

use store::Shard;

pub use self::findings::{Likeness, PreimageFindings, SourceRow};
pub(crate) use self::sweep::PreimageSweep;
use crate::code::Code;
use crate::error::Error;
use crate::probe;
use crate::resources::Resources;
use crate::states::States;

/// Applies `map` to every state, of up to 32 bits, and keeps as many low bits of each output.
///
/// ```
/// use exact::States;
/// use exact::preimages::Likeness;
///
/// let found = exact::preimages::of(|x| x.wrapping_mul(x), States::of_bits(16))?;
/// assert_eq!(found.missed_outputs, 54612);
/// assert_eq!(found.likeness, Likeness::LessEvenThanRandom);
/// # Ok::<(), exact::Error>(())
/// ```
pub fn of(map: impl Fn(u32) -> u32 + Sync, states: States) -> Result<PreimageFindings, Error> {
    let mut sweep = PreimageSweep::new(states, Shard::WHOLE)?;
    probe::around(Code::Map(&map), states.range(), || {
        sweep.advance(&map, Resources::default(), u64::MAX)
    })?;
    sweep.findings()
}
