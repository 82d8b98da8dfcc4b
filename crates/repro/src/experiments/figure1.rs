//! Figure 1: chi-square against N for two generators of long period whose output is `x + Tx`.

use anyhow::Result;
use prng_cores::{KissShr0, Machine, PlusShift, Shr0Cong, Shr3};
use report::Table;
use report::plot::{Chart, Mark};

use crate::claim::{Basis, Claim};
use crate::curves::{
    Binning, Curve, Curves, ExcessChart, RnorShortcut, doublings, draws_text, ziggurat_law,
};
use crate::detection::Detection;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::rule::Rule;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "figure1",
    title: "Figure 1: a long period does not mend x + Tx",
    files: &["figure1.csv", "figure1_prediction.csv", "figure1.svg"],
    cpu_seconds: 85,
    shared_mib: 8,
    thread_mib: 4,
    run,
};

const LAST: u32 = 34;

fn run(lab: &Lab) -> Result<Findings> {
    let draws = doublings(20..=LAST);
    let law = ziggurat_law(1 << 32, Shr3::output, &lab.progress(0.15, 2 << 32));
    let progress = lab.progress(0.85, 3 << LAST);
    let (cong, kiss) = (("default", Shr0Cong::START), ("default", KissShr0::START));
    let curves = Curves {
        suspects: vec![
            Curve::trace::<RnorShortcut, PlusShift<Shr0Cong>>(
                "rnor-cong-xtx",
                cong,
                &draws,
                &progress,
            )?,
            Curve::trace::<RnorShortcut, PlusShift<KissShr0>>(
                "rnor-kiss-xtx",
                kiss,
                &draws,
                &progress,
            )?,
        ],
        control: Curve::control(&draws, &progress)?,
    };
    let predicted = |draws| {
        Ok(Binning::Leong
            .deviation(&law, draws)?
            .expected_chi_square(draws))
    };
    let prediction = draws
        .iter()
        .copied()
        .map(predicted)
        .collect::<Result<Vec<f64>>>()?;

    let mut findings = Findings::default();
    findings.csv("figure1.csv", &table(&curves)?);
    let rows = curves
        .control
        .tests(Binning::Leong)?
        .into_iter()
        .zip(&prediction);
    let rows = rows.map(|((draws, test), mean)| row![draws.ilog2(), format!("{mean:.3}"), test.df]);
    let header = ["log2_n", "expected_chi_square", "df"];
    findings.csv("figure1_prediction.csv", &Table::new(&header, rows));
    curves.check_control(&mut findings, Binning::Leong)?;
    findings.text(
        "The paper's figure was not available, and these two generators are **our reconstructions** \
         from its text. The Ziggurat takes the word x + Tx, where x is the whole output of SHR0 + CONG \
         or of KISS. With SHR3 inside the sum instead, CONG would make the words uniform again.",
    );
    findings.text(
        "The test is that of Leong et al.: 200 equal bins on [−7, 7]. The prediction is the appendix's \
         mean of χ² for independent words with the law of x + Tx, found by visiting all 2^32 values of x.",
    );
    findings.plot(
        "figure1.svg",
        "χ² against the number of draws",
        "Both streams leave the band of a sound one, and follow the dashed prediction. Nothing in it is fitted.",
        plot(&curves, &prediction)?,
    )?;
    findings.table(&curves.summary(Binning::Leong)?);

    let expected = prediction[prediction.len() - 1];
    let df = curves.control.last(Binning::Leong)?.df as f64;
    let spread = libm::sqrt(2.0 * df + 4.0 * (expected - df));
    for curve in &curves.suspects {
        let miss = curve.last(Binning::Leong)?.statistic - expected;
        let otherwise = format!("{} is far from the prediction", curve.model);
        findings.require(miss.abs() < 4.0 * spread, otherwise);
    }
    let detection = Detection::of(Binning::Leong.deviation(&law, 1 << 32)?)?;
    let last = draws_text(1 << LAST);
    findings.text(format!(
        "At {last} the prediction is {expected:.0}, with a standard deviation of {spread:.0}. By \
         the exact law, the paper's N is {detection}. {}",
        curves.control_note(Binning::Leong)?
    ));

    let (onset, onset_text) = curves.onset(Binning::Leong)?;
    let (both_fail, evidence) = curves.failure(Binning::Leong)?;
    findings.claim(Claim {
        id: "figure1-long-periods",
        section: "3",
statement: "long periods fail too",
        claim: "The Ziggurat fails over our reconstructions of x + Tx, even when the period is long",
        paper: "both generators fail".into(),
        measured: format!("at {last} draws, {evidence}"),
        basis: Basis::Sampled,
rule: Rule::effect(both_fail, false),
    });
    findings.claim(Claim {
        id: "figure1-draws",
        section: "3",
        statement: "detection in Figure 1",
        claim: "χ² on 200 bins becomes significant for the x + Tx generators",
        paper: "2^32 draws".into(),
        measured: onset_text,
        basis: Basis::Sampled,
        rule: Rule::Detection { paper: 32.0, onset },
    });
    Ok(findings)
}

fn table(curves: &Curves) -> Result<Table> {
    let mut table = Table::empty(&["model", "log2_n", "chi_square", "df"]);
    for curve in curves.all() {
        for (draws, test) in curve.tests(Binning::Leong)? {
            let statistic = format!("{:.3}", test.statistic);
            table.push(row![curve.model, draws.ilog2(), statistic, test.df]);
        }
    }
    Ok(table)
}

fn plot(curves: &Curves, prediction: &[f64]) -> Result<Chart> {
    let looks = curves
        .control
        .tests(Binning::Leong)?
        .into_iter()
        .zip(prediction);
    let predicted =
        looks.map(|((draws, test), mean)| (draws.ilog2().into(), mean - test.df as f64));
    ExcessChart::new("The Ziggurat over x + Tx", Binning::Leong)
        .stream("x + Tx of SHR0 + CONG", &curves.suspects[0])?
        .series(Mark::Prediction, "predicted for both", predicted.collect())
        .stream("x + Tx of KISS", &curves.suspects[1])?
        .finish(&curves.control)
}
