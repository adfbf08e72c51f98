//! `soak FRAMES [FIRST_SEED [SEED_STEP]]`: runs seeds on both drivers until that many frames have been captured.

use lartvio_testbench::soak::{run, Tally};
use lartvio_testbench::Language;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::process::ExitCode;

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|text| text.parse()).collect();
    let (frames, first, step) = match numbers.as_deref() {
        Ok(&[frames]) => (frames, 0, 1),
        Ok(&[frames, first]) => (frames, first, 1),
        Ok(&[frames, first, step]) if step > 0 => (frames, first, step),
        _ => {
            eprintln!("usage: soak FRAMES [FIRST_SEED [SEED_STEP]]");
            return ExitCode::from(2);
        }
    };
    let mut tally = Tally::default();
    for seed in (first..).step_by(step as usize) {
        let both = || Language::BOTH.map(|language| run(language, seed, &mut tally));
        if catch_unwind(AssertUnwindSafe(both)).is_err() {
            eprintln!("seed {seed} failed; replay it with: make soak FRAMES=1 SEED={seed}");
            eprintln!("until then: {tally:?}");
            return ExitCode::FAILURE;
        }
        if tally.good + tally.damaged >= frames {
            println!("seeds {first} to {seed} in steps of {step} passed: {tally:?}");
            break;
        }
    }
    ExitCode::SUCCESS
}
