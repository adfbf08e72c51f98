//! What only panels have: their wiring, dither, power sequence and backlight.

use super::{with_clock, SMALL};
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_regmap::{field, offset, page, registers, Access, Field};
use lartvio_sim::{Board, Fault, Setup, MS, US};
use lartvio_testbench::{lcd, screens, Rig};

fn wired(design: &Design, wire: impl Fn(&mut PanelOptions)) -> (Setup, DisplayFormat) {
    let (mut setup, mut format) = (screens::setup(design), DisplayFormat::of_mode(SMALL));
    wire(&mut setup.panel);
    format.panel = setup.panel;
    (setup, format)
}

fn panels() -> [Design; 2] {
    [screens::lvds_panel(), screens::rgb_panel()]
}

#[test]
#[ignore = "long: make test-all"]
fn each_wiring_is_exact_on_its_own_panel_and_fails_on_another() {
    type Wiring = fn(&mut PanelOptions);
    let cases: [(Design, Wiring); 3] = [
        (screens::lvds_panel(), |panel| panel.jeida = true),
        (screens::rgb_panel(), |panel| panel.falling_edge = true),
        (screens::rgb_panel(), |panel| panel.de_low = true),
    ];
    for (design, wire) in cases {
        let (setup, format) = wired(&design, wire);
        let mut rig = Rig::without_wave(setup);
        let expected = rig.show_noise(format, (0, 0), 1);
        expected.assert_is(&rig.settled_on_screen().picture, &format);

        let mut device = Lartvio::open(Board::new(screens::setup(&design)).unwrap()).unwrap();
        let mut border = format;
        border.border_rgb = Some([0x81, 0x42, 0x24]);
        let layout = device
            .set_display_format(border.with_size(Size::new(2, 2)))
            .unwrap();
        let buffer = device.request_buffer(layout.bytes()).unwrap();
        device.flip(buffer).unwrap();
        device.display_on().unwrap();
        device.bus_mut().run_for(2 * MS);
        let last = std::iter::from_fn(|| device.bus_mut().take_shown()).last();
        let is_right =
            last.is_some_and(|shown| shown.picture.rgb_pixel(0, 0) == [0x81, 0x42, 0x24]);
        assert!(
            !is_right || !device.bus().violations().is_empty(),
            "{format:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn eighteen_bits_keep_every_levels_mean_with_dither_and_its_top_bits_without() {
    for (design, dither) in panels()
        .into_iter()
        .flat_map(|design| [(design.clone(), true), (design, false)])
    {
        let (setup, format) = wired(&design, |panel| {
            (panel.bits_18, panel.dither) = (true, dither)
        });
        let mut rig = Rig::without_wave(setup);
        let layout = rig.start_display(format);
        // Blocks of 2x2, in which each colour runs through every level.
        let level = |x: usize, y: usize, c: usize| ((y / 2 * 48 + x / 2) + 85 * c) as u8;
        let bytes = Vec::from_iter((0..96 * 32 * 3).map(|n| level(n / 3 % 96, n / 3 / 96, n % 3)));
        let mut buffer = rig.buffer(layout.bytes());
        rig.write_buffer(&mut buffer, 0, &bytes).unwrap();
        rig.flip(buffer).unwrap();
        let picture = rig.settled_on_screen().picture;
        assert!(rig.next_on_screen().picture == picture, "it flickers");
        for (x, y, c) in (0..48 * 16 * 3).map(|n| (n / 3 % 48 * 2, n / 3 / 48 * 2, n % 3)) {
            let (sent, block) = (
                level(x, y, c),
                [0, 1, 2, 3].map(|n| picture.rgb_pixel(x + n % 2, y + n / 2)[c] >> 2),
            );
            let mean = block.iter().map(|step| f64::from(*step)).sum::<f64>() / 4.0 * 255.0 / 63.0;
            match dither && sent & 3 != sent >> 6 {
                true => assert!((mean - f64::from(sent)).abs() < 0.8, "{block:?} for {sent}"),
                false => assert_eq!(block, [sent >> 2; 4]),
            }
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_backlight_has_its_rate_and_level_and_keeps_them_through_sleep() {
    let (setup, format) = wired(&screens::rgb_panel(), |panel| panel.pwm_hz = 10_000);
    let mut rig = Rig::without_wave(setup);
    rig.start_display(format);
    let supply = |rig: &mut Rig| {
        rig.board().run_for(350 * US);
        let supply = rig.board().screen().unwrap().supply().unwrap();
        (supply.levels(), supply.pwm())
    };
    assert_eq!(supply(&mut rig), ([true, true], None));
    for (level, steps) in [(1, 1), (64, 64), (128, 129), (254, 255)] {
        rig.set_backlight(level).unwrap();
        rig.sleep_display().unwrap();
        assert_eq!(supply(&mut rig).0, [false, false]);
        rig.wake_display().unwrap();
        // 39 clocks a step at 100 MHz.
        assert_eq!(supply(&mut rig).1, Some((256 * 390_000, steps * 390_000)));
    }
    rig.set_backlight(0).unwrap();
    let (before, after) = (supply(&mut rig), supply(&mut rig));
    assert!(after == before && after.0 == [true, false]);
    assert_eq!(
        super::monitor().set_backlight(1),
        Err(Error::NotBuilt("panel with a backlight"))
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_backlight_is_off_while_the_pixel_clock_is_stopped() {
    for design in panels() {
        let (setup, format) = wired(&design, |_| ());
        let mut rig = Rig::without_wave(setup);
        let expected = rig.show_noise(format, (0, 0), 1);
        rig.settled_on_screen();
        let is_lit = |rig: &mut Rig| rig.board().screen().unwrap().supply().unwrap().levels()[1];
        assert!(is_lit(&mut rig));
        rig.board().inject(0, Fault::EncoderClockStop(MS));
        // No host acts meanwhile.
        for _ in 0..19 {
            rig.board().run_for(50 * US);
            assert!(!is_lit(&mut rig));
        }
        expected.assert_is(&rig.settled_on_screen().picture, &format);
        assert!(is_lit(&mut rig));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_real_panels_waits_are_kept_when_it_starts_and_when_the_driver_closes() {
    let mut setup = screens::setup(&screens::rgb_panel()).with_real_waits();
    (setup.bus_hz, setup.axi_latency) = (1_000_000, 2);
    let mut board = Board::new(setup).unwrap();
    for _ in 0..2 {
        let mut device = Lartvio::open(&mut board).unwrap();
        let format = DisplayFormat::of_mode(with_clock(SMALL, 1_000_000));
        device.set_display_format(format).unwrap();
        device.display_on().unwrap();
        device.bus_mut().run_for(3 * MS);
        assert_eq!(
            device
                .bus_mut()
                .screen()
                .unwrap()
                .supply()
                .unwrap()
                .levels(),
            [true; 2]
        );
    }
    assert_eq!(board.violations().first(), []);
    assert!(
        board.now() > 1_840 * MS
            && board.screen().unwrap().supply().unwrap().levels() == [false; 2]
    );
}

#[test]
#[ignore = "long: make test-all"]
fn no_host_and_no_stopped_clock_leaves_signals_on_a_panel_without_power() {
    for design in panels() {
        let (setup, format) = wired(&design, |_| ());
        let mut rig = Rig::without_wave(setup);
        let expected = rig.show_noise(format, (0, 0), 1);
        for fault in [Fault::Reset(US), Fault::EncoderClockStop(MS)] {
            rig.settled_on_screen();
            rig.board().run_for(250 * US);
            // The reset pin must not break a burst on LART.
            rig.board().inject(0, Fault::WithholdBus(50 * US));
            rig.board().run_for(20 * US);
            rig.board().inject(0, fault);
            rig.board().run_for(5 * US);
            rig.sleep_display().unwrap();
            assert_eq!(
                rig.board().screen().unwrap().supply().unwrap().levels(),
                [false; 2]
            );
            rig.display_on().unwrap();
            expected.assert_is(&rig.settled_on_screen().picture, &fault);
        }
        let control = rig.board().read(offset::DISPLAY_CONTROL);
        rig.board().write(
            offset::DISPLAY_CONTROL,
            control & !field::PANEL_POWER.mask(),
        );
        expected.assert_is(&rig.settled_on_screen().picture, &"without PANEL_POWER");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn each_register_of_the_sinks_stores_its_own_fields_and_no_other_bit() {
    let others = lcd::designs().into_iter().chain([screens::fast_hdmi()]);
    let designs = screens::designs().into_iter().chain(others);
    let mut boards =
        Vec::from_iter(designs.map(|design| Board::new(screens::setup(&design)).unwrap()));
    let is_theirs = |at: u32| {
        at >> 8 == page::SINK >> 8 && ![offset::DISPLAY_TIMING, offset::OWN_SINK].contains(&at)
    };
    for register in registers().filter(|register| is_theirs(register.offset)) {
        let stored = boards.iter_mut().fold(0, |stored, board| {
            board.write(register.offset, u32::MAX);
            stored | board.read(register.offset) & !register.mask(Access::ReadOnly)
        });
        // A coordinate has as many bits as the largest raster needs.
        let is_coordinate = |f: &Field| {
            ["LAST_", "BEFORE_", "CHANGED_"]
                .iter()
                .any(|start| f.name.starts_with(start))
        };
        let most = |f: &Field| {
            if f.name.starts_with("CHANGED_") {
                511
            } else {
                4_095
            }
        };
        let fields = register
            .fields
            .iter()
            .filter(|f| f.access == Access::ReadWrite);
        let expected: u32 = fields
            .map(|f| {
                if is_coordinate(f) {
                    f.put(most(f))
                } else {
                    f.mask()
                }
            })
            .sum();
        assert_eq!(stored, expected, "{}", register.name);
    }
}
