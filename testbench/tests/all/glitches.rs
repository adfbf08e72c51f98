//! Glitches where they would do most harm. The soak puts them on every pin, at random.

use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup, Time, NS, US};
use lartvio_testbench::{expect, Rig};
use std::time::Duration;

const LINE: Time = 288 * 37_040;

fn showing(setup: Setup) -> (Rig, Picture) {
    let mut rig = Rig::without_wave(setup);
    rig.start_display(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    let expected = rig.flip_to(1, 1);
    assert_eq!(rig.fresh_shown(), expected);
    (rig, expected)
}

#[test]
fn a_stray_pulse_on_the_encoders_sync_pins_changes_nothing() {
    for setup in full_designs() {
        let (mut rig, expected) = showing(setup);
        let frames = rig.display_counters().frames;
        for (n, pin) in (0..).zip(["enc_hsync_n", "enc_vsync_n"].repeat(7)) {
            // In blanking and picture of both fields, and all along the line.
            let when = rig.board().now() + n * 7 * LINE / 2 + n * 611 * NS;
            rig.board().inject(when, Fault::Glitch(pin, 1));
            assert_eq!(rig.next_shown(), expected, "{pin} {n}");
        }
        let counters = rig.display_counters();
        assert_eq!((counters.frames - frames, counters.damaged), (14, 0));
    }
}

#[test]
fn a_missing_sync_pulse_is_ridden_out_and_counted() {
    let (mut rig, expected) = showing(Setup::new(MINI));
    for (count, (name, lines)) in (1..).zip([
        ("enc_hsync_n", 10),
        ("enc_hsync_n", 40),
        ("enc_vsync_n", 5),
        ("enc_vsync_n", 40),
    ]) {
        rig.board().run_for(lines * LINE);
        let pin = rig.board().model().pin(&format!("{name}_in"));
        while pin.high() {
            rig.board().run_for(10 * NS);
        }
        rig.board().inject(0, Fault::Glitch(name, 1));
        (0..3).for_each(|_| assert_eq!(rig.next_shown(), expected));
        let counters = rig.display_counters();
        assert_eq!(
            (counters.damaged, counters.last_damage),
            (count, Some(Damage::SIGNAL)),
            "{name}"
        );
    }
}

#[test]
fn a_raster_that_slips_is_counted_in_the_same_frame_and_right_in_the_next() {
    let (mut rig, expected) = showing(Setup::new(MINI));
    // In the first and the last line of each field's picture.
    for (count, line) in (1..).zip([7, 22, 32, 47]) {
        let when = rig.board().now() + (line - 1) * LINE + LINE / 3;
        rig.board().inject(when, Fault::Glitch("enc_clock", 1));
        assert_ne!(rig.next_shown(), expected, "line {line}");
        assert_eq!(rig.display_counters().damaged, count);
        assert_eq!(rig.next_shown(), expected);
        assert_eq!(rig.display_counters().damaged, count);
    }
}

#[test]
fn an_encoder_that_starts_its_raster_afresh_is_found_again() {
    let (mut rig, expected) = showing(Setup::new(MINI));
    for delay in [0, 130, 300] {
        rig.board().run_for(delay * US);
        let damaged = rig.display_counters().damaged;
        // The timing reset in TR0, and its end.
        for value in [0x85, 0x05] {
            embedded_hal::i2c::I2c::write(&mut rig.i2c(), 0x2A, &[0x07, value]).unwrap();
        }
        assert_eq!(rig.fresh_shown(), expected);
        assert!(rig.display_counters().damaged > damaged);
    }
}

#[test]
fn glitches_on_the_grant_and_the_strobes_start_nothing_and_end_nothing() {
    for mut setup in capturing_designs().filter(|setup| setup.model.has("mbgnt")) {
        (setup.cpu_pause, setup.grant_delay) = (300 * NS, [100 * NS, 600 * NS]);
        let mut rig = Rig::new(setup);
        let displays = rig.features().display;
        let expected = displays.then(|| {
            rig.start_display(DisplayFormat::new(MINI));
            rig.flip_to(1, 1)
        });
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.play();
        for (number, pin) in (0..).zip(["mbgnt", "ncs2", "nwe", "noe"]) {
            while rig.capture_counters().processed == number {
                let now = rig.board().now();
                (0..100).for_each(|n| rig.board().inject(now + n * 83 * NS, Fault::Glitch(pin, 1)));
                rig.wait(Duration::from_micros(5));
                let left = (now + 8_300 * NS).saturating_sub(rig.bus().now());
                rig.board().run_for(left);
            }
            let frame = rig.next_frame();
            assert_eq!(rig.identify(&frame), number, "{pin}");
        }
        if let Some(expected) = expected {
            expect::assert_shows(&rig.fresh_shown(), &expected, Format::Rgb24);
            assert_eq!(rig.display_counters().damaged, 0);
        }
    }
}
