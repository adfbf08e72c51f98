//! Which file a name stands for.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

pub const STDOUT: &str = "standard output";

#[derive(Clone, PartialEq, Eq)]
pub enum Identity {
    /// A device and an inode.
    File(u64, u64),
    /// Of a file that is yet to be made.
    Name(PathBuf),
}

impl Identity {
    fn of(about: &Metadata) -> Self {
        Self::File(about.dev(), about.ino())
    }

    pub fn of_stream(stream: impl AsFd) -> Option<(Self, File)> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Some((Self::of(&file.metadata().ok()?), file))
    }

    pub fn of_path(path: &Path) -> Self {
        fs::metadata(path).map_or_else(|_| Self::Name(resolve(path)), |about| Self::of(&about))
    }
}

/// Standard output or error, if that is what this name leads to. It shares their place in the file.
pub fn standard_stream(path: &Path) -> Option<File> {
    let streams = [
        Identity::of_stream(io::stdout()),
        Identity::of_stream(io::stderr()),
    ];
    let found = streams
        .into_iter()
        .flatten()
        .find(|(identity, _)| *identity == Identity::of_path(path));
    found.map(|(_, file)| file)
}

/// The name, and each that it leads to as a link.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// As many as Linux follows.
    const MOST: usize = 40;
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(std::path::absolute(path).ok(), next).take(MOST)
}

/// A link's file is replaced, not the link. The file need not be there yet.
pub fn resolve(path: &Path) -> PathBuf {
    let last = links(path).last().unwrap_or_else(|| path.to_owned());
    let folder = last
        .parent()
        .and_then(|folder| fs::canonicalize(folder).ok());
    folder
        .zip(last.file_name())
        .map_or(path.to_owned(), |(folder, name)| folder.join(name))
}

/// `-`, a device, a pipe, or a descriptor that the shell has opened. None of them can be replaced.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
        || fs::metadata(path).is_ok_and(|about| !about.is_file() && !about.is_dir())
        || links(path).any(|name| name.starts_with("/dev/fd") || name.starts_with("/proc/self/fd"))
}
