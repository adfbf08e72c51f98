//! Waking, sleeping, the backlight, and what is refused.

use super::{noise, panel, COUNT};
use lartvio::dry_bus::DryBus;
use lartvio_hdl::{Design, Sink};
use lartvio_host::*;
use lartvio_sim::{Board, US};
use lartvio_testbench::lcd::{self, Panel, QUICK};
use lartvio_testbench::screens;

/// The models check each strobe.
fn assert_works_at(design: &Design, clocks: &[u32]) {
    for hz in clocks {
        let mut setup = screens::setup(design);
        setup.bus_hz = *hz;
        let mut panel = Panel::on(design, setup, QUICK);
        assert!(panel.show(&noise(1, COUNT), None) > COUNT);
    }
}

#[test]
fn the_strobes_follow_from_the_clock() {
    assert_works_at(
        &lcd::ssd1963(),
        &[12_000_000, 62_500_000, 66_700_000, 250_000_000],
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_other_panels_strobes_follow_from_the_clock() {
    assert_works_at(&lcd::ssd1289(), &[55_296_000, 100_000_000]);
    assert_works_at(&lcd::md050sd(), &[10_000_000, 50_000_000, 200_000_000]);
}

#[test]
#[ignore = "long: make test-all"]
fn a_panel_gets_its_real_waits() {
    let design = lcd::ssd1963();
    let mut setup = screens::setup(&design).with_real_waits();
    setup.bus_hz = 5_000_000;
    Panel::on(&design, setup, QUICK).show(&noise(1, COUNT), None);
}

#[test]
fn it_is_cleared_before_it_is_lit_and_has_its_picture_again_after_sleep() {
    let mut panel = panel();
    panel.board().run_for(5 * US);
    assert!(panel.model().has_been_lit());
    panel.sleep_display().unwrap();
    let held = panel.board().usage().held;
    panel.board().run_for(300 * US);
    assert_eq!(panel.board().usage().held, held);
    assert!(!panel.board().model().pin("lcd_reset_n").high());
    assert_eq!(panel.refresh_panel(), Err(Error::NotStreaming));
    assert_eq!(panel.panel_command(0x20, &[]), Err(Error::NotStreaming));
    panel.set_backlight(0).unwrap();
    panel.wake_display().unwrap();
    panel.writes_of(3);
    panel.assert_holds();
    assert!(!panel.model().has_been_lit());
}

#[test]
fn a_command_of_the_users_comes_whole_between_two_updates() {
    let mut panel = panel();
    for seed in 1..6 {
        panel.queue_frame(&noise(seed, COUNT), None);
        panel.board().run_for(60 * seed * US);
        panel.panel_command(0xBE, &[1, 2, 3, 4, 5, 6]).unwrap();
        let frames = [(); 8].map(|()| panel.next_update().recording).concat();
        let words = Vec::from_iter(frames.chunks(4).map(|word| (word[2], word[0])));
        let own = [(0, 0xBE), (1, 1), (1, 2), (1, 3), (1, 4), (1, 5), (1, 6)];
        assert!(words.windows(7).any(|some| some == own));
        panel.assert_holds();
    }
}

#[test]
fn an_ssd1963_gets_the_backlight_for_its_own_pwm_too_and_its_panels_wiring() {
    let design = lcd::ssd1963();
    let mut setup = screens::setup(&design);
    (setup.panel.falling_edge, setup.panel.bits_18) = (true, true);
    let mut panel = Panel::on(&design, setup, QUICK);
    panel.show(&noise(1, COUNT), None);
    assert_eq!(panel.model().backlight_level(), Some(16));
    panel.set_backlight(64).unwrap();
    assert_eq!(panel.model().backlight_level(), Some(4));
    panel.sleep_display().unwrap();
    panel.wake_display().unwrap();
    assert_eq!(panel.model().backlight_level(), Some(4));
}

#[test]
#[ignore = "long: make test-all"]
fn the_md050sds_backlight_is_a_command() {
    let mut panel = Panel::new(&lcd::md050sd(), QUICK);
    assert_eq!(panel.model().backlight_level(), Some(16));
    for (level, sixteenths) in [(1, 1), (0, 0), (127, 8)] {
        panel.queue_frame(&noise(level.into(), COUNT), None);
        panel.board().run_for(400 * US);
        panel.set_backlight(level).unwrap();
        assert_eq!(panel.model().backlight_level(), Some(sixteenths));
    }
    panel.sleep_display().unwrap();
    panel.wake_display().unwrap();
    assert_eq!(panel.model().backlight_level(), Some(8));
}

#[test]
fn a_closed_driver_leaves_the_panel_in_reset_and_memory_alone() {
    let mut board = Board::new(screens::setup(&lcd::ssd1963())).unwrap();
    let mut format = DisplayFormat::of_mode(QUICK);
    format.panel.waits = PanelWaits::BRIEF;
    for wait in [0, 20, 70] {
        let mut device = Lartvio::open(&mut board).unwrap();
        let shadow = device.panel_shadow().unwrap();
        device.bus_mut().allow_writes(vec![shadow]);
        device.set_display_format(format).unwrap();
        device.display_on().unwrap();
        device.refresh_panel().unwrap();
        device.bus_mut().run_for((150 + wait) * US);
        let then = device.bus().now();
        drop(device);
        assert!(board.now() < then + 100 * US);
        board.allow_writes(Vec::new());
        board.run_for(300 * US);
        assert!(!board.model().pin("lcd_reset_n").high());
    }
    assert_eq!(board.violations().first(), []);
}

#[test]
fn each_chip_takes_its_own_sizes_and_needs_memory_for_its_shadow() {
    for (sink, usual, also, refused) in [
        (Sink::Ssd1963, "800x480", "480x272", "800x600"),
        (Sink::Ssd1289, "240x320", "320x240", "480x272"),
        (Sink::Md050sd, "800x480", "800x480", "640x480"),
        (Sink::Dvi, "576p50", "800x600", ""),
    ] {
        let design = &Design::axi().with_sink(sink.part());
        let clock_hz = design.bus_hz();
        let mut device = Lartvio::open(DryBus { design, clock_hz }).unwrap();
        let format = |name: &str| DisplayFormat::of_mode(VideoMode::named(name).unwrap());
        let unset = DisplayFormat::new(Standard::Pal).with_size(format(usual).size);
        device.set_display_format(unset).unwrap();
        device.try_display_format(format(also)).unwrap();
        if sink == Sink::Dvi {
            assert!(matches!(device.refresh_panel(), Err(Error::NotBuilt(_))));
            continue;
        }
        let error = device.try_display_format(format(refused)).unwrap_err();
        assert!(
            error
                .to_string()
                .to_lowercase()
                .contains(design.sink_name()),
            "{error}"
        );
        assert!(matches!(
            device.display_on(),
            Err(Error::OutOfMemory { .. })
        ));
    }
}
