//! Turning the failures of the `parquet` crate into errors. On some damaged files it panics.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use parquet::errors::ParquetError;

use crate::{Error, Result};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn damaged(problem: impl std::fmt::Display) -> Error {
    let problem = problem.to_string();
    let problem: String = problem
        .chars()
        .filter(|c| !c.is_control())
        .take(160)
        .collect();
    Error::Form(format!("the Parquet file is cut or damaged: {problem}"))
}

/// Runs `decode`. A panic within it is an error and prints nothing; any other is left as it was.
pub(super) fn guarded<T>(decode: impl FnOnce() -> parquet::errors::Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let before = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                before(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_GUARDED.set(was_guarded);
    match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(ParquetError::External(error))) => {
            Err(error.downcast::<Error>().map_or_else(damaged, |own| *own))
        }
        Ok(Err(ParquetError::General(problem))) => Err(damaged(problem)),
        Ok(Err(error)) => Err(damaged(error)),
        Err(_) => Err(damaged("it does not decode")),
    }
}
