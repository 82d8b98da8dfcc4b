//! Noticing a call that has crashed or never returns, and finding the state that did it.
//!
//! Time is counted in the watcher's own ticks, so a process that is suspended is not taken to hang.

use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::copies::Copies;
use super::library::{CallStates, LoadedCopy};
use super::trap;
use crate::exact::function::place;
use crate::exact::guard::TICK;

/// A batch that takes longer than this is replayed, to see whether one state takes it all.
const SUSPICIOUS: Duration = Duration::from_millis(500);

/// How long one library has been in the same call.
#[derive(Clone, Copy, Default)]
struct Stall {
    call: Option<u64>,
    time: Duration,
    /// How long the call may take, once a replay has shown that none of its states hangs.
    allowed: Option<Duration>,
}

impl Stall {
    fn update(&mut self, library: &LoadedCopy) {
        match library.trap.call() {
            call @ Some(_) if call == self.call => self.time += TICK,
            call => {
                *self = Stall {
                    call,
                    ..Stall::default()
                }
            }
        }
    }
}

pub(super) fn watch(copies: &Copies, is_done: &mut dyn FnMut() -> bool) -> Result<()> {
    let mut stalls = vec![Stall::default(); copies.workers.len()];
    while !is_done() {
        if let Some(contradiction) = copies.contradiction.get() {
            bail!("{contradiction}");
        }
        for (library, stall) in copies.workers.iter().zip(&mut stalls) {
            stall.update(library);
            if let Some(fault) = library.trap.fault() {
                replay(copies, library.latest())?;
                bail!(unrepeatable(copies, &library.latest(), fault));
            }
            match stall.allowed {
                None if stall.time >= SUSPICIOUS => {
                    // The batch shares the processors with all the others; the replay hardly does.
                    let crowd = 4 * copies.workers.len() as u32;
                    let taken = replay(copies, library.latest())?;
                    stall.allowed = Some(copies.timeout + crowd * taken);
                }
                Some(allowed) if stall.time > allowed => {
                    bail!(unrepeatable(
                        copies,
                        &library.latest(),
                        "is in an endless loop"
                    ));
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// Runs a batch one state at a time. It fails with the state that does, or gives the time taken.
fn replay(copies: &Copies, batch: CallStates) -> Result<Duration> {
    let (spare, function) = (copies.spare, batch.function);
    let run = move || {
        trap::keep_spare_stack();
        batch
            .states()
            .for_each(|state| _ = spare.evaluate(function, state))
    };
    let thread = thread::Builder::new()
        .spawn(run)
        .context("cannot start a thread")?;
    let (mut stall, mut taken) = (Stall::default(), Duration::ZERO);
    while !thread.is_finished() {
        thread::sleep(TICK);
        taken += TICK;
        stall.update(spare);
        let state = || first_state(&spare.latest());
        let (name, timeout) = (&copies.name, copies.timeout);
        if let Some(fault) = spare.trap.fault() {
            bail!("in {name}, `{function}` {fault} at {}", state());
        }
        if stall.time >= timeout {
            bail!(
                "in {name}, `{function}` is in an endless loop at {}: it has not returned after \
                 {timeout:?} (--timeout allows longer)",
                state()
            );
        }
    }
    Ok(taken)
}

fn unrepeatable(copies: &Copies, batch: &CallStates, fault: &str) -> String {
    format!(
        "in {}, `{}` {fault} in the batch that begins at {}, but not when those states are tried \
         afresh: it has hidden global state or undefined behaviour",
        copies.name,
        batch.function,
        first_state(batch)
    )
}

fn first_state(batch: &CallStates) -> String {
    place(batch.states().next().unwrap_or(0))
}
