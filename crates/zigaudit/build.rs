//! Embeds the paper's values and the expected results, for `zigaudit reproduce` to compare with.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `cargo package` copies the files through the links in `expected/`. A checkout has them in
    // place, which also serves where Git makes no links, as on Windows.
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = match package.join("expected/data").is_dir() {
        true => package.join("expected"),
        false => package.join("../.."),
    };
    let mut names = Vec::new();
    for top in ["data", "docs/results.md", "docs/plots"] {
        println!("cargo::rerun-if-changed={}", root.join(top).display());
        list(&root, top, &mut names)?;
    }
    let mut entries = String::new();
    for name in names {
        write!(entries, "({name:?}, include_str!({:?})),", root.join(&name))?;
    }
    let target = Path::new(&env::var("OUT_DIR")?).join("expected.rs");
    Ok(fs::write(target, format!("&[{entries}]"))?)
}

fn list(root: &Path, name: &str, names: &mut Vec<String>) -> io::Result<()> {
    if root.join(name).is_dir() {
        let mut entries = fs::read_dir(root.join(name))?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(|entry| entry.file_name());
        for entry in entries {
            list(
                root,
                &format!("{name}/{}", entry.file_name().display()),
                names,
            )?;
        }
    } else if name.ends_with(".csv") || name.ends_with(".svg") || name == "docs/results.md" {
        names.push(name.to_owned());
    }
    Ok(())
}
