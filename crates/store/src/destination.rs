//! What a path means as a place to write.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Where the bytes that are written to a path go, once its symbolic links have been followed.
///
/// | The path leads to | Writing |
/// |---|---|
/// | a plain file, or nothing yet | replaces it atomically, and only on success |
/// | a descriptor, such as `/dev/stdout` or `/dev/fd/3` | goes on where that descriptor stands |
/// | a pipe or a device | opens it, and writes |
#[derive(Debug)]
pub struct Destination(Kind);

#[derive(Debug)]
enum Kind {
    /// Its folder is canonical, and it is no link.
    Plain(PathBuf),
    /// A duplicate, which shares its position with the original.
    #[cfg(unix)]
    Descriptor(File),
    /// A pipe, a device, or a descriptor of another process.
    Stream(PathBuf),
}

impl Destination {
    /// Follows `path`, and changes nothing. It fails for a folder, a path into a missing folder, a
    /// loop of links, and a descriptor that is not open for writing.
    pub fn of(path: &Path) -> io::Result<Destination> {
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            let (folder, name) = split(&path)?;
            path = folder.join(name);
            // Its link names the file behind the descriptor, which must not be replaced.
            #[cfg(unix)]
            if let Some(kind) = descriptor::at(&path)? {
                return Ok(Destination(kind));
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Destination(Kind::Stream(path))),
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => return Ok(Destination(Kind::Plain(path))),
            }
        }
        Err(io::Error::other("its links form a loop"))
    }

    /// The one name of the plain file that writing replaces or creates, if that is what it does.
    pub fn plain_file(&self) -> Option<&Path> {
        match &self.0 {
            Kind::Plain(path) => Some(path),
            _ => None,
        }
    }

    /// Fails if a plain file cannot be made in its folder. It leaves nothing there.
    pub fn try_folder(&self) -> io::Result<()> {
        (self.plain_file()).map_or(Ok(()), |path| AtomicWriteFile::open(path)?.discard())
    }

    /// Writes what `produce` gives. If that fails, a plain file stays as it was.
    pub fn write<E: From<io::Error>>(
        self,
        produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<(), E> {
        let fill = |file: &mut dyn Write| -> Result<(), E> {
            let mut buffer = BufWriter::new(file);
            produce(&mut buffer)?;
            Ok(buffer.flush()?)
        };
        match self.0 {
            Kind::Plain(path) => {
                let mut file = AtomicWriteFile::open(path)?;
                fill(&mut file)?;
                Ok(file.commit()?)
            }
            #[cfg(unix)]
            Kind::Descriptor(mut file) => {
                io::stdout().flush()?;
                fill(&mut file)
            }
            Kind::Stream(path) => {
                let is_file = path.is_file();
                fill(&mut File::options().write(true).append(is_file).open(path)?)
            }
        }
    }
}

/// The canonical folder of a path, and its last name.
fn split(path: &Path) -> io::Result<(PathBuf, &OsStr)> {
    // `file_name` looks past a final `/` or `/.`.
    let is_last =
        |name: &&OsStr| (path.as_os_str().as_encoded_bytes()).ends_with(name.as_encoded_bytes());
    let (Some(folder), Some(name), false) = (
        path.parent(),
        path.file_name().filter(is_last),
        path.is_dir(),
    ) else {
        return Err(io::Error::new(ErrorKind::IsADirectory, "it names a folder"));
    };
    Ok((Path::new(".").join(folder).canonicalize()?, name))
}

#[cfg(unix)]
mod descriptor {
    use std::io::{self, Write};
    use std::os::fd::RawFd;
    use std::path::Path;

    use filedescriptor::FileDescriptor;

    use super::Kind;

    /// The descriptor that a path names, if any. Its folder must be canonical.
    pub(super) fn at(path: &Path) -> io::Result<Option<Kind>> {
        let names: Vec<&str> = path.to_str().unwrap_or_default().split('/').collect();
        let number = match names[..] {
            ["", "dev", "fd", number] => number,
            ["", "proc", process, "fd", number]
            | ["", "proc", process, "task", _, "fd", number] => {
                if Path::new("/proc/self").read_link()? != Path::new(process) {
                    return Ok(Some(Kind::Stream(path.to_owned())));
                }
                number
            }
            _ => return Ok(None),
        };
        // Opening the path again would give a position of its own, which the shell's does not follow.
        let duplicate = || {
            let copy = FileDescriptor::dup(&number.parse::<RawFd>().ok()?).ok()?;
            let mut file = copy.as_file().ok()?;
            file.write(&[]).is_ok().then_some(Kind::Descriptor(file))
        };
        let closed = || io::Error::other(format!("descriptor {number} is not open for writing"));
        duplicate().map(Some).ok_or_else(closed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        fs::write(&path, "old").unwrap();
        let destination = Destination::of(&path).unwrap();
        destination.try_folder().unwrap();
        let written = destination.write(|file| {
            file.write_all(&[b'x'; 100_000])?;
            Err(io::Error::other("disk full"))
        });
        assert_eq!(written.unwrap_err().to_string(), "disk full");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
