//! Octave's `save` as text: each variable under comments that give its name, type and shape.

mod index;

use super::number::Printed;
use super::tokens::{Token, Tokens};
use crate::opened::{Body, Frame, Opened};
use crate::options::Purpose;
use crate::rounded::Rounded;
use crate::table::held::{self, Grid, hold};
use crate::words::{counted, shape};
use crate::{Error, Options, Result, Source, Storage, limits, variables};

pub(super) fn is_saved(head: &[u8]) -> bool {
    let starts = |line: Option<&[u8]>, with: &[u8]| line.is_some_and(|line| line.starts_with(with));
    let lines = super::tokens::lines(head).map(|line| line.2);
    let is_title = |line: &&[u8]| {
        let has_number = matches!(
            line.trim_ascii_start(),
            [b'0'..=b'9' | b'-' | b'.' | b'[', ..]
        );
        !has_number && !line.starts_with(b"# name: ")
    };
    let mut lines = lines.take(16).skip_while(is_title);
    starts(lines.next(), b"# name: ") && starts(lines.next(), b"# type: ")
}

pub(super) fn open(source: Source, options: &Options, purpose: Purpose) -> Result<Opened> {
    let file = source.into_file()?;
    let all = index::list(Source::part(&file, 0, u64::MAX)?)?;
    let (place, which) = variables::choose(&all, options.variable.as_deref())?;
    let open = || -> Result<Values> {
        let source = Source::part(&file, place.start, place.end - place.start)?;
        Ok(Values {
            tokens: Tokens::new(source, place.line, 0),
            stored: place
                .lengths
                .iter()
                .fold(1, |all, &n| all.saturating_mul(n)),
            taken: 0,
            rounded: Rounded::default(),
        })
    };
    let storage = storage(open()?)?;
    let mut values = open()?;
    let axes = Vec::from_iter(place.lengths.iter().copied().filter(|&n| n != 1));
    let is_whole_stream = purpose == Purpose::Stream && options.column.is_none();
    let opened = match axes[..] {
        [rows, _] if values.stored > 0 => {
            limits::check_held(values.stored)?;
            let (mut all, mut block) = (Vec::new(), [0.0; 1024]);
            while let count @ 1.. = values.read(&mut block)? {
                hold(&mut all, &block[..count])?;
            }
            let grid = Grid {
                values: all,
                rows: rows as usize,
                is_by_column: place.is_by_column,
            };
            held::open_by_column(grid, values.rounded, storage, options, purpose)?
        }
        [_, _, _, ..] if !is_whole_stream => {
            return Err(Error::Form(format!(
                "an array of {} has no rows and columns; reshape it to two dimensions",
                shape(&place.lengths)
            )));
        }
        _ => {
            options.numbered_column(1)?;
            Opened::new(values, shape(&place.lengths), storage, None)
        }
    };
    Ok(opened.inside(&which))
}

/// The digits with which the first values are printed.
fn storage(mut values: Values) -> Result<Option<Storage>> {
    let mut printed = Printed::default();
    for _ in 0..1024 {
        if let Token::Number(_) = values.tokens.advance()? {
            printed.add(&values.tokens.text);
        }
    }
    Ok(printed.storage())
}

/// The values of a variable in the order of the text.
#[derive(Debug)]
struct Values {
    tokens: Tokens,
    stored: u64,
    taken: u64,
    rounded: Rounded,
}

impl Body for Values {
    fn read(&mut self, values: &mut [f64]) -> Result<usize> {
        for (filled, value) in values.iter_mut().enumerate() {
            let stored = || counted(self.stored, "value");
            match (self.tokens.advance()?, self.taken == self.stored) {
                (Token::End, true) => return Ok(filled),
                (Token::End, false) => {
                    let problem =
                        format!("the variable ends after {} of its {}", self.taken, stored());
                    return Err(self.tokens.error(problem));
                }
                (_, true) => {
                    let problem = format!("follows the {} of the variable", stored());
                    return Err(self.tokens.unexpected(&problem));
                }
                _ => *value = self.tokens.value(&mut self.rounded)?,
            }
            self.taken += 1;
        }
        Ok(values.len())
    }

    fn warnings(&self) -> Vec<String> {
        Vec::from_iter(self.rounded.warning())
    }

    fn count(&self) -> Option<u64> {
        Some(self.stored)
    }

    fn frame(&mut self) -> Frame {
        Frame::default()
    }
}
