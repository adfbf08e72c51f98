//! A set of files in a folder that may hold the user's own. A list of checksums tells which are ours.

use super::Draft;
use crate::terminal::shown;
use crate::{Error, Result};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// How the list begins.
const MARK: &str = "# lartvio ";

/// Git may give a file other line ends, which is no change of the user's.
fn checksum(bytes: &[u8]) -> String {
    let mut hash = Sha256::new();
    for line in bytes.split_inclusive(|byte| *byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(text) => hash.update([text, b"\n"].concat()),
            None => hash.update(line),
        }
    }
    format!("{:x}", hash.finalize())
}

pub struct Folder {
    path: PathBuf,
    list: String,
    /// The checksum of each file that we wrote last time.
    written: BTreeMap<String, String>,
    is_forced: bool,
    /// The file that is there for the user to fill in. Once changed it is left alone.
    pub form: Option<String>,
}

impl Folder {
    /// `stem` names the list.
    pub fn open(path: &Path, stem: &str, is_forced: bool) -> Self {
        let list = format!("{stem}.sha256");
        let text = fs::read_to_string(path.join(&list)).unwrap_or_default();
        let is_inside = |name: &str| {
            Path::new(name)
                .components()
                .all(|step| matches!(step, Component::Normal(_)))
        };
        let entries = text
            .lines()
            .skip(1)
            .filter_map(|line| line.split_once("  "));
        let mut written = BTreeMap::from_iter(
            entries
                .filter(|(_, name)| is_inside(name))
                .map(|(sum, name)| (name.to_owned(), sum.to_owned())),
        );
        written.insert(list.clone(), checksum(text.as_bytes()));
        written.retain(|_, _| text.starts_with(MARK));
        Self {
            path: path.to_owned(),
            list,
            written,
            is_forced,
            form: None,
        }
    }

    /// Whether something of this name is there, and is neither as we wrote it nor `wanted`.
    fn is_theirs(&self, name: &str, wanted: Option<&[u8]>) -> bool {
        let path = self.path.join(name);
        let found = path
            .is_file()
            .then(|| fs::read(&path).ok())
            .flatten()
            .map(|bytes| checksum(&bytes));
        let is_known =
            |sum: String| self.written.get(name) == Some(&sum) || wanted.map(checksum) == Some(sum);
        path.symlink_metadata().is_ok() && !found.is_some_and(is_known)
    }

    /// Refuses if writing these, and removing the rest of ours, would lose the user's work.
    pub fn check<'a>(
        &'a self,
        files: impl IntoIterator<Item = (&'a str, Option<&'a [u8]>)>,
    ) -> Result<()> {
        let mut all = BTreeMap::from_iter(
            self.written
                .keys()
                .chain([&self.list])
                .map(|name| (name.as_str(), None)),
        );
        all.extend(files);
        all.retain(|name, wanted| {
            Some(*name) != self.form.as_deref() && self.is_theirs(name, *wanted)
        });
        if all.is_empty() || self.is_forced {
            return Ok(());
        }
        let names = Vec::from_iter(all.keys().map(|name| shown(&self.path.join(name))));
        Err(Error::Usage(format!(
            "nothing was written, since lartvio did not write these or they have been changed: {}; \
             move them, choose another folder, or give --force to lose them",
            names.join(", ")
        )))
    }

    /// Writes all the files or none, and removes those of the last time that are not among them.
    /// `command` begins with the program's name.
    pub fn write(&self, command: &str, files: &[(String, Vec<u8>)]) -> Result<()> {
        self.check(
            files
                .iter()
                .map(|(name, bytes)| (name.as_str(), Some(bytes.as_slice()))),
        )?;
        let is_filled_in =
            |name: &str| Some(name) == self.form.as_deref() && self.is_theirs(name, None);
        let ours = Vec::from_iter(files.iter().filter(|(name, _)| !is_filled_in(name)));
        let sums = ours
            .iter()
            .map(|(name, bytes)| format!("{}  {name}\n", checksum(bytes)));
        let list = (
            self.list.clone(),
            format!("# {command}\n{}", String::from_iter(sums)).into_bytes(),
        );
        let mut drafts = Vec::new();
        for (name, bytes) in ours.into_iter().chain([&list]) {
            let path = self.path.join(name);
            path.parent()
                .map_or(Ok(()), fs::create_dir_all)
                .map_err(Error::writing(&path))?;
            drafts.push(Draft::with(&path, bytes)?);
        }
        let is_stale = |name: &&String| {
            **name != self.list
                && !is_filled_in(name)
                && files.iter().all(|(kept, _)| kept != *name)
        };
        for path in self
            .written
            .keys()
            .filter(is_stale)
            .map(|name| self.path.join(name))
            .filter(|path| path.is_file())
        {
            fs::remove_file(&path).map_err(Error::writing(&path))?;
            // It goes only once it is empty.
            path.parent()
                .filter(|folder| *folder != self.path)
                .map(fs::remove_dir);
        }
        drafts.into_iter().try_for_each(Draft::commit)
    }
}
