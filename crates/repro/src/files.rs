//! Where the paper's values and the generated files are kept.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

pub(crate) const REPORT: &str = "results.md";
pub(crate) const CLAIMS: &str = "claims.csv";

/// No file of ours comes near this size.
const LARGEST_FILE: u64 = 16 << 20;

/// Where the paper's printed values and the expected results come from. They are only compared with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reference {
    /// The top folder of a checkout, whose `data/` and `docs/` also receive the results by default.
    Workspace(PathBuf),
    /// The same files compiled into a program: the path of each within a checkout, and its text.
    /// Results go into the folder `data` by default.
    Embedded(&'static [(&'static str, &'static str)]),
}

impl Reference {
    /// The text of a file in `data/paper/`.
    pub(crate) fn paper(&self, name: &str) -> Result<String> {
        let path = format!("data/paper/{name}");
        match self {
            Reference::Workspace(root) => read_text(&root.join(path)),
            Reference::Embedded(files) => {
                let file = files.iter().find(|file| file.0 == path);
                Ok(file.context("it is not embedded")?.1.to_owned())
            }
        }
    }

    /// The files of the paper's values, if they are on disk.
    pub(crate) fn paper_files(&self) -> Vec<PathBuf> {
        let Reference::Workspace(root) = self else {
            return Vec::new();
        };
        let entries = fs::read_dir(root.join("data/paper")).into_iter().flatten();
        entries.flatten().map(|entry| entry.path()).collect()
    }
}

/// The folders of the generated files: the tables in one, the report and its `plots/` in the other.
#[derive(Clone, Debug)]
pub(crate) struct Folders {
    data: PathBuf,
    docs: PathBuf,
}

/// Generated files as they were found, by path.
pub(crate) type Snapshot = BTreeMap<PathBuf, String>;

impl Folders {
    pub(crate) fn workspace(root: &Path) -> Folders {
        Folders {
            data: root.join("data"),
            docs: root.join("docs"),
        }
    }

    pub(crate) fn flat(folder: &Path) -> Folders {
        Folders {
            data: folder.to_owned(),
            docs: folder.to_owned(),
        }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        match name {
            REPORT => self.docs.join(name),
            _ if name.ends_with(".svg") => self.docs.join("plots").join(name),
            _ => self.data.join(name),
        }
    }

    /// Makes the folders that these files need, and gives the files' paths.
    pub(crate) fn prepare(&self, names: &[&str]) -> Result<Vec<PathBuf>> {
        let paths = Vec::from_iter(names.iter().map(|name| self.path(name)));
        let mut folders = paths.iter().flat_map(|path| path.parent());
        create_folder(&self.data)?;
        folders.try_for_each(create_folder)?;
        Ok(paths)
    }

    /// An unchanged file is left alone, so that nothing which embeds it is rebuilt.
    pub(crate) fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path(name);
        if read_text(&path).is_ok_and(|old| old == text) {
            return Ok(());
        }
        ui::write_file(&path, text)
    }

    /// Everything where generated files go, but for `paper/` and hidden files. Only the files named
    /// in `wanted` are read; the others are given as empty.
    pub(crate) fn snapshot(&self, wanted: &[&str]) -> Result<Snapshot> {
        let mut paths = vec![self.path(REPORT)];
        for folder in [self.data.clone(), self.docs.join("plots")] {
            match fs::read_dir(&folder) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                entries => entries
                    .and_then(|mut entries| {
                        entries.try_for_each(|entry| entry.map(|entry| paths.push(entry.path())))
                    })
                    .with_context(|| format!("cannot list {}", folder.display()))?,
            }
        }
        let ours = [self.data.join("paper"), self.docs.join("plots")];
        let hidden = |path: &Path| {
            let name = path.file_name().unwrap_or_default();
            name.as_encoded_bytes().starts_with(b".")
        };
        paths.retain(|path| path.exists() && !hidden(path) && !ours.contains(path));
        let read = |path: PathBuf| {
            let text = match wanted.iter().any(|name| self.path(name) == path) {
                true => {
                    read_text(&path).with_context(|| format!("cannot read {}", path.display()))?
                }
                false => String::new(),
            };
            Ok((path, text))
        };
        paths.into_iter().map(read).collect()
    }
}

fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot create the folder {}", folder.display()))
}

fn read_text(path: &Path) -> Result<String> {
    ensure!(fs::metadata(path)?.is_file(), "it is not a regular file");
    let mut bytes = Vec::new();
    let length = File::open(path)?
        .take(LARGEST_FILE + 1)
        .read_to_end(&mut bytes)?;
    ensure!(length as u64 <= LARGEST_FILE, "it is larger than 16 MiB");
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
