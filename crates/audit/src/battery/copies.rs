//! A stretch of the stream that comes again.

use std::f64::consts::LN_2;

use laws::AnyLaw;
use libm::log;
use vector::Isa;

use crate::case::{Case, Judge, Topic};
use crate::cause::Cause;
use crate::counting::{Count, Position, Run, Settings};
use crate::lead::{Detail, Lead};
use crate::transform::Slack;
use crate::words;

/// A repeat is this many draws in a row that agree in the top byte of u.
const ANCHOR: usize = 16;

/// A stretch of the stream to watch out for.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    bytes: [u8; ANCHOR],
    index: u64,
}

impl Anchor {
    fn new(bytes: &[u8], index: u64) -> Option<Anchor> {
        let bytes = *bytes.first_chunk()?;
        Some(Anchor { bytes, index })
    }

    /// The first later copy of the anchor in `bytes`, which start at the index `origin`.
    #[inline(always)]
    fn find(&self, bytes: &[u8], origin: u64) -> Option<Repeat> {
        let [a, b, c, d, ..] = self.bytes;
        let last = bytes.len().checked_sub(ANCHOR)?;
        let column = |offset: usize| &bytes[offset..=last + offset];
        let starts = (column(0).iter().zip(column(1))).zip(column(2).iter().zip(column(3)));
        // Nearly every chunk is ruled out by this loop, which has no branch and so is vectorised.
        let misses = starts.map(|((w, x), (y, z))| (w ^ a) | (x ^ b) | (y ^ c) | (z ^ d));
        if misses.fold(u8::MAX, u8::min) != 0 {
            return None;
        }
        let first = self.index;
        let mut places = (origin..).zip(bytes.windows(ANCHOR));
        let (again, _) = places.find(|&(index, run)| index > first && run == self.bytes)?;
        Some(Repeat { again, first })
    }
}

/// A stretch of draws that came again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Repeat {
    /// The index at which it came again.
    pub(crate) again: u64,
    /// The index at which it came first.
    pub(crate) first: u64,
}

/// The earlier of two repeats.
fn earliest(a: Option<Repeat>, b: Option<Repeat>) -> Option<Repeat> {
    a.into_iter().chain(b).min()
}

#[derive(Debug, Default)]
pub(crate) struct CopiesTest {
    pub(crate) repeat: Option<Repeat>,
    /// The stream's opening, and what ended it when it was last settled.
    anchors: [Option<Anchor>; 2],
}

impl Count for CopiesTest {
    type Worker = Option<Repeat>;

    fn new(_: &Settings) -> CopiesTest {
        CopiesTest::default()
    }

    fn worker(&self, _: &AnyLaw) -> Option<Repeat> {
        None
    }

    fn memory(&self) -> usize {
        ANCHOR
    }

    fn begin_runs(&mut self, opening: &[u8]) {
        self.anchors[0] = Anchor::new(opening, 0);
    }

    #[inline(always)]
    fn count_run(&self, repeat: &mut Option<Repeat>, _: Isa, run: &Run) {
        let start = run.from.saturating_sub(ANCHOR - 1);
        for anchor in self.anchors.iter().flatten() {
            let found = anchor.find(&run.bytes[start..], run.origin + start as u64);
            *repeat = earliest(*repeat, found);
        }
    }

    fn settle(&mut self, workers: Vec<&mut Option<Repeat>>, position: Position) {
        for repeat in workers {
            self.repeat = earliest(self.repeat, repeat.take());
        }
        self.anchors[1] = position.latest.last_chunk().map(|&bytes| Anchor {
            bytes,
            index: position.draws - ANCHOR as u64,
        });
    }

    /// A repeat is a fault of one stream, which has been judged by itself.
    fn merge(&mut self, _: &CopiesTest) {}
}

impl Judge for CopiesTest {
    fn topic(&self) -> Topic {
        Topic::Order
    }

    fn lead<'a>(&'a self, case: Case<'a>, _: Slack) -> Option<Lead<'a>> {
        let Repeat { again, first } = self.repeat?;
        // Each draw ends a copy of either anchor only if 16 fresh bytes are what they must be.
        let ln_p = log(2.0 * case.draws()) - 8.0 * ANCHOR as f64 * LN_2;
        Some(Lead::new(ln_p, move || {
            let (place, after) = (words::draw(again), again - first);
            let first = words::draw(first);
            let message = format!("the {ANCHOR} draws from {place} repeat those from {first}");
            Detail::new(place, 1.0, 0.0, message).because(Cause::Repeats { after })
        }))
    }
}
