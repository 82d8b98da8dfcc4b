//! Seeing the flaw in Matlab's pairs of words from its normals alone, by undoing the Ziggurat.

use anyhow::Result;
use enumerate::Cosets;
use prng_cores::{Cong, Machine, MatlabSeeding, Mwc8222, Shr0Cong, Stream};
use rand_core::Rng;
use report::Table;
use samplers::historical::{MatlabRandn, Sampler};

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{BEYOND_DOUBT, PASSING, Rule};
use crate::sources::{self, CLASS_BITS, MINUS_R0, WORDS};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "matlab-pairs-from-normals",
    title: "Matlab's flaw shows once the normals are turned back into words",
    files: &["matlab_pairs_from_normals.csv"],
    cpu_seconds: 1,
    shared_mib: 2,
    thread_mib: 2,
    run,
};

const SEEDS: [u32; 4] = [0, 1, 42, 2006];
const NORMALS: usize = 1000;
/// The p-value that is asked for.
const CERTAINTY: f64 = 1e-9;

/// The word that gives `x` on the fast path, if there is exactly one.
///
/// Such a value is a word times one of 64 widths, and the word's low bits name that width. With any
/// other width, the quotient is hardly ever a whole number.
fn word_of(x: f64) -> Option<u32> {
    let range = f64::from(1u32 << 31);
    let mut words = (0..64).filter_map(|layer| {
        let (inner, outer) = (MatlabRandn::EDGES[layer], MatlabRandn::EDGES[layer + 1]);
        let word = (x / outer * range).round() as i32;
        let is_source = word as usize % 64 == layer && f64::from(word) / range * outer == x;
        (is_source && x.abs() <= inner).then_some(word.cast_unsigned())
    });
    words.next().filter(|_| words.next().is_none())
}

/// Whether Matlab's generator can give `second` right after `first`.
fn is_possible(cosets: &Cosets, [first, second]: [u32; 2]) -> bool {
    let (difference, mut is_reached) = (second.wrapping_sub(Cong::transition(first)), false);
    cosets.visit(difference, |_, outputs| {
        is_reached |= outputs.contains(&difference)
    });
    is_reached
}

/// For each pair of normals in turn, whether its words are possible, unless they cannot be told.
fn study(cosets: &Cosets, mut words: impl Rng) -> Result<Vec<Option<bool>>> {
    let mut next = || anyhow::Ok(word_of(MatlabRandn.try_sample(&mut words)?));
    let pair = |_| {
        Ok(next()?
            .zip(next()?)
            .map(|pair| is_possible(cosets, pair.into())))
    };
    (0..NORMALS / 2).map(pair).collect()
}

fn run(lab: &Lab) -> Result<Findings> {
    let cosets = sources::cosets(MINUS_R0, CLASS_BITS)?;
    let census = sources::census(MINUS_R0, &lab.progress(0.5, WORDS))?;
    let chance = 1.0 - sources::missed_percent(&census) / 100.0;
    let needed = (libm::log(CERTAINTY) / libm::log(chance)).ceil() as usize;

    let mut findings = Findings::default();
    let mut table = Table::empty(&[
        "generator",
        "seed",
        "normals",
        "pairs",
        "possible",
        "p_value",
    ]);
    let mut record = |generator: &str, seed: u32, pairs: &[Option<bool>]| {
        let told = pairs.iter().flatten().count() as u64;
        let possible = pairs.iter().filter(|&&pair| pair == Some(true)).count() as u64;
        let p = stats::binomial_tails(possible, told, chance)?.two_sided();
        table.push(row![generator, seed, NORMALS, told, possible, p]);
        anyhow::Ok((p.value(), told == possible))
    };
    let (mut all_fail, mut most_normals) = (true, 0);
    for seed in SEEDS {
        let pairs = study(&cosets, Stream::<Shr0Cong>::seeded::<MatlabSeeding>(seed))?;
        let (p, are_all_possible) = record("matlab", seed, &pairs)?;
        findings.require(
            are_all_possible,
            "a pair of Matlab's words was recovered wrongly",
        );
        all_fail &= p < BEYOND_DOUBT;
        let mut told = (1..).zip(&pairs).filter(|(_, pair)| pair.is_some());
        most_normals = most_normals.max(told.nth(needed - 1).map_or(NORMALS, |(nth, _)| 2 * nth));
    }
    let (control, _) = record("mwc8222", 1, &study(&cosets, Mwc8222::new(1))?)?;
    findings.require(
        control > PASSING,
        "the control's pairs are possible too often, or too seldom",
    );

    findings.csv("matlab_pairs_from_normals.csv", &table);
    findings.text(format!(
        "The paper rightly calls the flaw in the pairs hard for standard tests to see in the normals. It is \
         easy for one who knows the program and has the full doubles. A normal from the fast path is a word \
         times one of 64 widths, so dividing gives the word back. Two such normals in a row give two \
         successive words. By Table 5, Matlab's generator can give only {:.0}% of all pairs. These are the \
         pairs among {NORMALS} normals. The last row is the control: the same sampler over a sound generator.",
        100.0 * chance
    ));
    let shown = table
        .rows()
        .iter()
        .map(|row| [0, 1, 3, 4, 5].map(|column| row[column].clone()));
    findings.table(&Table::new(
        &[
            "Generator",
            "Seed",
            "Pairs recovered",
            "Possible for Matlab",
            "p",
        ],
        shown,
    ));
    findings.text(format!(
        "A run of {needed} possible pairs has p < {CERTAINTY:e}. Each seed gave that many within \
         {most_normals} normals."
    ));
    findings.claim(Claim {
        id: "matlab-pairs-from-normals",
        section: "5.1",
        statement: "standard tests pass Matlab's normals",
        claim: "The flaw in the pairs reaches the normals, though standard tests miss it",
        paper: "no figure".into(),
        measured: format!("with the Ziggurat undone, {most_normals} normals show it"),
        basis: Basis::Sampled,
        rule: Rule::effect(all_fail, false),
    });
    Ok(findings)
}

#[cfg(test)]
mod tests {
    use prng_cores::Shr0;

    use super::*;
    use crate::tap::Tap;

    #[test]
    fn the_words_of_the_fast_path_come_back_and_no_others() {
        let mut words = Tap::new(Mwc8222::new(3));
        for _ in 0..20_000 {
            let (x, spent) = words.draw(MatlabRandn).unwrap();
            assert_eq!(word_of(x), (spent.len() == 1).then_some(spent[0]), "{x}");
        }
    }

    #[test]
    fn successive_words_are_possible_and_some_others_are_not() {
        let cosets = sources::cosets(MINUS_R0, CLASS_BITS).unwrap();
        let mut words = Stream::<Shr0Cong>::seeded::<MatlabSeeding>(7);
        let pairs = Vec::from_iter((0..40).map(|_| [words.next_u32(), words.next_u32()]));
        assert!(pairs.iter().all(|&pair| is_possible(&cosets, pair)));
        assert!(
            !pairs
                .iter()
                .all(|&[a, b]| is_possible(&cosets, [a, Shr0::transition(b)]))
        );
    }
}
