//! Deciding where output may go, before the work begins.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use store::Destination;

use crate::identity::Identity;

/// The files that a command uses. Every command that writes lists them, and then calls
/// [`check`](Files::check).
///
/// ```
/// let files = ui::Files::default().reads(["Cargo.toml"]).writes(["src/../Cargo.toml"]);
/// assert!(format!("{:#}", files.check().unwrap_err()).ends_with("as the input Cargo.toml"));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Files(Vec<(PathBuf, Use)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Read,
    Mentioned,
    Written,
    Checkpoint,
}

impl Files {
    /// Adds inputs. Standard input is always one.
    pub fn reads(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Files {
        self.with(paths, Use::Read)
    }

    /// Adds files that a child process may need. None is replaced, but it may be a shared log.
    pub fn mentions(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Files {
        self.with(paths, Use::Mentioned)
    }

    /// Adds outputs.
    pub fn writes(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Files {
        self.with(paths, Use::Written)
    }

    /// Adds outputs that are read back later, and so must be plain files.
    pub fn keeps(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Files {
        self.with(paths, Use::Checkpoint)
    }

    fn with(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>, role: Use) -> Files {
        (self.0).extend(paths.into_iter().map(|path| (path.as_ref().into(), role)));
        self
    }

    /// Finds out now, and not after hours of work, that an output cannot be written, or that it is
    /// the same file as an input or another output. Standard output counts as an output.
    pub fn check(&self) -> Result<()> {
        let [input, output, error] = Identity::of_standard_streams();
        let mut ledger = Ledger::default();
        ledger
            .taken
            .extend(input.map(|id| (id, "standard input".into())));
        for (path, role) in &self.0 {
            let (list, name) = match role {
                Use::Read => (&mut ledger.taken, "the input"),
                Use::Mentioned => (&mut ledger.irreplaceable, "the command's"),
                Use::Written | Use::Checkpoint => continue,
            };
            list.extend(Identity::of(path).map(|id| (id, format!("{name} {}", path.display()))));
        }
        if let Some(output) = &output {
            ensure_free(output, &ledger.taken).context("cannot write to standard output")?;
        }
        for (id, name) in [(error, "standard error"), (output, "standard output")] {
            ledger.irreplaceable.extend(id.map(|id| (id, name.into())));
        }
        for (path, role) in &self.0 {
            if let Use::Written | Use::Checkpoint = role {
                let cannot = || format!("cannot write {}", path.display());
                ledger.claim(path, *role).with_context(cannot)?;
            }
        }
        Ok(())
    }
}

/// The files that are spoken for, each with the words for its use.
#[derive(Default)]
struct Ledger {
    taken: HashMap<Identity, String>,
    /// These may still be added to through a descriptor.
    irreplaceable: HashMap<Identity, String>,
    tried_folders: HashSet<PathBuf>,
}

impl Ledger {
    fn claim(&mut self, path: &Path, role: Use) -> Result<()> {
        let destination = Destination::of(path)?;
        let plain = destination.plain_file();
        ensure!(
            plain.is_some() || role != Use::Checkpoint,
            "a checkpoint is read back, so it must be a plain file"
        );
        let Some(identity) = Identity::of(path).or(plain.map(|new| Identity::New(new.into())))
        else {
            return Ok(());
        };
        ensure_free(&identity, &self.taken)?;
        if let Some(folder) = plain.and_then(Path::parent) {
            ensure_free(&identity, &self.irreplaceable)?;
            if self.tried_folders.insert(folder.to_owned()) {
                destination.try_folder()?;
            }
        }
        (self.taken).insert(identity, format!("the output {}", path.display()));
        Ok(())
    }
}

fn ensure_free(identity: &Identity, uses: &HashMap<Identity, String>) -> Result<()> {
    match uses.get(identity) {
        Some(other) => bail!("the command has another use for that file, as {other}"),
        None => Ok(()),
    }
}
