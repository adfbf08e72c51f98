//! Display through the whole board, on the miniature raster.

use crate::MINI;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_testbench::expect::{self, assert_shows, same_picture};
use lartvio_testbench::{soak, Rig};

const BLUE: Colour = Colour::from_rgb(0, 0, 255);

fn show(rig: &mut Rig, format: DisplayFormat, pan: (u32, u32)) {
    rig.start_display(format);
    let (buffer, bytes) = rig.painted(5);
    rig.flip(buffer).unwrap();
    rig.pan(pan.0, pan.1).unwrap();
    assert_shows(
        &rig.fresh_shown(),
        &expect::display(&bytes, format, pan),
        format.format,
    );
    assert_eq!(rig.display_counters().damaged, 0);
    rig.stop_display();
}

#[test]
fn every_format_is_shown_with_either_timing_master() {
    let mut rig = Rig::miniature();
    for timing in [Timing::EncoderMaster, Timing::EmbeddedCodes] {
        for format in &Design::lart().formats {
            let mut format = DisplayFormat::new(MINI).with_format(*format);
            format.timing = timing;
            show(&mut rig, format, (0, 0));
        }
    }
}

#[test]
fn random_sizes_are_centred_doubled_and_panned() {
    let (mut rig, mut random) = (Rig::miniature(), fastrand::Rng::with_seed(4));
    for _ in 0..30 {
        let (format, pan) = soak::display_format(&mut random, &Design::lart().formats);
        show(&mut rig, format, pan);
    }
}

#[test]
fn the_trim_makes_up_for_an_encoder_that_takes_its_first_byte_late_or_early() {
    for late in [-3, 1] {
        let mut rig = Rig::miniature();
        rig.board().encoder.0.late_clocks = late.into();
        let mut format = DisplayFormat::new(MINI);
        format.hsync_trim = -late;
        show(&mut rig, format, (0, 0));
    }
}

#[test]
fn the_encoder_is_never_given_00_or_ff() {
    let mut rig = Rig::miniature();
    let layout = rig.start_display(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    let codes: Vec<u8> = (0..layout.bytes()).map(|n| (n + n / 256) as u8).collect();
    let mut buffer = rig.buffer(layout.bytes());
    rig.write_buffer(&mut buffer, 0, &codes).unwrap();
    rig.flip(buffer).unwrap();
    assert_eq!(
        rig.fresh_shown().uyvy,
        codes
            .iter()
            .map(|code| *code.clamp(&1, &254))
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_flip_in_the_interrupt_handler_shows_on_the_very_next_frame() {
    let mut rig = Rig::miniature();
    rig.start_display(DisplayFormat::new(MINI));
    let patience = rig.patience();
    for number in 0..4 {
        rig.wait_for_vsync(patience).unwrap();
        // A change that is already pending must not hold the flip up.
        rig.set_border(BLUE).unwrap();
        let expected = rig.flip_to(number, 1);
        assert_shows(&rig.fresh_shown(), &expected, Format::Rgb24);
    }
}

#[test]
fn a_flip_at_any_moment_never_tears() {
    let mut rig = Rig::miniature();
    rig.start_display(DisplayFormat::new(MINI));
    let mut old = rig.flip_to(0, 1);
    rig.fresh_shown();
    // Closely round the moment at which the hardware takes a job, 43 us into the frame, then further on.
    for (number, delay) in (1..).zip(
        (28_000..46_000)
            .step_by(700)
            .chain((0..520_000).step_by(65_000)),
    ) {
        rig.board().run_for(delay * 1_000);
        let new = rig.flip_to(number, 1);
        let first = rig.next_shown();
        assert!(
            same_picture(&first, &old, Format::Rgb24) || same_picture(&first, &new, Format::Rgb24)
        );
        assert_shows(&rig.next_shown(), &new, Format::Rgb24);
        let released = rig.try_dequeue_display().unwrap();
        rig.release_buffer(released);
        old = new;
    }
}

#[test]
fn the_queue_repeats_each_buffer_and_then_keeps_the_last_or_shows_the_border() {
    for when_dry in [WhenDry::KeepLast, WhenDry::Border] {
        let mut rig = Rig::miniature();
        let mut format = DisplayFormat::new(MINI);
        (format.when_dry, format.border) = (when_dry, BLUE);
        rig.start_display(format);
        let patience = rig.patience();
        rig.wait_for_vsync(patience).unwrap();
        let [a, b, c] =
            [(1, 2), (2, 1), (3, 3)].map(|(number, repeat)| rig.flip_to(number, repeat));
        let last = if when_dry == WhenDry::Border {
            Picture::filled(96, 32, [41, 240, 110])
        } else {
            c.clone()
        };
        assert_shows(&rig.fresh_shown(), &a, Format::Rgb24);
        for expected in [&a, &b, &c, &c, &c, &last, &last] {
            assert_shows(&rig.next_shown(), expected, Format::Rgb24);
        }
        let released = std::iter::from_fn(|| rig.dequeue_display(MINI.frame_time()).ok()).count();
        assert_eq!(
            (released, rig.display_counters().processed),
            (2 + usize::from(when_dry == WhenDry::Border), 3)
        );
    }
}

#[test]
fn blanking_shows_the_border_and_leaves_the_bus_alone() {
    let mut rig = Rig::miniature();
    rig.start_display(DisplayFormat::new(MINI));
    let picture = rig.flip_to(1, 1);
    rig.set_border(BLUE).unwrap();
    rig.blank(true);
    rig.fresh_shown();
    let held = rig.board().usage().held;
    assert_eq!(rig.next_shown(), Picture::filled(96, 32, [41, 240, 110]));
    assert_eq!(
        (rig.board().usage().held, rig.display_counters().damaged),
        (held, 0)
    );
    rig.blank(false);
    assert_shows(&rig.fresh_shown(), &picture, Format::Rgb24);
}

#[test]
fn sleep_stops_chips_clocks_and_requests_and_waking_restores_everything() {
    for mut rig in Rig::both(lartvio_sim::Setup::new(crate::MINI)) {
        rig.start_display(DisplayFormat::new(MINI).with_size(Size::new(40, 20)));
        let picture = rig.flip_to(1, 1);
        rig.camera().input = 2;
        rig.set_input(chips::Input::Ai21).unwrap();
        rig.start_capture(CaptureFormat::new(MINI), 2);
        rig.play();
        rig.next_frame();
        rig.board().run_for(200_000_000);

        rig.sleep_capture().unwrap();
        rig.sleep_display().unwrap();
        let held = rig.board().usage().held;
        rig.board().run_for(lartvio_sim::MS);
        assert_eq!(rig.board().usage().held, held);
        for pin in [
            "dec_clock_enable",
            "dec_reset_n",
            "enc_clock_enable",
            "enc_reset_n",
            "mbreq",
        ] {
            assert!(!rig.board().model().pin(pin).high(), "{pin}");
        }

        rig.wake_display().unwrap();
        rig.wake_capture().unwrap();
        let frame = rig.next_frame();
        rig.identify(&frame);
        assert_shows(&rig.fresh_shown(), &picture, Format::Rgb24);
    }
}
