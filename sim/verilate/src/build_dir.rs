//! The folder of one build, and the programs that run in it.

use shared_child::SharedChild;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io, thread};
use tempfile::TempDir;

/// What the builds under way would leave behind.
struct Unfinished {
    folders: Vec<PathBuf>,
    programs: Vec<Arc<SharedChild>>,
}

fn unfinished() -> MutexGuard<'static, Unfinished> {
    static ALL: Mutex<Unfinished> = Mutex::new(Unfinished {
        folders: Vec::new(),
        programs: Vec::new(),
    });
    ALL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a program that is about to exit, as on Ctrl-C: stops every build, and removes its files.
/// No build can go on afterwards.
pub fn abandon_builds() {
    let all = unfinished();
    for program in &all.programs {
        let _ = program.kill().and_then(|()| program.wait());
    }
    for folder in &all.folders {
        let _ = fs::remove_dir_all(folder);
    }
    std::mem::forget(all);
}

/// A running program. Dropping it kills it, and so does [`abandon_builds`].
pub struct Program(Arc<SharedChild>);

impl Program {
    /// Starts it.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let mut all = unfinished();
        let child = Arc::new(SharedChild::spawn(command)?);
        all.programs.push(child.clone());
        Ok(Self(child))
    }

    /// How it ended, if it has.
    pub fn status(&self) -> io::Result<Option<ExitStatus>> {
        self.0.try_wait()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        unfinished()
            .programs
            .retain(|child| !Arc::ptr_eq(child, &self.0));
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// A folder that is removed when it is dropped.
pub struct BuildDir(TempDir);

impl BuildDir {
    pub(crate) fn new(parent: &Path, prefix: &str) -> io::Result<Self> {
        let mut all = unfinished();
        let folder = tempfile::Builder::new().prefix(prefix).tempdir_in(parent)?;
        all.folders.push(folder.path().to_owned());
        Ok(Self(folder))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Runs a program, whose own temporary files go here too. All that it prints is in `stderr`.
    pub fn run(&self, command: &mut Command) -> io::Result<Output> {
        let log = File::create(self.path().join("log"))?;
        command.env("TMPDIR", self.path()).stdin(Stdio::null());
        let program = Program::start(command.stdout(log.try_clone()?).stderr(log))?;
        let status = program.0.wait()?;
        if !status.success() {
            // Ctrl-C reaches the program as well, and its handler here must have the last word.
            thread::sleep(Duration::from_millis(200));
        }
        Ok(Output {
            status,
            stdout: Vec::new(),
            stderr: fs::read(self.path().join("log"))?,
        })
    }
}

impl Drop for BuildDir {
    fn drop(&mut self) {
        unfinished().folders.retain(|folder| folder != self.path());
    }
}
