//! A model as a function of its state, for a sweep over every state.

use std::fmt;
use std::sync::Arc;

use crate::method::AnySampler;
use crate::register::Register;

/// A model's first value, as a function of the 32-bit state of its generator.
#[derive(Clone)]
pub struct FirstOutputs {
    pub(crate) register: Register,
    pub(crate) method: Arc<dyn AnySampler>,
}

impl FirstOutputs {
    /// Writes the first value of `first_state`, then that of the state numbered one more, and so
    /// on. A state from which the sampler never accepts a candidate gives NaN.
    pub fn fill(&self, first_state: u32, outputs: &mut [f64]) {
        self.method
            .first_outputs(self.register, first_state, outputs);
    }
}

impl fmt::Debug for FirstOutputs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FirstOutputs").finish_non_exhaustive()
    }
}
