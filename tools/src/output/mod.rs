//! Output files. Each is written beside its target and renamed when it is whole.

mod frames;
mod vectors;

pub use frames::{FrameWriter, Origin, Video};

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
    // Without a handler the targets are still safe; only a hidden file might stay.
    let _ = ctrlc::set_handler(|| {
        // The lock is never given back, so no new file appears.
        let paths = unfinished();
        paths.iter().for_each(|path| drop(fs::remove_file(path)));
        lartvio_sim::verilator::abandon_builds();
        std::process::exit(130);
    });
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
        if fs::metadata(target).is_ok_and(|about| !about.is_file()) {
            let file = File::options().write(true).open(target).map_err(failed)?;
            return Ok((
                Draft {
                    target: target.to_owned(),
                    temporary: None,
                },
                file,
            ));
        }
        let real = resolve(target);
        let folder = real
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(".".as_ref());
        if !folder.is_dir() {
            return Err(Error::Usage(format!(
                "cannot write {}: there is no folder {}",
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
        temporary
            .persist(resolve(&self.target))
            .map_err(|refused| Error::writing(&self.target)(refused.error))
    }
}

/// A link's file is replaced, not the link.
fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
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

/// Refuses to write to a file that is also read, or is also written under another option.
pub fn check_distinct(output: &Path, other: &Path, role: &str) -> Result<()> {
    let is_plain = |path: &Path| {
        path != Path::new("-") && fs::metadata(path).map_or(true, |about| about.is_file())
    };
    let same = is_plain(output)
        && is_plain(other)
        && (output == other || same_file::is_same_file(output, other).unwrap_or(false));
    match same {
        true => Err(Error::file(
            output,
            format_args!("it is also {role}, and would be overwritten; choose another name"),
        )),
        false => Ok(()),
    }
}
