//! How much memory a sweep may take.

use std::fs;
use std::path::Path;

use anyhow::{Error, Result, anyhow};

/// What the process holds besides the sweep's own tables: its code, stacks and tallies.
fn overhead(threads: usize) -> u64 {
    (7 << 20) + threads as u64 * (256 << 10)
}

/// The bytes that are left for the sweep, under the user's cap and the system's.
pub(super) fn for_sweep(cap: Option<u64>, threads: usize) -> Result<u64> {
    let limit = [cap, available().map(|bytes| bytes / 4 * 3)]
        .into_iter()
        .flatten()
        .min();
    let left = limit.unwrap_or(u64::MAX).checked_sub(overhead(threads));
    left.ok_or_else(|| too_little(8 << 20, threads))
}

/// Words a sweep's refusal for want of memory in terms of `--memory`.
pub(super) fn explain(error: Error, threads: usize) -> Error {
    match error.downcast_ref() {
        Some(&exact::Error::Memory { needed }) => too_little(needed, threads),
        _ => error,
    }
}

fn too_little(needed: u64, threads: usize) -> Error {
    let mebibytes = (needed + overhead(threads)).div_ceil(1 << 20);
    anyhow!(
        "too little memory: give this sweep --memory {mebibytes}M or more, on a machine with that much free"
    )
}

/// On Linux, what is free, and no more than a container or a batch job is allowed.
fn available() -> Option<u64> {
    let number = |text: &str| text.split_whitespace().next()?.parse::<u64>().ok();
    let meminfo = fs::read_to_string("/proc/meminfo").ok()?;
    let free = number(meminfo.split_once("MemAvailable:")?.1)? << 10;
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = groups.lines().flat_map(|line| {
        let group = line.split_once(":/").map_or("", |(_, group)| group);
        Path::new(group).ancestors().flat_map(|group| {
            let root = Path::new("/sys/fs/cgroup");
            let first_version = root
                .join("memory")
                .join(group)
                .join("memory.limit_in_bytes");
            [root.join(group).join("memory.max"), first_version]
        })
    });
    let limits = limits.filter_map(|path| number(&fs::read_to_string(path).ok()?));
    limits.chain([free]).min()
}
