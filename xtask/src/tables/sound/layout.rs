//! Stacks layers of equal area under a density, and describes the regions that they leave over.

use super::density::{Density, Real, nearest, real};

/// An alias threshold is compared with 53 bits.
pub(super) const COLUMN_HEIGHT: u128 = 1 << 53;

/// A row of the table; `samplers::sound` explains the fields.
#[derive(Debug)]
pub(super) struct Region {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) gap: f32,
    pub(super) threshold: u128,
    pub(super) alias: usize,
}

/// The top right corner of a layer, which lies on the density.
struct Corner {
    x: Real,
    y: Real,
}

/// The tail, the wedges from the bottom up, the cap, and empty regions up to the number of slots.
pub(super) fn regions(density: Density) -> Vec<Region> {
    let corners = corners(density);
    let beyond: Vec<Real> = corners
        .iter()
        .map(|at| density.area_beyond(&at.x, &at.y))
        .collect();
    let mut areas = vec![beyond[0].clone()];
    let mut gaps = vec![0.0];
    for (j, pair) in corners.windows(2).enumerate() {
        let (right, left) = (&pair[0], &pair[1]);
        areas.push(&beyond[j + 1] - &beyond[j] - (&right.x - &left.x) * &right.y);
        gaps.push(gap(density, left, right));
    }
    areas.resize(density.slots(), real(0.0));

    let columns = alias_columns(weights(&areas)).into_iter().enumerate();
    columns
        .map(|(j, (threshold, alias))| Region {
            x: corners.get(j).map_or(0.0, |corner| nearest(&corner.x)),
            y: corners.get(j).map_or(1.0, |corner| nearest(&corner.y)),
            gap: gaps.get(j).copied().unwrap_or(0.0),
            threshold,
            alias,
        })
        .collect()
}

/// The corners from the bottom up, and then the peak of the density.
fn corners(density: Density) -> Vec<Corner> {
    let area = density.total_area() / density.slots();
    let mut corners = Vec::new();
    let mut floor = real(0.0);
    while let Some(guess) = widest_layer(density, nearest(&floor), nearest(&area)) {
        // Newton's method on `x (f(x) - floor) = area`: each step doubles the 40 or more good bits.
        let mut x = real(guess);
        for _ in 0..2 {
            let y = density.at(&x);
            let height = &y - &floor;
            let slope = &height - &x * y * density.decay(&x);
            x -= (&x * height - &area) / slope;
        }
        floor = density.at(&x);
        corners.push(Corner {
            x,
            y: floor.clone(),
        });
    }
    corners.push(Corner {
        x: real(0.0),
        y: real(1.0),
    });
    corners
}

/// Roughly the width of the widest rectangle of this area between `floor` and the density.
fn widest_layer(density: Density, floor: f64, area: f64) -> Option<f64> {
    const STEP: f64 = 1.0 / 256.0;
    let fits = |x: f64| x * (density.roughly(x) - floor) >= area;
    let mut low = (1..4096)
        .rev()
        .map(|i| f64::from(i) * STEP)
        .find(|&x| fits(x))?;
    let mut step = STEP;
    for _ in 0..52 {
        step /= 2.0;
        if fits(low + step) {
            low += step;
        }
    }
    Some(low)
}

/// A proved bound on how far the density strays from a wedge's chord, in units of its height.
///
/// Linear interpolation errs by at most `max |f''| width^2 / 8`, and `f` is largest on the left.
/// Rounding the corners moves the chord by under 1e-12 of the height, which the margin covers.
fn gap(density: Density, left: &Corner, right: &Corner) -> f32 {
    const MARGIN: f64 = 1e-9;
    let width = &right.x - &left.x;
    let curvature = density.curvature_bound(&left.x, &right.x) * &left.y;
    let bound = curvature * &width * &width / 8u8 / (&left.y - &right.y);
    ((nearest(&bound) + MARGIN) as f32).next_up()
}

/// Integers in proportion to `areas` that exactly fill as many alias columns.
fn weights(areas: &[Real]) -> Vec<u128> {
    let total = areas.iter().fold(real(0.0), |sum, area| sum + area);
    let scale = real(COLUMN_HEIGHT as f64) * areas.len() / total;
    // Rounding the running sum keeps both the total exact and each error below 1.
    let (mut sum, mut before) = (real(0.0), 0);
    let weight = |area| {
        sum += area;
        let rounded = u128::try_from((&sum * &scale).to_int().value()).expect("at most 2^64");
        rounded - std::mem::replace(&mut before, rounded)
    };
    areas.iter().map(weight).collect()
}

/// Walker's alias table, as (threshold, alias), in exact arithmetic.
fn alias_columns(mut weights: Vec<u128>) -> Vec<(u128, usize)> {
    let mut aliases: Vec<usize> = (0..weights.len()).collect();
    let (mut short, mut tall): (Vec<usize>, Vec<usize>) =
        aliases.iter().partition(|&&j| weights[j] < COLUMN_HEIGHT);
    while let Some(taker) = short.pop() {
        let giver = tall.pop().expect("the weights fill the columns exactly");
        aliases[taker] = giver;
        weights[giver] -= COLUMN_HEIGHT - weights[taker];
        if weights[giver] < COLUMN_HEIGHT {
            short.push(giver);
        } else {
            tall.push(giver);
        }
    }
    weights.into_iter().zip(aliases).collect()
}
