//! Runs every colour through a converter.

use lartvio_sim::verilator::{Compiled, Model};

/// The largest distance of any result from `exact`, and from `exact` rounded, over all 2^24 inputs.
pub fn worst_error(converter: &'static Compiled, exact: fn([u8; 3]) -> [f64; 3]) -> (f64, f64) {
    worst_error_at(2, converter, exact)
}

/// The same, with a pixel every so many `clocks`.
pub fn worst_error_at(
    clocks: u32,
    converter: &'static Compiled,
    exact: fn([u8; 3]) -> [f64; 3],
) -> (f64, f64) {
    const COLOURS: u32 = 1 << 24;
    let mut model = Model::new(converter);
    let [clock, valid_in, valid_out] =
        ["clock", "marks_in_valid", "marks_out_valid"].map(|name| model.pin(name));
    let lanes =
        |port: &str| ["y_r", "cb_g", "cr_b"].map(|lane| model.pin(&format!("{port}_{lane}")));
    let (inputs, outputs) = (lanes("pixel_in"), lanes("pixel_out"));
    // An odd factor visits every colour, with neighbours that differ in all components.
    let colour = |n: u32| [0, 8, 16].map(|shift| (n.wrapping_mul(0x9E_3779) >> shift) as u8);
    let (mut checked, mut worst) = (0, (0.0_f64, 0.0_f64));
    for tick in 0..clocks * COLOURS + 8 {
        valid_in.set(tick % clocks == 0 && tick / clocks < COLOURS);
        inputs
            .iter()
            .zip(colour(tick / clocks))
            .for_each(|(pin, code)| pin.set(code));
        model.tick(&clock);
        if valid_out.high() {
            for (pin, value) in outputs.iter().zip(exact(colour(checked))) {
                let got = f64::from(pin.get());
                worst = (
                    worst.0.max((got - value).abs()),
                    worst.1.max((got - f64::from((value + 0.5) as u8)).abs()),
                );
            }
            checked += 1;
        }
    }
    assert_eq!(checked, COLOURS);
    worst
}
