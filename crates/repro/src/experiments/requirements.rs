//! Each generator against the three requirements of the paper's section 2.
//!
//! A requirement fails if a discrepancy shows within 2¹⁰⁰ draws, by the N for a test. As the paper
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

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::kiss_pairs::EndingPairs;
use crate::orbit::{CarryOrbit, joint_period, period};
use crate::rule::{LEVEL, LOG2_NEGLIGIBLE, Rule};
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

/// Why a requirement holds or fails.
#[derive(Clone, Debug)]
struct Grounds {
    /// The power of two of the draws at which a test sees a discrepancy, if one is known.
    log2_draws: Option<f64>,
    basis: Basis,
    /// A few words for the report.
    gist: String,
    text: String,
}

impl Grounds {
    fn holds(basis: Basis, text: &str) -> Grounds {
        Grounds {
            log2_draws: None,
            basis,
            gist: basis.to_string(),
            text: text.to_owned(),
        }
    }

    fn chi_square(log2_draws: f64, text: &str) -> Grounds {
        Grounds {
            log2_draws: Some(log2_draws),
            gist: "χ²".to_owned(),
            ..Grounds::holds(Basis::Exact, text)
        }
    }

    /// A `share` of all words or pairs never occurs. The test rejects when none of them has come in so
    /// many draws that a sound generator would seldom manage that.
    fn impossible(share: f64, gist: String, text: &str) -> Grounds {
        let draws = (libm::log(LEVEL) / libm::log1p(-share)).ceil().max(1.0);
        Grounds {
            gist,
            ..Grounds::chi_square(libm::log2(draws), text)
        }
    }

    fn missing(share: f64, text: &str) -> Grounds {
        Grounds::impossible(share, format!("{:.0}% missing", 100.0 * share), text)
    }

    fn fails(&self) -> bool {
        self.log2_draws.is_some_and(|log2| log2 <= LOG2_NEGLIGIBLE)
    }

    fn verdict(&self) -> &'static str {
        if self.fails() { "fails" } else { "holds" }
    }

    fn summary(&self) -> String {
        let gist = &self.gist;
        match self.log2_draws {
            Some(log2 @ ..10.0) => format!("fails by draw {:.0} ({gist})", libm::exp2(log2)),
            Some(log2) if self.fails() => format!("fails by 2^{:.0} ({gist})", log2.ceil()),
            Some(log2) => format!("holds ({gist} needs 2^{log2:.0})"),
            None => format!("holds ({gist})"),
        }
    }
}

/// What the paper asks of a generator: uniform words, uniform pairs, and unrelated seeds.
type Requirements = [Grounds; 3];

fn run(lab: &Lab) -> Result<Findings> {
    let generators = generators(lab)?;
    let mut table = Table::empty(&[
        "generator",
        "requirement",
        "verdict",
        "log2_draws",
        "evidence",
    ]);
    let mut summary = Table::empty(&["Generator", "1: words", "2: pairs", "3: related seeds"]);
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
         judged here within the orbit of the published starting state. The paper's equation 1 sums over \
         all states instead, and by that MWC's words would be even. For KISS of 1999 the orbit matters \
         too, so it has two rows.",
    );
    findings.text(
        "A failure gives the N for a test that knows where to look, such as the set of words that never \
         occur. So *fails by draw n* means that a sound generator would hit that set within n draws, 99 \
         times in 100. For requirement 2 a draw is a pair, and for 3 a pair of seeds. \
         *Proved* means that an argument in the CSV file \
         settles it, and nothing was measured. So the control, the last row, is tested only on its seeds.",
    );
    findings.table(&summary);

    let of = |name| {
        let row = generators.iter().find(|row| row.0 == name);
        row.map(|row| &row.1).context(name)
    };
    let [.., control] = of("sound sampler")?;
    findings.require(!control.fails(), "the control's seeds are related");
    let ([shr3, ..], [shr0_words, shr0_pairs, _]) = (of("shr3")?, of("shr0")?);
    let ([mwc, ..], [words, pairs, seeds]) = (of("mwc")?, of("shr0 + cong")?);

    #[rustfmt::skip]
    let plain = [
        ("shr3-requirement-1", "3", "SHR3 fails requirement 1", "SHR3 against requirement 1", "fails", shr3),
        ("shr0-requirement-2", "3.1", "pairs and tail of SHR0", "SHR0 against requirement 2", "fails", shr0_pairs),
        ("matlab-requirement-1", "5.1", "Matlab meets requirement 1", "Matlab's words against requirement 1", "holds", words),
        ("matlab-requirement-2", "5.1", "Matlab fails requirement 2", "Matlab's words against requirement 2", "fails", pairs),
        ("matlab-requirement-3", "5.2", "Matlab fails requirement 3", "Matlab's seeding against requirement 3", "fails", seeds),
    ];
    for (id, section, statement, claim, paper, grounds) in plain {
        findings.claim(Claim {
            id,
            section,
            statement,
            claim,
            paper: paper.to_owned(),
            measured: grounds.summary(),
            basis: grounds.basis,
            rule: Rule::effect(grounds.verdict() == paper, false),
        });
    }
    let is_full = period::<Shr0>(Shr0::START, WORDS - 1)? == WORDS - 1;
    findings.claim(Claim {
        id: "shr0-requirement-1",
        section: "3.1",
        statement: "SHR0 nearly meets requirement 1",
        claim: "SHR0 is uniform on the non-zero words, and so meets requirement 1 approximately",
        paper: "holds".into(),
        measured: format!(
            "each non-zero word comes once in a period; strictly, it {}",
            shr0_words.summary()
        ),
        basis: Basis::Exact,
        rule: Rule::effect(is_full, false),
    });
    // Over all states, a register is any carry below its multiplier beside any 16 bits.
    let is_even_overall =
        [RegisterZ::MODULUS, RegisterW::MODULUS].map(|m| (m + 1) % 65536) == [0; 2];
    findings.claim(Claim {
        id: "mwc-requirement-1",
        section: "4",
        statement: "MWC fails requirement 1",
        claim: "MWC fails equation 1, which defines uniform words",
        paper: "fails".into(),
        measured: format!(
            "within an orbit it {}; but the equation sums over all states, and should sum over one orbit",
            mwc.summary()
        ),
        basis: Basis::Exact,
        rule: Rule::printed(!is_even_overall, mwc.fails()),
    });
    Ok(findings)
}

fn generators(lab: &Lab) -> Result<Vec<(&'static str, Requirements)>> {
    let [w, _] = CarryOrbit::both(RegisterW::default())?;
    let [z, _] = CarryOrbit::both(RegisterZ::default())?;
    let missed_share = |multiplier| {
        let census = sources::census(multiplier, &lab.progress(0.1, WORDS))?;
        anyhow::Ok(sources::missed_percent(&census) / 100.0)
    };
    let (missed, share) = (missed_value(1)?, missed_share(1)?);
    let no_word = Grounds::missing(
        share,
        &format!("the words of Table 1 with no source, such as {missed}, never occur"),
    );
    let no_pair = Grounds::missing(
        share,
        &format!("no pair starts with a word that has no source, such as {missed}"),
    );
    let no_zero = Grounds::impossible(
        1.0 / WORDS as f64,
        "one word missing".into(),
        "only the frozen state emits the word 0",
    );
    let matlab_pairs = format!(
        "y2 − R(y1) never takes the values of Table 5 with no source, such as {}",
        missed_value(MINUS_R0)?
    );
    let matlab_pairs = Grounds::missing(missed_share(MINUS_R0)?, &matlab_pairs);
    let too_few = |periods: &[u64]| {
        let period = joint_period(periods);
        let text = format!("a period of {period} cannot hold all 2^64 pairs");
        let share = 1.0 - period as f64 / libm::exp2(64.0);
        match period <= WORDS.into() {
            true => Grounds::impossible(share, "a word fixes the next".into(), &text),
            false => Grounds::missing(share, &text),
        }
    };
    let low_bits = w.law(128, |w| w & 127, QUIET).detection()?.test;
    let low_bits = Grounds::chi_square(low_bits, "χ² on the low 7 bits; see mwc_orbits.csv");
    let proved = |text| Grounds::holds(Basis::Proved, text);
    let full = proved("its period holds each word once");
    let evened = proved(
        "the other registers have an odd period, so each of their states meets every value of CONG",
    );
    let [kiss99, next_kiss99, [_, leong_pairs]] = kiss_endings()?;
    let with_seeds = |[words, pairs]: [Grounds; 2]| [words, pairs, kiss_seeds::<Kiss99>()];
    let lagged = proved(
        "its words are digits of a fraction whose prime denominator m has 8222 bits and whose \
         published period is (m − 1)/2, so a Gauss sum bounds the error by about 2^-4000",
    );
    let bijective = proved(
        "Philox draws the states of SFC64, and for each value of its register b, two successive \
         words are a one-to-one function of a and c",
    );
    let plus_shift = |seeds| [no_word.clone(), no_pair.clone(), seeds];
    Ok(vec![
        (
            "shr3",
            [
                no_word.clone(),
                too_few(&[WORDS - 1]),
                first_register::<Shr3>(),
            ],
        ),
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
            [evened.clone(), matlab_pairs, first_register::<Shr0Cong>()],
        ),
        (
            "x + Tx of shr0 + cong",
            plus_shift(first_register::<PlusShift<Shr0Cong>>()),
        ),
        (
            "x + Tx of kiss",
            plus_shift(kiss_seeds::<PlusShift<KissShr0>>()),
        ),
        ("kiss99", with_seeds(kiss99)),
        ("kiss99 with the next CONG seed", with_seeds(next_kiss99)),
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

/// The grounds on words and on pairs, for each of [`EndingPairs::count`].
fn kiss_endings() -> Result<[[Grounds; 2]; 3]> {
    let grounds = |endings: EndingPairs| {
        let text =
            "the low 3 bits were counted over the whole period, and CONG evens out the others";
        let words = Grounds::chi_square(endings.log2_draws_for_words()?, text);
        let text = "χ² on the low 3 bits of two successive words, counted over the whole period";
        let pairs = Grounds::chi_square(endings.log2_draws_for_pairs()?, text);
        ensure!(pairs.fails(), "three bits do not settle the pairs of KISS");
        Ok([words, pairs])
    };
    let [kiss99, next, leong] = EndingPairs::count()?.map(grounds);
    Ok([kiss99?, next?, leong?])
}

/// Looks for low bits of the first word that adding 2³¹ to the seed never changes.
fn related_seeds(first_word: impl Fn(u32) -> u32) -> Grounds {
    const SEEDS: u32 = 1 << 12;
    let seeds = (1..=SEEDS).map(|index| Cong::jump(0, index.into()));
    let changed = seeds.fold(0, |changed, seed| {
        changed | (first_word(seed) ^ first_word(seed.wrapping_add(1 << 31)))
    });
    match changed.trailing_zeros() {
        0 => Grounds::holds(
            Basis::Sampled,
            "the search that exposes the others finds nothing, and no relation between keys of \
             Philox is known; that is evidence, not proof",
        ),
        bits => Grounds {
            basis: Basis::Sampled,
            ..Grounds::impossible(
                1.0 - libm::exp2(-f64::from(bits)),
                format!("{bits} bits shared"),
                &format!(
                    "seeds 2^31 apart share the low {bits} bits of their first word, in {SEEDS} pairs of {SEEDS}"
                ),
            )
        },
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
