//! `cargo xtask tables`: writes the samplers' constants as Rust source.

mod generated;
mod historical;
mod sound;

use std::fs;
use std::process::ExitCode;

use anyhow::{Context, Result};

pub(crate) fn run(check: bool) -> Result<ExitCode> {
    let mut code = ExitCode::SUCCESS;
    for (name, text) in [historical::generate()?, sound::generate()?].concat() {
        let path = crate::workspace::root().join(name);
        if fs::read_to_string(&path).is_ok_and(|old| old.replace("\r\n", "\n") == text) {
            println!("{name} is current");
        } else if check {
            println!("{name} is stale: run `cargo xtask tables`");
            code = ExitCode::FAILURE;
        } else {
            let draft = path.with_extension("draft");
            fs::write(&draft, text)
                .and_then(|()| fs::rename(&draft, &path))
                .with_context(|| format!("cannot write {name}"))?;
            println!("{name} written");
        }
    }
    Ok(code)
}
