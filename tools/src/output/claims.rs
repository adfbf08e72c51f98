//! Which files a command reads and writes, so that none is overwritten under another name.

pub use super::identity::standard_stream;
use super::identity::{Identity, STDOUT};
use super::{is_stream, Draft};
use crate::{Error, Result};
use std::fs::File;
use std::io;
use std::path::Path;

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
