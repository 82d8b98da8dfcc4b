//! The battery as its users meet it: sound samplers pass, planted faults are found and named.

mod causes;
mod chains;
mod excluded;
mod faults;
mod merging;
mod places;
mod precision;
mod soundness;
mod trials;

use audit::{Audit, Report};
use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn normals(seed: u64, count: usize) -> Vec<f64> {
    StandardNormal.sample_iter(rng(seed)).take(count).collect()
}

fn audit_of(law: &str) -> Audit {
    Audit::new(law.parse().unwrap())
}

fn judge(law: &str, draws: &[f64]) -> Report {
    let mut audit = audit_of(law);
    audit.feed(draws);
    audit.finish().unwrap()
}
