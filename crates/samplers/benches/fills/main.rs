//! The sound sampler beside its peers, as Markdown: `cargo xtask bench fills`.
//!
//! Every figure is the least of many timings, taken in turns with those that it is compared with.
//! Arguments choose among the tables `cache`, `peers`, `memory`, `short` and `single`.

#[expect(dead_code, reason = "only the generator is timed")]
#[path = "../../src/sound/bits.rs"]
mod bits;
mod peers;

use std::any::type_name;
use std::convert::Infallible;
use std::hint::black_box;
use std::marker::PhantomData;
use std::time::{Duration, Instant};

use rand::{SeedableRng, TryRng};
use rand_distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;
use samplers::sound::{self, Float, Law, Sampler};
use vector::{Isa, Kernel, Lanes, MAX_WIDTH};

use peers::{Peers, Timing};

const IN_CACHE: usize = 16384;
const IN_MEMORY_BYTES: usize = 64 << 20;

/// Work that makes a known number of values.
type Job<'a> = Box<dyn FnMut() + 'a>;

/// The least nanoseconds for one value of each job, running them in turns.
fn race<const N: usize>(values: usize, mut jobs: [Job; N]) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    // A second thread takes some milliseconds to wake and to be given a core of its own.
    let (turns, micros) = if values > IN_CACHE {
        (3, 200_000)
    } else {
        (500, 250)
    };
    for _ in 0..turns {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            let turn = Instant::now();
            while turn.elapsed() < Duration::from_micros(micros) {
                let start = Instant::now();
                job();
                *least = least.min(start.elapsed().as_secs_f64() * 1e9 / values as f64);
            }
        }
    }
    least
}

/// Xoshiro256++ as a type of its own for each `Use`.
///
/// A sampler with one caller is inlined, as it is in a program that draws from one law. Shared
/// between the rows of these tables, rand_distr's ziggurat is not, and takes half as long again.
struct Private<Use>(Xoshiro256PlusPlus, PhantomData<Use>);

impl<Use> TryRng for Private<Use> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

#[inline(never)]
fn fill_singly<T, D: Distribution<T>>(law: &D, rng: &mut Xoshiro256PlusPlus, out: &mut [T]) {
    let mut private = Private::<(T, D)>(rng.clone(), PhantomData);
    out.fill_with(|| law.sample(&mut private));
    *rng = private.0;
    black_box(out);
}

fn singly<T: Copy + From<u8> + 'static>(
    law: impl Distribution<T> + 'static,
    count: usize,
) -> Job<'static> {
    let (mut rng, mut out) = (
        Xoshiro256PlusPlus::seed_from_u64(1),
        vec![T::from(1); count],
    );
    Box::new(move || fill_singly(&law, &mut rng, &mut out))
}

/// The sampler's own generator, writing a word where the sampler writes a value.
struct RawBits<'a>(&'a mut [u64]);

impl Kernel for RawBits<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, l: L) {
        let start = black_box([[7; MAX_WIDTH]; 4]);
        let (a, b, c) = (l.load(&start[0]), l.load(&start[1]), l.load(&start[2]));
        let mut generators = bits::Sfc64 {
            a,
            b,
            c,
            counter: l.splat(start[3][0]),
        };
        for words in self.0.chunks_exact_mut(L::WIDTH) {
            l.store(generators.step(l), words);
        }
    }
}

/// One kind of fill: our law, and the same law in rand_distr.
struct Case<D> {
    name: &'static str,
    law: Law,
    rival: D,
    /// Words that a value takes on the fast path.
    words: f64,
    /// Its name in `peers.py`, if it is there.
    in_python: Option<&'static str>,
}

#[derive(Clone, Copy)]
enum Table {
    Cache,
    Peers,
    Memory,
    Short,
}

impl<D: Copy + 'static> Case<D> {
    fn print<T>(&self, table: Table, peers: &mut Peers)
    where
        T: Float + Copy + From<u8> + 'static,
        D: Distribution<T>,
    {
        let name = format!("{} {}", self.name, type_name::<T>());
        let ours = |isa: Isa, count: usize, fill: fn(&mut Sampler, &mut [T])| -> Job {
            let (mut sampler, mut out) = (Sampler::new(self.law, 1, 0), vec![T::from(1); count]);
            Box::new(move || {
                isa.make_current();
                fill(&mut sampler, black_box(&mut out));
            })
        };
        let widest = Isa::available().last().unwrap_or(Isa::SCALAR);
        match table {
            Table::Cache => {
                for isa in Isa::available() {
                    let mut words = vec![0; IN_CACHE];
                    let raw = Box::new(|| isa.run_kernel(RawBits(black_box(&mut words))));
                    let jobs = [
                        ours(isa, IN_CACHE, Sampler::fill),
                        singly(self.rival, IN_CACHE),
                        raw,
                    ];
                    let [ours, rival, raw] = race(IN_CACHE, jobs);
                    let (lead, cost) = (rival / ours, ours / (raw * self.words));
                    println!(
                        "| {name} | {isa} | {ours:.2} | {rival:.2} | {lead:.1} | {raw:.2} | {cost:.1} |"
                    );
                }
            }
            Table::Peers => {
                let Some(law) = self.in_python else { return };
                // The floors are stated for AVX2.
                let isa = "avx2".parse().unwrap_or(widest);
                let mut time = || {
                    let [ours] = race(IN_CACHE, [ours(isa, IN_CACHE, Sampler::fill)]);
                    (ours, peers.time(law, type_name::<T>(), IN_CACHE))
                };
                print_peers(&format!("{name} | {isa}"), &[time(), time(), time()]);
            }
            Table::Memory => {
                let count = IN_MEMORY_BYTES / size_of::<T>();
                let one = ours(widest, count, Sampler::fill);
                let two = ours(widest, count, Sampler::par_fill);
                let [one, two, rival] = race(count, [one, two, singly(self.rival, count)]);
                let (lead, gain) = (rival / one, one / two);
                println!("| {name} | {one:.2} | {rival:.2} | {lead:.1} | {two:.2} | {gain:.1} |");
            }
            Table::Short => {
                widest.make_current();
                let cells = [1, 16, 1000].map(|count| self.short_fills::<T>(count));
                println!("| {name} | {} |", cells.join(" | "));
            }
        }
    }

    /// Seeds and fills: ours, and in brackets rand_distr's.
    fn short_fills<T: Float + Copy + From<u8>>(&self, count: usize) -> String
    where
        D: Distribution<T>,
    {
        const SEEDS: usize = 64;
        let job = |fill: fn(&Self, u64, &mut [T])| -> Job {
            let (mut seeds, mut out) = (0.., vec![T::from(1); count]);
            Box::new(move || {
                for seed in seeds.by_ref().take(SEEDS) {
                    fill(black_box(self), seed, black_box(&mut out));
                }
            })
        };
        let ours = job(|case, seed, out| Sampler::new(case.law, seed, 0).fill(out));
        let rival = job(|case, seed, out| {
            fill_singly(
                &case.rival,
                &mut Xoshiro256PlusPlus::seed_from_u64(seed),
                out,
            );
        });
        let [ours, rival] = race(SEEDS, [ours, rival]);
        format!("{ours:.0} ({rival:.0})")
    }
}

fn print_peers(label: &str, turns: &[(f64, [Option<Timing>; 3])]) {
    let ours = turns
        .iter()
        .map(|turn| turn.0)
        .fold(f64::INFINITY, f64::min);
    let mut cells = String::new();
    let mut fastest = None;
    for peer in 0..peers::NAMES.len() {
        let timings = turns.iter().filter_map(|turn| turn.1[peer].as_ref());
        match timings.min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds)) {
            Some(Timing {
                nanoseconds,
                variant,
            }) => {
                cells += &format!(" {nanoseconds:.2} ({variant}) |");
                fastest = Some(nanoseconds.min(fastest.unwrap_or(f64::INFINITY)));
            }
            None => cells += " not found |",
        }
    }
    let lead = fastest.map_or("-".into(), |fastest| format!("{:.1}", fastest / ours));
    println!("| {label} | {ours:.2} |{cells} {lead} |");
}

fn print_cases(table: Table, peers: &mut Peers) {
    fn case<D>(
        name: &'static str,
        law: Law,
        rival: D,
        words: f64,
        in_python: Option<&'static str>,
    ) -> Case<D> {
        Case {
            name,
            law,
            rival,
            words,
            in_python,
        }
    }
    let law = |shape| Law::gamma(shape, 1.0).unwrap();
    let normal = case(
        "normal",
        Law::STANDARD_NORMAL,
        rand_distr::StandardNormal,
        1.0,
        Some("normal"),
    );
    normal.print::<f64>(table, peers);
    normal.print::<f32>(table, peers);
    let exponential = case(
        "exponential",
        law(1.0),
        rand_distr::Exp1,
        1.0,
        Some("exponential"),
    );
    exponential.print::<f64>(table, peers);
    exponential.print::<f32>(table, peers);
    let rival = |shape| rand_distr::Gamma::new(shape, 1.0).unwrap();
    case("gamma(2.5)", law(2.5), rival(2.5), 2.0, Some("gamma")).print::<f64>(table, peers);
    case("gamma(0.5)", law(0.5), rival(0.5), 3.0, None).print::<f64>(table, peers);
}

fn print_single_draws() {
    fn row<T: Copy + From<u8> + 'static>(
        name: &str,
        ours: impl Distribution<T> + 'static,
        rival: impl Distribution<T> + 'static,
    ) {
        let [ours, rival] = race(IN_CACHE, [singly(ours, IN_CACHE), singly(rival, IN_CACHE)]);
        println!(
            "| `{name}` {} | {ours:.2} | {rival:.2} | {:.1} |",
            type_name::<T>(),
            rival / ours
        );
    }
    row::<f64>(
        "StandardNormal",
        sound::StandardNormal,
        rand_distr::StandardNormal,
    );
    row::<f32>(
        "StandardNormal",
        sound::StandardNormal,
        rand_distr::StandardNormal,
    );
    row::<f64>("Exp1", sound::Exp1, rand_distr::Exp1);
}

fn print_absent(peers: &mut Peers) {
    for (name, timing) in peers::NAMES
        .iter()
        .zip(peers.time("normal", "f64", IN_CACHE))
    {
        if timing.is_none() {
            let package = name.to_lowercase();
            println!("\n{name} was not found: `pip install {package}`, or set `PYTHON`.");
        }
    }
}

/// The argument that chooses each table, its rows of fills, its title and its columns.
const TABLES: [(&str, Option<Table>, &str, &str); 5] = [
    (
        "cache",
        Some(Table::Cache),
        "Fills of 16384 values on one thread, in ns a value:",
        "Fill | Back end | Ours | rand_distr | Times faster | A raw word | Cost over its raw words",
    ),
    (
        "peers",
        Some(Table::Peers),
        "The same fills beside each Python peer's fastest variant:",
        "Fill | Back end | Ours | NumPy | MKL | randompack | Times the fastest",
    ),
    (
        "memory",
        Some(Table::Memory),
        "Fills of 64 MiB with the widest back end, in ns a value:",
        "Fill | Ours | rand_distr | Times faster | Ours, two threads | Gain",
    ),
    (
        "short",
        Some(Table::Short),
        "Seeding and one short fill, in ns for the whole (rand_distr in brackets):",
        "Fill | 1 value | 16 values | 1000 values",
    ),
    (
        "single",
        None,
        "One value at a time from Xoshiro256++, in ns a value:",
        "Distribution | Ours | rand_distr | Times faster",
    ),
];

fn main() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build_global()
        .unwrap();
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let peers = &mut Peers::start();
    for (name, table, title, columns) in TABLES {
        if !chosen.is_empty() && !chosen.iter().any(|choice| choice == name) {
            continue;
        }
        let rule = "---|".repeat(columns.split('|').count());
        println!("\n{title}\n\n| {columns} |\n|{rule}");
        match table {
            Some(table) => print_cases(table, peers),
            None => print_single_draws(),
        }
        if let Some(Table::Peers) = table {
            print_absent(peers);
        }
    }
}
