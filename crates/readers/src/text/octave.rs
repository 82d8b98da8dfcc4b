//! Octave's `save` as text: each variable under comments that give its name, type and shape.

use std::io::BufRead;

use super::dialect::line_width;
use crate::variables::{self, Variable};
use crate::words::quoted;
use crate::{Result, Source};

/// Bytes of a line that are looked at.
const LINE_START: usize = 256;

pub(super) fn is_saved(head: &[u8]) -> bool {
    let starts = |line: Option<&[u8]>, with: &[u8]| line.is_some_and(|line| line.starts_with(with));
    let lines = head.split(|&byte| byte == b'\n');
    let mut lines = lines.skip_while(|line| line.starts_with(b"# Created by Octave"));
    starts(lines.next(), b"# name: ") && starts(lines.next(), b"# type: ")
}

/// The bytes of a variable's values, and the line on which they start.
#[derive(Debug)]
struct Place {
    start: u64,
    end: Option<u64>,
    line: u64,
}

/// The values of one variable, their first line, and words that say which it is.
pub(super) fn choose(source: Source, wanted: Option<&str>) -> Result<(Source, u64, String)> {
    let file = source.into_file()?;
    let all = list(Source::part(&file, 0, u64::MAX)?)?;
    let (place, which) = variables::choose(&all, wanted)?;
    let length = place.end.map_or(u64::MAX, |end| end - place.start);
    Ok((Source::part(&file, place.start, length)?, place.line, which))
}

fn list(mut source: Source) -> Result<Vec<Variable<Place>>> {
    let mut all: Vec<Variable<Place>> = Vec::new();
    let (mut line, mut are_lengths_next) = (0, false);
    loop {
        let start = source.position();
        let bytes = source.peek(LINE_START)?;
        let text = match bytes.first() {
            None => return Ok(all),
            Some(&first) if first != b'#' && !are_lengths_next => String::new(),
            Some(_) => String::from_utf8_lossy(&bytes[..line_width(bytes)]).into_owned(),
        };
        source.skip_until(b'\n')?;
        line += 1;
        let below = Place {
            start: source.position(),
            end: None,
            line: line + 1,
        };
        if let Some(name) = text.strip_prefix("# name: ") {
            if let Some(last) = all.last_mut() {
                last.place.end = Some(start);
            }
            all.push(Variable {
                name: name.to_owned(),
                shape: Ok(Vec::new()),
                place: below,
            });
            variables::check_count(all.len())?;
        } else if let Some(last) = all.last_mut().filter(|last| last.place.start == start)
            && describe(last, &text, are_lengths_next)
        {
            last.place = below;
        }
        are_lengths_next = text.starts_with("# ndims: ");
    }
}

/// Takes in a line of a variable's header, and says whether it was one.
fn describe(variable: &mut Variable<Place>, line: &str, is_lengths: bool) -> bool {
    let lengths = match line.split_once(": ") {
        _ if is_lengths => line,
        Some(("# rows" | "# columns", length)) => length,
        Some(("# ndims", _)) => "",
        Some(("# type", kind)) => {
            let is_real = !["complex", "bool", "sparse", "diagonal", "permutation"]
                .iter()
                .any(|word| kind.contains(word));
            if !is_real || !(kind.ends_with("matrix") || kind.ends_with("scalar")) {
                variable.shape = Err(format!("of type {}", quoted(kind)));
            }
            ""
        }
        _ => return false,
    };
    if let Ok(shape) = &mut variable.shape {
        shape.extend(
            lengths
                .split_whitespace()
                .filter_map(|n| n.parse::<u64>().ok()),
        );
        shape.truncate(64);
    }
    true
}
