//! The functions that the code under study can supply.

use std::fmt;

/// A function that a sweep calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Map,
    Sample,
    Next,
    Output,
}

impl Function {
    pub(super) fn declaration(self) -> &'static str {
        match self {
            Function::Map => "uint32_t map(uint32_t x)",
            Function::Sample => "double sample(uint64_t state)",
            Function::Next => "uint32_t next(uint32_t state)",
            Function::Output => "uint32_t output(uint32_t state)",
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Where a function was called, for a message.
pub(super) fn place(state: u64) -> String {
    format!("state {state} ({state:#x})")
}
