//! Every cycle of a transition, and how even the output is along the long ones.

mod findings;
mod sweep;

use enumerate::WordMap;
pub use enumerate::orbits::Cycles;

pub use self::findings::{BitCounts, CycleOutput, MeanShape, OrbitFindings, Period};
pub(crate) use self::sweep::OrbitSweep;
use crate::code::Code;
use crate::error::Error;
use crate::probe;
use crate::resources::Resources;
use crate::states::States;

/// Follows `next` from every state of `bits` bits, up to 32, keeping as many low bits of each
/// successor. Along the long cycles it tallies the state itself.
///
/// ```
/// use exact::orbits::Period;
///
/// // Multiply-with-carry in base 256 has two long cycles.
/// let found = exact::orbits::of(|z| 249 * (z & 0xff) + (z >> 8), 16)?;
/// assert_eq!((found.longest_cycle, found.period), (31871, Period::Short));
/// assert_eq!(found.long_cycles.len(), 2);
/// # Ok::<(), exact::Error>(())
/// ```
pub fn of(next: impl Fn(u32) -> u32 + Sync, bits: u32) -> Result<OrbitFindings, Error> {
    find(&next, None, bits)
}

/// As [`of`], but along the long cycles it tallies `output` of the state.
pub fn with_output(
    next: impl Fn(u32) -> u32 + Sync,
    output: impl Fn(u32) -> u32 + Sync,
    bits: u32,
) -> Result<OrbitFindings, Error> {
    find(&next, Some(&output), bits)
}

fn find(
    next: &dyn WordMap,
    output: Option<&dyn WordMap>,
    bits: u32,
) -> Result<OrbitFindings, Error> {
    let (states, resources) = (States::of_bits(bits), Resources::default());
    let mut sweep = OrbitSweep::new(states)?;
    probe::around(Code::Generator { next, output }, states.range(), || {
        while sweep.work_left(resources)? > 0 {
            sweep.advance(next, output, resources)?;
        }
        Ok(())
    })?;
    Ok(sweep.findings())
}
