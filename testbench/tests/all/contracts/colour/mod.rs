//! The colour decoder's blocks, each against its rule in floating point.

mod filters;
mod levels;
mod subcarrier;

use lartvio_testbench::Block;

fn signed(block: &mut Block, name: &str, width: u32) -> f64 {
    f64::from((block.get(name) << (32 - width)) as i32 >> (32 - width))
}

/// No error is above `most`, and rounding does not lean to one side.
#[track_caller]
fn assert_errors(errors: &[f64], most: f64, lean: f64) {
    let worst = errors.iter().fold(0.0, |a: f64, b| a.max(b.abs()));
    let mean = errors.iter().sum::<f64>() / errors.len() as f64;
    assert!(
        worst <= most && mean.abs() <= lean,
        "worst {worst}, mean {mean}"
    );
}
