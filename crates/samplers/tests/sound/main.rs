//! The sound samplers as a user sees them. The slow paths have unit tests of their own.

mod laws;
mod stream;

use samplers::sound::{Float, Law, Sampler};

fn draw<T: Float + Clone + Default>(sampler: &mut Sampler, count: usize) -> Vec<T> {
    let mut values = vec![T::default(); count];
    sampler.fill(&mut values);
    values
}

fn gamma(shape: f64) -> Law {
    Law::gamma(shape, 1.0).unwrap()
}
