//! The period of each register, and of the generators that combine them.

use anyhow::Result;
use prng_cores::{Cong, Machine, RegisterW, RegisterZ, Shr0, Shr99};
use report::Table;

use crate::claim::{Basis, Claim};
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::{CarryOrbit, SHR99_ORDER, joint_period, period};
use crate::rule::Rule;
use crate::sources::WORDS;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "periods",
    title: "Periods",
    files: &["periods.csv"],
    cpu_seconds: 0,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

fn run(_: &Lab) -> Result<Findings> {
    let j = period::<Shr0>(Shr0::START, WORDS - 1)?;
    let j99 = period::<Shr99>(Shr99::START, SHR99_ORDER)?;
    let c = period::<Cong>(Cong::START, WORDS)?;
    let [z, _] = CarryOrbit::both(RegisterZ::default())?.map(|orbit| orbit.period);
    let [w, _] = CarryOrbit::both(RegisterW::default())?.map(|orbit| orbit.period);
    let generators: [(&str, &[u64]); 9] = [
        ("shr3 and shr0", &[j]),
        ("shr99", &[j99]),
        ("cong", &[c]),
        ("mwc register z", &[z]),
        ("mwc register w", &[w]),
        ("mwc", &[z, w]),
        ("shr0 + cong", &[j, c]),
        ("kiss99", &[z, w, j99, c]),
        ("kiss of Leong et al.", &[z, w, j, c]),
    ];
    let log2 = |periods: &[u64]| libm::log2(joint_period(periods) as f64);
    let rows = generators
        .map(|(name, periods)| row![name, joint_period(periods), format!("{:.2}", log2(periods))]);
    let table = Table::new(&["generator", "period", "log2_period"], rows);

    let mut findings = Findings::default();
    findings.csv("periods.csv", &table);
    findings.text(
        "From the published starting states. Each is proved by jumping ahead: the state recurs \
         after this many steps, and not after this many divided by any of its prime factors.",
    );
    findings.table(&Table::new(
        &["Generator", "Period", "Its log₂"],
        table.rows().to_vec(),
    ));

    let mut claim = |id, section, statement, claim, paper: &str, measured: String| {
        findings.claim(Claim {
            id,
            section,
            statement,
            claim,
            basis: Basis::Exact,
            rule: Rule::printed(paper == measured, false),
            paper: paper.to_owned(),
            measured,
        });
    };
    let (both, mwc, matlab) = (format!("{z} and {w}"), log2(&[z, w]), log2(&[j, c]));
    claim(
        "shr-period",
        "3",
        "period of T",
        "T has maximal period",
        "4294967295",
        j.to_string(),
    );
    claim(
        "cong-period",
        "5.1",
        "period of R",
        "R has maximal period",
        "4294967296",
        c.to_string(),
    );
    claim(
        "mwc-register-periods",
        "4",
        "periods of z and w",
        "The periods of the registers z and w",
        "1211400191 and 589823999",
        both,
    );
    claim(
        "mwc-period",
        "4",
        "period of MWC",
        "The period of MWC",
        "2^59.3",
        format!("2^{mwc:.1}"),
    );
    claim(
        "matlab-period",
        "5.1",
        "period of Matlab's generator",
        "The period of Matlab's generator",
        "2^64",
        format!("2^{matlab:.0}"),
    );
    Ok(findings)
}
