//! `make mutants`: plants errors in the emitted Verilog, and sees that the tests catch them.

mod draw;
mod equivalence;
mod gates;
mod plant;
mod process;
mod suite;
mod verilog;

use clap::Parser;
use draw::Mutant;
use gates::Gates;
use lartvio_hdl::Source;
use lartvio_testbench::{converter, designs, lcd, screens};
use process::{run, Failure};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use suite::Suite;

/// The share of a draw, in percent, that must be caught or harmless.
const BAR: usize = 97;
/// The seconds of tests that have run by the end of each round, and the prover's patience then.
const ROUNDS: [(f64, u32); 3] = [(8.0, 2), (60.0, 20), (f64::INFINITY, 0)];

#[derive(Parser)]
#[command(about)]
struct Options {
    /// Which draw.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many errors to draw. Those of chosen.txt follow them.
    #[arg(long, default_value_t = 100)]
    count: usize,
    /// Give up on an error after the first round of tests.
    #[arg(long)]
    quick: bool,
    /// Try only the errors with these numbers.
    numbers: Vec<usize>,
    /// Plant this plan's errors in model.v. It is how the build calls back.
    #[arg(long, hide = true)]
    plant: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Caught,
    Harmless,
    Survived,
}

fn designs() -> Result<Vec<String>, Failure> {
    let others = [
        designs::lvds_panel(),
        screens::rgb_panel(),
        designs::widest(),
        lcd::ssd1289(),
        lcd::md050sd(),
        converter::small(Source::Tvp5150),
        converter::bridge(),
    ];
    let mut texts = Vec::new();
    for design in designs::all().into_iter().chain(others) {
        texts.push(design.emit("lartvio")?.text);
        texts.extend(
            design
                .emit_serialiser("lartvio")
                .transpose()?
                .map(|one| one.text),
        );
    }
    Ok(texts)
}

/// Does `work` for each item, on every core.
fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Failure> + Sync,
) -> Result<Vec<R>, Failure> {
    let (queue, results) = (Mutex::new(items.iter()), Mutex::new(Vec::new()));
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, Into::into) {
            scope.spawn(|| {
                while let Some(item) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                    let result = work(item);
                    if let Ok(mut all) = results.lock() {
                        all.push(result);
                    }
                }
            });
        }
    });
    results
        .into_inner()
        .map_err(|_| "a worker failed")?
        .into_iter()
        .collect()
}

fn plant_in_model(plan: &Path) -> Result<(), Failure> {
    // Verilator is also asked for its version, in another folder.
    let Ok(file) = std::fs::read_to_string("model.v") else {
        return Ok(());
    };
    let instance = file
        .lines()
        .find_map(|line| Some(line.split_once(" dut (")?.0));
    let root = instance
        .ok_or("a model has no instance of its design")?
        .trim();
    let mutants: Vec<Mutant> = serde_json::from_slice(&std::fs::read(plan)?)?;
    let holds =
        |n: &usize| verilog::modules(&file, root).any(|m| plant::touches(&m, &mutants[n - 1]));
    let numbers: Vec<usize> = (1..=mutants.len()).filter(holds).collect();
    std::fs::write(
        plan.with_file_name(format!("{root}.holds")),
        serde_json::to_vec(&numbers)?,
    )?;
    // Each model leaves a file behind, which tells the tests that use it from the others.
    let mark = format!("  integer used; initial if ($c32(\"getenv(\\\"MUTANT\\\") != 0\")) begin used = $fopen(\"{root}.used\", \"w\"); $fclose(used); end\n  {root} dut (");
    Ok(std::fs::write(
        "model.v",
        plant::all(&file, root, &mutants).replacen(&format!("  {root} dut ("), &mark, 1),
    )?)
}

fn judge(
    suite: &Suite,
    (gates, designs): (&Gates, &[String]),
    number: usize,
    mutant: &Mutant,
    rounds: usize,
) -> Result<Fate, Failure> {
    let block = &mutant[0].block;
    let (mut tests, mut spent) = (suite.order(block, number)?.into_iter(), 0.0);
    let mut caught_within = |seconds: f64| -> Result<Option<String>, Failure> {
        while let Some(test) = (spent < seconds).then(|| tests.next()).flatten() {
            spent += test.1;
            if suite.catches(&test, number, block)? {
                return Ok(Some(test.0));
            }
        }
        Ok(None)
    };
    // The quick ways first: most errors fall to a short test or a short proof.
    let mut verdict = (Fate::Survived, "SURVIVED".to_owned());
    for (seconds, patience) in ROUNDS.into_iter().take(rounds) {
        if let Some(test) = caught_within(seconds)? {
            verdict = (Fate::Caught, format!("caught by {test}"));
            break;
        }
        if patience > 0 && equivalence::holds(gates, designs, mutant, patience)? {
            verdict = (
                Fate::Harmless,
                "proven to change nothing at the pins".to_owned(),
            );
            break;
        }
    }
    let (fate, words) = verdict;
    println!("{number} {}\n    {words}", mutant[0]);
    Ok(fate)
}

fn campaign(options: &Options) -> Result<bool, Failure> {
    let designs = designs()?;
    let mut mutants = draw::at_random(&designs, options.seed, options.count);
    let drawn = mutants.len();
    mutants.extend(draw::chosen(&designs)?);
    if let Some(number) = options
        .numbers
        .iter()
        .find(|n| !(1..=mutants.len()).contains(n))
    {
        return Err(format!(
            "there is no error {number}; they run from 1 to {}",
            mutants.len()
        )
        .into());
    }
    let suite = Suite::build(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."),
        &mutants,
    )?;
    // That compiles every model, so it is then known which errors each holds.
    in_parallel(&suite.names(), |name| suite.check_sound(name))?;

    let numbers: Vec<usize> = (1..=mutants.len())
        .filter(|n| options.numbers.is_empty() || options.numbers.contains(n))
        .collect();
    let rounds = if options.quick { 1 } else { ROUNDS.len() };
    let gates = Gates::default();
    let fates = in_parallel(&numbers, |n| {
        Ok((
            *n,
            judge(&suite, (&gates, &designs), *n, &mutants[n - 1], rounds)?,
        ))
    })?;
    let mut met = true;
    for (name, of_draw, bar) in [
        (format!("drawn with seed {}", options.seed), true, BAR),
        ("chosen".to_owned(), false, 100),
    ] {
        let count = |wanted: Fate| {
            fates
                .iter()
                .filter(|(n, fate)| (*n <= drawn) == of_draw && *fate == wanted)
                .count()
        };
        let [caught, harmless, survived] =
            [Fate::Caught, Fate::Harmless, Fate::Survived].map(count);
        println!(
            "{name}: {caught} caught, {harmless} change nothing at the pins, {survived} survived"
        );
        met &= 100 * (caught + harmless) >= bar * (caught + harmless + survived);
    }
    Ok(met)
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = match &options.plant {
        Some(plan) => plant_in_model(plan).map(|()| true),
        None => campaign(&options),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(cause) => {
            eprintln!("mutants: {cause}");
            ExitCode::from(2)
        }
    }
}
