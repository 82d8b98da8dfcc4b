//! Draws from a file, a pipe or a model, fetched by one thread while the others judge.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use audit::{FIRST_LOOK, Precision};

use crate::input::Draws;

/// The most draws in a batch. Three such batches stay in a typical processor's cache.
const BATCH: u64 = 1 << 18;
const BUFFERS: usize = 3;

/// Fills a slice and says how many it filled, which is fewer only at the end.
type Fill = Box<dyn FnMut(&mut [f64]) -> Result<usize> + Send>;

pub(super) struct Supply {
    /// What the draws were understood to be, on one line.
    pub(super) description: String,
    pub(super) precision: Option<Precision>,
    fill: Fill,
}

impl Supply {
    pub(super) fn of_input(mut draws: Draws, skip: u64) -> Result<Supply> {
        let (mut left, mut skipped) = (skip, vec![0.0; skip.min(BATCH) as usize]);
        while left > 0 {
            let read = draws.read(&mut skipped[..left.min(BATCH) as usize])?;
            anyhow::ensure!(read > 0, "{} has fewer values than --skip", draws.name());
            left -= read as u64;
        }
        let (description, precision) = (draws.description().to_owned(), draws.precision());
        let supply = Supply::new(description, skip, Box::new(move |batch| draws.read(batch)));
        Ok(Supply {
            precision,
            ..supply
        })
    }

    pub(super) fn of_model(name: String, mut source: models::Source, skip: u64) -> Result<Supply> {
        if let Some(warning) = source.warning() {
            ui::warn(warning);
        }
        let progress = ui::Progress::new("skipping", skip);
        source.skip_reporting(skip, |values| progress.advance(values))?;
        let fill = move |batch: &mut [f64]| Ok(source.fill(batch).map(|()| batch.len())?);
        Ok(Supply::new(name, skip, Box::new(fill)))
    }

    fn new(mut description: String, skip: u64, fill: Fill) -> Supply {
        if skip > 0 {
            description += &format!(", after the first {} values", ui::grouped(skip));
        }
        Supply {
            description,
            precision: Some(Precision::Float64),
            fill,
        }
    }

    /// Hands batches to `take` until it gives `false`, or the input ends, or `limit` is reached.
    ///
    /// No batch spans a doubling, so a slow pipe gets each look as soon as its draws are there.
    pub(super) fn deliver(
        self,
        limit: u64,
        mut take: impl FnMut(&[f64]) -> Result<bool>,
    ) -> Result<()> {
        let (send_full, full) = mpsc::channel();
        let (send_spare, spares) = mpsc::channel::<Vec<f64>>();
        let mut fill = self.fill;
        let fetch = move || {
            let mut fetched = 0;
            for mut batch in vec![Vec::new(); BUFFERS].into_iter().chain(spares) {
                let wanted = fetched.clamp(FIRST_LOOK, BATCH).min(limit - fetched) as usize;
                batch.resize(wanted, 0.0);
                let filled = fill(&mut batch);
                fetched += wanted as u64;
                let is_last = fetched == limit || !filled.as_ref().is_ok_and(|&n| n == wanted);
                if send_full.send(filled.map(|n| (batch, n))).is_err() || is_last {
                    break;
                }
            }
        };
        let fetcher = (thread::Builder::new().spawn(fetch)).context("cannot start a thread")?;
        for message in &full {
            let (batch, filled) = message?;
            if !take(&batch[..filled])? {
                break;
            }
            // After its last batch the fetcher needs no spare, and is gone.
            let _ = send_spare.send(batch);
        }
        drop(send_spare);
        // The input gives its warnings as the fetcher ends, but a stalled pipe is not waited for.
        loop {
            match full.recv_timeout(Duration::from_millis(200)) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => return Ok(()),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        fetcher.join().ok().context("reading the draws failed")
    }
}
