//! The OV7660.

use embedded_hal::i2c::I2c;
use lartvio::frame::Frame;
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_regmap::{field, offset};
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Fault, Setup, MS};
use lartvio_testbench::{expect, pattern, Rig, TimeScaledBus};
use std::time::Duration;

fn setup(bus_hz: u32) -> Setup {
    let mut setup = Setup::of("ov7660", Standard::Pal).unwrap();
    setup.bus_hz = bus_hz;
    setup
}

fn mode(resolution: Resolution, format: Format) -> CaptureFormat {
    let mut mode = CaptureFormat::new(Standard::Pal).with_format(format);
    (mode.sensor.resolution, mode.sensor.always_yuv) = (resolution, false);
    mode
}

#[test]
#[ignore = "long: make test-all"]
fn vga_comes_at_30_frames_a_second_while_the_display_runs() {
    let mut rig = Rig::new(setup(110_592_000));
    rig.start_capture(mode(Resolution::Vga, Format::Rgb24), 2);
    rig.start_display(DisplayFormat::new(Standard::Pal));
    let expected = rig.flip_to(9, 1);
    rig.play();
    let frames = [(); 3].map(|()| rig.next_frame());
    assert_eq!(
        frames
            .each_ref()
            .map(|frame| (rig.identify(frame), frame.info.order)),
        [0, 1, 2].map(|n| (n, FieldOrder::Progressive))
    );
    let period = (frames[2].info.timestamp - frames[0].info.timestamp) / 2;
    assert!(
        period <= Duration::from_secs(1) / 30 && period > Duration::from_millis(33),
        "{period:?}"
    );
    assert_eq!(
        (rig.capture_counters().lost, rig.display_counters().damaged),
        (0, 0)
    );
    expect::assert_shows(&rig.next_shown(), &expected, Format::Rgb24);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn each_size_format_and_polarity_is_exact() {
    let mut rig = Rig::new(setup(55_296_000));
    for (n, (resolution, format)) in [
        (Resolution::Cif, Format::Yuyv),
        (Resolution::Qvga, Format::Rgb565),
        (Resolution::Qcif, Format::Sbggr8),
        (Resolution::Vga, Format::Sbggr8),
    ]
    .into_iter()
    .enumerate()
    {
        let (mut mode, size) = (mode(resolution, format), resolution.size());
        (mode.sensor.href_low, mode.sensor.vsync_low) = (n & 1 != 0, n & 2 != 0);
        rig.start_capture(mode, 1);
        let source = pattern(size, 1);
        rig.board().show(source.clone());
        let expected = match format {
            Format::Sbggr8 => (0..source.width * source.height)
                .map(|n| (n % source.width, n / source.width))
                .map(|(x, y)| source.rgb_pixel(x, y)[[[2, 1], [1, 0]][y % 2][x % 2]])
                .collect(),
            _ => Frame::from_memory(&source.uyvy, size, Format::Uyvy).to_memory(format),
        };
        let (frame, _) = rig.take();
        assert!(
            frame.info.damage.is_none() && frame.bytes == expected,
            "{resolution:?} {format}: {:?}",
            frame.info
        );
        rig.stop_capture();
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_short_frame_a_short_line_and_a_stopped_clock_keep_the_promise_with_crop_and_scale() {
    let mut rig = Rig::new(setup(55_296_000));
    rig.start_capture(
        mode(Resolution::Qcif, Format::Uyvy)
            .with_crop(Rect::new(120, 101, 10, 20))
            .with_size(Size::new(50, 33)),
        2,
    );
    assert_eq!(
        rig.dequeue_capture(Duration::from_millis(50)).unwrap_err(),
        Error::NoSignal
    );
    rig.play();
    for (round, (fault, cause)) in (0..).zip([
        (Fault::DropLines(2), Damage::FIELD),
        (Fault::DropBytes(1), Damage::LINE),
        (Fault::SourceClockStop(4 * MS), Damage::SIGNAL),
    ]) {
        let when = rig.board().now() + 5 * MS;
        rig.board().inject(when, fault);
        assert_eq!(rig.next_frame().info.damage, Some(cause));
        let frame = rig.next_frame();
        assert_eq!(rig.identify(&frame), 2 * round + 1);
    }
}

#[test]
fn the_driver_checks_the_id_and_the_sensor_needs_its_clock_and_takes_no_repeated_start() {
    let mut device = Lartvio::open(Board::new(setup(55_296_000)).unwrap()).unwrap();
    device.wake_capture().unwrap();
    assert!(device.bus().violations().is_empty());
    assert!(device.i2c().write_read(0x21, &[0x0A], &mut [0]).is_err());
    assert_eq!(
        device.bus().violations().first()[0].rule,
        "SCCB repeated start"
    );
    assert_eq!(device.i2c().write(0x21, &[0x0A]), Ok(()));
    device
        .bus_mut()
        .write(offset::CAPTURE_CONTROL, field::SOURCE_RUN.mask());
    assert_eq!(
        device.i2c().write(0x21, &[0x0A]),
        Err(I2cError::NoAddress(0x21))
    );

    device.sleep_capture().unwrap();
    let Some(sensor) = device
        .bus_mut()
        .source
        .model::<lartvio_sim::video::Sensor>()
    else {
        unreachable!()
    };
    sensor.id = [0x76, 0x73];
    assert_eq!(
        device.wake_capture(),
        Err(Error::WrongChip {
            chip: "OV7660",
            found: 0x7673
        })
    );
}

fn sensor(rig: &mut Rig) -> &mut lartvio_sim::video::Sensor {
    let Some(sensor) = rig.board().source.model::<lartvio_sim::video::Sensor>() else {
        unreachable!()
    };
    sensor
}

#[test]
fn the_users_table_outlasts_wake_ups_and_modes_but_cannot_spoil_the_mode() {
    let mut rig = Rig::without_wave(setup(55_296_000));
    // A vendor's table begins with a reset and a mode of its own.
    let table = [
        [0x12, 0x80],
        [0x12, 0x04],
        [0x13, 0xE0],
        [0x13, 0xE7],
        [0x15, 0x4A],
        [0x40, 0x90],
        [0x3D, 0x99],
    ];
    rig.set_sensor_table(&table).unwrap();
    rig.wake_capture().unwrap();
    rig.i2c().write(0x21, &[0x00, 0x33]).unwrap();
    rig.i2c().write(0x21, &[0x3D, 0x9C]).unwrap();
    for (format, com7, com15, asleep) in [
        (Format::Sbggr8, 0x0D, 0xC0, false),
        (Format::Rgb565, 0x0C, 0xD0, true),
    ] {
        if asleep {
            rig.sleep_capture().unwrap();
        }
        rig.start_capture(mode(Resolution::Qcif, format), 0);
        let registers = [0x12, 0x40, 0x15, 0x13, 0x00, 0x3D, 0x11]
            .map(|index| sensor(&mut rig).register(index));
        assert_eq!(registers, [com7, com15, 0x40, 0xE7, 0x33, 0x9C, 0x80]);
        rig.stop_capture();
    }
    assert!(matches!(
        rig.set_sensor_table(&[[0; 2]; 257]),
        Err(Error::Range { .. })
    ));
    assert!(Rig::miniature().set_sensor_table(&[]).is_err());
}

#[test]
fn a_sensor_whose_reset_is_active_high_works_once_the_driver_is_told() {
    let mut setup = setup(55_296_000);
    setup.sensor_reset_high = true;
    let mut rig = Rig::without_wave(setup);
    assert!(matches!(rig.wake_capture(), Err(Error::Chip { .. })));
    rig.set_source_reset_high(true);
    rig.start_capture(mode(Resolution::Qcif, Format::Uyvy), 1);
    assert!(!rig.has_signal(), "it has sent nothing yet");
    rig.play();
    let frame = rig.next_frame();
    assert!(rig.identify(&frame) == 0 && rig.has_signal());
    rig.sleep_capture().unwrap();
    assert!(rig.board().model().pin("dec_reset_n").high());
}

#[test]
fn the_master_clock_is_the_nearest_even_division_and_high_for_half_of_it() {
    let mut board = Board::new(setup(100_000_000)).unwrap();
    let xclk = board.model().pin("cam_xclk");
    // The steps for 24 MHz from 110.592, 55.296 and 100 MHz, and either side of two and a half.
    for (step, half) in [
        (14_223, 2),
        (28_445, 1),
        (15_729, 2),
        (13_108, 2),
        (13_106, 3),
        (3_277, 10),
        (32_767, 1),
    ] {
        board.write(offset::CAPTURE_CONTROL, 0);
        board.write(offset::CAMERA_CLOCK, step);
        assert!(!xclk.high());
        board.write(offset::CAPTURE_CONTROL, field::SOURCE_CLOCK.mask());
        let levels: Vec<bool> = (0..100)
            .map(|_| (board.run_for(10_000), xclk.high()).1)
            .collect();
        let runs: Vec<_> = levels.chunk_by(|a, b| a == b).map(<[bool]>::len).collect();
        assert!(
            runs.len() > 8 && runs[1..runs.len() - 1].iter().all(|run| *run == half),
            "{step}: {runs:?}"
        );
    }
}

#[test]
fn the_driver_keeps_the_sensors_clock_within_bounds_and_at_30_frames_a_second_where_it_can() {
    for (bus_hz, hz, micros) in [
        (55_296_000, 27_648_000, 33_290),
        (110_592_000, 27_648_000, 33_290),
        (100_000_000, 25_000_000, 33_304),
        (80_000_000, 20_000_000, 39_984),
        (250_000_000, 25_000_000, 33_304),
    ] {
        let clock = chips::SensorClock::for_bus(bus_hz);
        assert_eq!((clock.hz, clock.frame_time().as_micros()), (hz, micros));
    }
}

#[test]
fn a_glitch_within_vsync_begins_no_frame() {
    let mut rig = Rig::without_wave(setup(55_296_000));
    rig.start_capture(mode(Resolution::Qcif, Format::Uyvy), 2);
    rig.play();
    // One within the pulse, and one within the picture.
    for at in [MS / 7, 5 * MS] {
        let when = rig.board().now() + at;
        rig.board().inject(when, Fault::Glitch("cam_vsync", 1));
    }
    let frame = rig.next_frame();
    assert_eq!((rig.identify(&frame), frame.info.sequence), (0, 0));
}

/// QCIF, in pairs of columns: greys from black to white, and then colours.
fn chart() -> Vec<u8> {
    let colours = [[200, 30, 60], [40, 180, 70], [50, 60, 210], [230, 220, 40]];
    let pixel = |n: usize| match n % 176 / 2 {
        pair @ ..86 if n < 176 * 72 => [3 * pair as u8; 3],
        pair => colours[pair % 4],
    };
    (0..176 * 144).flat_map(pixel).collect()
}

/// How far the chart is off in memory, unless the frame is damaged. `writes` go round the driver.
fn error_of_chart(rig: &mut Rig, format: CaptureFormat, writes: &[[u8; 2]]) -> Option<u8> {
    let size = rig.start_capture(format, 1).size;
    for write in writes {
        I2cPins::new(rig.board()).write(0x21, write).unwrap();
    }
    rig.board().show(Picture::from_rgb(176, 144, &chart()));
    let (frame, _) = rig.take();
    rig.stop_capture();
    rig.sleep_capture().unwrap();
    let got = Frame::from_memory(&frame.bytes, size, format.format).rgb();
    let errors = got.iter().zip(chart()).map(|(got, due)| got.abs_diff(due));
    errors.max().filter(|_| frame.info.damage.is_none())
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn shadows_highlights_and_colours_are_kept_in_yuv_and_in_the_sensors_own_rgb() {
    let mut rig = Rig::without_wave(setup(55_296_000));
    // RGB565 drops three bits.
    for (format, most) in [(Format::Rgb24, 3), (Format::Uyvy, 3), (Format::Rgb565, 7)] {
        let error = error_of_chart(&mut rig, mode(Resolution::Qcif, format), &[]);
        assert!(
            error.is_some_and(|error| error <= most),
            "{format}: {error:?}"
        );
    }
    let usual = CaptureFormat::new(Standard::Pal).sensor;
    assert_eq!(usual.wire_format(Format::Rgb565), Format::Yuyv);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_model_shows_a_wrong_range_sign_matrix_or_window() {
    let mut rig = Rig::without_wave(setup(55_296_000));
    let yuv_matrix = [
        [0x4F, 102],
        [0x50, 107],
        [0x51, 5],
        [0x52, 25],
        [0x53, 64],
        [0x54, 89],
        [0x58, 0x0D],
    ];
    for (format, writes) in [
        (Format::Rgb24, &[[0x40, 0x00]][..]),
        (Format::Rgb24, &[[0x58, 0x0F]]),
        (Format::Rgb565, &yuv_matrix),
    ] {
        let error = error_of_chart(&mut rig, mode(Resolution::Qcif, format), writes);
        assert!(error > Some(12), "{writes:?}: {error:?}");
    }
    let vga_window = [[0x17, 0x13], [0x18, 0x01], [0x1A, 0x7A]];
    let format = mode(Resolution::Qcif, Format::Rgb24).with_on_damage(OnDamage::Keep);
    assert_eq!(error_of_chart(&mut rig, format, &vga_window), None);
}

#[test]
fn the_model_reports_sccb_above_160_khz() {
    let board = Board::new(setup(55_296_000)).unwrap();
    let hasty = |ns| if ns < 10_000 { ns * 4 / 5 } else { ns };
    let mut device = Lartvio::open(TimeScaledBus::new(board).with_delays(hasty)).unwrap();
    device.wake_capture().unwrap();
    assert_eq!(
        device.bus().board.violations().first()[0].rule,
        "SCCB clock period"
    );
}

#[test]
fn an_ov7670_gives_exact_vga_to_both_drivers_and_no_other_size() {
    let mut design = lartvio_hdl::Design::with_source(lartvio_hdl::Source::Ov7670);
    design.sink = None;
    let mut setup = Setup::for_design(&design, Standard::Pal).unwrap();
    setup.bus_hz = 55_296_000;
    for (mut rig, format) in Rig::both(setup).zip([Format::Yuyv, Format::Rgb565]) {
        assert!(rig
            .set_capture_format(mode(Resolution::Qvga, format))
            .is_err());
        let size = rig.start_capture(mode(Resolution::Vga, format), 1).size;
        let source = pattern(size, 1);
        rig.board().show(source.clone());
        let (frame, _) = rig.take();
        assert_eq!(frame.info.damage, None);
        assert!(
            frame.bytes == Frame::from_memory(&source.uyvy, size, Format::Uyvy).to_memory(format)
        );
    }
}
