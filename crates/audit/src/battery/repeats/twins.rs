//! How far apart in the stream the draws are that meet in an urn.
//!
//! Independent draws are equally likely in every order, whatever their law and however few their
//! bits. So given which values came, each pair of *twins* takes two places at random.

use libm::log;

use super::copied;
use crate::bounds;
use crate::case::Case;
use crate::cause::Cause;
use crate::lead::{Detail, Lead};
use crate::ties::pairs;
use crate::words;

pub(super) fn lead(case: Case) -> Option<Lead<'static>> {
    let draws = case.histogram.draws;
    let leads = case.urns.at(draws)?.iter().flat_map(|urns| {
        // At least half of the places stay free, whichever the earlier twins took.
        let twins = &urns.twins[..urns.twins.len().min(draws as usize / 4)];
        let mut distances = Vec::from_iter(twins.iter().map(|[a, b]| u64::from(b - a)));
        distances.sort_unstable();
        let free = pairs(draws as usize - 2 * twins.len());
        [
            commonest(&distances, draws, free),
            nearest(&distances, draws, free),
        ]
    });
    Lead::strongest_of_kinds(leads)
}

/// The distance that comes most often, with how often.
fn mode(distances: &[u64]) -> Option<(u64, u64)> {
    let runs = distances.chunk_by(|a, b| a == b);
    let run = runs.rev().max_by_key(|run| run.len())?;
    Some((run[0], run.len() as u64))
}

/// Too many twins at one distance. Each has `free` pairs of places to choose from, or more.
fn commonest(distances: &[u64], draws: u64, free: f64) -> Option<Lead<'static>> {
    let ((distance, count), twins, n) = (mode(distances)?, distances.len() as u64, draws as f64);
    let ln_p = log(n) + bounds::binomial_at_least(count, twins, n / free);
    Some(Lead::new(ln_p, move || {
        copied(distance, count, twins as f64 * 2.0 / n)
    }))
}

/// Too many twins within some power of two of each other.
fn nearest(distances: &[u64], draws: u64, free: f64) -> Option<Lead<'static>> {
    let (twins, n) = (distances.len() as u64, draws as f64);
    Lead::strongest((1..draws.ilog2()).map(|power| {
        let reach = 1u64 << power;
        let near = &distances[..distances.partition_point(|&distance| distance <= reach)];
        let (count, places) = (
            near.len() as u64,
            (reach * draws - reach * (reach + 1) / 2) as f64,
        );
        let usual = mode(near).filter(|&(_, times)| 2 * times > count);
        Lead::new(
            bounds::binomial_at_least(count, twins, places / free),
            move || match usual {
                Some((distance, times)) => copied(distance, times, twins as f64 * 2.0 / n),
                None => reused(reach, count, twins as f64 * places / pairs(draws as usize)),
            },
        )
    }))
}

fn reused(reach: u64, count: u64, expected: f64) -> Detail {
    let place = format!("within {}", words::places(reach));
    let message = format!(
        "equal values come too soon after each other: {place} there are {}",
        words::against(count, "pairs", expected)
    );
    Detail::new(place, count as f64, expected, message).because(Cause::Reused)
}
