//! Errors, and the exit status of each.

use crate::terminal::shown;
use std::io;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Bad usage or input.
    #[error("{0}")]
    Usage(String),
    /// The hardware broke a rule, missed a target, or delivered no frame.
    #[error("{0}")]
    Hardware(String),
    /// Whoever was reading our output has had enough, which is no failure.
    #[error("the pipe was closed")]
    ClosedPipe,
    /// The user's own command failed, and has said why.
    #[error("the command's exit status is {0}")]
    Status(u8),
}

impl Error {
    pub fn exit_status(&self) -> u8 {
        match self {
            Error::ClosedPipe => 0,
            Error::Hardware(_) => 1,
            Error::Usage(_) => 2,
            Error::Status(status) => *status,
        }
    }

    /// Something is wrong with a file.
    pub fn file(path: &Path, cause: impl std::fmt::Display) -> Error {
        let cause = cause.to_string();
        Error::Usage(format!(
            "{}: {}",
            shown(path),
            cause.split_whitespace().collect::<Vec<_>>().join(" ")
        ))
    }

    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
        move |cause| {
            Error::Usage(format!(
                "cannot read {}: {cause}; {}",
                shown(path),
                cure(&cause)
            ))
        }
    }

    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
        move |cause| match cause.kind() {
            io::ErrorKind::BrokenPipe => Error::ClosedPipe,
            _ => Error::Usage(format!(
                "cannot write {}: {cause}; {}",
                shown(path),
                cure(&cause)
            )),
        }
    }
}

fn cure(cause: &io::Error) -> &'static str {
    use io::ErrorKind::*;
    match cause.kind() {
        PermissionDenied | ReadOnlyFilesystem => "change its permissions, or name another",
        IsADirectory => "name a file in it",
        StorageFull | QuotaExceeded | FileTooLarge => "free some space, or name another place",
        OutOfMemory => "give a smaller file",
        _ => "check its name and its folder",
    }
}

impl From<lartvio_host::Error> for Error {
    fn from(error: lartvio_host::Error) -> Self {
        use lartvio_host::Error::*;
        match error {
            NoBoard { .. }
            | Chip { .. }
            | WrongChip { .. }
            | NoSignal
            | NoPixelClock
            | WrongSize { .. }
            | WrongStandard { .. }
            | Timeout(_) => Error::Hardware(error.to_string()),
            _ => {
                // The other messages give the range, or the cure itself.
                let cure = match error {
                    Format(_) => "; choose another --format, of those that `lartvio designs` lists",
                    NotBuilt(what) if !what.contains(';') => {
                        "; leave out the option that asks for it, or choose another design"
                    }
                    Outside { .. } => "; make it smaller, or move it",
                    OutOfMemory { .. } => "; give a smaller --size or --virtual",
                    Mode { .. } => "; give another --mode",
                    _ => "",
                };
                Error::Usage(format!("{error}{cure}"))
            }
        }
    }
}

impl From<lartvio_host::Refused> for Error {
    fn from(refused: lartvio_host::Refused) -> Self {
        refused.error.into()
    }
}

impl From<lartvio_sim::SetupError> for Error {
    fn from(error: lartvio_sim::SetupError) -> Self {
        Error::Usage(error.to_string())
    }
}

impl From<lartvio_hdl::Error> for Error {
    fn from(error: lartvio_hdl::Error) -> Self {
        Error::Hardware(error.to_string())
    }
}

pub type Result<T> = std::result::Result<T, Error>;
