//! The paper's 256 × 256 grid of Matlab seeds, and a simulation that goes wrong on it.

use std::array;
use std::ops::Range;

use anyhow::Result;
use prng_cores::{Machine, MatlabSeeding, Mwc8222, Seeding, Shr0Cong, Shr0CongState, Stream};
use rand_core::Rng;
use report::Table;
use report::plot::HeatMap;
use samplers::historical::{MatlabRandn, Sampler};
use samplers::sound;
use statrs::statistics::Statistics;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{AGREEING_SIGMAS, BEYOND_DOUBT_SIGMAS, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "matlab-grid",
    title: "A grid of Matlab seeds gives a wrong answer",
    files: &[
        "matlab_grid.csv",
        "matlab_walk.csv",
        "matlab_grid.svg",
        "matlab_grid_control.svg",
    ],
    cpu_seconds: 2,
    shared_mib: 80,
    thread_mib: 0,
    run,
};

const SIDE: usize = 256;
/// The longest walk, and one draw more for a walk that leaves out the first.
const STEPS: usize = 40;
const DRAWS: usize = STEPS + 1;
const DISTANCE: usize = 64;
const PAIRS_OF_STREAMS: u32 = 64;
const WORDS_ALONG: u32 = 20_000;

/// The start of one seed's stream.
struct Path {
    values: [f64; DRAWS],
    layers: [u8; DRAWS],
}

impl Path {
    fn matlab(state: Shr0CongState) -> Result<Path> {
        let mut words = Stream::<Shr0Cong>::new(state);
        let mut path = Path {
            values: [0.0; DRAWS],
            layers: [0; DRAWS],
        };
        for (value, layer) in path.values.iter_mut().zip(&mut path.layers) {
            *layer = (Shr0Cong::output(words.state()) % 64) as u8;
            *value = MatlabRandn.try_sample(&mut words)?;
        }
        Ok(path)
    }

    fn sound(seed: u32, stream: u32) -> Path {
        let mut values = [0.0; DRAWS];
        sound::Sampler::new(sound::Law::STANDARD_NORMAL, seed.into(), stream.into())
            .fill(&mut values);
        Path {
            values,
            layers: [0; DRAWS],
        }
    }
}

/// A path for each seed `[a b]`, with `b` running fastest.
struct SeedGrid(Vec<Path>);

impl SeedGrid {
    fn new(mut path: impl FnMut(u32, u32) -> Result<Path>) -> Result<SeedGrid> {
        let side = || 1..=SIDE as u32;
        let seeds = side().flat_map(|a| side().map(move |b| (a, b)));
        seeds
            .map(|(a, b)| path(a, b))
            .collect::<Result<_>>()
            .map(SeedGrid)
    }

    /// Each seed `[a b]` with `[a + down, b + across]`.
    fn pairs(&self, [down, across]: [usize; 2]) -> impl Iterator<Item = (&Path, &Path)> {
        let rows = self.0.chunks(SIDE);
        let row_pairs = rows.clone().zip(rows.skip(down));
        row_pairs.flat_map(move |(upper, lower)| upper.iter().zip(&lower[across..]))
    }

    /// For each draw, the mean over pairs of `term`.
    fn means(&self, offset: [usize; 2], term: impl Fn(&Path, &Path, usize) -> f64) -> [f64; DRAWS] {
        let mut sums = [0.0; DRAWS];
        for (one, other) in self.pairs(offset) {
            (0..DRAWS).for_each(|draw| sums[draw] += term(one, other, draw));
        }
        let [down, across] = offset;
        sums.map(|sum| sum / ((SIDE - down) * (SIDE - across)) as f64)
    }

    fn same_layer(&self, offset: [usize; 2]) -> [f64; DRAWS] {
        self.means(offset, |one, other, draw| {
            (one.layers[draw] == other.layers[draw]).into()
        })
    }

    /// At each fixed draw, across the pairs of seeds.
    fn correlations(&self, offset: [usize; 2]) -> [f64; DRAWS] {
        let mut moments: [PairSums; DRAWS] = [PairSums::default(); DRAWS];
        for (one, other) in self.pairs(offset) {
            (0..DRAWS).for_each(|draw| moments[draw].add(one.values[draw], other.values[draw]));
        }
        moments.map(PairSums::correlation)
    }

    /// The mean of S²/steps for the end point S of a walk that takes these draws, which should be 1,
    /// and its standard score.
    fn walk(&self, draws: Range<usize>) -> (f64, f64) {
        let steps = draws.len();
        let ends = (self.0.iter()).map(|path| path.values[draws.clone()].iter().sum::<f64>());
        let paths = self.0.len() as f64;
        let mean = ends.map(|end| end * end).mean() / steps as f64;
        (mean, (mean - 1.0) / (2.0 / paths).sqrt())
    }
}

/// The sums of 1, x, y, x², y² and xy.
///
/// They give the correlations of all draws in one pass over the grid, where `statrs` would take
/// three for each draw.
#[derive(Clone, Copy, Default)]
struct PairSums([f64; 6]);

impl PairSums {
    fn add(&mut self, x: f64, y: f64) {
        let terms = [1.0, x, y, x * x, y * y, x * y];
        self.0 = array::from_fn(|which| self.0[which] + terms[which]);
    }

    fn correlation(self) -> f64 {
        let [n, x, y, xx, yy, xy] = self.0;
        (n * xy - x * y) / ((n * xx - x * x) * (n * yy - y * y)).sqrt()
    }
}

fn run(_: &Lab) -> Result<Findings> {
    let matlab = SeedGrid::new(|c, j| Path::matlab(Shr0CongState { c, j }))?;
    let mut findings = Findings::default();
    registers(&mut findings)?;
    related_seeds(&matlab, &mut findings)?;
    magnitudes(&mut findings);
    let sound = SeedGrid::new(|a, b| Ok(Path::sound(a, b)))?;
    findings.plot(
        "matlab_grid.svg",
        "Correlation between seeds of the grid, by distance and draw",
        "Each cell is the correlation of one draw between seeds at one distance: orange is positive, \
         and blue negative. Early values correlate at every distance; 64 is special only in the layers \
         and the magnitudes.",
        heat_map("Correlation across Matlab's seed grid", &matlab),
    )?;
    findings.plot(
        "matlab_grid_control.svg",
        "The same for the sound sampler",
        "The control, on the same scale: the sound sampler with a as its seed and b as its stream. It \
         is white throughout.",
        heat_map("The same for the sound sampler", &sound),
    )?;
    walks(matlab, sound, &mut findings)?;
    Ok(findings)
}

/// Which register a seed sets, judged by what real Matlab left in public code.
fn registers(findings: &mut Findings) -> Result<()> {
    /// The first value after `randn('state', 1)`, from VLFeat's tests.
    const AFTER_STATE_1: f64 = 0.864397318249258;
    /// What `randn('state')` returned in a session that had only drawn since start-up.
    const SAVED: [u32; 2] = [2753740601, 618774148];

    let first = Path::matlab(Shr0CongState { c: 362436069, j: 1 })?.values[0];
    findings.claim(Claim {
        id: "matlab-scalar-seed",
        section: "5.2",
statement: "scalar seed",
        claim: "A scalar seed sets the shift register, and the congruential one starts at 362436069",
        paper: "so stated".into(),
        measured: format!("seed 1 then gives {first:.14}"),
        basis: Basis::Exact,
rule: Rule::printed((first - AFTER_STATE_1).abs() < 1e-14, false),
    });

    let start = <MatlabSeeding as Seeding<Shr0Cong>>::state(0);
    let words_until = |wanted: Shr0CongState| {
        let states = std::iter::successors(Some(start), |&state| Some(Shr0Cong::transition(state)));
        states.take(1 << 24).position(|state| state == wanted)
    };
    let [a, b] = SAVED;
    let orders = [Shr0CongState { j: a, c: b }, Shr0CongState { c: a, j: b }].map(words_until);
    let [as_printed, swapped] = orders.map(|words| match words {
        Some(words) => format!(
            "comes {} words after start-up",
            report::grouped(words as u64)
        ),
        None => "does not come within 2^24 words".to_owned(),
    });
    findings.text(format!(
        "The paper reads the seed [a b] as the shift register and then CONG. Real Matlab says otherwise. \
         In public code, `randn('state')` returned [{a} {b}] in a session that had only drawn since it \
         began. Read in the paper's order, that state {as_printed}. In the other order it {swapped}."
    ));
    findings.claim(Claim {
        id: "matlab-pair-order",
        section: "5.2",
        statement: "order of the two seeds",
        claim: "In the seed [a b], a sets the shift register and b the congruential one",
        paper: "so stated".into(),
        measured: match orders {
            [None, Some(_)] => "a state that Matlab saved fits only the other order",
            [Some(_), _] => "a state that Matlab saved fits that order",
            [None, None] => "a state that Matlab saved fits neither order",
        }
        .into(),
        basis: Basis::Exact,
        rule: Rule::printed(orders[0].is_some(), orders[1].is_some()),
    });
    Ok(())
}

/// The correlations of values and of magnitudes along streams whose congruential registers start
/// `distance` apart. Slow paths are set aside: each word gives its candidate, and no more.
fn along_streams(distance: u32) -> [f64; 2] {
    let candidate =
        |word: u32| f64::from(word.cast_signed()) * MatlabRandn::EDGES[word as usize % 64 + 1];
    let (mut values, mut sizes) = (PairSums::default(), PairSums::default());
    for j in 1..=PAIRS_OF_STREAMS {
        let [mut one, mut other] =
            [1, 1 + distance].map(|c| Stream::<Shr0Cong>::new(Shr0CongState { c, j }));
        for _ in 0..WORDS_ALONG {
            let (x, y) = (candidate(one.next_u32()), candidate(other.next_u32()));
            values.add(x, y);
            sizes.add(x.abs(), y.abs());
        }
    }
    [values, sizes].map(PairSums::correlation)
}

fn magnitudes(findings: &mut Findings) {
    let ([values, sizes], [_, control]) = (
        along_streams(DISTANCE as u32),
        along_streams(DISTANCE as u32 - 1),
    );
    // Every pair has the same congruential words, so the pairs do not count as independent.
    let doubt = BEYOND_DOUBT_SIGMAS / f64::from(WORDS_ALONG).sqrt();
    findings.require(
        control.abs() < doubt,
        "seeds that share no layers have correlated magnitudes",
    );
    findings.text(format!(
        "The paper sets slow paths aside, and the layers are then shared for ever. A shared layer sets \
         the size of a value, not its sign. So along {} words of two such streams the values have a \
         correlation of only {values:.3}, but their magnitudes have one of {sizes:.2}. For seeds {} apart, \
         the magnitudes have {control:.3}.",
        report::grouped(WORDS_ALONG.into()),
        DISTANCE - 1
    ));
    findings.claim(Claim {
        id: "matlab-related-streams",
        section: "5.2",
        statement: "related seeds give related normals",
        claim: "Slow paths aside, the normals of two seeds that share their layers are correlated",
        paper: "highly".into(),
        measured: format!(
            "{sizes:.2} for magnitudes along the streams, and {values:.3} for values"
        ),
        basis: Basis::Sampled,
        rule: Rule::effect(sizes > doubt, false),
    });
}

fn heat_map(title: &str, grid: &SeedGrid) -> HeatMap {
    let by_distance = Vec::from_iter((1..=2 * DISTANCE).map(|down| grid.correlations([down, 0])));
    let shown = (0..16).flat_map(|draw| by_distance.iter().map(move |r| r[draw]));
    HeatMap::new(
        title,
        "d, for the seeds [a b] and [a+d b]",
        "draw",
        by_distance.len(),
        shown.collect(),
    )
    .ranges([0.5, 2.0 * DISTANCE as f64 + 0.5], [0.5, 16.5])
    .limit(1.0)
}

fn related_seeds(grid: &SeedGrid, findings: &mut Findings) -> Result<()> {
    let offsets = [[DISTANCE, 0], [0, DISTANCE]];
    let [layers_a, layers_b] = offsets.map(|offset| grid.same_layer(offset));
    let [r_a, r_b] = offsets.map(|offset| grid.correlations(offset));
    let cells = |draw: usize| {
        let figures =
            [layers_a, r_a, layers_b, r_b].map(|column| format!("{:.3}", column[draw - 1]));
        [row![draw], figures.to_vec()].concat()
    };
    let header = [
        "draw",
        "same_layer_a",
        "correlation_a",
        "same_layer_b",
        "correlation_b",
    ];
    findings.csv(
        "matlab_grid.csv",
        &Table::new(&header, (1..=STEPS).map(cells)),
    );

    findings.text(format!(
        "The paper seeds {SIDE} × {SIDE} paths with `randn('state', [a b]')`. Seeds whose a differ \
         by {DISTANCE} choose the same layers until a slow path puts them out of step. The paper \
         says this of b, having the registers the other way round. The correlations below are at \
         a fixed draw, across seeds."
    ));
    let header = [
        "Draw",
        "a + 64: same layer",
        "correlation",
        "b + 64: same layer",
        "correlation",
    ];
    findings.table(&Table::new(&header, [1, 2, 3, 4, 10, 40].map(cells)));

    // No slow path comes before the first draw.
    let is_shared = |layers: [f64; DRAWS]| layers[0] == 1.0;
    findings.claim(Claim {
        id: "matlab-shared-layers",
        section: "5.2",
        statement: "order of the two seeds",
        claim: "The seeds [i j] and [i j+64] choose the same layers, slow paths aside",
        paper: "always".into(),
        measured: format!(
            "at draw 1, {:.0}% of those pairs do, and {:.0}% of [i j] and [i+64 j]",
            100.0 * layers_b[0],
            100.0 * layers_a[0]
        ),
        basis: Basis::Exact,
        rule: Rule::printed(is_shared(layers_b), is_shared(layers_a)),
    });
    Ok(())
}

fn walks(matlab: SeedGrid, sound: SeedGrid, findings: &mut Findings) -> Result<()> {
    const LENGTHS: [usize; 4] = [4, 8, 16, STEPS];
    let mut table = Table::empty(&["seeding", "steps", "mean_square", "z"]);
    let mut shown = Table::empty(&["Seeding", "4 steps", "8 steps", "16 steps", "40 steps"]);
    let mut worst_score = |name: &str, grid: &SeedGrid, skip: usize| {
        let results = LENGTHS.map(|steps| grid.walk(skip..skip + steps));
        for (steps, (mean, z)) in LENGTHS.iter().zip(results) {
            table.push(row![name, steps, format!("{mean:.4}"), format!("{z:.1}")]);
        }
        shown.push(
            [
                row![name],
                results
                    .map(|(mean, z)| format!("{mean:.3} ({z:+.1})"))
                    .to_vec(),
            ]
            .concat(),
        );
        results.iter().fold(0.0, |worst, (_, z)| z.abs().max(worst))
    };
    let mut words = Mwc8222::new(0);
    let random_state = |_, _| {
        Path::matlab(Shr0CongState {
            c: words.next_u32(),
            j: words.next_u32(),
        })
    };
    let on_grid = worst_score("matlab-randn on the grid", &matlab, 0);
    let on_random = worst_score(
        "matlab-randn on random states",
        &SeedGrid::new(random_state)?,
        0,
    );
    let control = on_random.max(worst_score("normal on the grid", &sound, 0));
    let after_first = worst_score("matlab-randn on the grid without draw 1", &matlab, 1);

    let first_values = matlab.0.iter().map(|path| path.values[0].abs());
    findings.csv("matlab_walk.csv", &table);
    findings.text(format!(
        "The paper gives no simulation, so we chose a random walk on each seed. Its mean squared end \
         point should be 1 per step; the error, in standard errors, is in brackets. On the grid it is \
         short by nearly one whole step. The cause is not the dependence that the paper describes. Small \
         seeds make a small first word, so no first draw on the grid is beyond {:.2}. The last row \
         leaves that draw out.",
        first_values.fold(0.0, f64::max)
    ));
    findings.table(&shown);
    findings.require(
        control < AGREEING_SIGMAS,
        "a soundly seeded random walk is wrong",
    );
    findings.claim(Claim {
        id: "matlab-wrong-simulation",
        section: "5.2",
statement: "wrong simulation",
        claim: "The related streams of the grid make a simulation go wrong",
        paper: "no figure".into(),
        measured: format!("our walk is off by {on_grid:.0} standard errors, but only through its small first draw: by \
         {after_first:.1} without it"),
        basis: Basis::Sampled,
rule: Rule::effect(after_first > BEYOND_DOUBT_SIGMAS, on_grid > BEYOND_DOUBT_SIGMAS),
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_the_seeds_at_the_offset() {
        let tagged = |a: u32, b: u32| {
            Ok(Path {
                values: [f64::from(1000 * a + b); DRAWS],
                layers: [(a % 8) as u8; DRAWS],
            })
        };
        let grid = SeedGrid::new(tagged).unwrap();
        let gap = grid.means([3, 5], |one, other, draw| {
            other.values[draw] - one.values[draw]
        });
        assert_eq!(gap, [3005.0; DRAWS]);
        assert_eq!([8, 7].map(|down| grid.same_layer([down, 0])[0]), [1.0, 0.0]);
        assert!((grid.correlations([3, 5])[0] - 1.0).abs() < 1e-9);
    }
}
