//! The awkward sides of the SAA7113 and the SA-1100.

use crate::MINI;
use lartvio_host::chips::Input;
use lartvio_host::sa1100::SystemRegisters;
use lartvio_host::*;
use lartvio_sim::{Board, Fault, Setup, Time, MS, US};
use lartvio_testbench::{pattern, Rig};
use std::time::Duration;

/// How long `detect_signal` takes, and whether it finds one.
fn detect(rig: &mut Rig) -> (Time, bool) {
    let began = rig.board().now();
    let found = rig.detect_signal().unwrap();
    assert!(found.is_none() || found == Some(Standard::Pal));
    ((rig.board().now() - began) / MS, found.is_some())
}

#[test]
fn detection_waits_for_the_lock_after_waking_and_after_a_change_of_input_but_not_for_ever() {
    let mut setup = Setup::new(MINI);
    (setup.decoder_deaf, setup.decoder_lock) = (6 * MS, 10 * MS);
    let mut rig = Rig::without_wave(setup);
    rig.set_lock_limit(Duration::from_millis(15));
    rig.play();
    assert!(matches!(detect(&mut rig), (17..=20, true)));
    assert_eq!(detect(&mut rig), (0, true));
    rig.set_input(Input::Ai12).unwrap();
    assert!(matches!(detect(&mut rig), (14..=16, false)));
    assert_eq!(detect(&mut rig), (0, false));
    rig.set_input(Input::Ai11).unwrap();
    assert!(!rig.has_signal());
    assert!(matches!(detect(&mut rig), (9..=11, true)));
    rig.board().inject(0, Fault::SourceClockStop(20 * MS));
    rig.board().run_for(MS);
    assert!(
        !detect(&mut rig).1,
        "its word counts for nothing without its clock"
    );
}

#[test]
fn a_floating_clock_and_a_hunting_raster_give_no_frame_and_the_display_is_served_meanwhile() {
    let mut setup = Setup::new(MINI);
    (setup.decoder_deaf, setup.decoder_lock) = (8 * MS, 5 * MS);
    let mut rig = Rig::new(setup);
    rig.play();
    rig.start_display(DisplayFormat::new(MINI));
    (0..5).for_each(|number| _ = rig.flip_to(number, 1));
    rig.start_capture(CaptureFormat::new(MINI), 2);
    assert_eq!(rig.display_counters().processed, 5);
    let (began, frame) = (rig.now(), rig.next_frame());
    rig.identify(&frame);
    assert!(frame.info.timestamp - began > Duration::from_millis(4));
}

#[test]
#[ignore = "long: make test-all"]
fn a_decoder_that_takes_its_real_time_is_waited_for_and_no_signal_is_given_up_after_3_s() {
    let mut setup = Setup::new(Standard::Pal).with_real_waits();
    setup.bus_hz = 55_296_000;
    let mut rig = Rig::without_wave(setup);
    rig.board().show(pattern(Size::of(Standard::Pal), 0));
    assert!(matches!(detect(&mut rig), (1_200..=1_210, true)));
    rig.set_input(Input::Ai22).unwrap();
    assert!(matches!(detect(&mut rig), (2_990..=3_010, false)));
}

/// TUCR's MR, and MBREQ's alternate function.
fn heeds_mbreq(board: &mut Board) -> [bool; 2] {
    [(0x9003_0008, 10), (0x9004_001C, 22)].map(|(at, bit)| board.read_system(at) >> bit & 1 == 1)
}

#[test]
fn an_fpga_without_its_bitstream_is_never_given_the_bus() {
    let mut setup = Setup::new(MINI);
    setup.fpga_configured = false;
    let mut board = Board::new(setup).unwrap();
    assert!(matches!(
        Lartvio::open(&mut board).err(),
        Some(Error::NoBoard { .. })
    ));
    board.run_for(MS);
    assert!(board.violations().is_empty() && heeds_mbreq(&mut board) == [false; 2]);

    sa1100::allow_bus_master(&mut board, true);
    board.run_for(100 * US);
    assert_eq!(
        board.violations().first()[0].rule,
        "bus held past a refresh interval"
    );
}

#[test]
fn the_cpu_heeds_mbreq_only_while_a_driver_is_open() {
    let mut setup = Setup::new(MINI);
    let mut board = Board::new(setup.clone()).unwrap();
    for _ in 0..2 {
        let mut device = Lartvio::open(&mut board).unwrap();
        assert_eq!(heeds_mbreq(device.bus_mut()), [true; 2]);
        drop(device);
        assert_eq!(heeds_mbreq(&mut board), [false; 2]);
    }
    setup.bus_hz = 50_000_000;
    let mut board = Board::new(setup).unwrap();
    assert!(Lartvio::open(&mut board).is_err());
    assert_eq!(heeds_mbreq(&mut board), [false; 2]);
}

#[test]
fn scl_is_low_for_long_enough_on_the_fastest_host() {
    let mut setup = Setup::of("axi", MINI).unwrap();
    setup.bus_hz = 400_000_000;
    let mut rig = Rig::without_wave(setup);
    rig.wake_capture().unwrap();
    assert_eq!(rig.board().violations().first(), []);
}

#[test]
fn the_decoder_gives_colour_only_on_the_right_input_and_standard() {
    use lartvio_host::chips::{ColourStandard::*, SVideo};
    let mut rig = Rig::miniature();
    rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 2);
    rig.board()
        .show(lartvio_sim::video::Picture::filled(96, 32, [100, 90, 200]));
    let has_colour = |rig: &mut Rig| {
        rig.board().await_source();
        let frames = [(); 4].map(|()| rig.next_frame());
        assert_eq!((frames[3].info.damage, frames[3].bytes[1]), (None, 100));
        frames[3].bytes[0] == 90
    };
    // The miniature raster passes for one of 50 Hz.
    for standard in [PalN, Ntsc443At50Hz, NtscN, Secam, Usual] {
        rig.camera().colour_standard = standard;
        assert!(!has_colour(&mut rig));
        rig.set_colour_standard(standard).unwrap();
        assert!(has_colour(&mut rig));
    }
    let registers = |rig: &mut Rig| {
        let decoder = rig
            .board()
            .source
            .model::<lartvio_sim::video::Decoder>()
            .unwrap();
        [0x02, 0x09, 0x0E].map(|index| decoder.register(index))
    };
    (rig.camera().s_video, rig.camera().input) = (true, 1);
    rig.set_input(Input::Ai12).unwrap();
    assert!(!has_colour(&mut rig));
    rig.set_s_video(SVideo::Second).unwrap();
    assert!(has_colour(&mut rig));
    for (standard, code) in [
        (Pal60, 0x11),
        (Ntsc443, 0x21),
        (PalM, 0x31),
        (NtscJapan, 0x41),
    ] {
        rig.set_colour_standard(standard).unwrap();
        assert_eq!(registers(&mut rig), [0xC9, 0x81, code]);
    }
    rig.sleep_capture().unwrap();
    rig.wake_capture().unwrap();
    assert_eq!(registers(&mut rig), [0xC9, 0x81, 0x41]);
    rig.set_input(Input::Ai21).unwrap();
    assert_eq!(registers(&mut rig), [0xC2, 0x01, 0x41]);
}
