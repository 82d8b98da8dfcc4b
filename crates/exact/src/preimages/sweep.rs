//! Taking the census, a range of outputs at a time.

use std::ops::Range;

use enumerate::preimages::Preimages;
use enumerate::{Census, Tally, WordMap};
use store::Shard;

use super::findings::PreimageFindings;
use crate::error::Error;
use crate::resources::Resources;
use crate::states::{self, States, WORD_BITS};

#[derive(Debug)]
pub(crate) struct PreimageSweep {
    pub(crate) states: States,
    pub(crate) outputs_left: Range<u64>,
    pub(crate) census: Census,
}

impl PreimageSweep {
    /// A shard takes a share of the outputs, because only then is its result small.
    pub(crate) fn new(states: States, shard: Shard) -> Result<PreimageSweep, Error> {
        Ok(PreimageSweep {
            states: states.at_most(WORD_BITS)?,
            outputs_left: states::share(0..1 << states.bits, shard),
            census: Census::default(),
        })
    }

    /// Counts the sources of up to `most` outputs. However few they are, it evaluates the whole map.
    pub(crate) fn advance(
        &mut self,
        map: &dyn WordMap,
        resources: Resources,
        most: u64,
    ) -> Result<(), Error> {
        let outputs = states::first(&self.outputs_left, most);
        let census = Preimages::of(map)
            .bits(self.states.bits)
            .skip_zero(self.states.skips_zero)
            .outputs(outputs.clone())
            .memory(resources.memory)
            .progress(resources.progress)
            .census()?;
        self.census.merge(census);
        self.outputs_left.start = outputs.end;
        Ok(())
    }

    pub(crate) fn findings(&self) -> Result<PreimageFindings, Error> {
        PreimageFindings::new(self.states, &self.census)
    }
}
