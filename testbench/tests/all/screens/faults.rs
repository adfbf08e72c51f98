//! The promise, on a monitor.

use super::{assert_same_mode, monitor, with_clock, SMALL};
use lartvio_host::*;
use lartvio_regmap::offset;
use lartvio_sim::{time_of, Fault, US};
use lartvio_testbench::screens::{self, Computer, Expected};
use lartvio_testbench::Rig;
use std::time::Duration;

const BORDER: [u8; 3] = [1, 2, 3];

/// More than the FIFO holds, so that memory is needed all through the frame.
fn running(enlarge: Enlarge) -> (Rig, Expected) {
    let mut rig = monitor();
    let mut format = DisplayFormat::of_mode(SMALL)
        .with_format(Format::Xbgr32)
        .with_enlarge(enlarge);
    format.border_rgb = Some(BORDER);
    if enlarge == Enlarge::Fit {
        format.size = Size::new(90, 30);
    }
    let expected = rig.show_noise(format, (0, 0), 1);
    expected.assert_is(&rig.settled_on_screen().picture, &enlarge);
    (rig, expected)
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_frame_that_runs_dry_ends_in_border_and_is_counted_and_the_next_is_exact() {
    for enlarge in [Enlarge::None, Enlarge::Fit] {
        let (mut rig, expected) = running(enlarge);
        let mut spoilt = 0;
        // From before the first read to beyond the last, and from too short to matter to far too long.
        for step in 0..24 {
            let (now, before) = (rig.board().now(), rig.display_counters().damaged);
            rig.board().inject(
                now + (step * 8) * US,
                Fault::WithholdBus((230 + step % 4 * 30) * US),
            );
            let picture = rig.next_on_screen().picture;
            let first_wrong = expected.wrong(&picture).next();
            let rest = &picture.rgb().unwrap()[3 * first_wrong.unwrap_or(96 * 32)..];
            assert!(
                rest.chunks(3).all(|pixel| pixel == BORDER),
                "{enlarge:?} {step}"
            );
            expected.assert_is(&rig.next_on_screen().picture, &(enlarge, step));
            assert_eq!(
                rig.display_counters().damaged - before,
                u32::from(first_wrong.is_some())
            );
            spoilt += u32::from(first_wrong.is_some());
        }
        assert!((4..24).contains(&spoilt), "{spoilt}");
        assert_eq!(rig.display_counters().last_damage, Some(Damage::FIFO));
    }
}

#[test]
fn a_stopped_pixel_clock_is_named_and_counted_and_holds_nothing_up() {
    let (mut rig, expected) = running(Enlarge::Fit);
    // In the picture, and in blanking.
    for (count, after) in [(1, 250), (2, 10)] {
        let now = rig.board().now();
        rig.board()
            .inject(now + after * US, Fault::EncoderClockStop(1_500 * US));
        assert_eq!(
            rig.wait_for_vsync(Duration::from_millis(1)),
            Err(Error::NoPixelClock)
        );
        // The monitor loses a frame, and shows no wrong one.
        (0..3).for_each(|_| expected.assert_is(&rig.next_on_screen().picture, &after));
        let counters = rig.display_counters();
        assert_eq!(
            (counters.damaged, counters.last_damage),
            (count, Some(Damage::SIGNAL))
        );
    }

    rig.board().inject(0, Fault::EncoderClockStop(2_000 * US));
    let before = rig.board().now();
    rig.display_off().unwrap();
    rig.sleep_display().unwrap();
    assert!(rig.board().now() < before + 100 * US);
    let buffer = rig.try_dequeue_display().unwrap();
    rig.flip(buffer).unwrap();
    rig.display_on().unwrap();
    expected.assert_is(
        &rig.settled_on_screen().picture,
        &"after waking without a clock",
    );
    assert_eq!(rig.display_counters().damaged, 0);
}

#[test]
fn the_raster_cannot_be_changed_under_a_running_screen() {
    let (mut rig, expected) = running(Enlarge::None);
    let other = DisplayFormat::of_mode(with_clock(SMALL, 20_000_000));
    assert_eq!(rig.set_display_format(other), Err(Error::Streaming));
    for register in (offset::SCREEN_COLUMNS..=offset::SCREEN_MODE).step_by(4) {
        rig.board().write(register, 0x0003_0002);
    }
    expected.assert_is(&rig.settled_on_screen().picture, &"after stray writes");
}

#[test]
fn the_screen_changes_its_mode_at_any_moment_while_capture_loses_nothing() {
    let (mut rig, mut random) = (monitor(), fastrand::Rng::with_seed(3));
    let (computer, capture) = (
        Computer::start(&mut rig, SMALL),
        CaptureFormat::of_mode(SMALL),
    );
    let size = rig.start_capture(capture, 12).size;
    let mut numbers = Vec::new();
    for number in 0..8 {
        let mode = screens::small_mode(&mut random, 20_000_000);
        let expected = rig.show_noise(DisplayFormat::of_mode(mode), (0, 0), number);
        expected.assert_is(&rig.settled_on_screen().picture, &mode);
        assert_same_mode(rig.board().screen().unwrap().mode().unwrap(), mode);
        rig.board()
            .run_for(random.u64(..time_of(mode.frame_time())));
        rig.stop_display();
        while let Some(frame) = rig.try_next_frame() {
            let (number, wrong) = computer.likeliest(&frame, capture, size);
            assert_eq!((frame.info.damage, wrong), (None, 0));
            numbers.push(number);
        }
    }
    assert!(
        numbers.len() > 8 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1),
        "{numbers:?}"
    );
}

#[test]
fn the_display_runs_on_while_the_monitor_is_unplugged_and_the_driver_sees_it_return() {
    let (mut rig, expected) = running(Enlarge::Fit);
    let (plugged, frames, now) = (
        rig.monitor().unwrap(),
        rig.display_counters().frames,
        rig.board().now(),
    );
    rig.board()
        .inject(now + 200 * US, Fault::Unplug(2_000 * US));
    for _ in 0..20 {
        rig.wait(Duration::from_micros(50));
    }
    assert!(
        plugged.connected
            && !rig.monitor().unwrap().connected
            && rig.board().take_shown().is_none()
    );
    assert_eq!(rig.read_edid(&mut [0; 128]).err(), Some(Error::NoMonitor));
    expected.assert_is(
        &rig.next_on_screen().picture,
        &"the first frame after plugging",
    );
    let (again, counters) = (rig.monitor().unwrap(), rig.display_counters());
    assert!(again.connected && again.plugs == plugged.plugs + 1);
    assert!(counters.damaged == 0 && counters.frames >= frames + 5);
    // A contact that bounces for less than 1,024 bus clocks is no new monitor.
    for (clocks, plugs) in [(1_020, 0), (1_030, 1)] {
        let now = rig.board().now();
        rig.board()
            .inject(now + US, Fault::Unplug(clocks * US / 100));
        rig.board().run_for(50 * US);
        let after = rig.monitor().unwrap();
        assert_eq!((after.connected, after.plugs), (true, again.plugs + plugs));
    }
}
