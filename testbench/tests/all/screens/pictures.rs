//! What reaches the screen: formats, places, enlarging and fields.

use super::{assert_same_mode, monitor, SMALL};
use fastrand::Rng;
use lartvio::dry_bus::DryBus;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::verilator::Compiled;
use lartvio_sim::Setup;
use lartvio_testbench::screens::{self, Expected, Part};
use lartvio_testbench::Rig;

/// Random modes and formats in turn, each set while the last is still running.
fn check_random_formats(design: &Design, count: u32, most_hz: u32) {
    check_on(screens::setup(design), design, count, most_hz);
}

fn check_on(mut setup: Setup, design: &Design, count: u32, most_hz: u32) {
    setup.axi_latency = 40;
    let (panel, mut random) = (setup.panel, Rng::with_seed(count.into()));
    let mut rig = Rig::without_wave(setup);
    let mut formats = std::collections::BTreeSet::new();
    for number in 0..count {
        let mode = screens::small_mode_for(design, &mut random, most_hz);
        let (mut format, pan) = screens::display_format(&mut random, mode, rig.features());
        format.panel = panel;
        if rig.try_display_format(format).is_err() {
            continue;
        }
        rig.scatter = (design.page_tables && number % 4 == 0).then(|| random.fork());
        let expected = rig.show_noise(format, pan, number);
        expected.assert_is(&rig.settled_on_screen().picture, &(format, pan));
        assert_same_mode(rig.board().screen().unwrap().mode().unwrap(), mode);
        assert_eq!(rig.display_counters().damaged, 0, "{format:?}");
        rig.stop_display();
        formats.insert(format.format.code());
    }
    assert_eq!(formats.len(), design.formats.len());
}

#[test]
fn every_format_size_pan_and_enlargement_is_exact_in_any_mode_on_a_monitor() {
    check_random_formats(&screens::monitor(), 60, 45_000_000);
}

#[test]
fn every_format_size_pan_and_enlargement_is_exact_over_hdmi_from_64_bits_at_up_to_165_mhz() {
    check_random_formats(&screens::fast_hdmi(), 90, 165_000_000);
}

#[test]
#[ignore = "long: make test-all"]
fn every_format_is_exact_from_128_bits_and_on_the_ecp5s_own_ram_and_multipliers() {
    check_random_formats(&screens::widest(), 200, 165_000_000);
    let mut design = screens::fast_hdmi();
    (design.source, design.max_source_hz, design.upscaler_width) = (None, None, 2048);
    let (mut verilog, mut setup) = (design.emit("on_ecp5").unwrap(), screens::setup(&design));
    verilog.text = [
        "`define LARTVIO_ECP5\n",
        include_str!("../../../cells/ecp5.v"),
        &verilog.text,
    ]
    .concat();
    setup.model = Compiled::of(verilog, "a design on the ECP5's cells");
    check_on(setup, &design, 90, 165_000_000);
}

#[test]
#[ignore = "long: make test-all"]
fn every_format_size_pan_and_enlargement_is_exact_on_both_panels() {
    check_random_formats(&screens::lvds_panel(), 40, 25_000_000);
    check_random_formats(&screens::rgb_panel(), 100, 75_000_000);
}

#[test]
fn bob_shows_the_top_field_and_then_the_bottom_one_each_for_its_repeats() {
    let mut rig = monitor();
    for enlarge in [Enlarge::None, Enlarge::Integer, Enlarge::Fit] {
        let mut format = DisplayFormat::of_mode(SMALL)
            .with_size(Size::new(30, 14))
            .with_enlarge(enlarge);
        format.deinterlace = Deinterlace::Bob;
        rig.start_display(format);
        rig.settled_on_screen();
        let mut fields = Vec::new();
        for (number, repeat) in [(0, 1), (1, 2), (2, 1)] {
            let (buffer, pixels) = rig.noisy(format, number);
            rig.queue_display(buffer, repeat).unwrap();
            fields.extend([0, 1].map(|field| {
                Expected::new(&pixels, format, (0, 0), Part::Field(field), rig.features())
            }));
        }
        let shown = (0..10).map(|_| rig.next_on_screen().picture);
        let order = Vec::from_iter(
            shown.filter_map(|picture| fields.iter().position(|field| field.is(&picture))),
        );
        assert_eq!(order[..8], [0, 1, 2, 2, 3, 3, 4, 5], "{enlarge:?}");
        rig.stop_display();
    }
}

/// The place of a ramp's middle level shows any shift, to a small part of a row.
#[test]
fn a_still_picture_stays_where_it_is_from_field_to_field() {
    let mut rig = monitor();
    for (height, enlarge) in [
        (32, Enlarge::None),
        (26, Enlarge::Fit),
        (22, Enlarge::Fit),
        (16, Enlarge::Integer),
    ] {
        let mut format = DisplayFormat::of_mode(SMALL)
            .with_size(Size::new(16, height))
            .with_enlarge(enlarge)
            .with_format(Format::Xbgr32);
        format.deinterlace = Deinterlace::Bob;
        let layout = rig.start_display(format);
        let mut buffer = rig.buffer(layout.bytes());
        let ramp = Vec::from_iter((0..layout.bytes()).map(|at| (at / layout.stride * 8) as u8));
        rig.write_buffer(&mut buffer, 0, &ramp).unwrap();
        rig.settled_on_screen();
        rig.queue_display(buffer, 2).unwrap();
        let middle = |picture: lartvio_sim::video::Picture| {
            (8..24)
                .map(|y| f64::from(picture.rgb_pixel(48, y)[0]))
                .sum::<f64>()
                / 16.0
        };
        let levels = Vec::from_iter(
            (0..5)
                .map(|_| middle(rig.next_on_screen().picture))
                .filter(|level| *level > 0.0),
        );
        // Fields shown at the same height would be 8 apart.
        assert!(
            levels.len() >= 3 && levels.iter().all(|level| (level - levels[0]).abs() < 0.6),
            "{levels:?} for {height}"
        );
        rig.stop_display();
    }
}

#[test]
fn pictures_keep_their_true_proportions() {
    use {Enlarge::*, Fields::*};
    for (mode, (width, height), fields, enlarge, shown) in [
        ("720p50", (720, 576), Woven, Fit, (960, 720)),
        ("720p60", (720, 480), Woven, Fit, (960, 720)),
        ("720p60", (720, 240), Alternate, Fit, (960, 720)),
        ("1080p30", (704, 576), Woven, Fit, (1440, 1080)),
        ("576p50", (320, 240), Woven, Fit, (720, 576)),
        ("576p50", (640, 360), Woven, Fit, (720, 432)),
        ("480p60", (400, 400), Woven, Fit, (540, 480)),
        ("800x480", (256, 224), Woven, Fit, (549, 480)),
        ("720p60", (256, 224), Woven, Integer, (768, 672)),
        ("720p60", (320, 240), Woven, Integer, (960, 720)),
        ("720p60", (720, 240), Alternate, Integer, (960, 720)),
        ("720p60", (720, 480), Woven, Integer, (720, 480)),
        ("480p60", (720, 576), Woven, Fit, (720, 480)),
        ("1080p30", (720, 240), Alternate, Integer, (1440, 960)),
        ("1080p30", (16, 9), Woven, Integer, (256, 144)),
        ("576p50", (720, 288), Alternate, None, (720, 576)),
        ("720p50", (360, 288), Woven, None, (360, 288)),
    ] {
        let mut format = DisplayFormat::of_mode(VideoMode::named(mode).unwrap())
            .with_size(Size::new(width, height))
            .with_enlarge(enlarge);
        format.fields = fields;
        assert_eq!(
            format.size_on_screen(),
            Size::new(shown.0, shown.1),
            "{mode} {width}x{height} {enlarge:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_longest_lines_are_enlarged_without_drift_in_the_least_blanking() {
    let mode = VideoMode::new(
        60_000_000,
        AxisTiming::new([2048, 1, 2, 21], true),
        AxisTiming::new([12, 1, 1, 6], true),
    );
    let setup = screens::setup(&screens::rgb_panel());
    let (panel, mut rig) = (setup.panel, Rig::without_wave(setup));
    for (width, height, enlarge) in [
        (682, 4, Enlarge::Integer),
        (2048, 12, Enlarge::Fit),
        (1536, 9, Enlarge::Fit),
    ] {
        let mut format = DisplayFormat::of_mode(mode)
            .with_size(Size::new(width, height))
            .with_enlarge(enlarge)
            .with_format(Format::Rgb565);
        format.panel = panel;
        let expected = rig.show_noise(format, (0, 0), width);
        expected.assert_is(&rig.settled_on_screen().picture, &format);
        rig.stop_display();
    }
}

#[test]
fn what_cannot_be_shown_is_refused_with_its_figures() {
    type Change = fn(&mut DisplayFormat);
    let refusal = |rig: &Rig, change: Change| {
        let mut format = DisplayFormat::of_mode(VideoMode::named("720p60").unwrap());
        change(&mut format);
        rig.try_display_format(format).unwrap_err().to_string()
    };
    let (rig, slow, encoder) = (monitor(), super::slow_monitor(), Rig::miniature());
    let cases: [(&Rig, Change, &str); 12] = [
        (&slow, |_| (), "need 474% of the bus at 10000000 Hz"),
        (
            &rig,
            |f| f.mode = f.mode.map(|mode| super::with_clock(mode, 148_500_000)),
            "built for a slower pixel clock",
        ),
        (&rig, |f| f.size.width = 1282, "from 1x1 to 1280x720"),
        (&rig, |f| f.enlarge = Enlarge::Fit, "from 1x1 to 1024x1440"),
        (
            &rig,
            |f| (f.size, f.enlarge, f.aspect) = (Size::new(1000, 500), Enlarge::Fit, Some((2, 3))),
            "to 960x1440",
        ),
        (
            &rig,
            |f| (f.size, f.enlarge, f.aspect) = (Size::new(8, 8), Enlarge::Fit, Some((0, 3))),
            "aspect",
        ),
        (&rig, |f| f.scanlines = 101, "from 0 to 100"),
        (
            &rig,
            |f| {
                (f.size.width, f.format, f.deinterlace) =
                    (720, Format::Rgb565, Deinterlace::Adaptive)
            },
            "a packed one of whole bytes",
        ),
        (
            &rig,
            |f| {
                (f.size, f.format, f.enlarge, f.aspect) = (
                    Size::new(1920, 1080),
                    Format::Grey,
                    Enlarge::Fit,
                    Some((4, 3)),
                )
            },
            "need 174% of the bus",
        ),
        (&rig, |f| f.panel.jeida = true, "no LVDS sink"),
        (&encoder, |_| (), "no monitor or panel"),
        (
            &encoder,
            |f| *f = DisplayFormat::new(crate::MINI).with_enlarge(Enlarge::Fit),
            "no upscaler",
        ),
    ];
    for (rig, change, words) in cases {
        assert!(
            refusal(rig, change).contains(words),
            "{}",
            refusal(rig, change)
        );
    }
    // The bus has time for this line, but only in its long blanking.
    let sparse = VideoMode::new(
        20_000_000,
        AxisTiming::new([1400, 1396, 100, 1200], true),
        AxisTiming::new([20, 2, 2, 8], true),
    );
    let format = DisplayFormat::of_mode(sparse).with_format(Format::Xbgr32);
    let design = &mut screens::monitor();
    design.page_tables = false;
    let shallow = Lartvio::open(DryBus {
        design,
        clock_hz: 10_000_000,
    })
    .unwrap();
    assert!(matches!(
        shallow.try_display_format(format),
        Err(Error::FifoDepth {
            needed: 1195,
            has: 1024,
            ..
        })
    ));
}
