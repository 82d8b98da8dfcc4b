//! Whether the samplers fail over MWC because its words are uneven, or because they are dependent.

use anyhow::Result;
use enumerate::Progress;
use prng_cores::Mwc;
use report::Table;
use stats::ChiSquare;

use crate::claim::{Basis, Claim};
use crate::curves::{
    Binning, Curve, EveryNth, MontyPython, RnorShortcut, Shortcut, draws_text, mwc_seeds,
};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::{BEYOND_DOUBT, PASSING, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "monty-cause",
    title: "Monty Python fails because MWC's words are dependent",
    files: &["monty_cause.csv"],
    cpu_seconds: 16,
    shared_mib: 8,
    thread_mib: 1,
    run,
};

const WORDS: [&str; 4] = [
    "as published",
    "uneven, not dependent",
    "even, dependent",
    "sound control",
];

/// One sampler over each of [`WORDS`].
struct Arms {
    sampler: &'static str,
    draws: u64,
    curves: [Curve; 4],
}

impl Arms {
    fn new<S: Shortcut>(sampler: &'static str, draws: u64, progress: Progress) -> Result<Arms> {
        let [published, ..] = mwc_seeds();
        let quarter = |seed| Curve::trace::<S, Mwc>("", seed, &[draws / 4], progress);
        let quarters = mwc_seeds().into_iter().map(quarter);
        // One stride alone would meet the same pairs of z in each lap, and repeat their errors.
        let parted = vec![
            Curve::trace::<S, EveryNth<Mwc, 4>>("", published.clone(), &[draws / 4], progress)?,
            Curve::trace::<S, EveryNth<Mwc, 5>>("", published.clone(), &[draws / 4], progress)?,
            Curve::trace::<S, EveryNth<Mwc, 6>>("", published.clone(), &[draws / 4], progress)?,
            Curve::trace::<S, EveryNth<Mwc, 7>>("", published.clone(), &[draws / 4], progress)?,
        ];
        let curves = [
            Curve::trace::<S, Mwc>("", published, &[draws], progress)?,
            Curve::pooled(parted)?,
            Curve::pooled(quarters.collect::<Result<_>>()?)?,
            Curve::control(&[draws], &|_| ())?,
        ];
        Ok(Arms {
            sampler,
            draws,
            curves,
        })
    }

    fn tests(&self, binning: Binning) -> Result<[ChiSquare; 4]> {
        let [a, b, c, d] = self.curves.each_ref().map(|curve| curve.last(binning));
        Ok([a?, b?, c?, d?])
    }

    /// Judges the claim that uneven words are the cause, and gives the evidence in words.
    fn cause(&self, findings: &mut Findings) -> Result<(Rule, String)> {
        let [published, uneven, dependent, control] = self.tests(Binning::Leong)?;
        let (name, fails) = (self.sampler, |test: ChiSquare| {
            test.p_value.value() < BEYOND_DOUBT
        });
        let passes = |test: ChiSquare| test.p_value.value() > PASSING;
        findings.require(passes(control), format!("the control for {name} fails"));
        findings.require(
            fails(published),
            format!("{name} has no failure to explain"),
        );
        let is_clear = [uneven, dependent]
            .into_iter()
            .all(|test| fails(test) || passes(test));
        findings.require(
            is_clear,
            format!("a test of {name} neither fails nor passes"),
        );
        let outcome = |test| if fails(test) { "fails" } else { "passes" };
        let evidence = format!(
            "at {} draws it {} over words that are only uneven, and {} over words that are only dependent",
            draws_text(self.draws),
            outcome(uneven),
            outcome(dependent)
        );
        Ok((
            Rule::Cause {
                alone: fails(uneven),
                without: fails(dependent),
            },
            evidence,
        ))
    }
}

fn run(lab: &Lab) -> Result<Findings> {
    let progress = lab.progress(1.0, 3 << 31);
    let monty = Arms::new::<MontyPython>("monty", 1 << 31, &progress)?;
    let ziggurat = Arms::new::<RnorShortcut>("rnor", 1 << 32, &progress)?;

    let mut findings = Findings::default();
    findings.text(
        "The paper blames the failures over MWC on its uneven words. But its successive words are also \
         dependent: given one, the top half of the next can take only 36,969 of its 65,536 values. Two \
         changes separate these properties.",
    );
    findings.section.list([
        "*Uneven, not dependent.* A quarter of the draws each take every 4th, 5th, 6th or 7th word of \
         the published stream. The words are those of the same orbits, but neighbours are parted.",
        "*Even, dependent.* A quarter of the draws each come from one of the four pairs of orbits. Their \
         words are even together, but each draw still takes successive ones.",
    ]);
    tabulate(&monty, &ziggurat, &mut findings)?;

    let (rule, measured) = monty.cause(&mut findings)?;
    findings.text(format!(
        "For Monty Python, {measured}. It takes a point's x and y from successive words, so their \
         relation decides which points are kept."
    ));
    findings.claim(Claim {
        id: "monty-cause",
        section: "4",
        statement: "why Monty Python fails",
        claim: "Monty Python fails because the words of MWC are uneven",
        paper: "uneven words".into(),
        measured,
        basis: Basis::Sampled,
        rule,
    });
    let (rule, measured) = ziggurat.cause(&mut findings)?;
    findings.text(format!(
        "For the Ziggurat, {measured}. So there the paper names one of two causes."
    ));
    findings.claim(Claim {
        id: "mwc-ziggurat-cause",
        section: "4",
        statement: "why the Ziggurat fails over MWC",
        claim: "The Ziggurat fails over MWC because uneven words choose its layers",
        paper: "uneven words".into(),
        measured,
        basis: Basis::Sampled,
        rule,
    });
    Ok(findings)
}

fn tabulate(monty: &Arms, ziggurat: &Arms, findings: &mut Findings) -> Result<()> {
    let mut table = Table::empty(&[
        "sampler",
        "words",
        "test",
        "n",
        "chi_square",
        "df",
        "p_value",
    ]);
    let (mut header, mut shown) = (row!["χ² (p) over words"], WORDS.map(|words| row![words]));
    for (name, arms, binning) in [
        ("Monty Python", monty, Binning::Leong),
        ("Monty Python", monty, Binning::Sixteen),
        ("Ziggurat", ziggurat, Binning::Leong),
    ] {
        let (tests, bins) = (arms.tests(binning)?, binning.name());
        header.push(format!(
            "{name}, {bins}, N = {}, df {}",
            draws_text(arms.draws),
            tests[0].df
        ));
        for ((words, test), shown) in WORDS.iter().zip(tests).zip(&mut shown) {
            let statistic = format!("{:.3}", test.statistic);
            table.push(row![
                arms.sampler,
                words,
                bins,
                arms.draws,
                statistic,
                test.df,
                test.p_value
            ]);
            shown.push(format!("{:.0} ({:.1})", test.statistic, test.p_value));
        }
    }
    findings.csv("monty_cause.csv", &table);
    findings.table(&Table::new(
        &Vec::from_iter(header.iter().map(String::as_str)),
        shown,
    ));
    Ok(())
}
