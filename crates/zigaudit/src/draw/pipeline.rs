//! Draws and encodes one round of blocks while the round before it is written.

use std::io::Write;
use std::mem;

use anyhow::Result;
use models::{Error, Model, Seed, Source};
use rayon::prelude::*;

use super::format::{EncodedBlock, Encoder};

/// Values in a block: 256 KiB, which stays in cache between drawing and writing.
const BLOCK: u64 = 1 << 15;

#[derive(Debug)]
pub(super) enum Drawing {
    InOrder(Source),
    /// A sound model, which each thread can enter at its own place.
    Anywhere {
        model: Model,
        seed: Seed,
        stream: u64,
        position: u64,
    },
}

impl Drawing {
    /// Fills and encodes each block. After an error, the blocks hold what came before it.
    fn draw(&mut self, blocks: &mut [EncodedBlock], encoding: Encoder) -> Result<(), Error> {
        match self {
            Drawing::InOrder(source) => {
                let mut result = Ok(());
                for block in &mut *blocks {
                    let start = source.position();
                    result = result.and_then(|()| source.fill(&mut block.values));
                    block.values.truncate((source.position() - start) as usize);
                }
                match blocks {
                    [only] => encoding.encode(only),
                    _ => blocks
                        .par_iter_mut()
                        .for_each(|block| encoding.encode(block)),
                }
                result
            }
            Drawing::Anywhere {
                model,
                seed,
                stream,
                position,
            } => {
                let start = *position;
                *position += blocks
                    .iter()
                    .map(|block| block.values.len() as u64)
                    .sum::<u64>();
                blocks
                    .par_iter_mut()
                    .enumerate()
                    .try_for_each(|(index, block)| {
                        let mut source = model.open(seed, *stream)?;
                        source.skip(start + index as u64 * BLOCK)?;
                        source.fill(&mut block.values)?;
                        encoding.encode(block);
                        Ok(())
                    })
            }
        }
    }
}

/// Writes `count` values to `sink`, and tells `report` of each block.
pub(super) fn run(
    mut supply: Drawing,
    encoding: Encoder,
    count: u64,
    threads: usize,
    sink: &mut dyn Write,
    report: &dyn Fn(u64),
) -> Result<()> {
    let blocks_per_round = if threads == 1 {
        1
    } else {
        (8 * threads as u64).min(64)
    };
    let mut write = |blocks: &[EncodedBlock]| -> Result<()> {
        for block in blocks {
            sink.write_all(encoding.bytes(block))?;
            report(block.values.len() as u64);
        }
        Ok(sink.flush()?)
    };

    let (mut drawing, mut waiting) = (Vec::new(), Vec::new());
    let (mut left, mut drawn) = (count, Ok(()));
    while left > 0 && drawn.is_ok() {
        drawing.resize_with(
            left.div_ceil(BLOCK).min(blocks_per_round) as usize,
            EncodedBlock::default,
        );
        for block in &mut drawing {
            let length = left.min(BLOCK);
            block.values.resize(length as usize, 0.0);
            left -= length;
        }
        if threads == 1 {
            drawn = supply.draw(&mut drawing, encoding);
            write(&drawing)?;
        } else {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| drawn = supply.draw(&mut drawing, encoding));
                write(&waiting)
            })?;
            mem::swap(&mut drawing, &mut waiting);
        }
    }
    write(&waiting)?;
    Ok(drawn?)
}
