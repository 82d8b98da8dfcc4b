//! Sums and XORs of a draw with two earlier ones, at every two of the chosen lags.
//!
//! There can be half a million such pairs. Those among a few *foremost* lags see the whole stream.
//! The others see its first draws, as many as a fixed amount of work allows.

use rayon::prelude::*;
use vector::Isa;

use crate::bounds::Spread;
use crate::cause::Cause;
use crate::counting::{ByChunk, Count, Position, Run, Settings, add, empty_into, in_order};
use crate::equal_cells::overall;
use crate::lead::{Detail, Lead};
use crate::transform::Lens;
use crate::words;

const FOREMOST: usize = 8;
/// The other pairs together see so many draws.
const WORK: usize = 1 << 28;
/// How a draw is combined with two earlier ones.
const COMBINATIONS: [[&str; 2]; 5] = [
    ["+", "+"],
    ["+", "-"],
    ["-", "+"],
    ["-", "-"],
    ["xor", "xor"],
];
const BINS: usize = 16;
/// The counts of one pair of lags.
const TABLES: usize = COMBINATIONS.len() * BINS;

/// Two lags, the shorter first.
type Pair = [usize; 2];

/// One combination at one pair of lags.
#[derive(Clone, Copy, Debug)]
struct Suspect {
    pair: Pair,
    combination: usize,
    spread: Spread,
}

#[derive(Debug)]
pub(crate) struct Recurrences {
    foremost: Vec<Pair>,
    /// [`TABLES`] for each of them.
    pub(crate) counts: Vec<u64>,
    others: Vec<Pair>,
    /// The number of draws that each of the others sees, after those within its longer lag.
    extent: usize,
    /// The top bytes of the first draws, as far as any of them looks.
    opening: Vec<u8>,
    /// The worst of those that have seen all their draws, and the worst of all.
    worst: [Option<Suspect>; 2],
}

pub(crate) struct RecurrencesWorker {
    counts: Vec<u32>,
    opening: ByChunk<Vec<u8>>,
}

fn pairs(lags: &[usize]) -> Vec<Pair> {
    let before = |at: usize| lags[..at].iter().map(move |&short| [short, lags[at]]);
    (0..lags.len()).flat_map(before).collect()
}

impl Recurrences {
    fn reach(&self) -> usize {
        self.others
            .last()
            .map_or(0, |&[_, long]| long + self.extent)
    }

    /// The strongest of the foremost pairs, and that of the others. A bin may be off by the share `slack`.
    pub(super) fn leads<'a>(&self, slack: f64) -> impl Iterator<Item = Lead<'a>> {
        let tables = self.foremost.iter().zip(self.counts.chunks(TABLES));
        let foremost = worst(tables.map(|(&pair, counts)| suspect(pair, counts)));
        let found = [(foremost, &self.foremost), (self.worst[1], &self.others)];
        found.map(|(suspect, pairs)| {
            let Suspect { pair: [short, long], combination, spread } = suspect?;
            let ln_p = spread.too_large(slack) + libm::log((pairs.len() * COMBINATIONS.len()) as f64);
            Some(Lead::new(ln_p, move || {
                let [first, second] = COMBINATIONS[combination];
                let place = format!("u[i] {first} u[i-{short}] {second} u[i-{long}]");
                let message = format!(
                    "a draw depends on those {short} and {long} places before it: with u the share \
                     of the law below a draw, {place} is not uniform modulo 1; {}",
                    overall(spread, BINS, "bins")
                );
                Detail::new(place, spread.statistic(), (BINS - 1) as f64, message).because(Cause::LaggedRecurrence)
            }))
        }).into_iter().flatten()
    }

    pub(super) fn note(&self, longest: u64) -> Option<String> {
        let mut lags = Vec::from_iter(self.foremost.as_flattened());
        lags.sort_unstable();
        lags.dedup();
        let lags = Vec::from_iter(lags.into_iter().map(usize::to_string)).join(", ");
        (!self.others.is_empty() && longest > (self.others[0][1] + self.extent) as u64).then(|| {
            format!(
                "every two lags were tested for a recurrence, over {} draws of each stream; those \
                 among {lags} over all draws",
                words::count(self.extent as u64)
            )
        })
    }
}

impl Count for Recurrences {
    type Worker = RecurrencesWorker;

    fn new(Settings { lags, .. }: &Settings) -> Recurrences {
        // A lag that stands alone was named for a reason, and a range is a search.
        let mut ranges = Vec::from_iter(lags.chunk_by(|a, b| a + 1 == *b));
        ranges.sort_by_key(|range| range.len());
        let mut first = Vec::from_iter(ranges.concat().into_iter().take(FOREMOST));
        first.sort_unstable();
        let (foremost, mut others) = (pairs(&first), pairs(lags));
        others.retain(|pair| !pair.iter().all(|lag| first.contains(lag)));
        Recurrences {
            counts: vec![0; foremost.len() * TABLES],
            extent: (WORK / others.len().max(1)).min(1 << 22),
            opening: Vec::new(),
            worst: [None; 2],
            foremost,
            others,
        }
    }

    fn worker(&self, _: &Lens) -> RecurrencesWorker {
        RecurrencesWorker {
            counts: vec![0; self.counts.len()],
            opening: Vec::new(),
        }
    }

    fn memory(&self) -> usize {
        self.foremost.last().map_or(0, |&[_, long]| long)
    }

    #[inline(always)]
    fn count_run(&self, worker: &mut RecurrencesWorker, _: Isa, run: &Run) {
        for (tables, &pair) in worker
            .counts
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(&self.foremost)
        {
            count(tables, pair, run.bytes, run.from);
        }
        if run.start() < self.reach() as u64 {
            (worker.opening).push((run.start(), run.bytes[run.from..].to_vec()));
        }
    }

    fn settle(&mut self, mut workers: Vec<&mut RecurrencesWorker>, _: Position) {
        for worker in &mut workers {
            empty_into(&mut self.counts, &mut worker.counts);
        }
        let seen = self.opening.len();
        let chunks = in_order(workers.into_iter().map(|worker| &mut worker.opening));
        self.opening.extend(chunks.flatten());

        // The pairs come by their longer lag, and so finish in order.
        let finished =
            |draws| (self.others).partition_point(|&[_, long]| long + self.extent <= draws);
        let begun = (self.others).partition_point(|&[_, long]| long < self.opening.len());
        let search = |pairs: &[Pair]| {
            let judge = |&pair: &Pair| {
                let (mut tables, end) =
                    ([0; TABLES], self.opening.len().min(pair[1] + self.extent));
                count(&mut tables, pair, &self.opening[..end], 0);
                suspect(pair, &tables.map(u64::from))
            };
            pairs.par_iter().map(judge).reduce_with(Suspect::or_worse)
        };
        let (before, now) = (finished(seen), finished(self.opening.len()));
        let settled = worst(
            self.worst[0]
                .into_iter()
                .chain(search(&self.others[before..now])),
        );
        self.worst = [
            settled,
            worst(settled.into_iter().chain(search(&self.others[now..begun]))),
        ];
    }

    fn merge(&mut self, other: &Recurrences) {
        add(&mut self.counts, &other.counts);
    }
}

impl Suspect {
    /// The earlier one wins a tie.
    fn or_worse(self, other: Suspect) -> Suspect {
        match other.spread.statistic() > self.spread.statistic() {
            true => other,
            false => self,
        }
    }
}

fn worst(suspects: impl Iterator<Item = Suspect>) -> Option<Suspect> {
    suspects.reduce(Suspect::or_worse)
}

fn suspect(pair: Pair, tables: &[u64]) -> Suspect {
    let of = |combination: usize| Suspect {
        pair,
        combination,
        spread: Spread::new(&tables[combination * BINS..][..BINS]),
    };
    (1..COMBINATIONS.len())
        .map(of)
        .fold(of(0), Suspect::or_worse)
}

/// Each combination holds a fresh draw, so in a sound stream they are independent and uniform.
fn count(tables: &mut [u32; TABLES], [short, long]: Pair, bytes: &[u8], from: usize) {
    let from = from.max(long);
    let Some(later) = bytes.get(from..) else {
        return;
    };
    for ((&x, &y), &z) in later
        .iter()
        .zip(&bytes[from - short..])
        .zip(&bytes[from - long..])
    {
        let (sum, difference) = (x.wrapping_add(y), x.wrapping_sub(y));
        let combined: [u8; COMBINATIONS.len()] = [
            sum.wrapping_add(z),
            sum.wrapping_sub(z),
            difference.wrapping_add(z),
            difference.wrapping_sub(z),
            x ^ y ^ z,
        ];
        for (table, byte) in combined.into_iter().enumerate() {
            tables[BINS * table + usize::from(byte >> 4)] += 1;
        }
    }
}
