//! Lists `src/experiments/*.rs`, so that adding an experiment means adding one file.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/experiments");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("src/experiments");
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();

    let (mut modules, mut list) = (String::new(), String::new());
    for path in paths {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        if let Some(module) = file
            .strip_suffix(".rs")
            .filter(|name| !name.starts_with('.'))
        {
            let name = module.replace('_', "-");
            writeln!(modules, "#[path = {path:?}] mod {module};")?;
            write!(list, "({name:?}, {module}::EXPERIMENT),")?;
        }
    }
    let source = format!("{modules}pub(crate) const ALL: &[crate::experiment::Named] = &[{list}];");
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("experiments.rs"),
        source,
    )?)
}
