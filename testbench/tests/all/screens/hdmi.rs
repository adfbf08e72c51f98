//! What the `hdmi` sink tells a monitor, by its EDID and the mode.

use super::{with_clock, SMALL};
use lartvio_host::*;
use lartvio_sim::hdmi::{television_edid, Sound};
use lartvio_sim::{Fault, Setup, US};
use lartvio_testbench::parsers::sealed;
use lartvio_testbench::{screens, Language, Rig};

/// A design's board whose milliseconds cost little.
fn slow_setup() -> Setup {
    let mut setup = screens::setup(&screens::fast_hdmi());
    (setup.bus_hz, setup.axi_latency) = (10_000_000, 10);
    setup
}

/// The television's EDID, with a bit of its extension cleared.
fn edid_without(at: usize, bit: u8) -> Vec<u8> {
    let mut bytes = television_edid(SMALL);
    bytes[128 + at] &= !bit;
    sealed(bytes)
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_edid_that_is_read_on_waking_decides_between_dvi_hdmi_and_hdmi_with_sound() {
    for (edid, due) in [
        (television_edid(SMALL), [true, true]),
        (edid_without(3, 0x40), [true, false]),
        (edid_without(13, 0x03), [false, false]),
        (Vec::new(), [false, false]),
    ] {
        for language in Language::BOTH {
            let mut setup = slow_setup();
            setup.monitor_edid = Some(edid.clone());
            let mut rig = Rig::driven(language, setup);
            // The hot plug pin takes 1,024 clocks to be believed.
            rig.board().run_for(200 * US);
            rig.board()
                .hdmi()
                .unwrap()
                .adc
                .start(0, Sound::new(48_000, 16));
            let format = DisplayFormat::of_mode(SMALL).with_format(Format::Grey);
            let expected = rig.show_noise(format, (0, 0), 1);
            expected.assert_is(&rig.settled_on_screen().picture, &format);
            let monitor = rig.board().hdmi().unwrap();
            assert_eq!(
                [monitor.is_hdmi(), !monitor.heard().samples.is_empty()],
                due,
                "{language:?}"
            );
        }
    }
}

/// Shows each level of grey in the first row, and gives those levels as they were on the lanes.
fn levels_sent(rig: &mut Rig, mut format: DisplayFormat) -> Vec<u8> {
    format.size = Size::new(256, 2);
    format.monitor = format.monitor.or(Some(MonitorSupport::TV));
    let layout = rig.start_display(format);
    let row = Vec::from_iter((0..=255).flat_map(|level| [level; 3]));
    let buffer = rig.filled(layout, &row.repeat(2));
    rig.flip(buffer).unwrap();
    while rig.display_counters().processed == 0 {
        rig.wait(std::time::Duration::from_micros(20));
    }
    let flipped = Some(rig.board().now());
    let shown = std::iter::repeat_with(|| rig.next_on_screen())
        .find(|shown| shown.began > flipped)
        .unwrap();
    rig.stop_display();
    let (mode, raster) = (format.mode.unwrap(), format.raster());
    let line = mode.down.sync + mode.down.back + (raster.height - 2) / 2;
    let first = line * mode.across.total()
        + mode.across.sync
        + mode.across.back
        + (raster.width - 256) / 4 * 2;
    let level = |clock: &[u8]| {
        let word = u16::from_le_bytes([clock[0], clock[1]]);
        let plain = if word & 0x200 == 0 { word } else { !word } as u8;
        plain ^ plain << 1 ^ if word & 0x100 == 0 { 0xFE } else { 0 }
    };
    shown
        .recording
        .chunks(6)
        .skip(first as usize)
        .take(256)
        .map(level)
        .collect()
}

fn limited() -> Vec<u8> {
    Vec::from_iter((0..256).map(|level| (16.0 + f64::from(level) * 219.0 / 255.0).round() as u8))
}

fn mode(name: &str) -> VideoMode {
    lartvio::screens::mode(name).unwrap()
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_infoframe_has_the_modes_code_shape_and_range_and_the_pixels_that_range() {
    use RgbRange::*;
    let mut rigs =
        Language::BOTH.map(|language| Rig::driven(language, screens::setup(&screens::fast_hdmi())));
    let mut fixed_range = MonitorSupport::TV;
    fixed_range.either_range = false;
    for (n, (name, shape, range, monitor, due, is_limited)) in [
        ("720p59.94", None, Auto, fixed_range, [4, 2, 1], true),
        ("480p60", None, Full, MonitorSupport::TV, [2, 1, 2], false),
        ("576p50", Some((16, 9)), Auto, fixed_range, [18, 2, 1], true),
        (
            "640x480",
            Some((16, 9)),
            Auto,
            fixed_range,
            [1, 1, 2],
            false,
        ),
        (
            "800x600",
            None,
            Limited,
            MonitorSupport::TV,
            [0, 1, 1],
            true,
        ),
        // It cannot be told, so the user has set it by its menu.
        ("800x480", None, Limited, fixed_range, [0, 2, 0], true),
    ]
    .into_iter()
    .enumerate()
    {
        let (rig, mut format) = (&mut rigs[n % 2], DisplayFormat::of_mode(mode(name)));
        (format.screen_aspect, format.range, format.monitor) = (shape, range, Some(monitor));
        let levels = levels_sent(rig, format);
        assert_eq!(
            levels,
            if is_limited {
                limited()
            } else {
                Vec::from_iter(0..=255)
            },
            "{name}"
        );
        let avi = rig.board().hdmi().unwrap().avi().unwrap();
        assert_eq!(
            ([avi.vic, avi.aspect, avi.range], avi.game),
            (due, false),
            "{name}"
        );
    }
}

#[test]
fn a_mode_of_240p_has_each_pixel_twice() {
    let mut rig = Rig::without_wave(screens::setup(&screens::fast_hdmi()));
    let levels = levels_sent(&mut rig, DisplayFormat::of_mode(mode("1440x240@60")));
    assert_eq!(levels, Vec::from_iter((0..256).map(|x| limited()[x & !1])));
    let avi = rig.board().hdmi().unwrap().avi().unwrap();
    assert_eq!((avi.vic, avi.repeats), (8, 1));
}

#[test]
fn dvi_is_limited_only_when_asked_and_no_other_sink_has_a_range() {
    let across = AxisTiming::new([256, 8, 8, 8], true);
    let mut format = DisplayFormat::of_mode(VideoMode::new(27_000_000, across, SMALL.down));
    for mut rig in Rig::both(screens::setup(&screens::monitor())) {
        format.range = RgbRange::Auto;
        assert_eq!(levels_sent(&mut rig, format), Vec::from_iter(0..=255));
        format.range = RgbRange::Limited;
        assert_eq!(levels_sent(&mut rig, format), limited());
    }
    let mut format = DisplayFormat::new(crate::MINI);
    format.range = RgbRange::Full;
    for mut rig in Rig::both(Setup::new(crate::MINI)) {
        assert!(matches!(
            rig.set_display_format(format),
            Err(Error::NotBuilt(_))
        ));
    }
}

#[test]
fn islands_need_62_clocks_of_blanking_and_never_crowd_the_picture() {
    let mut rig = Rig::without_wave(screens::setup(&screens::fast_hdmi()));
    rig.board()
        .hdmi()
        .unwrap()
        .adc
        .start(0, Sound::new(48_000, 24));
    for (blanking, width) in [
        (61, 96),
        (62, 96),
        (93, 96),
        (94, 96),
        (125, 32),
        (126, 32),
        (126, 30),
    ] {
        // The sync pulse begins within the island.
        let across = AxisTiming::new([width, 20, 9, blanking - 29], blanking % 2 == 0);
        let mut format = DisplayFormat::of_mode(VideoMode::new(25_000_000, across, SMALL.down));
        format.monitor = Some(MonitorSupport::TV);
        let expected = rig.show_noise(format, (0, 0), blanking);
        rig.settled_on_screen();
        expected.assert_is(&rig.settled_on_screen().picture, &format);
        let is_hdmi = blanking >= 62 && width >= 32;
        assert_eq!(
            rig.board().hdmi().unwrap().avi().is_some(),
            is_hdmi,
            "{blanking}"
        );
        assert_eq!(
            rig.monitor_signal()
                .map(|signal| [signal.hdmi, signal.audio]),
            Some([is_hdmi; 2])
        );
        rig.stop_display();
    }
}

#[test]
fn live_240p_is_flagged_as_a_game_for_as_long_as_it_lasts() {
    for mut rig in Rig::both(screens::setup(&screens::fast_hdmi())) {
        let mut format = DisplayFormat::of_mode(SMALL);
        format.monitor = Some(MonitorSupport::TV);
        rig.start_display(format);
        for is_240p in [false, true, false] {
            let mut info = FrameInfo::default();
            info.oddities = is_240p.then_some(Oddities::NOT_INTERLACED);
            let (buffer, _) = rig.noisy(format, 1);
            rig.show_live(Frame { buffer, info }).unwrap();
            rig.settled_on_screen();
            rig.settled_on_screen();
            assert_eq!(rig.board().hdmi().unwrap().avi().unwrap().game, is_240p);
        }
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_mode_must_suit_the_design_and_the_boards_pins_and_the_choice_heeds_both() {
    let edid = sealed(crate::edid::with_extension(
        television_edid(mode("1080p60")),
        &[4, 2],
    ));
    for (design, most_hz, due) in [
        (screens::fast_hdmi(), u32::MAX, "1080p60"),
        (screens::fast_hdmi(), 80_000_000, "720p60"),
        (screens::monitor(), u32::MAX, "720p60"),
    ] {
        let mut setup = screens::setup(&design);
        (setup.bus_hz, setup.monitor_edid, setup.max_pixel_hz) =
            (10_000_000, Some(edid.clone()), most_hz);
        let mut wish = DisplayFormat::of_mode(mode("1080p60")).with_size(Size::new(16, 16));
        wish.format = Format::Grey;
        for mut rig in Rig::both(setup.clone()) {
            assert_eq!(rig.set_display_format(wish).is_ok(), due == "1080p60");
            let source =
                CaptureFormat::of_mode(with_clock(VideoMode::of(Standard::Pal), 76_000_000));
            let source = source
                .with_crop(Rect::new(16, 16, 0, 0))
                .with_format(Format::Grey);
            assert_eq!(
                rig.set_capture_format(source).is_ok(),
                design.max_source_hz.is_some()
            );
        }
        let mut rig = Rig::without_wave(setup);
        rig.board().run_for(200 * US);
        let chosen = rig.choose_mode(wish).unwrap();
        assert_eq!(
            (chosen.mode, chosen.monitor),
            (Some(mode(due)), Some(MonitorSupport::TV))
        );
    }
}

#[test]
fn a_monitor_that_is_plugged_in_again_finds_the_infoframes_and_the_sound() {
    let mut rig = Rig::without_wave(screens::setup(&screens::fast_hdmi()));
    let mut format = DisplayFormat::of_mode(SMALL);
    format.monitor = Some(MonitorSupport::TV);
    rig.board()
        .hdmi()
        .unwrap()
        .adc
        .start(0, Sound::new(44_100, 16));
    let expected = rig.show_noise(format, (0, 0), 1);
    for fault in [
        Fault::Unplug(333 * US),
        Fault::EncoderClockStop(77 * US),
        Fault::Glitch("pixel_clock", 1),
    ] {
        rig.board().inject(0, fault);
        rig.board().run_for(400 * US);
        rig.board().hdmi().unwrap().heard().samples.clear();
        rig.settled_on_screen();
        expected.assert_is(&rig.settled_on_screen().picture, &fault);
        let monitor = rig.board().hdmi().unwrap();
        assert!(
            monitor.avi().is_some() && monitor.heard().samples.len() > 100,
            "{fault:?}"
        );
    }
}
