//! The aligner, the demodulator and the comb.

use super::{assert_errors, signed};
use lartvio_testbench::{blocks::*, Block};
use std::f64::consts::TAU;

#[test]
fn the_aligner_puts_each_clear_edge_in_one_place_and_delays_its_line_as_much() {
    let mut aligner = Block::new(&ALIGNER, 1);
    let (mut places, mut pixels, mut kept) = (Vec::new(), Vec::new(), 0);
    for line in 0..600 {
        let random = &mut aligner.random;
        let (height, clocks) = (random.u32(240..1_200), random.u32(150..152));
        let (coasted, is_far) = (line % 7 == 3, line % 11 == 5);
        let edge = match is_far {
            true => [7.9, 17.1][line % 2],
            false => 8.6 + 7.8 * random.f64(),
        };
        let cycles = [0.02, 3.58 / 27.0, 4.43 / 27.0][line % 3];
        let signal = |at: f64| match at {
            ..40.0 => 1_280.0 - f64::from(height) * ((at - edge) / 4.0 + 0.5).clamp(0.0, 1.0),
            _ => 2_050.0 + 1_000.0 * (at * cycles * TAU).sin(),
        };
        aligner
            .set("height", height)
            .set("sync_in_coasted", coasted);
        let (mut began, mut lag) = (Vec::new(), 0);
        for clock in 0..clocks {
            let sample = signal(f64::from(clock) - f64::from(lag)).round();
            aligner
                .set("sync_in_line", clock == 0)
                .set("sample", sample as u32);
            if aligner.high("sync_out_line") {
                assert!(!aligner.high("tick") && aligner.high("sync_out_coasted") == coasted);
                began.push(clock);
            }
            if clock > 70 && aligner.high("tick") {
                let at = f64::from(clock - 7) - f64::from(aligner.get("delay")) / 16.0;
                pixels.push(signed(&mut aligner, "pixel", 14) - signal(at));
            }
            lag = aligner.get("lag") * u32::from(clock + 1 < clocks);
            if line > 0 {
                assert_eq!(lag == 0, (1..33).contains(&clock) || clock + 1 == clocks);
            }
            aligner.tick();
        }
        assert!(matches!(began[..], [0 | 1]));
        let delay = aligner.get("delay") - 16 * began[0];
        if coasted || is_far {
            assert_eq!(delay, kept);
        } else {
            places.push(edge + f64::from(delay) / 16.0 - 18.03);
        }
        kept = delay;
    }
    assert_errors(&places, 0.05, 0.01);
    // A cubic would do no better at 4.43 MHz, whose phase this moves by half a degree.
    assert_errors(&pixels, 19.0, 0.3);
}

fn set_wave(block: &mut Block, wave: i32) {
    block
        .set("wave_size", wave.unsigned_abs())
        .set("wave_is_negative", wave < 0);
}

#[test]
fn the_demodulator_is_a_high_pass_a_product_and_a_low_pass() {
    let mut block = Block::new(&DEMODULATOR, 1);
    let random = &mut block.random;
    let pixels = Vec::from_iter((0..3_000).map(|n| n + random.u32(..1_096)));
    let waves = Vec::from_iter((0..6_000).map(|_| random.i32(-241..=241)));
    let band = |n: usize| {
        let taps = pixels[n - 3..].iter().zip([1, 3, 5, 6, 5, 3, 1]);
        let low: u32 = taps.map(|(pixel, weight)| pixel / 4 * weight).sum();
        2.0 * f64::from(pixels[n]) - f64::from(low) * 21.0 / 64.0
    };
    let product = |clock: usize| band((clock - 9) / 2) * f64::from(waves[clock]) / 256.0;
    let mut errors = Vec::new();
    for (clock, wave) in waves.iter().enumerate() {
        set_wave(
            block
                .set("tick", clock % 2 == 0)
                .set("pixel", pixels[clock / 2]),
            *wave,
        );
        if clock > 50 {
            let taps = [1.0, 4.0, 8.0, 10.0, 8.0, 4.0, 1.0].into_iter().enumerate();
            let sum: f64 = taps
                .map(|(k, weight)| weight * product(clock - 4 - 2 * k))
                .sum();
            errors.push(signed(&mut block, "chroma", 14) - sum / 16.0);
        }
        block.tick();
    }
    // It rounds up by an eighth of a step of Cb, since the comb and the gain round down.
    assert_errors(
        &Vec::from_iter(errors.iter().map(|error| error - 1.4)),
        6.0,
        0.3,
    );
}

#[test]
fn the_comb_gives_two_lines_mean_and_takes_from_luma_what_the_line_before_does_not_cancel() {
    let mut comb = Block::new(&COMB, 1);
    let (mut means, mut lumas, mut above) = (Vec::new(), Vec::new(), Vec::<f64>::new());
    for line in 0..25 {
        let [inverted, carrier, colour] = [line % 2 == 1, line % 8 < 6, line % 8 < 4];
        comb.set("is_inverted", inverted)
            .set("has_carrier", carrier)
            .set("has_colour", colour);
        let clocks = [1_800, 300][usize::from(line > 1)];
        let mut draw = |range: std::ops::Range<i32>| {
            Vec::from_iter((0..clocks).map(|_| comb.random.i32(range.clone())))
        };
        let (chroma, waves, pixels) = (draw(-5_000..5_000), draw(-241..242), draw(2_000..3_400));
        let sign = |clock: usize| {
            if inverted && clock % 2 == 1 {
                -1.0
            } else {
                1.0
            }
        };
        let own = Vec::from_iter((0..clocks).map(|clock| f64::from(chroma[clock]) * sign(clock)));
        let subcarrier = |clock: usize| {
            let own = own[clock];
            let taken = match (carrier, colour) {
                (false, _) => 0.0,
                (true, false) => own,
                (true, true) => (own + above[clock]).clamp(own.min(0.0), own.max(0.0)),
            };
            taken * sign(clock) * f64::from(waves[clock + 3]) / 512.0
        };
        for clock in 0..clocks {
            comb.set("tick", clock % 2 == 1).set("age", clock as u32);
            set_wave(
                comb.set("chroma", chroma[clock] as u32)
                    .set("pixel", pixels[clock] as u32),
                waves[clock],
            );
            if line > 0 && clock >= 10 {
                means.push(
                    signed(&mut comb, "mean", 14) - (own[clock - 2] + above[clock - 2]) / 2.0,
                );
                let u = clock / 2 * 2 - 8;
                let luma = f64::from(pixels[u + 6]) - subcarrier(u) - subcarrier(u + 1);
                lumas.push(signed(&mut comb, "luma", 14) - luma);
            }
            comb.tick();
        }
        above = own;
    }
    assert_errors(&means, 2.0, 0.4);
    assert_errors(&lumas, 4.0, 0.4);
}
