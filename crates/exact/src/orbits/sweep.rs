//! Finding the cycles, a stage at a time.

use std::convert::identity;

use enumerate::WordMap;
use enumerate::orbits::{OrbitCensus, Orbits};

use super::findings::OrbitFindings;
use crate::error::Error;
use crate::resources::Resources;
use crate::states::{States, WORD_BITS};

#[derive(Debug)]
pub(crate) struct OrbitSweep {
    pub(crate) states: States,
    pub(crate) has_output: bool,
    pub(crate) census: OrbitCensus,
}

impl OrbitSweep {
    pub(crate) fn new(states: States) -> Result<OrbitSweep, Error> {
        Ok(OrbitSweep {
            states: states.at_most(WORD_BITS)?,
            has_output: false,
            census: OrbitCensus::default(),
        })
    }

    pub(crate) fn work_left(&self, resources: Resources) -> Result<u64, Error> {
        // The estimate does not depend on the map.
        let search = self.search(&identity::<u32>, resources);
        Ok(search.work_left(&self.census)?)
    }

    pub(crate) fn advance(
        &mut self,
        next: &dyn WordMap,
        output: Option<&dyn WordMap>,
        resources: Resources,
    ) -> Result<(), Error> {
        let mut search = self.search(next, resources);
        if let Some(output) = output {
            search = search.output(output);
        }
        self.has_output = output.is_some();
        Ok(search.advance(&mut self.census)?)
    }

    pub(crate) fn findings(&self) -> OrbitFindings {
        OrbitFindings::new(self.states, self.has_output, &self.census)
    }

    fn search<'a>(&self, next: &'a dyn WordMap, resources: Resources<'a>) -> Orbits<'a> {
        Orbits::of(next)
            .bits(self.states.bits)
            .memory(resources.memory)
            .progress(resources.progress)
    }
}
