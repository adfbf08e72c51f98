//! What one call leaves behind for the next.

use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::chips::{Controls, Input};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Fault, Setup, MS, US};
use lartvio_testbench::{expect, pattern, Rig, TimeScaledBus};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(10);

fn uyvy() -> CaptureFormat {
    CaptureFormat::new(MINI).with_format(Format::Uyvy)
}

/// Panics unless `read_frame` gives this picture in this format.
fn assert_reads(device: &mut Lartvio<impl Bus>, format: CaptureFormat, picture: &Picture) {
    let layout = device.try_capture_format(format).unwrap();
    let mut bytes = vec![0; (layout.line_bytes * layout.size.height) as usize];
    let info = device.read_frame(&mut bytes, PATIENCE).unwrap();
    let expected = expect::capture(picture, format, layout.size, info.order, device.features());
    expect::assert_holds(&bytes, &expected, format.format);
}

fn picture() -> Picture {
    pattern(Size::of(MINI), 1)
}

fn hurried(setup: Setup) -> Lartvio<TimeScaledBus> {
    let mut bus = TimeScaledBus::new(Board::new(setup).unwrap());
    bus.hurried = true;
    Lartvio::open(bus).unwrap()
}

#[test]
fn a_buffer_of_an_earlier_driver_is_refused_by_every_call() {
    let mut board = Board::new(Setup::of("lart-paged", MINI).unwrap()).unwrap();
    let mut earlier = Lartvio::open(&mut board).unwrap();
    let mapped = Segment {
        address: 0xC100_0000,
        bytes: 9216,
    };
    let foreign = [
        earlier.request_buffer(9216).unwrap(),
        earlier.request_scattered(9216, |_| 0).unwrap(),
        unsafe { earlier.map_segments(&[mapped]) }.unwrap(),
    ];
    drop(earlier);
    let mut device = Lartvio::open(&mut board).unwrap();
    device.set_capture_format(CaptureFormat::new(MINI)).unwrap();
    device.set_display_format(DisplayFormat::new(MINI)).unwrap();
    // It lies where all three did.
    let own = device.request_buffer(1 << 20).unwrap();
    let says = |error: Error| assert!(error.to_string().contains("another driver"), "{error}");
    for mut buffer in foreign {
        says(device.read_buffer(&buffer, 0, &mut [0]).unwrap_err());
        says(device.write_buffer(&mut buffer, 0, &[0]).unwrap_err());
        assert_eq!(device.locate(&buffer, 0).bytes, 0);
        for call in [
            Lartvio::queue_capture,
            Lartvio::flip,
            Lartvio::try_release_buffer,
        ] {
            let refused = call(&mut device, buffer).unwrap_err();
            says(refused.error);
            buffer = refused.buffer;
        }
        device.release_buffer(buffer);
    }
    let next = device.request_buffer(1).unwrap();
    assert_eq!(
        device.locate(&next, 0).address,
        device.locate(&own, 0).address + (1 << 20)
    );
}

#[test]
fn read_frame_gives_the_new_format_wherever_the_stop_fell() {
    let half = uyvy().with_size(Size::new(48, 16));
    let formats = [
        uyvy(),
        CaptureFormat::new(MINI),
        half,
        uyvy().with_fields(Fields::Alternate),
    ];
    for setup in capturing_designs() {
        let mut device = Lartvio::open(Board::new(setup).unwrap()).unwrap();
        device.bus_mut().show(picture());
        for (step, format) in (0..18).zip(formats.into_iter().cycle()) {
            device.set_capture_format(format).unwrap();
            assert_reads(&mut device, format, &picture());
            device.bus_mut().run_for(step * 67 * US);
            device.capture_off().unwrap();
        }
        // Only the last format's two buffers are still taken.
        let (next, first) = (device.request_buffer(1).unwrap(), device.bus().region()[0]);
        assert_eq!(device.locate(&next, 0).address, first.address + 6 * 4096);
    }
}

#[test]
fn a_finished_frame_does_not_pass_for_one_of_the_next_format() {
    for mut rig in Rig::both(lartvio_sim::Setup::new(crate::MINI)) {
        rig.start_capture(uyvy(), 1);
        let large = rig.buffer(9216);
        rig.queue(large);
        rig.play();
        rig.board().run_for(1_200 * US);
        rig.capture_off().unwrap();
        rig.set_capture_format(uyvy()).unwrap();
        assert!(
            rig.reclaim_capture().is_none(),
            "the same format keeps its frames"
        );
        rig.start_capture(CaptureFormat::new(MINI), 0);
        let too_small = rig.try_dequeue_capture().unwrap();
        assert_eq!(
            (too_small.buffer.bytes(), too_small.info.damage),
            (6144, Some(Damage::SETTINGS))
        );
        let (filled_again, _) = rig.take();
        assert_eq!(rig.identify(&filled_again), 3);
    }
}

#[test]
fn read_frame_gives_no_frame_from_before_a_change_of_input_or_controls() {
    let mut device = Lartvio::open(Board::new(Setup::new(MINI)).unwrap()).unwrap();
    let grey = |luma| Picture::filled(96, 32, [luma, 128, 128]);
    device.bus_mut().show(grey(100));
    device.set_capture_format(uyvy()).unwrap();
    for step in 0..8 {
        let brightness = 128 + step;
        device
            .set_controls(Controls {
                brightness,
                ..Controls::default()
            })
            .unwrap();
        assert_reads(&mut device, uyvy(), &grey(100 + step));
        device.bus_mut().run_for(u64::from(step) * 90 * US);
    }
    device.set_input(Input::Ai22).unwrap();
    assert_eq!(
        device.read_frame(&mut [0; 6144], PATIENCE),
        Err(Error::NoSignal)
    );
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn capture_goes_on_after_its_stop_has_timed_out() {
    let mut device = Lartvio::open(Board::new(Setup::new(MINI)).unwrap()).unwrap();
    device.bus_mut().show(picture());
    device.set_capture_format(uyvy()).unwrap();
    assert_reads(&mut device, uyvy(), &picture());
    device.bus_mut().inject(0, Fault::WithholdBus(150 * MS));
    device.bus_mut().run_for(MS);
    assert!(matches!(device.capture_off(), Err(Error::Timeout(_))));
    assert!(
        device.reclaim_capture().is_none(),
        "a burst is still to come"
    );
    device.capture_on().unwrap();
    assert_reads(&mut device, uyvy(), &picture());
}

#[test]
fn both_sides_go_on_after_any_stop_has_timed_out() {
    type Stop = fn(&mut Lartvio<TimeScaledBus>) -> Result<(), Error>;
    let stops: [Stop; 4] = [
        Lartvio::capture_off,
        Lartvio::sleep_capture,
        Lartvio::display_off,
        Lartvio::sleep_display,
    ];
    for setup in full_designs() {
        let mut device = hurried(setup);
        device.bus_mut().board.show(picture());
        device.set_capture_format(uyvy()).unwrap();
        device
            .set_display_format(DisplayFormat::new(MINI).with_format(Format::Uyvy))
            .unwrap();
        for (number, stop) in (2..).zip(stops) {
            let shown = pattern(Size::of(MINI), number).uyvy;
            let mut buffer = device.request_buffer(6144).unwrap();
            device.write_buffer(&mut buffer, 0, &shown).unwrap();
            device.flip(buffer).unwrap();
            device.display_on().unwrap();
            (0..3).for_each(|_| device.wait_for_vsync(PATIENCE).unwrap());
            assert_reads(&mut device, uyvy(), &picture());
            let last = std::iter::from_fn(|| device.bus_mut().board.encoder.0.take_frame()).last();
            assert_eq!(last.unwrap().picture().uyvy, shown);
            while device.try_dequeue_display().is_some() {}

            device.bus_mut().board.inject(0, Fault::WithholdBus(4 * MS));
            device.bus_mut().board.run_for(MS);
            assert!(matches!(stop(&mut device), Err(Error::Timeout(_))));
            assert!(device.try_dequeue_display().is_none() && device.reclaim_capture().is_none());
            device.bus_mut().board.run_for(3 * MS);
        }
        // The sleep that failed has left the display on.
        device.wait_for_vsync(PATIENCE).unwrap();
        let held = device.bus().board.usage().held;
        device.capture_off().unwrap();
        (0..2).for_each(|_| device.wait_for_vsync(PATIENCE).unwrap());
        assert!(device.bus().board.usage().held > held + 10 * US);
    }
}

#[test]
fn a_setting_that_the_chip_did_not_hear_is_sent_again() {
    let mut device = Lartvio::open(Board::new(Setup::new(MINI)).unwrap()).unwrap();
    device.bus_mut().show(picture());
    device.bus_mut().source.camera().unwrap().input = 1;
    device.set_capture_format(uyvy()).unwrap();
    device.wake_capture().unwrap();
    let address = device.bus_mut().source.i2c.address.take();
    assert!(matches!(
        device.set_input(Input::Ai12),
        Err(Error::Chip { .. })
    ));
    device.bus_mut().source.i2c.address = address;
    assert_reads(&mut device, uyvy(), &picture());
}

#[test]
fn timestamps_stay_right_through_minutes_without_a_frame() {
    type Idle = fn(&mut Lartvio<TimeScaledBus>);
    let serving: Idle = |device| {
        for _ in 0..25 {
            device.bus_mut().skip(Duration::from_secs(8));
            device.service();
        }
    };
    let waiting: Idle = |device| _ = device.wait(Duration::from_secs(200));
    let dequeueing: Idle = |device| drop(device.dequeue_capture(Duration::from_secs(200)));
    for idle in [serving, waiting, dequeueing] {
        let mut device = hurried(Setup::new(MINI));
        device.set_capture_format(uyvy()).unwrap();
        let buffer = device.request_buffer(6144).unwrap();
        device.queue_capture(buffer).unwrap();
        device.capture_on().unwrap();
        device.bus_mut().sleeps_skip = true;
        idle(&mut device);
        device.bus_mut().sleeps_skip = false;
        device.bus_mut().board.show(picture());
        let stamp = device.dequeue_capture(PATIENCE).unwrap().info.timestamp;
        assert!(
            stamp.abs_diff(Duration::from_secs(200)) < 2 * PATIENCE,
            "{stamp:?}"
        );
    }
}

#[test]
fn thousands_of_frames_that_pass_a_waiting_job_by_are_all_counted() {
    let mut device = hurried(Setup::new(MINI));
    device.set_capture_format(uyvy()).unwrap();
    let buffer = device.request_buffer(6144).unwrap();
    device.queue_capture(buffer).unwrap();
    device.capture_on().unwrap();
    for _ in 0..25 {
        device.bus_mut().skipped_frames += 200;
        device.service();
    }
    device.bus_mut().board.show(picture());
    assert_eq!(
        device.dequeue_capture(PATIENCE).unwrap().info.sequence,
        5_000
    );
    assert_eq!(device.capture_counters().lost, 5_000);
}

#[test]
fn no_two_frames_get_the_same_number_wherever_the_stream_starts() {
    let mut rig = Rig::miniature();
    rig.wake_capture().unwrap();
    // The first field is counted 64 us into the frame, 3.5 us before its first pixel.
    for delay in (50_000..66_000).step_by(900) {
        rig.play();
        rig.board().run_for(delay * 1_000);
        rig.start_capture(uyvy(), 2);
        let [a, b] = [(); 2].map(|()| rig.next_frame().info.sequence);
        assert_eq!(b, a + 1, "{delay}");
        rig.stop_capture();
    }
}

#[test]
fn a_source_whose_clock_is_dead_has_no_signal() {
    for mut rig in capturing_designs().flat_map(Rig::both) {
        rig.start_capture(uyvy(), 1);
        rig.play();
        let (_, buffer) = rig.take();
        assert!(rig.has_signal());
        rig.board().inject(0, Fault::SourceClockStop(6 * MS));
        // It counts 31 to 32 ticks from the last line, which may have begun 11 us ago.
        rig.board().run_for(275 * US);
        assert!(rig.has_signal(), "a few lines may be missing");
        rig.board().run_for(65 * US);
        rig.queue(buffer);
        for _ in 0..8 {
            assert!(!rig.has_signal());
            rig.board().run_for(400 * US);
        }
        assert_eq!(
            rig.dequeue_capture(Duration::ZERO).unwrap_err(),
            Error::NoSignal
        );
        let frame = rig.next_frame();
        rig.identify(&frame);
        assert!(rig.has_signal());
    }
}
