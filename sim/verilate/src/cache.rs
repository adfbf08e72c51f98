//! Files that are slow to make, kept by a hash of all that goes into them.
//!
//! An entry is the file, and its own hash beside it. One that does not match is made again.

use crate::build_dir::BuildDir;
use crate::error::LoadError;
use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

fn hash(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest[..16].iter().map(|b| format!("{b:02x}")).collect()
}

/// Makes a file in a build folder, and says where it is.
pub type Make<'a> = &'a dyn Fn(&BuildDir) -> Result<PathBuf, LoadError>;

/// Where the entries are.
pub fn cache_folder() -> io::Result<PathBuf> {
    let home = etcetera::base_strategy::Xdg::new().map_err(io::Error::other)?;
    Ok(home.cache_dir().join("lartvio"))
}

/// That folder, and the name of a recipe's entry there.
fn place(recipe: &str, extension: &str) -> io::Result<(PathBuf, String)> {
    Ok((
        cache_folder()?,
        format!("{}.{extension}", hash(recipe.as_bytes())),
    ))
}

/// The file of this recipe. If another run is making it, this waits for that.
pub fn entry(recipe: &str, extension: &str, make: Make<'_>) -> Result<PathBuf, LoadError> {
    let (folder, name) = place(recipe, extension)?;
    let (path, sum) = (folder.join(&name), folder.join(format!("{name}.sum")));
    let is_whole = || {
        let both = fs::read(&path).ok().zip(fs::read_to_string(&sum).ok());
        both.is_some_and(|(bytes, sum)| hash(&bytes) == sum)
    };
    if is_whole() {
        return Ok(path);
    }
    let (_lock, build_dir) = claim(&folder, &name)?;
    if !is_whole() {
        let (made, made_sum) = (make(&build_dir)?, build_dir.path().join("sum"));
        fs::write(&made_sum, hash(&fs::read(&made)?))?;
        for (from, to) in [(&made, &path), (&made_sum, &sum)] {
            // A rename replaces any file, but no folder.
            let _ = fs::remove_dir_all(to);
            fs::rename(from, to)?;
        }
    }
    Ok(path)
}

/// The same for a folder. It appears only when it is whole, and has no hash.
pub fn folder_entry(recipe: &str, extension: &str, make: Make<'_>) -> Result<PathBuf, LoadError> {
    let (folder, name) = place(recipe, extension)?;
    let path = folder.join(&name);
    if !path.is_dir() {
        let (_lock, build_dir) = claim(&folder, &name)?;
        if !path.is_dir() {
            fs::rename(make(&build_dir)?, &path)?;
        }
    }
    Ok(path)
}

fn claim(folder: &Path, name: &str) -> io::Result<(File, BuildDir)> {
    try_claim(folder, name)
        .map_err(|cause| io::Error::other(format!("{}: {cause}", folder.display())))
}

/// Takes the sole right to make an entry, and clears up after a run that was killed while it had it.
fn try_claim(folder: &Path, name: &str) -> io::Result<(File, BuildDir)> {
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
    Ok((lock, BuildDir::new(folder, &prefix)?))
}
