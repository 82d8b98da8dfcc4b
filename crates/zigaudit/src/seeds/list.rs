//! The value of `--seeds`.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use audit::seeds::{MAX_STREAMS, Seeds};

/// Room for the most seeds, of the most digits.
const MAX_FILE_BYTES: u64 = 64 << 20;

/// Seeds, and the file that they came from.
#[derive(Clone, Debug)]
pub(super) struct SeedList {
    pub(super) seeds: Seeds,
    pub(super) file: Option<PathBuf>,
}

impl SeedList {
    pub(super) fn new(text: &str) -> Result<SeedList> {
        // An `@` is valid only at the start of the last list, and the name is all that follows.
        let file = text.split_once('@').map(|(_, path)| path.into());
        parse(text).map(|seeds| SeedList { seeds, file })
    }
}

/// Reads `1..4096`, `3,10..12`, `@FILE`, or two such lists joined by a colon for their grid.
fn parse(text: &str) -> Result<Seeds> {
    let seeds = match text.split_once(':') {
        Some((outer, inner)) if !text.starts_with('@') => Seeds::Grid(list(outer)?, list(inner)?),
        _ => Seeds::List(list(text)?),
    };
    ensure!(seeds.count() <= MAX_STREAMS, "the limit is 2^20 seeds");
    ensure!(
        seeds.count() > 1,
        "that is one seed; write a range as 1..64"
    );
    Ok(seeds)
}

fn list(text: &str) -> Result<Vec<i128>> {
    let text = match text.strip_prefix('@') {
        Some(path) => read(path).with_context(|| format!("cannot read {path}"))?,
        None => text.to_owned(),
    };
    let items = text.split(|c: char| ",\"\u{feff}".contains(c) || c.is_whitespace());
    let mut seeds = Vec::new();
    for item in items.filter(|item| !item.is_empty()) {
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        let (first, last) = (number(first)?, number(last.trim_start_matches('='))?);
        ensure!(first <= last, "the range {item} runs backwards");
        let room = (MAX_STREAMS - seeds.len()) as u128;
        ensure!(last.abs_diff(first) < room, "the limit is 2^20 seeds");
        seeds.extend(first..=last);
    }
    ensure!(!seeds.is_empty(), "there are no seeds");
    Ok(seeds)
}

fn read(path: &str) -> Result<String> {
    let mut text = String::new();
    File::open(path)?
        .take(MAX_FILE_BYTES + 1)
        .read_to_string(&mut text)?;
    ensure!(
        text.len() as u64 <= MAX_FILE_BYTES,
        "it is longer than 64 MiB"
    );
    Ok(text)
}

/// One seed, also as a spreadsheet writes it: `42.0` or `4.2e1`.
pub(super) fn number(text: &str) -> Result<i128> {
    let number = text
        .parse()
        .ok()
        .or_else(|| ui::parse_count(text).ok().map(i128::from));
    number.with_context(|| {
        let text: String = text.chars().take(40).collect();
        format!("`{text}` is not a seed; write 1..4096, 1,5,9, @FILE or 1..256:1..256")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends() {
        assert_eq!(
            parse("-1..1, \"7.0\",8..=2^3").unwrap(),
            Seeds::List(vec![-1, 0, 1, 7, 8])
        );
        assert_eq!(parse("1..2:5").unwrap(), Seeds::Grid(vec![1, 2], vec![5]));
        assert_eq!(parse("1..2^20").unwrap().count(), MAX_STREAMS);
        let widest = format!("{}..{}", i128::MIN, i128::MAX);
        for text in [
            "",
            "1..",
            "3..1",
            "a",
            "1.5",
            "0..2^20",
            "1..2^20:1,2",
            "1:2:3",
            "@",
            &widest,
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
