//! Each generator against the three requirements of the paper's section 2.
//!
//! A requirement fails if a discrepancy shows within 2¹⁰⁰ draws, by the paper's N. As the paper
//! does for MWC, the first two are judged within the orbit of the published starting state.

use anyhow::{Context, Result, ensure};
use enumerate::QUIET;
use prng_cores::{
    Cong, Jump, Kiss99, KissLeong, KissShr0, KissState, Machine, Mwc, Mwc8222, PlusShift,
    RegisterW, RegisterZ, Shr0, Shr0Cong, Shr3, Stream,
};
use rand_core::{Rng, SeedableRng};
use report::Table;
use samplers::sound::{Law, Sampler};

use crate::claim::{Claim, Ruling};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::kiss_pairs::EndingPairs;
use crate::orbit::{CarryOrbit, joint_period};
use crate::sources::{self, CLASS_BITS, MINUS_R0, WORDS};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "requirements",
    title: "The three requirements",
    files: &["requirements.csv"],
    cpu_seconds: 4,
    shared_mib: 4,
    thread_mib: 1,
    run,
};

const LOG2_THRESHOLD: f64 = 100.0;

/// What the paper asks of a generator.
#[derive(Clone, Copy)]
enum Requirement {
    /// 1: its words are uniform.
    Words,
    /// 2: so are its successive pairs.
    Pairs,
    /// 3: related seeds give unrelated words.
    Seeds,
}

impl Requirement {
    fn choose(self, [words, pairs, seeds]: &[Grounds; 3]) -> &Grounds {
        match self {
            Requirement::Words => words,
            Requirement::Pairs => pairs,
            Requirement::Seeds => seeds,
        }
    }
}

/// A witness with the power of two of draws at which it shows, or an argument that there is none.
#[derive(Clone, Debug)]
struct Grounds {
    log2_draws: Option<f64>,
    text: String,
}

impl Grounds {
    fn argument(text: &str) -> Grounds {
        Grounds {
            log2_draws: None,
            text: text.to_owned(),
        }
    }

    fn witness(log2_draws: f64, text: String) -> Grounds {
        Grounds {
            log2_draws: Some(log2_draws),
            text,
        }
    }

    /// An event that should have chance `2^-bits`, but has none. On two bins, N is `2 / chance`.
    fn impossible(bits: u32, text: String) -> Grounds {
        Grounds::witness(f64::from(bits + 1), text)
    }

    fn fails(&self) -> bool {
        self.log2_draws.is_some_and(|log2| log2 <= LOG2_THRESHOLD)
    }

    fn verdict(&self) -> &'static str {
        if self.fails() { "fails" } else { "holds" }
    }

    fn summary(&self) -> String {
        match self.log2_draws {
            Some(0.0) => "fails at once".to_owned(),
            Some(log2) if self.fails() => format!("fails by 2^{:.0}", log2.ceil()),
            _ => self.verdict().to_owned(),
        }
    }
}

fn run(_: &Lab) -> Result<Findings> {
    let generators = generators()?;
    let mut table = Table::empty(&[
        "generator",
        "requirement",
        "verdict",
        "log2_draws",
        "evidence",
    ]);
    let mut summary = Table::empty(&["generator", "1: words", "2: pairs", "3: related seeds"]);
    for (name, evidence) in &generators {
        for (requirement, evidence) in (1..).zip(evidence) {
            let draws = evidence.log2_draws.map(|log2| format!("{log2:.1}"));
            let draws = draws.unwrap_or_default();
            table.push(row![
                name,
                requirement,
                evidence.verdict(),
                draws,
                evidence.text
            ]);
        }
        let [words, pairs, seeds] = evidence.each_ref().map(Grounds::summary);
        summary.push(row![name, words, pairs, seeds]);
    }
    let mut findings = Findings::default();
    findings.csv("requirements.csv", &table);
    findings.text(
        "The paper asks that words be uniform, that successive pairs be, and that related seeds give \
         unrelated words, unless the discrepancy needs over 2^100 draws to show. The first two are \
         judged within the orbit of the published starting state. Each failure has a witness in the \
         CSV file, and its number of draws is an upper bound; each `holds` has an argument.",
    );
    findings.table(&summary);

    let of = |name| {
        generators
            .iter()
            .find(|row| row.0 == name)
            .map(|row| &row.1)
            .context(name)
    };
    findings.require(
        !of("sound sampler")?.iter().any(Grounds::fails),
        "the control fails",
    );
    for (id, section, name, requirement, paper, claim) in CLAIMS {
        let evidence = requirement.choose(of(name)?);
        // The paper's "approximately" is right in substance when one word alone is amiss.
        let nearly = paper == "holds" && evidence.log2_draws >= Some(33.0);
        findings.claim(Claim {
            id,
            section,
            claim,
            paper: paper.to_owned(),
            measured: evidence.summary(),
            rule: "requirements.csv agrees; corrected if it fails only by a single missing word",
            verdict: Ruling::of(evidence.verdict() == paper, nearly),
        });
    }
    Ok(findings)
}

#[rustfmt::skip]
const CLAIMS: [(&str, &str, &str, Requirement, &str, &str); 7] = [
    ("shr3-requirement-1", "3", "shr3", Requirement::Words, "fails", "SHR3 against requirement 1"),
    ("shr0-requirement-1", "3.1", "shr0", Requirement::Words, "holds", "SHR0 against requirement 1, approximately"),
    ("shr0-requirement-2", "3.1", "shr0", Requirement::Pairs, "fails", "SHR0 against requirement 2"),
    ("mwc-requirement-1", "4", "mwc", Requirement::Words, "fails", "MWC against requirement 1"),
    ("matlab-requirement-1", "5.1", "shr0 + cong", Requirement::Words, "holds", "Matlab's words against requirement 1"),
    ("matlab-requirement-2", "5.1", "shr0 + cong", Requirement::Pairs, "fails", "Matlab's words against requirement 2"),
    ("matlab-requirement-3", "5.2", "shr0 + cong", Requirement::Seeds, "fails", "Matlab's seeding against requirement 3"),
];

fn generators() -> Result<Vec<(&'static str, [Grounds; 3])>> {
    let [w, _] = CarryOrbit::both(RegisterW::default())?;
    let [z, _] = CarryOrbit::both(RegisterZ::default())?;
    let missed = missed_value(1)?;
    let no_word = Grounds::impossible(32, format!("the word {missed} never occurs"));
    let no_pair = Grounds::impossible(32, format!("no pair starts with the word {missed}"));
    let no_zero = Grounds::impossible(32, "only the frozen state emits the word 0".into());
    let matlab_pairs = format!("y2 − R(y1) is never {}", missed_value(MINUS_R0)?);
    let too_few = |periods: &[u64]| {
        let period = joint_period(periods);
        Grounds::impossible(
            64,
            format!("a period of {period} cannot hold all 2^64 pairs"),
        )
    };
    let low_bits = w.law(128, |w| w & 127, QUIET).detection()?.paper;
    let low_bits = Grounds::witness(low_bits, "χ² on the low 7 bits; see mwc_orbits.csv".into());
    let full = Grounds::argument("its period holds each word once");
    let evened = Grounds::argument(
        "the other registers have an odd period, so each of their states meets every value of CONG",
    );
    let [kiss99_words, kiss99_pairs, leong_pairs] = kiss_endings()?;
    let lagged = Grounds::argument(
        "its words are digits of a fraction whose prime denominator m has 8222 bits and whose \
         published period is (m − 1)/2, so a Gauss sum bounds the error by about 2^-4000",
    );
    let bijective = Grounds::argument(
        "Philox draws the states of SFC64, and for each value of its register b, two successive \
         words are a one-to-one function of a and c",
    );
    let plus_shift = |seeds| [no_word.clone(), no_pair.clone(), seeds];
    Ok(vec![
        ("shr3", plus_shift(first_register::<Shr3>())),
        (
            "shr0",
            [no_zero, too_few(&[WORDS - 1]), first_register::<Shr0>()],
        ),
        ("cong", [full, too_few(&[WORDS]), first_register::<Cong>()]),
        (
            "mwc",
            [
                low_bits,
                too_few(&[z.period, w.period]),
                first_register::<Mwc>(),
            ],
        ),
        (
            "shr0 + cong",
            [
                evened.clone(),
                Grounds::impossible(32, matlab_pairs),
                first_register::<Shr0Cong>(),
            ],
        ),
        (
            "x + Tx of shr0 + cong",
            plus_shift(first_register::<PlusShift<Shr0Cong>>()),
        ),
        (
            "x + Tx of kiss",
            plus_shift(kiss_seeds::<PlusShift<KissShr0>>()),
        ),
        (
            "kiss99",
            [kiss99_words, kiss99_pairs, kiss_seeds::<Kiss99>()],
        ),
        (
            "kiss of Leong et al.",
            [evened, leong_pairs, kiss_seeds::<KissLeong>()],
        ),
        (
            "mwc8222",
            [
                lagged.clone(),
                lagged,
                related_seeds(|seed| Mwc8222::new(seed).next_u32()),
            ],
        ),
        (
            "sound sampler",
            [
                bijective.clone(),
                bijective,
                related_seeds(first_sound_bits),
            ],
        ),
    ])
}

/// A value that `multiplier * x + T(x)` never takes.
fn missed_value(multiplier: u32) -> Result<u32> {
    let mut seen = vec![false; 1 << (32 - CLASS_BITS)];
    sources::cosets(multiplier, CLASS_BITS)?.visit(0, |_, outputs| {
        outputs
            .iter()
            .for_each(|output| seen[(output >> CLASS_BITS) as usize] = true);
    });
    let missed = seen
        .iter()
        .position(|seen| !seen)
        .context("no value is missed")?;
    Ok((missed as u32) << CLASS_BITS)
}

/// The evidence on the words and the pairs of KISS99, and on the pairs of the KISS of Leong et al.
fn kiss_endings() -> Result<[Grounds; 3]> {
    let [kiss99, leong] = EndingPairs::count()?;
    let pairs = |pairs: &EndingPairs| {
        let text = "χ² on the low 3 bits of two successive words, counted over the whole period";
        let evidence = Grounds::witness(pairs.log2_draws_for_pairs(), text.into());
        ensure!(
            evidence.fails(),
            "three bits do not settle the pairs of KISS"
        );
        Ok(evidence)
    };
    let text = "the low 3 bits were counted over the whole period, and CONG evens out the others";
    let words = Grounds::witness(kiss99.log2_draws_for_words(), text.into());
    Ok([words, pairs(&kiss99)?, pairs(&leong)?])
}

/// Looks for low bits of the first word that adding 2³¹ to the seed never changes.
fn related_seeds(first_word: impl Fn(u32) -> u32) -> Grounds {
    const SEEDS: u32 = 1 << 12;
    let seeds = (1..=SEEDS).map(|index| Cong::jump(0, index.into()));
    let changed = seeds.fold(0, |changed, seed| {
        changed | (first_word(seed) ^ first_word(seed.wrapping_add(1 << 31)))
    });
    match changed.trailing_zeros() {
        0 => Grounds::argument(
            "the search that exposes the others finds nothing, and no relation between keys of \
             Philox is known; that is evidence, not proof",
        ),
        bits => Grounds::witness(
            0.0,
            format!(
                "seeds 2^31 apart share the low {bits} bits of their first word, in {SEEDS} pairs of {SEEDS}"
            ),
        ),
    }
}

/// The seed is the first register.
fn first_register<M: Machine>() -> Grounds
where
    Stream<M>: SeedableRng,
{
    related_seeds(|seed| Stream::<M>::seed_from_u64(seed.into()).next_u32())
}

/// The seed is the congruential register.
fn kiss_seeds<M: Machine<State = KissState>>() -> Grounds {
    related_seeds(|c| M::output(KissState { c, ..M::START }))
}

fn first_sound_bits(seed: u32) -> u32 {
    let mut first = [0.0_f64];
    Sampler::new(Law::STANDARD_NORMAL, seed.into(), 0).fill(&mut first);
    first[0].to_bits() as u32
}
