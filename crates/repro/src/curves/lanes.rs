//! Counting the draws of many stretches of one stream in lock-step.

use std::array;
use std::ops::Range;

use prng_cores::{Jump, KissState, MwcState, Shr0CongState};
use samplers::historical::Exhausted;
use vector::Isa;

use super::cursor::Cursor;
use super::shortcut::{Guess, Shortcut};

/// The words in the widest vector.
const WIDTH: usize = 16;
/// So many that the 3% of them that meet a Ziggurat's wedge in one step fill a vector.
pub(super) const LANES: usize = 32 * WIDTH;

/// Counters for a grid's bins, then one for each lane's words that give no draw. With a single
/// counter for those, its increments would wait for each other.
const SLOTS: usize = 2048;
const FIRST_SPARE: u32 = (SLOTS - LANES) as u32;
/// Stands in for the slot of a word that needs a closer look. No slot has its top bit.
const UNSURE: u32 = u32::MAX;

/// A state that can be spread over one array for each register, as vectors need it.
pub trait SplitState: Copy {
    /// How many registers there are, at most four.
    const COUNT: usize;
    /// The registers, then zeros.
    fn split(self) -> [u32; 4];
    /// The inverse of [`SplitState::split`].
    fn join(registers: [u32; 4]) -> Self;
}

impl SplitState for u32 {
    const COUNT: usize = 1;

    #[inline(always)]
    fn split(self) -> [u32; 4] {
        [self, 0, 0, 0]
    }

    #[inline(always)]
    fn join([j, ..]: [u32; 4]) -> u32 {
        j
    }
}

macro_rules! registers {
    ($state:ident, $count:literal: $($field:ident),+ $(; $($zero:literal),+)?) => {
        impl SplitState for $state {
            const COUNT: usize = $count;

            #[inline(always)]
            fn split(self) -> [u32; 4] {
                [$(self.$field),+ $(, $($zero),+)?]
            }

            #[inline(always)]
            fn join(registers: [u32; 4]) -> $state {
                let [$($field),+, ..] = registers;
                $state { $($field),+ }
            }
        }
    };
}

registers!(MwcState, 2: z, w; 0, 0);
registers!(Shr0CongState, 2: c, j; 0, 0);
registers!(KissState, 4: z, w, j, c);

/// Each lane's place in the stream.
#[repr(align(64))]
struct LaneStates {
    /// The state whose output follows `second`.
    registers: [[u32; LANES]; 4],
    first: [u32; LANES],
    second: [u32; LANES],
    /// How many more words, from `second` on, belong to a draw that is already counted.
    owed: [u32; LANES],
    /// The counter that `first` adds to.
    slots: [u32; LANES],
}

impl LaneStates {
    fn at<M: Jump<State: SplitState>>(origin: M::State, starts: &[u64; LANES]) -> LaneStates {
        let mut lanes = LaneStates {
            registers: [[0; LANES]; 4],
            first: [0; LANES],
            second: [0; LANES],
            owed: [0; LANES],
            slots: [0; LANES],
        };
        for (lane, &start) in starts.iter().enumerate() {
            lanes.take_word::<M>(lane, M::jump(origin, start));
        }
        lanes
    }

    #[inline(always)]
    fn state<R: SplitState>(&self, lane: usize) -> R {
        let [a, b, c, d] = &self.registers;
        R::join([a[lane], b[lane], c[lane], d[lane]])
    }

    /// Takes the output of `state` as the lane's newest word.
    #[inline(always)]
    fn take_word<M: Jump<State: SplitState>>(&mut self, lane: usize, state: M::State) {
        self.first[lane] = self.second[lane];
        self.second[lane] = M::output(state);
        let registers = M::transition(state).split();
        for (row, register) in self
            .registers
            .iter_mut()
            .zip(registers)
            .take(M::State::COUNT)
        {
            row[lane] = register;
        }
    }

    /// Moves every lane on by one word, and takes a glance at it.
    #[inline(always)]
    fn step<S: Shortcut, M: Jump<State: SplitState>>(&mut self) {
        for lane in 0..LANES {
            self.take_word::<M>(lane, self.state(lane));
        }
        for lane in 0..LANES {
            let guess = S::glance(self.first[lane], self.second[lane]);
            let owed = self.owed[lane];
            self.slots[lane] = slot::<S>(guess, owed > 0, lane);
            self.owed[lane] = owed.saturating_sub(1) | u32::from((owed == 0) & guess.takes_two);
        }
    }

    /// Lists the lanes that are [`UNSURE`], and returns how many there are.
    #[inline(always)]
    fn list_unsure(&self, list: &mut [u16; LANES + WIDTH]) -> usize {
        let mut columns = [0u32; WIDTH];
        for row in self.slots.as_chunks::<WIDTH>().0.iter().rev() {
            for (bits, slot) in columns.iter_mut().zip(row) {
                *bits = *bits << 1 | slot >> 31;
            }
        }
        let mut listed = 0;
        for (column, mut bits) in columns.into_iter().enumerate() {
            // Three at a time, needed or not, so that the branch is predictable.
            loop {
                for _ in 0..3 {
                    list[listed] = (bits.trailing_zeros() as usize * WIDTH + column) as u16;
                    listed += usize::from(bits != 0);
                    bits &= bits.wrapping_sub(1);
                }
                if bits == 0 {
                    break;
                }
            }
        }
        listed
    }

    /// Settles up to [`WIDTH`] lanes: by the full guess, or else by the real sampler.
    #[inline(always)]
    fn settle<S: Shortcut, M: Jump<State: SplitState>>(
        &mut self,
        list: &[u16],
    ) -> Result<(), Exhausted> {
        let lanes = list.iter().map(|&lane| usize::from(lane) % LANES);
        let (mut first, mut second) = ([0; WIDTH], [0; WIDTH]);
        for (i, lane) in (0..WIDTH).zip(lanes.clone()) {
            (first[i], second[i]) = (self.first[lane], self.second[lane]);
        }
        let (slots, owed) = guess_all::<S>(first, second);
        for (i, lane) in (0..WIDTH).zip(lanes) {
            (self.slots[lane], self.owed[lane]) = (slots[i], owed[i]);
            if slots[i] == UNSURE {
                self.draw::<S, M>(lane)?;
            }
        }
        Ok(())
    }

    fn draw<S: Shortcut, M: Jump<State: SplitState>>(
        &mut self,
        lane: usize,
    ) -> Result<(), Exhausted> {
        let mut words = Cursor::<M> {
            pending: &[self.first[lane], self.second[lane]],
            state: self.state(lane),
            position: 0,
        };
        self.slots[lane] = S::GRID.bin(S::draw(&mut words)?) as u32;
        self.owed[lane] = words.position as u32 - 1;
        Ok(())
    }
}

/// The counter that a word adds to, or [`UNSURE`].
#[inline(always)]
fn slot<S: Shortcut>(guess: Guess, is_owed: bool, lane: usize) -> u32 {
    let (bin, is_inside) = S::GRID.guess_bin(guess.value);
    let slot = if guess.is_sure & is_inside {
        bin
    } else {
        UNSURE
    };
    let is_spare = is_owed | (guess.is_sure & guess.is_rejected);
    if is_spare {
        FIRST_SPARE + lane as u32
    } else {
        slot
    }
}

/// The slot, and the words owed, of each pair of words.
#[inline(always)]
fn guess_all<S: Shortcut>(
    first: [u32; WIDTH],
    second: [u32; WIDTH],
) -> ([u32; WIDTH], [u32; WIDTH]) {
    let (mut slots, mut owed) = ([0; WIDTH], [0; WIDTH]);
    for i in 0..WIDTH {
        let guess = S::guess(first[i], second[i]);
        (slots[i], owed[i]) = (slot::<S>(guess, false, i), guess.takes_two.into());
    }
    (slots, owed)
}

/// The draws of [`LANES`] stretches, each counted as if a draw began at its first word.
pub(super) struct LaneCounts {
    pub(super) counts: Vec<u32>,
    /// The words that each lane used. Its last draw may reach into the next stretch.
    pub(super) spans: [Range<u64>; LANES],
}

/// Counts stretches of `length` words, the first at word `start` of the stream from `origin`.
///
/// The counters have 32 bits, so `length` must be below 2²³.
pub(super) fn count<S: Shortcut, M: Jump<State: SplitState>>(
    isa: Isa,
    origin: M::State,
    start: u64,
    length: u64,
) -> Result<LaneCounts, Exhausted> {
    const { assert!(S::GRID.bins <= FIRST_SPARE as usize) };
    let starts: [u64; LANES] = array::from_fn(|lane| start + lane as u64 * length);
    isa.run(
        #[inline(always)]
        || {
            // Declared in here, or the compiler may fear that a store to them changes a shortcut's
            // table, and leave the loop scalar: four times slower.
            let mut lanes = LaneStates::at::<M>(origin, &starts);
            let mut counts = [0u32; SLOTS];
            let mut unsure = [0; LANES + WIDTH];
            for _ in 0..length {
                lanes.step::<S, M>();
                let listed = lanes.list_unsure(&mut unsure);
                for list in unsure[..listed].chunks(WIDTH) {
                    lanes.settle::<S, M>(list)?;
                }
                for &slot in &lanes.slots {
                    let count = &mut counts[slot as usize % SLOTS];
                    *count = count.wrapping_add(1);
                }
            }
            Ok(LaneCounts {
                counts: counts[..S::GRID.bins].to_vec(),
                spans: array::from_fn(|i| starts[i]..starts[i] + length + u64::from(lanes.owed[i])),
            })
        },
    )
}
