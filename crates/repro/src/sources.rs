//! What Tables 1 and 5 share: the preimage census of `m x + T(x)` over the non-zero states.

use anyhow::{Context, Result};
use enumerate::{Census, Cosets, Progress};
use prng_cores::{Cong, Machine, Shr0};
use report::Table;

use crate::experiment::Lab;
use crate::findings::Findings;
use crate::memo::Memo;
use crate::paper::Comparison;

pub(crate) const WORDS: u64 = 1 << 32;

/// The multiplier that makes `m x + T(x)` the paper's `T(x) − R₀(x)`.
pub(crate) const MINUS_R0: u32 = Cong::MULTIPLIER.wrapping_neg();

/// The most that T allows. The counters of a class then take 128 KiB.
pub(crate) const CLASS_BITS: u32 = 15;

pub(crate) fn cosets(multiplier: u32, low_bits: u32) -> Result<Cosets> {
    Cosets::new(multiplier, Shr0::transition, low_bits).context("the low bits of T are dependent")
}

pub(crate) fn census(multiplier: u32, progress: Progress) -> Result<Census> {
    static KNOWN: Memo<u32, Census> = Memo::new();
    KNOWN.get_or(multiplier, || {
        Ok(cosets(multiplier, CLASS_BITS)?.census(true, progress))
    })
}

/// The header under which the report shows a census.
pub(crate) const HEADER: [&str; 2] = ["Sources of a value", "Values"];

/// Takes the census, stores it as `file`, and compares it with the paper's table of that name.
pub(crate) fn tabulate(
    lab: &Lab,
    findings: &mut Findings,
    file: &'static str,
    multiplier: u32,
) -> Result<(Census, Comparison)> {
    let census = census(multiplier, &lab.progress(1.0, WORDS))?;
    // Both of the paper's tables end at 13 sources, though no output of the first has so many.
    let sources = 0..=most_sources(&census).max(13);
    let rows = sources.map(|sources| [sources, census.outputs_with(sources)]);
    let text = rows
        .clone()
        .map(|[sources, outputs]| row![sources, outputs]);
    findings.csv(file, &Table::new(&["sources", "outputs"], text));
    let numbers: Vec<_> = rows.map(|row| row.map(|n| n as f64).to_vec()).collect();
    let comparison = lab.paper.compare(file.trim_end_matches(".csv"), &numbers)?;
    Ok((census, comparison))
}

pub(crate) fn most_sources(census: &Census) -> u64 {
    census.rows().next_back().map_or(0, |(sources, _)| sources)
}

/// The share of outputs that have no source, in per cent.
pub(crate) fn missed_percent(census: &Census) -> f64 {
    100.0 * census.outputs_with(0) as f64 / WORDS as f64
}
