//! Telling whether two names are one file.

use std::path::{Path, PathBuf};

/// What all the names of one file share: links of both kinds, descriptors and roundabout paths.
///
/// A terminal, a socket or `/dev/null` has none, since writing to it takes nothing from a reader.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Existing(system::Id),
    /// A file that is yet to be made, by its canonical path.
    New(PathBuf),
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Option<Identity> {
        system::of_path(path).map(Identity::Existing)
    }

    /// Those of standard input, output and error.
    pub(crate) fn of_standard_streams() -> [Option<Identity>; 3] {
        system::of_standard_streams().map(|id| id.map(Identity::Existing))
    }
}

/// `same_file` would open each path, which takes the place of a pipe's reader or writer.
#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    use std::path::Path;

    pub(super) type Id = (u64, u64);

    pub(super) fn of_path(path: &Path) -> Option<Id> {
        id(&path.metadata().ok()?)
    }

    pub(super) fn of_standard_streams() -> [Option<Id>; 3] {
        let (input, output, error) = (io::stdin(), io::stdout(), io::stderr());
        [input.as_fd(), output.as_fd(), error.as_fd()].map(|stream| {
            id(&File::from(stream.try_clone_to_owned().ok()?)
                .metadata()
                .ok()?)
        })
    }

    fn id(found: &Metadata) -> Option<Id> {
        let kind = found.file_type();
        (!kind.is_char_device() && !kind.is_socket()).then(|| (found.dev(), found.ino()))
    }
}

#[cfg(not(unix))]
mod system {
    use std::path::Path;

    pub(super) use same_file::Handle as Id;

    pub(super) fn of_path(path: &Path) -> Option<Id> {
        path.is_file().then(|| Id::from_path(path).ok())?
    }

    pub(super) fn of_standard_streams() -> [Option<Id>; 3] {
        let is_file = |id: &Id| id.as_file().metadata().is_ok_and(|found| found.is_file());
        [Id::stdin(), Id::stdout(), Id::stderr()].map(|id| id.ok().filter(is_file))
    }
}
