//! Files that are slow to make, kept by a hash of all that goes into them.
//!
//! An entry is the file, and its own hash beside it. One that does not match is made again.

use crate::workshop::Workshop;
use crate::LoadError;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::{env, fmt};

/// Writes a line to standard error, if anyone is listening.
pub fn tell(line: fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "lartvio: {line}");
}

fn hash(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest[..16].iter().map(|b| format!("{b:02x}")).collect()
}

/// By the XDG rules, which say to ignore a relative path.
fn folder() -> Option<PathBuf> {
    let given = |name: &str| Some(PathBuf::from(env::var_os(name)?)).filter(|p| p.is_absolute());
    let base = given("XDG_CACHE_HOME").or_else(|| Some(given("HOME")?.join(".cache")))?;
    Some(base.join("lartvio"))
}

/// A whole file, in the cache or else in a folder that goes when this does.
pub struct Entry {
    /// Where it is.
    pub path: PathBuf,
    _folder: Option<Workshop>,
}

/// Makes a file in a workshop, and says where it is.
pub type Make<'a> = &'a dyn Fn(&Workshop) -> Result<PathBuf, LoadError>;

/// The file of this recipe. If another run is making it, this waits for that.
pub fn entry(recipe: &str, extension: &str, make: Make<'_>) -> Result<Entry, LoadError> {
    let name = format!("{}.{extension}", hash(recipe.as_bytes()));
    let Some(folder) = folder() else {
        return uncached(&"neither XDG_CACHE_HOME nor HOME is set", make);
    };
    let (path, sum) = (folder.join(&name), folder.join(format!("{name}.sum")));
    let is_whole = || {
        let both = fs::read(&path).ok().zip(fs::read_to_string(&sum).ok());
        both.is_some_and(|(bytes, sum)| hash(&bytes) == sum)
    };
    if !is_whole() {
        let cannot_write =
            |cause: io::Error| format!("cannot write to {}: {cause}", folder.display());
        let (_lock, workshop) = match claim(&folder, &name) {
            Ok(claimed) => claimed,
            Err(cause) => return uncached(&cannot_write(cause), make),
        };
        if !is_whole() {
            let made = match make(&workshop) {
                // The cache's disk may be full.
                Err(LoadError::Io(cause)) => return uncached(&cannot_write(cause), make),
                other => other?,
            };
            let made_sum = workshop.path().join("sum");
            fs::write(&made_sum, hash(&fs::read(&made)?))?;
            for (from, to) in [(&made, &path), (&made_sum, &sum)] {
                // A rename replaces any file, but no folder.
                let _ = fs::remove_dir_all(to);
                fs::rename(from, to)?;
            }
        }
    }
    Ok(Entry {
        path,
        _folder: None,
    })
}

/// Takes the sole right to make an entry, and clears up after a run that was killed while it had it.
fn claim(folder: &Path, name: &str) -> io::Result<(File, Workshop)> {
    fs::create_dir_all(folder)?;
    let lock = File::create(folder.join(format!("{name}.lock")))?;
    // Where there are no locks, two runs make the same file, and the later one's stays.
    let is_locked = lock.lock().is_ok();
    let prefix = format!("{name}.work-");
    for old in fs::read_dir(folder)?.flatten() {
        if is_locked && old.file_name().to_string_lossy().starts_with(&prefix) {
            let _ = fs::remove_dir_all(old.path());
        }
    }
    Ok((lock, Workshop::new(folder, &prefix)?))
}

/// The file, made for this run alone.
pub fn uncached(why: &dyn fmt::Display, make: Make<'_>) -> Result<Entry, LoadError> {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        tell(format_args!(
            "warning: {why}; no model is kept, unless XDG_CACHE_HOME names another folder"
        ))
    });
    let workshop = Workshop::new(&env::temp_dir(), "lartvio-")?;
    Ok(Entry {
        path: make(&workshop)?,
        _folder: Some(workshop),
    })
}
