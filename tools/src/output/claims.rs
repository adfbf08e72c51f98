//! Which files a command reads and writes, so that none is overwritten under another name.

use super::{is_stream, resolve, Draft};
use crate::{Error, Result};
use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

const STDOUT: &str = "standard output";

#[derive(Clone, PartialEq, Eq)]
enum Identity {
    /// A device and an inode.
    File(u64, u64),
    /// Of a file that is yet to be made.
    Name(PathBuf),
}

impl Identity {
    fn of(about: &Metadata) -> Self {
        Self::File(about.dev(), about.ino())
    }

    fn of_stream(stream: impl AsFd) -> Option<(Self, File)> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Some((Self::of(&file.metadata().ok()?), file))
    }

    fn of_path(path: &Path) -> Self {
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

/// Each file, and what it is to the command.
#[derive(Clone)]
pub struct Claims {
    files: Vec<(Identity, &'static str)>,
    /// The output that goes to standard output.
    piped: Option<&'static str>,
}

impl Claims {
    /// With the files that the shell has opened for us: an input, or logs.
    pub fn of_standard_streams() -> Self {
        let streams = [
            (Identity::of_stream(io::stdin()), "standard input"),
            (Identity::of_stream(io::stdout()), STDOUT),
            (Identity::of_stream(io::stderr()), "standard error"),
        ];
        let plain = |(stream, role): (Option<(Identity, File)>, _)| {
            let (identity, file) = stream?;
            file.metadata().ok()?.is_file().then_some((identity, role))
        };
        Self {
            files: streams.into_iter().filter_map(plain).collect(),
            piped: None,
        }
    }

    pub fn read(&mut self, path: Option<&Path>, role: &'static str) {
        let plain = path.filter(|path| !is_stream(path));
        self.files
            .splice(..0, plain.map(|path| (Identity::of_path(path), role)));
    }

    /// Refuses a file that is anything else, or that cannot be written, before the work that would fill it.
    pub fn write(&mut self, path: Option<&Path>, role: &'static str) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        let stdout = Identity::of_stream(io::stdout()).map(|(identity, _)| identity);
        let identity = match path == Path::new("-") {
            true => stdout.clone(),
            false => Some(Identity::of_path(path)),
        };
        let is_dropped = path == Path::new("/dev/null");
        if is_stream(path) && identity == stdout && !is_dropped {
            if let Some(other) = self.piped.replace(role) {
                return Err(Error::Usage(format!(
                    "{role} cannot go to standard output here, as {other} does; name a file"
                )));
            }
        }
        // A log is only added to, if it is named as the stream that it is.
        let is_log = |role: &str| is_stream(path) && [STDOUT, "standard error"].contains(&role);
        let clash = self
            .files
            .iter()
            .find(|(own, role)| Some(own) == identity.as_ref() && !is_log(role));
        if let Some((_, other)) = clash {
            let name = if path == Path::new("-") {
                Path::new(STDOUT)
            } else {
                path
            };
            return Err(Error::file(
                name,
                format_args!("it is also {other}, and would be overwritten; choose another name"),
            ));
        }
        if !is_stream(path) {
            Draft::create(path)?;
            self.files.extend(identity.map(|identity| (identity, role)));
        }
        Ok(())
    }
}
