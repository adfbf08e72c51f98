//! Output files. Each is written beside its target and renamed when it is whole.

mod claims;
mod folder;
mod frames;
mod identity;
mod numbered;
mod vectors;

pub use claims::Claims;
pub use folder::Folder;
pub use frames::{FrameWriter, Origin, Video};
use identity::{is_stream, resolve};

use crate::{Error, Result};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// Every temporary file that has been made.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes Ctrl-C leave no half-written file.
pub fn remove_unfinished_on_interrupt() {
    // SAFETY: it installs no handler, so no code of ours runs in a signal's context.
    let ignore_hang_up = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let is_under_nohup = ignore_hang_up() == libc::SIG_IGN;
    // Without a handler the targets are still safe; only a hidden file might stay.
    let _ = ctrlc::set_handler(|| {
        // The lock is never given back, so no new file appears.
        let paths = unfinished();
        paths.iter().for_each(|path| drop(fs::remove_file(path)));
        lartvio_sim::verilator::abandon_builds();
        std::process::exit(130);
    });
    if is_under_nohup {
        ignore_hang_up();
    }
}

/// A file that is being written. Dropping it removes it and leaves the target as it was.
pub struct Draft {
    /// As the user named it.
    pub target: PathBuf,
    /// `None` for a device or a pipe, which is written directly.
    temporary: Option<TempPath>,
}

impl Draft {
    pub fn create(target: &Path) -> Result<(Draft, File)> {
        let failed = Error::writing(target);
        if is_stream(target) {
            let opened = claims::standard_stream(target)
                .map_or_else(|| File::options().append(true).open(target), Ok);
            let file = opened.map_err(failed)?;
            return Ok((
                Draft {
                    target: target.to_owned(),
                    temporary: None,
                },
                file,
            ));
        }
        if target.is_dir() {
            return Err(Error::file(target, "it is a folder; name a file in it"));
        }
        let real = resolve(target);
        let folder = real
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(".".as_ref());
        if !folder.is_dir() {
            return Err(Error::Usage(format!(
                "cannot write {}: there is no folder {}; make it first",
                target.display(),
                folder.display()
            )));
        }
        let mut paths = unfinished();
        // `File::create_new` honours the umask, which a temporary file's own default does not.
        let made = tempfile::Builder::new()
            .prefix(".lartvio-")
            .make_in(folder, |path| File::create_new(path));
        let (file, temporary) = made.map_err(failed)?.into_parts();
        paths.push(temporary.to_path_buf());
        keep_mode(&real, &temporary).map_err(Error::writing(target))?;
        Ok((
            Draft {
                target: target.to_owned(),
                temporary: Some(temporary),
            },
            file,
        ))
    }

    /// A draft with these contents.
    pub fn with(target: &Path, bytes: &[u8]) -> Result<Draft> {
        let (draft, mut file) = Draft::create(target)?;
        file.write_all(bytes).map_err(Error::writing(target))?;
        Ok(draft)
    }

    pub fn commit(self) -> Result<()> {
        let Some(temporary) = self.temporary else {
            return Ok(());
        };
        let real = resolve(&self.target);
        keep_mode(&real, &temporary).map_err(Error::writing(&self.target))?;
        temporary
            .persist(real)
            .map_err(|refused| Error::writing(&self.target)(refused.error))
    }
}

/// Of the file that is replaced, if there is one.
fn keep_mode(old: &Path, new: &Path) -> std::io::Result<()> {
    fs::metadata(old).map_or(Ok(()), |about| {
        fs::set_permissions(new, about.permissions())
    })
}

/// Writes a whole file, and any folders above it.
pub fn write_creating_folders(path: &Path, bytes: &[u8]) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .map_err(Error::writing(path))?;
    Draft::with(path, bytes)?.commit()
}

/// Writes a report, or prints it for `-`.
pub fn write_json(path: &Path, report: &impl serde::Serialize) -> Result<()> {
    let text =
        serde_json::to_string_pretty(report).map_err(|cause| Error::file(path, cause))? + "\n";
    match path == Path::new("-") {
        true => crate::print(&text),
        false => Draft::with(path, text.as_bytes())?.commit(),
    }
}
