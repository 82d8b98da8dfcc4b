//! Both orbits of both registers of MWC: their deviations, and how those cancel.

use anyhow::Result;
use prng_cores::{CarryRegister, Machine, RegisterW, RegisterZ};

use crate::claim::{Claim, Verdict};
use crate::detection::ExactLaw;
use crate::experiment::{Experiment, Lab};
use crate::findings::Findings;
use crate::orbit::{CarryOrbit, factors};
use crate::table::Table;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    title: "The orbits of MWC cancel each other",
    order: 13,
    files: &["mwc_orbits.csv"],
    cpu_seconds: 2,
    shared_mib: 1,
    thread_mib: 1,
    run,
};

/// What was counted for one register.
struct Register {
    name: &'static str,
    bits: &'static str,
    modulus: u64,
    fixed_points: bool,
    /// The default orbit, the other one, and their union.
    laws: [ExactLaw; 3],
}

impl Register {
    fn survey<const A: u32, const X: u32>(
        lab: &Lab,
        register: CarryRegister<A, X>,
        [name, bits]: [&'static str; 2],
        seven_bits: impl Fn(u32) -> u32 + Sync,
    ) -> Result<Register> {
        let [default, other] = CarryOrbit::both(register)?
            .map(|orbit| orbit.law(128, &seven_bits, &lab.progress(0.25, orbit.period)));
        let both = default.counts.iter().zip(&other.counts).map(|(a, b)| a + b);
        let union = ExactLaw::against_uniform(both.collect());
        let modulus = CarryRegister::<A, X>::MODULUS;
        Ok(Register {
            name,
            bits,
            modulus: modulus.into(),
            fixed_points: [0, modulus].map(CarryRegister::<A, X>::transition) == [0, modulus],
            laws: [default, other, union],
        })
    }

    /// Both orbits and both fixed points.
    fn states(&self) -> u64 {
        self.laws[2].total() + 2 * u64::from(self.fixed_points)
    }

    fn is_safe_prime(&self) -> bool {
        [self.modulus, self.modulus / 2]
            .iter()
            .all(|&n| factors(n) == [n])
    }

    /// The correlation of the two orbits' errors.
    fn correlation(&self) -> f64 {
        let dot = |a: usize, b: usize| -> f64 {
            (0..128)
                .map(|i| self.laws[a].epsilon(i) * self.laws[b].epsilon(i))
                .sum()
        };
        dot(0, 1) / (dot(0, 0) * dot(1, 1)).sqrt()
    }
}

fn worst_error(law: &ExactLaw) -> f64 {
    law.epsilon(law.worst_bins()[0])
}

fn run(lab: &Lab) -> Result<Findings> {
    let registers = [
        Register::survey(lab, RegisterZ::default(), ["z", "top 7"], |z| {
            (z & 0xffff) >> 9
        })?,
        Register::survey(lab, RegisterW::default(), ["w", "low 7"], |w| w & 127)?,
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
    let mut table = Table::new(&header, []);
    for register in &registers {
        for (orbit, law) in ["default", "other", "union"].iter().zip(&register.laws) {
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

fn claims(registers: &[Register; 2]) -> Result<[Claim; 5]> {
    let each = |text: &dyn Fn(&Register) -> String| registers.each_ref().map(text).join(" and ");
    let all = |holds: &dyn Fn(&Register) -> bool| Verdict::of(registers.iter().all(holds), false);
    let low_bits = registers[1].laws[0].detection()?;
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
            verdict: all(&Register::is_safe_prime),
        },
        Claim {
            id: "mwc-two-orbits",
            section: "4",
            claim: "A register's m + 1 states are two equal orbits and two fixed points",
            paper: each(&|r| format!("{} states", r.modulus + 1)),
            measured: each(&|r| format!("{} states", r.states())),
            rule: "two disjoint orbits of one length and two fixed points add up to m + 1",
            verdict: all(&|r| {
                r.states() == r.modulus + 1 && r.laws[0].total() == r.laws[1].total()
            }),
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
            measured: each(&|r| format!("largest |ε| {:.1e}", worst_error(&r.laws[2]).abs())),
            rule: "the largest error is under a thousandth of one orbit's",
            verdict: all(&|r| (worst_error(&r.laws[2]) / worst_error(&r.laws[0])).abs() < 1e-3),
        },
        Claim {
            id: "mwc-low-bits",
            section: "4",
            claim: "Within an orbit the bits of w are not uniform, so neither is a Ziggurat's layer",
            paper: "not uniform".into(),
            measured: format!("N is {low_bits} for the low seven"),
            rule: "χ² sees it within one period of MWC, 2^59 draws",
            verdict: Verdict::of(low_bits.test < 59.0, false),
        },
    ])
}
