//! A picture each way through a design with any combination of options.

use super::Tally;
use crate::screens::Computer;
use crate::{expect, folder_with, processing, Captured, Language, Rig};
use lartvio::frame::Frame;
use lartvio_hdl::{Design, Source};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_sim::verilator::{Compiled, Optimise};
use lartvio_sim::video::Picture;
use lartvio_sim::{bt601, Setup};
use std::time::Duration;

/// Grey bands that differ on every line, and are wide enough for an analogue source to settle in.
fn bands(size: Size) -> Picture {
    Picture::from_fn(size.width as usize, size.height as usize, |x, y| {
        [(30 + (x / 80 * 50 + y * 7) % 190) as f64, 128.0, 128.0]
    })
}

fn check_capture(rig: &mut Rig, source: Source, format: CaptureFormat) {
    let size = rig.start_capture(format, 2).size;
    if source.kind().is_decoder() {
        rig.play();
        // One without a lock pin has made frames up until now.
        let is_made_up = |frame: &Captured| {
            source != Source::Saa7113
                && frame
                    .info
                    .damage
                    .is_some_and(|damage| damage.intersects(Damage::SIGNAL))
        };
        let frame = (0..5)
            .map(|_| rig.next_frame())
            .find(|frame| !is_made_up(frame));
        rig.identify(&frame.expect("a frame of the signal"));
        return;
    }
    if let Some(mode) = format.mode {
        let computer = Computer::start(rig, mode);
        let frame = (0..3).map(|_| rig.next_frame()).last().unwrap();
        return assert_eq!(
            (
                frame.info.damage,
                computer.likeliest(&frame, format, size).1
            ),
            (None, 0)
        );
    }
    let whole = format.source_size(rig.features().source);
    rig.board().show(bands(whole));
    // Cutting to a new picture may spoil the frame that was on its way.
    let frame = (0..2)
        .map(|_| rig.take_within(Duration::from_millis(200)).0)
        .find(|frame| frame.info.damage.is_none())
        .unwrap();
    let got = Frame::from_memory(&frame.bytes, size, format.format);
    let expected = expect::capture(
        &bands(whole),
        format,
        size,
        frame.info.order,
        rig.features(),
    );
    let middles = (40..whole.width - 40)
        .step_by(80)
        .map(|x| x * size.width / whole.width);
    for (x, y) in middles.flat_map(|x| (1..size.height - 2).map(move |y| (x, y))) {
        let mut wanted = expected.pixels.get_pixel(x, y).0;
        if format.format.is_rgb() || format.format == Format::Sbggr8 {
            wanted = bt601::rounded(bt601::to_rgb(wanted));
        }
        // Five bits step by 8.
        let tolerance = if matches!(format.format, Format::Rgb565 | Format::Rgb555) {
            9
        } else {
            2
        };
        // A mosaic has one sample a pixel.
        let count = if format.format == Format::Sbggr8 {
            1
        } else {
            3
        };
        let mut both = got
            .pixels
            .get_pixel(x, y)
            .0
            .into_iter()
            .zip(wanted)
            .take(count);
        assert!(
            both.all(|(got, wanted)| got.abs_diff(wanted) <= tolerance),
            "{x}, {y} of {format:?}"
        );
    }
}

/// Slow enough for any bus and FIFO.
fn small_mode() -> VideoMode {
    let mut mode = VideoMode::of(Standard::Miniature);
    mode.pixel_hz = 9_000_000;
    mode
}

fn check_display(rig: &mut Rig, format: Format) {
    if rig.features().sink == Some(SinkKind::Adv7171) {
        rig.start_display(DisplayFormat::new(rig.standard).with_format(format));
        let expected = rig.flip_to(1, 1);
        return expect::assert_shows(&rig.fresh_shown(), &expected, format);
    }
    let mut display = DisplayFormat::of_mode(small_mode()).with_format(format);
    (display.panel.waits, display.monitor) = (PanelWaits::BRIEF, Some(MonitorSupport::TV));
    let expected = rig.show_noise(display, (0, 0), 1);
    expected.assert_is(&rig.settled_on_screen().picture, &display);
}

/// It passes Verilator's lint, and a picture on each side. `turn` chooses the formats.
pub fn run(language: Language, design: &Design, turn: usize, tally: &mut Tally) {
    println!("{design:?}");
    let (verilog, source) = (design.emit("design_mixture").unwrap(), design.source_kind());
    let folder = folder_with(&[("design_mixture.v", &verilog.text)]);
    crate::run(
        folder.path(),
        "verilator",
        &["--lint-only", "-Wall", "design_mixture.v"],
    );
    let is_small =
        source.kind().is_decoder() || [Source::Rgb, Source::Axis, Source::Absent].contains(&source);
    let quick = is_small.then(|| Compiled::with(verilog, "a mixture", Optimise::Not));
    let is_analogue = !is_small && !source.kind().is_camera();
    let standard = if is_analogue {
        Standard::Ntsc
    } else {
        Standard::Miniature
    };
    let mut setup = Setup::for_design(design, standard).unwrap();
    assert!(quick.is_none_or(|model| std::ptr::eq(model, setup.model)));
    (setup.bus_hz, setup.screen_mode) = (55_296_000, Some(small_mode()));
    let mut rig = Rig::driven(language, setup);
    rig.scatter = design.page_tables.then(|| fastrand::Rng::with_seed(1));

    let mut whole = CaptureFormat::new(standard);
    if source == Source::Ov7660 {
        whole.sensor.resolution = Resolution::Qvga;
    }
    whole.mode = rig
        .features()
        .source
        .has_programmable_timing()
        .then(small_mode);
    let captures = |format: &Format| match format {
        _ if source == Source::Absent => false,
        Format::Y16 => is_analogue,
        Format::Sbggr8 => source.kind().is_camera(),
        _ => true,
    };
    for format in &design.formats {
        assert_eq!(
            rig.try_capture_format(whole.with_format(*format)).is_ok(),
            captures(format),
            "{format}"
        );
    }
    // The formats take turns. A frame of full size takes long.
    let in_turn = |all: Vec<Format>, is_quick: bool| {
        let count = 1 + usize::from(is_quick);
        all.into_iter().cycle().skip(turn).take(count)
    };
    let possible = design.formats.iter().copied().filter(captures);
    let judged = possible.filter(|format| is_small || !processing::is_added(*format));
    for (n, format) in in_turn(judged.collect(), is_small).enumerate() {
        let (whole, Size { width, height }) = (
            whole.with_format(format),
            whole.source_size(rig.features().source),
        );
        let is_halved = (turn + n) % 2 == 1 && format != Format::Sbggr8;
        let half = whole.with_size(Size::new(width / 2, height / 2));
        check_capture(&mut rig, source, if is_halved { half } else { whole });
        tally.good += 1;
        rig.stop_capture();
        rig.sleep_capture().unwrap();
    }
    let shown = design
        .formats
        .iter()
        .copied()
        .filter(|format| rig.features().shows(*format));
    for format in in_turn(shown.collect(), !is_analogue) {
        check_display(&mut rig, format);
        tally.shown += 1;
        rig.stop_display();
    }
}
