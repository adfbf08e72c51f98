//! Runs every colour through a converter.

use image::RgbImage;
use lartvio_host::ColourMatrix;
use lartvio_sim::verilator::{Compiled, Model, Pin};

fn lanes(model: &Model, port: &str) -> [Pin; 3] {
    ["y_r", "cb_g", "cr_b"].map(|lane| model.pin(&format!("{port}_{lane}")))
}

/// The largest distance of any result from `exact`, and from `exact` rounded, over all 2^24 inputs.
/// A pixel comes every so many `clocks`.
pub fn worst_error(
    clocks: u32,
    converter: &'static Compiled,
    matrix: ColourMatrix,
    exact: fn(ColourMatrix, [u8; 3]) -> [f64; 3],
) -> (f64, f64) {
    let mut worst = (0.0_f64, 0.0_f64);
    run_every_colour(clocks, converter, matrix, |colour, got| {
        for (got, value) in got.map(f64::from).into_iter().zip(exact(matrix, colour)) {
            worst = (
                worst.0.max((got - value).abs()),
                worst.1.max((got - f64::from((value + 0.5) as u8)).abs()),
            );
        }
    });
    worst
}

/// Gives `check` each input of a stage, and its result.
pub fn for_every_colour(
    clocks: u32,
    stage: &'static Compiled,
    check: impl FnMut([u8; 3], [u8; 3]),
) {
    run_every_colour(clocks, stage, ColourMatrix::Bt601, check);
}

fn run_every_colour(
    clocks: u32,
    converter: &'static Compiled,
    matrix: ColourMatrix,
    mut check: impl FnMut([u8; 3], [u8; 3]),
) {
    const COLOURS: u32 = 1 << 24;
    let mut model = Model::new(converter);
    model.optional("ready_out").set(true);
    model.optional("bt709").set(matrix == ColourMatrix::Bt709);
    let [clock, valid_in, valid_out] =
        ["clock", "marks_in_valid", "marks_out_valid"].map(|name| model.pin(name));
    let (inputs, outputs) = (lanes(&model, "pixel_in"), lanes(&model, "pixel_out"));
    // An odd factor visits every colour, with neighbours that differ in all components.
    let colour = |n: u32| [0, 8, 16].map(|shift| (n.wrapping_mul(0x9E_3779) >> shift) as u8);
    let mut checked = 0;
    for tick in 0..clocks * COLOURS + 16 {
        valid_in.set(tick % clocks == 0 && tick / clocks < COLOURS);
        inputs
            .iter()
            .zip(colour(tick / clocks))
            .for_each(|(pin, code)| pin.set(code));
        model.tick(&clock);
        if valid_out.high() {
            check(
                colour(checked),
                outputs.each_ref().map(|pin| pin.get() as u8),
            );
            checked += 1;
        }
    }
    assert_eq!(checked, COLOURS);
}

/// What a converter of full rate makes of each pixel. A test has it within a step of the matrix.
pub fn converted(
    converter: &'static Compiled,
    matrix: ColourMatrix,
    pixels: &RgbImage,
) -> RgbImage {
    const DELAY: usize = 4;
    let mut model = Model::new(converter);
    model.optional("ready_out").set(true);
    model.pin("bt709").set(matrix == ColourMatrix::Bt709);
    let (clock, inputs, outputs) = (
        model.pin("clock"),
        lanes(&model, "pixel_in"),
        lanes(&model, "pixel_out"),
    );
    let mut results = Vec::new();
    for pixel in pixels.chunks(3).chain([&[0; 3][..]; DELAY]) {
        results.extend(outputs.iter().map(|pin| pin.get() as u8));
        inputs
            .iter()
            .zip(pixel)
            .for_each(|(pin, code)| pin.set(*code));
        model.tick(&clock);
    }
    RgbImage::from_raw(
        pixels.width(),
        pixels.height(),
        results.split_off(3 * DELAY),
    )
    .expect("every pixel")
}
