//! What a sweep is to count.

use laws::AnyLaw;

use crate::states::States;

/// What a [`Sweep`](crate::Sweep) is to count.
#[derive(Clone, Debug)]
pub struct Question(pub(crate) Asked);

#[derive(Clone, Debug)]
pub(crate) enum Asked {
    Preimages(States),
    Bins {
        law: AnyLaw,
        body_bins: u32,
        states: States,
    },
    Orbits(States),
}

impl Question {
    /// That of [`preimages::of`](crate::preimages::of).
    pub fn preimages(states: States) -> Question {
        Question(Asked::Preimages(states))
    }

    /// That of [`bins::of`](crate::bins::of).
    pub fn bins(law: &AnyLaw, body_bins: u32, states: States) -> Question {
        Question(Asked::Bins {
            law: law.clone(),
            body_bins,
            states,
        })
    }

    /// That of [`orbits::of`](crate::orbits::of).
    pub fn orbits(bits: u32) -> Question {
        Question(Asked::Orbits(States::of_bits(bits)))
    }
}
