//! The simulation tests, built with every error in their models and run one by one.

use crate::draw::Mutant;
use crate::{run, Failure};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{env, fs};

/// These read the emitted text, or no logic at all, so they get no credit.
const NOT_SIMULATED: [&str; 4] = ["proofs::", "a_synthesis::", "emitter::", "checkers::"];

/// What is known of a test. It is kept between runs, and only decides the order.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Record {
    seconds: f64,
    /// The root modules of the models that it runs.
    models: BTreeSet<String>,
    /// By block.
    catches: BTreeMap<String, u32>,
}

pub struct Suite {
    program: PathBuf,
    /// Verilator's stand-in, and the cache for the models that it makes.
    environment: [(&'static str, PathBuf); 2],
    records_file: PathBuf,
    records: Mutex<BTreeMap<String, Record>>,
    /// The tests that have passed without an error, in this build.
    sound: Mutex<BTreeSet<String>>,
}

/// Those of `make test`, and the long ones whose reason for being ignored names `make mutants`.
fn test_names(root: &Path, program: &str) -> Result<Vec<String>, Failure> {
    let list = |arguments: &[&str]| -> Result<Vec<String>, Failure> {
        let lines = run(root, program, arguments)?;
        let names = lines.lines().filter_map(|line| line.strip_suffix(": test"));
        Ok(names.map(str::to_owned).collect())
    };
    let (mut all, long) = (list(&["--list"])?, list(&["--list", "--ignored"])?);
    // A listing does not give the reasons.
    let only_long = Vec::from_iter(
        ["--exact"]
            .into_iter()
            .chain(long.iter().map(String::as_str)),
    );
    let reasons = run(root, program, &only_long)?;
    all.retain(|name| {
        let is_its = |line: &&str| line.starts_with(&format!("test {name} ... ignored"));
        reasons
            .lines()
            .find(is_its)
            .is_none_or(|line| line.contains("make mutants"))
    });
    Ok(all)
}

impl Suite {
    pub fn build(root: &Path, mutants: &[Mutant]) -> Result<Self, Failure> {
        let (me, plan) = (env::current_exe()?, serde_json::to_string(mutants)?);
        let work = me.with_file_name("mutants");
        // A new name for Verilator's stand-in makes the simulator build the models again.
        let mut hasher = DefaultHasher::new();
        plan.hash(&mut hasher);
        let stand_in = work.join(format!("verilator-{:x}", hasher.finish()));
        let plan_file = stand_in.with_extension("json");
        let verilator = env::var("VERILATOR").unwrap_or_else(|_| "verilator".into());
        fs::create_dir_all(&work)?;
        fs::write(&plan_file, plan)?;
        fs::write(
            &stand_in,
            format!("#!/bin/sh\n{me:?} --plant {plan_file:?} && exec {verilator:?} \"$@\"\n"),
        )?;
        fs::set_permissions(&stand_in, fs::Permissions::from_mode(0o755))?;
        let built = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
            .args(
                "test --locked --test all --no-run --message-format json-render-diagnostics"
                    .split(' '),
            )
            .current_dir(root)
            .stderr(Stdio::inherit())
            .output()?;
        let artefacts = String::from_utf8_lossy(&built.stdout).into_owned();
        let program = artefacts
            .lines()
            .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok())
            .find_map(|message| {
                Some(
                    message["executable"]
                        .as_str()
                        .filter(|_| message["target"]["name"] == "all")?
                        .to_owned(),
                )
            })
            .ok_or("the tests did not build")?;
        // A copy, so that another build cannot take it away.
        let copy = stand_in.with_extension("tests");
        fs::copy(&program, &copy)?;
        let records_file = work.join("tests.json");
        let mut old: BTreeMap<String, Record> = fs::read(&records_file)
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default();
        let records = test_names(root, &program)?
            .into_iter()
            .filter(|name| !NOT_SIMULATED.iter().any(|prefix| name.starts_with(prefix)))
            .map(|name| (name.clone(), old.remove(&name).unwrap_or_default()));
        Ok(Self {
            records: Mutex::new(records.collect()),
            program: copy,
            environment: [
                ("VERILATOR", stand_in),
                ("XDG_CACHE_HOME", work.join("cache")),
            ],
            records_file,
            sound: Mutex::default(),
        })
    }

    fn records(&self) -> std::sync::MutexGuard<'_, BTreeMap<String, Record>> {
        self.records
            .lock()
            .unwrap_or_else(|poison| poison.into_inner())
    }

    pub fn names(&self) -> Vec<String> {
        self.records().keys().cloned().collect()
    }

    /// Runs a test without an error, unless that has been done, and notes its time and its models.
    pub fn check_sound(&self, name: &str) -> Result<(), Failure> {
        if self.sound.lock().is_ok_and(|sound| sound.contains(name)) {
            return Ok(());
        }
        let (folder, began) = (tempfile::tempdir()?, Instant::now());
        if !self.passes(name, 0, folder.path(), Duration::MAX)? {
            return Err(format!("{name} fails without any error").into());
        }
        let marks = fs::read_dir(folder.path())?.filter_map(|entry| {
            Some(
                entry
                    .ok()?
                    .file_name()
                    .to_str()?
                    .strip_suffix(".used")?
                    .to_owned(),
            )
        });
        let mut records = self.records();
        let record = records.entry(name.to_owned()).or_default();
        (record.seconds, record.models) = (began.elapsed().as_secs_f64(), marks.collect());
        self.sound
            .lock()
            .map_err(|_| "a worker failed")?
            .insert(name.to_owned());
        Ok(fs::write(
            &self.records_file,
            serde_json::to_vec(&*records)?,
        )?)
    }

    fn passes(
        &self,
        name: &str,
        mutant: usize,
        folder: &Path,
        limit: Duration,
    ) -> Result<bool, Failure> {
        let mut test = Command::new(&self.program)
            .args(["--include-ignored", "--exact", name])
            .envs([
                ("MUTANT", mutant.to_string().as_str()),
                ("PROPTEST_MAX_SHRINK_ITERS", "0"),
                ("RUST_BACKTRACE", "0"),
            ])
            .env("TMPDIR", folder)
            .envs(self.environment.clone())
            .current_dir(folder)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        let began = Instant::now();
        while began.elapsed() < limit {
            if let Some(status) = test.try_wait()? {
                return Ok(status.success());
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        // It waits for something that the error keeps from coming.
        test.kill()?;
        test.wait()?;
        Ok(false)
    }

    /// The tests that run a model with this error in it: the likeliest for their time first.
    /// Those known only from an earlier build follow, since they may run other models by now.
    pub fn order(&self, block: &str, mutant: usize) -> Result<Vec<(String, f64)>, Failure> {
        let records = self.records();
        let mut holders = BTreeSet::new();
        for model in records
            .values()
            .flat_map(|record| &record.models)
            .collect::<BTreeSet<_>>()
        {
            let list = fs::read(self.program.with_file_name(format!("{model}.holds")))?;
            if serde_json::from_slice::<Vec<usize>>(&list)?.contains(&mutant) {
                holders.insert(model);
            }
        }
        let relevant = |record: &Record| record.models.iter().any(|model| holders.contains(model));
        let cost = |record: &Record| {
            let own = record.catches.get(block).copied().unwrap_or(0);
            record.seconds / f64::from(1 + record.catches.values().sum::<u32>() + 20 * own)
        };
        let sound = self.sound.lock().map_err(|_| "a worker failed")?;
        let mut tests: Vec<_> = records
            .iter()
            .filter(|(name, record)| relevant(record) || !sound.contains(*name))
            .collect();
        tests.sort_by(|a, b| cost(a.1).total_cmp(&cost(b.1)));
        tests.sort_by_key(|(_, record)| !relevant(record));
        let timed = |(name, record): (&String, &Record)| (name.clone(), record.seconds);
        Ok(tests.into_iter().map(timed).collect())
    }

    /// Whether a test that takes `seconds` fails with the error, and passes without.
    pub fn catches(
        &self,
        (name, seconds): &(String, f64),
        mutant: usize,
        block: &str,
    ) -> Result<bool, Failure> {
        // That also compiles its models, which must not count against its time.
        self.check_sound(name)?;
        let limit = Duration::from_secs_f64(10.0 + 5.0 * seconds);
        if self.passes(name, mutant, tempfile::tempdir()?.path(), limit)? {
            return Ok(false);
        }
        *self
            .records()
            .entry(name.clone())
            .or_default()
            .catches
            .entry(block.to_owned())
            .or_default() += 1;
        Ok(true)
    }
}
