//! The colour decoder, on what disc players, consoles and broadcasters send.

use crate::seeded;
use lartvio_host::chips::ColourStandard;
use lartvio_testbench::composite::signal;
use lartvio_testbench::soak::broadcast::*;
use lartvio_testbench::Language::{self, Rust};
use proptest::prelude::*;
use std::f64::consts::PI;

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(12) })]

    #[test]
    #[ignore = "long: make test-all"]
    fn a_drawn_signal_has_its_levels_and_its_own_colours_or_none(seed: u64) {
        Broadcast::draw(&mut fastrand::Rng::with_seed(seed)).check(Rust);
    }
}

#[test]
fn colour_stripes_are_ridden_through_in_a_consoles_short_fields_without_set_up() {
    let stripes = Stripes {
        period: 21,
        lines: 4,
        until: 8.0,
    };
    Broadcast {
        stripes: Some(stripes),
        has_setup: false,
        ..Broadcast::clean(240.0, NTSC)
    }
    .check(Rust);
}

#[test]
#[ignore = "long: make test-all"]
fn a_split_burst_is_ridden_through_and_a_head_switch_of_half_a_turn_followed_at_once() {
    for until in [6.4, 6.7] {
        let stripes = Stripes {
            period: 17,
            lines: 2,
            until,
        };
        Broadcast {
            stripes: Some(stripes),
            ..Broadcast::clean(262.5, NTSC)
        }
        .check(Rust);
    }
    Broadcast {
        head_switch: Some((60.0, 2.0, PI)),
        ..Broadcast::clean(262.5, NTSC)
    }
    .check(Rust);
}

#[test]
fn a_subcarrier_that_is_half_the_line_rate_off_gives_clean_grey() {
    let far_off = Broadcast {
        offset_hz: 7_812.5,
        ..Broadcast::clean(312.5, PAL)
    };
    assert!(!far_off.check(Rust).1);
}

#[test]
#[ignore = "long: make test-all"]
fn each_system_is_found_on_the_other_number_of_lines_and_at_the_ends_of_the_range() {
    for (lines, system) in [(330.0, NTSC), (288.0, PAL_M), (287.0, PAL_N), (274.0, PAL)] {
        Broadcast::clean(lines, system).check(Rust);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn neither_noise_nor_smptes_strip_is_taken_for_a_lack_of_set_up_or_a_false_lock() {
    let bars = Broadcast {
        has_pluge: true,
        ..Broadcast::clean(262.5, NTSC)
    };
    let mut rig = bars.start(Rust);
    signal(&mut rig).impairments.noise = 0.011;
    let [_, frame] = [(); 2].map(|()| rig.next_frame());
    let mean = |column: usize, rows: std::ops::Range<usize>| {
        rows.clone()
            .map(|y| patch(&frame, column, y)[2])
            .sum::<f64>()
            / rows.len() as f64
    };
    // Grey of 15%, which would be 54 without set-up; and the blue bar, row by row.
    assert!((mean(3, 280..420) - 38.0).abs() < 3.0);
    assert!((6..250).all(|y| mean(6, y..y + 1) > 150.0));
}

#[test]
#[ignore = "long: make test-all"]
fn both_drivers_fix_the_level_of_black_whatever_the_picture_holds() {
    for (language, has_setup, told, grey) in [
        (Language::Rust, true, ColourStandard::NtscJapan, 54.6),
        (Language::C, false, ColourStandard::NtscM, 20.7),
    ] {
        let mut rig = Broadcast {
            has_setup,
            ..Broadcast::clean(262.5, NTSC)
        }
        .start(language);
        rig.set_colour_standard(told).unwrap();
        let got = patch(&rig.next_frame(), 3, 300)[1];
        assert!((got - grey).abs() < 3.0, "{language:?}: {got}");
    }
}
