//! The promise under faults of the input and the bus. The rig checks the bus rules and the writes.

use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::*;
use lartvio_sim::video::Lines;
use lartvio_sim::{Fault, Time, US};
use lartvio_testbench::Language;
use lartvio_testbench::{expect, soak, Rig};

/// Into a frame of 523 us: the first field's picture, the blanking after it, the second's picture.
const FIRST_FIELD: Time = 120 * US;
const BETWEEN: Time = 280 * US;
const SECOND_FIELD: Time = 400 * US;

/// Injects a fault into frame 1, and gives the damage reported up to the next good frame, and that frame's number.
fn suffer(rig: &mut Rig, at: Time, fault: Fault) -> (Vec<Damage>, u32) {
    let widest = [Format::Rgb24, Format::Xbgr32][usize::from(rig.features().has(Format::Xbgr32))];
    rig.start_capture(CaptureFormat::new(MINI).with_format(widest), 3);
    rig.play();
    let when = rig.board().now() + rig.frame_time() + at;
    rig.board().inject(when, fault);
    let first = rig.next_frame();
    assert_eq!(rig.identify(&first), 0);
    let mut damage = Vec::new();
    let good = loop {
        let frame = rig.next_frame();
        match frame.info.damage {
            Some(cause) => damage.push(cause),
            None => break rig.identify(&frame),
        }
    };
    assert_eq!(rig.capture_counters().damaged as usize, damage.len());
    let next = rig.next_frame();
    assert_eq!(rig.identify(&next), good + 1);
    assert!(rig.stop_capture().is_empty());
    assert!(!rig.board().model().optional("mbreq").high());
    (damage, good)
}

macro_rules! faults {
    ($($test:ident: $fault:expr, $times:expr, $causes:expr, $next_good:expr;)*) => {$(
        #[test]
        fn $test() {
            for mut rig in capturing_designs().flat_map(Rig::both) {
                for at in $times {
                    let (damage, good) = suffer(&mut rig, at, $fault);
                    assert!(damage.first().is_some_and(|cause| cause.intersects($causes)), "at {at}: {damage:?}");
                    // This damage shows only as the next frame begins, too late to queue a single-job design's next job.
                    let late = rig.features().lean && damage[0] == Damage::ORDER;
                    assert_eq!(good, $next_good + u32::from(late), "at {at}");
                }
            }
        }
    )*};
}

const BOTH: [Time; 2] = [FIRST_FIELD, SECOND_FIELD];

faults! {
    a_dropped_byte: Fault::DropBytes(1), BOTH, Damage::LINE, 2;
    an_added_byte: Fault::AddBytes(1), BOTH, Damage::LINE, 2;
    a_short_line: Fault::DropBytes(40), BOTH, Damage::LINE, 2;
    a_long_line: Fault::AddBytes(3000), BOTH, Damage::LINE, 2;
    a_field_with_too_few_lines: Fault::DropLines(1), BOTH, Damage::FIELD, 2;
    a_field_with_one_line_too_many: Fault::AddLines(1), BOTH, Damage::FIELD, 2;
    a_field_with_far_too_many_lines: Fault::AddLines(600), [FIRST_FIELD], Damage::FIELD, 2;
    a_missing_second_field: Fault::DropField, [FIRST_FIELD], Damage::ORDER, 2;
    a_repeated_first_field: Fault::RepeatField, [FIRST_FIELD], Damage::ORDER, 1;
    noise_with_false_codes: Fault::Noise(60 * US), BOTH, Damage::LINE | Damage::CODE | Damage::FIELD, 2;
    a_signal_lost_and_back: Fault::SignalLoss(60 * US), [FIRST_FIELD, BETWEEN, SECOND_FIELD], Damage::SIGNAL, 2;
    a_signal_lost_for_frames: Fault::SignalLoss(1300 * US), [FIRST_FIELD], Damage::SIGNAL, 4;
    a_short_stop_of_the_clock: Fault::SourceClockStop(25 * US), BOTH, Damage::LINE | Damage::FIELD, 2;
    a_long_stop_of_the_clock: Fault::SourceClockStop(1700 * US), [FIRST_FIELD], Damage::SIGNAL, 5;
    a_withheld_bus_overflows_the_fifo: Fault::WithholdBus(90 * US), [FIRST_FIELD, 350 * US], Damage::FIFO, 2;
}

#[test]
fn a_change_of_standard_and_back() {
    for mut rig in capturing_designs().map(Rig::new) {
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.play();
        let when = rig.board().now() + SECOND_FIELD;
        rig.board().inject(when, Fault::OtherStandard(2));
        let frames = [(); 4].map(|()| rig.next_frame());
        assert_eq!(
            frames.each_ref().map(|frame| frame.info.damage),
            [None, Some(Damage::FIELD), Some(Damage::FIELD), None]
        );
        assert_eq!(rig.identify(&frames[3]), 3);
    }
}

#[test]
fn a_missing_first_field_counts_as_a_lost_frame_and_a_repeated_second_harms_none() {
    let mut rig = Rig::miniature();
    for (fault, next) in [(Fault::DropField, 3), (Fault::RepeatField, 2)] {
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.play();
        let when = rig.board().now() + rig.frame_time() + SECOND_FIELD;
        rig.board().inject(when, fault);
        let numbers = [(); 3].map(|()| {
            let frame = rig.next_frame();
            rig.identify(&frame)
        });
        assert_eq!((numbers, rig.capture_counters().lost), ([0, 1, next], 1));
        rig.stop_capture();
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn one_wrong_bit_in_xy_is_corrected_and_two_are_detected() {
    let mut rig = Rig::miniature();
    for first in 0..8 {
        for at in BOTH {
            assert_eq!(suffer(&mut rig, at, Fault::FlipXy(1 << first)), (vec![], 1));
        }
        for second in 0..first {
            assert_eq!(
                suffer(
                    &mut rig,
                    FIRST_FIELD,
                    Fault::FlipXy(1 << first | 1 << second)
                ),
                (vec![Damage::CODE], 2)
            );
        }
    }
}

#[test]
fn three_wrong_bits_that_look_like_no_single_error_are_detected() {
    assert_eq!(
        suffer(&mut Rig::miniature(), FIRST_FIELD, Fault::FlipXy(0b1110)),
        (vec![Damage::CODE], 2)
    );
}

#[test]
fn a_reserved_code_in_a_line_of_the_right_length_is_damage() {
    let lines = Lines::of(MINI);
    for code in [0x00, 0xFF] {
        let (mut stream, mut line) = (Vec::new(), Vec::new());
        for number in 1..=lines.count {
            lines.black_line(number, &mut line);
            stream.extend(&line);
        }
        stream[10 * lines.bytes + 200] = code;
        let mut rig = Rig::miniature();
        rig.start_capture(CaptureFormat::new(MINI), 1);
        let Some(decoder) = rig.board().source.model::<lartvio_sim::video::Decoder>() else {
            unreachable!()
        };
        decoder.play_recording(Box::new(std::io::Cursor::new(stream)));
        assert_eq!(rig.next_frame().info.damage, Some(Damage::LINE));
    }
}

#[test]
fn capture_started_anywhere_in_a_frame_gives_the_next_whole_one() {
    for mut rig in capturing_designs().map(Rig::new) {
        for delay in (5..523).step_by(37) {
            rig.wake_capture().unwrap();
            rig.play();
            rig.board().run_for(delay * US);
            rig.start_capture(CaptureFormat::new(MINI), 2);
            let frame = rig.next_frame();
            assert_eq!(rig.identify(&frame), u32::from(delay > 60), "{delay}");
            rig.stop_capture();
        }
    }
}

#[test]
fn a_dry_display_shows_border_for_what_is_missing_and_is_back_by_the_next_field() {
    for mut rig in full_designs().flat_map(Rig::both) {
        let mut format = DisplayFormat::new(MINI).with_format(Format::Xbgr32);
        format.border = Colour::from_rgb(255, 0, 0);
        rig.start_display(format);
        let expected = rig.flip_to(1, 1);
        rig.fresh_shown();
        // From before the first field's first read, from within that field, and from within the second.
        for (count, (at, field)) in (1..).zip([(10 * US, 0), (80 * US, 0), (340 * US, 1)]) {
            let when = rig.board().now() + at;
            rig.board().inject(when, Fault::WithholdBus(100 * US));
            let shown = rig.next_shown();
            let right =
                |x: usize, y: usize| shown.pixel(x, y)[0].abs_diff(expected.pixel(x, y)[0]) <= 1;
            for (x, y) in (0..96).flat_map(|x| (0..32).map(move |y| (x, y))) {
                assert!(
                    right(x, y) || (y % 2 == field && shown.pixel(x, y)[0] == 81),
                    "{x}, {y}"
                );
            }
            assert_eq!(shown.pixel(95, 30 + field), [81, 90, 240]);
            expect::assert_shows(&rig.next_shown(), &expected, format.format);
            assert_eq!(
                (
                    rig.display_counters().damaged,
                    rig.display_counters().last_damage
                ),
                (count, Some(Damage::FIFO))
            );
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_short_soak() {
    let mut tally = soak::Tally::default();
    for seed in 0..4 {
        soak::run(Language::BOTH[seed as usize % 2], seed, &mut tally);
    }
    assert!(tally.good > 50 && tally.damaged > 5, "{tally:?}");
}

fn soak_every_design(language: Language) {
    let mut tally = soak::Tally::default();
    // The drivers take turns, in a way that gives each of them every named design.
    let is_its = |seed: &u64| (seed + seed / 4) % 2 == language as u64;
    for seed in (4..soak::CYCLE).filter(is_its) {
        soak::run(language, seed, &mut tally);
    }
    assert!(tally.good > 500 && tally.glitches > 250, "{tally:?}");
}

#[test]
#[ignore = "long: make test-all"]
fn a_soak_with_the_rust_driver() {
    soak_every_design(Language::Rust);
}

#[test]
#[ignore = "long: make test-all"]
fn a_soak_with_the_c_driver() {
    soak_every_design(Language::C);
}
