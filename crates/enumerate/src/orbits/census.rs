//! The cycles of a map, as far as they have been found.

/// All the cycles of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Cycles {
    /// The number of states on each.
    pub length: u64,
    /// How many cycles have this length.
    pub count: u64,
    /// The least state of each cycle, in order; of only [`Cycles::MOST_NAMED`] if there are more.
    pub least_states: Vec<u32>,
}

impl Cycles {
    /// The most cycles of one length that are named.
    pub const MOST_NAMED: usize = 32;
}

/// The outputs along a cycle that holds at least 4096 states, and at least 1/4096 of all states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LongCycle {
    /// The number of states on it.
    pub length: u64,
    /// The least of them.
    pub least_state: u32,
    /// How often the top seven bits of the output take each value.
    pub top_bits: Vec<u64>,
    /// How often the low seven bits take each value.
    pub low_bits: Vec<u64>,
}

/// The cycles of a map. The default is a census that has not begun.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct OrbitCensus {
    /// The cycles by length, the longest first.
    pub cycles: Vec<Cycles>,
    /// The long cycles, the longest first.
    pub long_cycles: Vec<LongCycle>,
    /// The width of the largest output of any state, if there is a long cycle. The top bits are
    /// the top of this width, and there are fewer than seven if it is narrower than that.
    pub output_bits: Option<u32>,
    /// Every cycle whose leader is among this many states has been found.
    pub(super) searched: u64,
}

impl OrbitCensus {
    /// The number of states that lie on a cycle. All others are transient.
    pub fn cyclic_states(&self) -> u64 {
        self.cycles.iter().map(|all| all.length * all.count).sum()
    }

    /// The cycles of length 1, if there are any.
    pub fn fixed_points(&self) -> Option<&Cycles> {
        self.cycles.last().filter(|cycles| cycles.length == 1)
    }
}
