//! Both orbits of both registers of MWC: their deviations, and how those cancel.

use anyhow::Result;
use prng_cores::{CarryRegister, Machine, RegisterW, RegisterZ};
use report::Table;
use statrs::statistics::Statistics;

use crate::claim::{Claim, Ruling};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::{CarryOrbit, factors};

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
        "Each orbit of each register was walked in full. The last column is the paper's N. The \
         union of two orbits is the control: the same count finds next to nothing in it, which is \
         why a test that mixes seeds can pass MWC.",
    );
    findings.table(&table);
    claims(&registers)?
        .into_iter()
        .for_each(|claim| findings.claim(claim));
    Ok(findings)
}

fn claims(registers: &[RegisterSurvey; 2]) -> Result<[Claim; 5]> {
    let each =
        |text: &dyn Fn(&RegisterSurvey) -> String| registers.each_ref().map(text).join(" and ");
    let all =
        |holds: &dyn Fn(&RegisterSurvey) -> bool| Ruling::of(registers.iter().all(holds), false);
    let [_, w] = registers;
    let low_bits = w.default.detection()?;
    Ok([
        Claim {
            id: "mwc-safe-primes",
            section: "4",
            claim: "Each modulus m is a safe prime, so that both periods are prime",
            paper: "prime".into(),
            measured: each(&|r| {
                format!(
                    "m = {:?}, (m − 1)/2 = {:?}",
                    factors(r.modulus),
                    factors(r.modulus / 2)
                )
            }),
            rule: "trial division finds one factor in each",
            verdict: all(&RegisterSurvey::is_safe_prime),
        },
        Claim {
            id: "mwc-two-orbits",
            section: "4",
            claim: "A register's m + 1 states are two equal orbits and two fixed points",
            paper: each(&|r| format!("{} states", r.modulus + 1)),
            measured: each(&|r| format!("{} states", r.states())),
            rule: "two disjoint orbits of one length and two fixed points add up to m + 1",
            verdict: all(&|r| r.states() == r.modulus + 1 && r.default.total() == r.other.total()),
        },
        Claim {
            id: "mwc-opposite-errors",
            section: "4",
            claim: "The errors of a register's two orbits have opposite signs",
            paper: "ε' ≈ −ε".into(),
            measured: each(&|r| format!("correlation {:.6}", r.correlation())),
            rule: "the correlation is below −0.99 for both registers",
            verdict: all(&|r| r.correlation() < -0.99),
        },
        Claim {
            id: "mwc-union-uniform",
            section: "4",
            claim: "The union of a register's two orbits is nearly uniform",
            paper: "approximately uniform".into(),
            measured: each(&|r| format!("largest |ε| {:.1e}", worst_error(&r.union).abs())),
            rule: "the largest error is under a thousandth of one orbit's",
            verdict: all(&|r| (worst_error(&r.union) / worst_error(&r.default)).abs() < 1e-3),
        },
        Claim {
            id: "mwc-low-bits",
            section: "4",
            claim: "Within an orbit the bits of w are not uniform, so neither is a Ziggurat's layer",
            paper: "not uniform".into(),
            measured: format!("N is {low_bits} for the low seven"),
            rule: "χ² sees it within one period of MWC, 2^59 draws",
            verdict: Ruling::of(low_bits.test < 59.0, false),
        },
    ])
}
