//! Chroma's gain, and the controls of luma.

use super::assert_errors;
use lartvio_testbench::{blocks::*, Block};

/// Tries values of U and V, for a burst of this size.
fn chroma_errors(gain: &mut Block, size: f64, errors: &mut Vec<f64>) {
    // The standard's burst is 300 codes, and white 1,400.
    let factor = f64::from(gain.get("saturation")) / 64.0 * 13.85 * 300.0 / size / 2.115;
    let factor = factor.min(704.0 / 125.5 / 2.115);
    gain.ticks(1_420);
    for is_v in [false, true].repeat(20) {
        let per_code = 224.0 / 1_400.0 / if is_v { 1.402 * 0.877 } else { 1.772 * 0.493 };
        let chroma = gain.random.i32(-8_000..8_000) >> gain.random.u32(..5);
        let wanted = f64::from(chroma) * factor * per_code;
        gain.set("is_v", is_v).set("chroma", chroma as u32).tick();
        let got = f64::from(
            gain.scramble("is_v")
                .scramble("chroma")
                .ticks(3)
                .get("code"),
        );
        // The gain has steps of one 2,048th.
        let slack = 0.7 + f64::from(chroma.abs()) / 1_600.0 + 0.005 * wanted.abs().min(128.0);
        assert!(wanted.abs() < 130.0 + 2.0 * slack || got == 127.5 + 126.5 * wanted.signum());
        errors.push((got - (128.0 + wanted).clamp(1.0, 254.0)) / slack);
    }
}

#[test]
fn chromas_gain_is_saturation_over_the_mean_of_16_bursts() {
    let (mut gain, mut errors) = (Block::new(&CHROMA_GAIN, 1), Vec::new());
    for round in 0..100 {
        let [first, later] = [(); 2].map(|()| gain.random.u32(700..10_000));
        let saturation = [64, 0, 127, gain.random.u32(..128)][round % 4];
        let has_setup = round % 3 == 0;
        let share = if has_setup { 0.992 } else { 1.0 };
        gain.set("saturation", saturation)
            .set("has_setup", has_setup)
            .set("has_colour", false);
        assert_eq!(gain.set("size", first).pulse("measured").get("code"), 128);
        chroma_errors(
            gain.set("size", later).set("has_colour", true),
            f64::from(first) * share,
            &mut errors,
        );
        gain.set("measured", true).ticks(11).set("measured", false);
        let left = (15.0_f64 / 16.0).powi(11);
        chroma_errors(
            &mut gain,
            (f64::from(first) * left + f64::from(later) * (1.0 - left)) * share,
            &mut errors,
        );
    }
    assert_errors(&errors, 1.0, 0.05);
}

#[test]
fn lumas_contrast_turns_about_mid_grey_after_the_gain_and_brightness_adds_steps_of_y() {
    let (mut block, mut errors) = (Block::new(&LUMA_CONTROLS, 1), Vec::new());
    for round in 0..3_000 {
        // Black and white, above the porch: as they come, and as they go.
        let (pal, ntsc) = ((0.0, 1_400.0), (107.1, 1_428.6));
        let (from, to) = [(pal, pal), (ntsc, ntsc), ((0.0, 1_333.3), ntsc)][round % 3];
        let grey = |(black, white): (f64, f64)| black + (white - black) * 112.0 / 219.0;
        let random = &mut block.random;
        let (brightness, contrast, gain) = (
            random.i8(..) >> random.u8(..8),
            random.i8(..),
            random.u32(128..700),
        );
        let level = random.i32(-600..1_900) * 256 / gain as i32;
        block
            .set("lines_525", round % 3 > 0)
            .set("lacks_setup", round % 3 == 2)
            .set("gain", gain);
        block.set_all(
            "controls_",
            &[
                ("brightness", brightness as u32),
                ("contrast", contrast as u32),
            ],
        );
        block
            .set("luma", (1_280 + level) as u32)
            .tick()
            .pulse("tick")
            .scramble("luma");
        (0..3).for_each(|_| _ = block.tick().pulse("tick"));
        let scaled = (f64::from(level * gain as i32) / 256.0 - grey(from))
            * (1.0 + f64::from(contrast) / 128.0);
        let wanted = 64.0 + grey(to) + scaled + f64::from(brightness) * (to.1 - to.0) / 219.0;
        let slack = 4.0 + f64::from(brightness).abs() / 25.0;
        errors.push((f64::from(block.get("adjusted")) - wanted.clamp(0.0, 4_095.0)) / slack);
    }
    assert_errors(&errors, 1.0, 0.3);
}
