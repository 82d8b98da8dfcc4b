//! Both orbits of both registers of MWC: their deviations, and how those cancel.

use anyhow::Result;
use prng_cores::{CarryRegister, Machine, RegisterW, RegisterZ};
use report::Table;
use statrs::statistics::Statistics;
use stats::Deviation;

use crate::claim::{Basis, Claim};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::{CarryOrbit, factors};
use crate::rule::{ALMOST_NONE, LEVEL, Rule};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "mwc-orbits",
    title: "The orbits of MWC cancel each other",
    files: &["mwc_orbits.csv"],
    cpu_seconds: 2,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

/// What was counted for one register.
struct RegisterSurvey {
    name: &'static str,
    bits: &'static str,
    modulus: u64,
    fixed_points: bool,
    /// The law on the default orbit, on the other one, and on both together.
    default: ExactLaw,
    other: ExactLaw,
    union: ExactLaw,
}

impl RegisterSurvey {
    fn survey<const A: u32, const X: u32>(
        lab: &Lab,
        register: CarryRegister<A, X>,
        [name, bits]: [&'static str; 2],
        seven_bits: impl Fn(u32) -> u32 + Sync,
    ) -> Result<RegisterSurvey> {
        let [default, other] = CarryOrbit::both(register)?
            .map(|orbit| orbit.law(128, &seven_bits, &lab.progress(0.25, orbit.period)));
        let both = default.counts.iter().zip(&other.counts).map(|(a, b)| a + b);
        let union = ExactLaw::against_uniform(both.collect());
        let modulus = CarryRegister::<A, X>::MODULUS;
        Ok(RegisterSurvey {
            name,
            bits,
            modulus: modulus.into(),
            fixed_points: [0, modulus].map(CarryRegister::<A, X>::transition) == [0, modulus],
            default,
            other,
            union,
        })
    }

    /// Both orbits and both fixed points.
    fn states(&self) -> u64 {
        self.union.total() + 2 * u64::from(self.fixed_points)
    }

    fn is_safe_prime(&self) -> bool {
        [self.modulus, self.modulus / 2]
            .iter()
            .all(|&n| factors(n) == [n])
    }

    /// The correlation of the two orbits' errors.
    fn correlation(&self) -> f64 {
        let [default, other] = [&self.default, &self.other]
            .map(|law| Vec::from_iter((0..128).map(|value| law.epsilon(value))));
        default.iter().covariance(other.iter()) / (default.std_dev() * other.std_dev())
    }
}

fn worst_error(law: &ExactLaw) -> f64 {
    law.epsilon(law.worst_bins()[0])
}

fn run(lab: &Lab) -> Result<Findings> {
    let registers = [
        RegisterSurvey::survey(lab, RegisterZ::default(), ["z", "top 7"], |z| {
            (z & 0xffff) >> 9
        })?,
        RegisterSurvey::survey(lab, RegisterW::default(), ["w", "low 7"], |w| w & 127)?,
    ];
    let header = [
        "register",
        "bits",
        "orbit",
        "states",
        "commonest",
        "count",
        "largest_epsilon",
        "log2_n",
    ];
    let mut table = Table::empty(&header);
    for register in &registers {
        for (orbit, law) in [
            ("default", &register.default),
            ("other", &register.other),
            ("union", &register.union),
        ] {
            let commonest = (0..128)
                .rev()
                .max_by_key(|&value| law.counts[value])
                .unwrap_or(0);
            table.push(row![
                register.name,
                register.bits,
                orbit,
                law.total(),
                commonest,
                law.counts[commonest],
                format!("{:.3e}", worst_error(law).abs()),
                format!("{:.1}", law.detection()?.paper),
            ]);
        }
    }
    let mut findings = Findings::default();
    findings.csv("mwc_orbits.csv", &table);
    findings.text(
        "Each orbit of each register was walked in full. The union of two orbits is the control: the \
         same count finds next to nothing in it.",
    );
    let shown = table
        .rows()
        .iter()
        .map(|row| [0, 1, 2, 6, 7].map(|column| row[column].clone()));
    let header = [
        "Register",
        "Bits",
        "Orbit",
        "Largest ε",
        "log₂ of the paper's N",
    ];
    findings.table(&Table::new(&header, shown));
    diehard(&registers, &mut findings)?;
    claims(&registers)?
        .into_iter()
        .for_each(|claim| findings.claim(claim));
    Ok(findings)
}

/// The paper offers the cancelling of orbits as the reason why MWC passed Marsaglia's DIEHARD.
fn diehard(registers: &[RegisterSurvey; 2], findings: &mut Findings) -> Result<()> {
    /// The length of the file that DIEHARD reads.
    const WORDS: u64 = 2_867_200;
    let power = |law: fn(&RegisterSurvey) -> &ExactLaw| {
        registers.iter().map(law).try_fold(0.0, |most, law| {
            let power = Deviation::new(&law.p, &law.q)?.power(WORDS as f64, LEVEL)?;
            anyhow::Ok((100.0 * power).max(most))
        })
    };
    let (mixed, single) = (power(|r| &r.union)?, power(|r| &r.default)?);
    findings.text(format!(
        "The paper suggests that this is why MWC passed DIEHARD, a suite of tests by Marsaglia. We did not \
         run that suite, but χ² would miss the flaw there even with no mixing. DIEHARD reads {} words. On so \
         few from one orbit, χ² on these bits rejects {single:.1}% of the time, where a sound generator gives \
         {}%.",
        report::grouped(WORDS),
        100.0 * LEVEL
    ));
    let is_missed = |percent: f64| percent < 50.0;
    findings.claim(Claim {
        id: "mwc-passes-diehard",
        section: "4",
        statement: "why DIEHARD passes MWC",
        claim: "DIEHARD may miss the uneven words because the orbits cancel",
        paper: "a suggestion".into(),
        measured: format!(
            "at DIEHARD's size, χ² has a power of {mixed:.1}% on both orbits, and only {single:.1}% on one"
        ),
        basis: Basis::Exact,
        rule: Rule::Cause { alone: is_missed(mixed), without: is_missed(single) },
    });
    Ok(())
}

fn claims(registers: &[RegisterSurvey; 2]) -> Result<[Claim; 5]> {
    let each =
        |text: &dyn Fn(&RegisterSurvey) -> String| registers.each_ref().map(text).join(" and ");
    let all = |holds: &dyn Fn(&RegisterSurvey) -> bool| registers.iter().all(holds);
    let [_, w] = registers;
    let low_bits = w.default.detection()?;
    Ok([
        Claim {
            id: "mwc-safe-primes",
            section: "4",
            statement: "period of MWC",
            claim: "Each modulus m is a safe prime, so that both periods are prime",
            paper: "prime".into(),
            measured: each(&|r| {
                format!(
                    "m = {:?}, (m − 1)/2 = {:?}",
                    factors(r.modulus),
                    factors(r.modulus / 2)
                )
            }),
            basis: Basis::Exact,
            rule: Rule::printed(all(&RegisterSurvey::is_safe_prime), false),
        },
        Claim {
            id: "mwc-two-orbits",
            section: "4",
            statement: "two orbits",
            claim: "A register's m + 1 states are two equal orbits and two fixed points",
            paper: each(&|r| format!("{} states", r.modulus + 1)),
            measured: each(&|r| format!("{} states", r.states())),
            basis: Basis::Exact,
            rule: Rule::printed(
                all(&|r| r.states() == r.modulus + 1 && r.default.total() == r.other.total()),
                false,
            ),
        },
        Claim {
            id: "mwc-opposite-errors",
            section: "4",
            statement: "opposite errors",
            claim: "The errors of a register's two orbits have opposite signs",
            paper: "ε' ≈ −ε".into(),
            measured: each(&|r| format!("correlation {:.6}", r.correlation())),
            basis: Basis::Exact,
            rule: Rule::effect(all(&|r| 1.0 + r.correlation() < ALMOST_NONE), false),
        },
        Claim {
            id: "mwc-union-uniform",
            section: "4",
            statement: "union of orbits",
            claim: "The union of a register's two orbits is nearly uniform",
            paper: "approximately uniform".into(),
            measured: each(&|r| format!("largest |ε| {:.1e}", worst_error(&r.union).abs())),
            basis: Basis::Exact,
            rule: Rule::effect(
                all(&|r| (worst_error(&r.union) / worst_error(&r.default)).abs() < ALMOST_NONE),
                false,
            ),
        },
        Claim {
            id: "mwc-low-bits",
            section: "4",
            statement: "low bits of MWC",
            claim: "Within an orbit the bits of w are not uniform, so neither is a Ziggurat's layer",
            paper: "not uniform".into(),
            measured: format!("N is {low_bits} for the low seven"),
            basis: Basis::Exact,
            rule: Rule::flaw(low_bits.test),
        },
    ])
}
