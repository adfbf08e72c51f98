//! Which matrix a YCbCr buffer has, on both sides.

use super::{monitor, SMALL};
use image::{Rgb, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_host::ColourMatrix::{Bt601, Bt709};
use lartvio_host::*;
use lartvio_testbench::screens::{self, Computer};
use lartvio_testbench::{expect, processing, Rig};

/// Either side of both limits, and each overruled: a size, what is asked, and what is due.
const CASES: [(u32, u32, Option<ColourMatrix>, ColourMatrix); 6] = [
    (1276, 4, None, Bt601),
    (1280, 4, None, Bt709),
    (16, 576, None, Bt601),
    (16, 577, None, Bt709),
    (1280, 4, Some(Bt601), Bt601),
    (16, 4, Some(Bt709), Bt709),
];

fn mode(width: u32, height: u32) -> VideoMode {
    let axis = |active: u32, back: u32| AxisTiming::new([active, 2, 2, back], true);
    VideoMode::new(25_000_000, axis(width, 60), axis(height, 8))
}

fn assert_shown_by_size(mut rig: Rig) {
    for (number, (width, height, matrix, due)) in (0..).zip(CASES) {
        let mut format = DisplayFormat::of_mode(mode(width, height)).with_format(Format::Uyvy);
        format.matrix = matrix;
        assert_eq!(rig.try_display_format(format).unwrap().matrix, due);
        let expected = rig.show_noise(format, (0, 0), number);
        expected.assert_is(&rig.settled_on_screen().picture, &format);
        rig.stop_display();
    }
}

#[test]
fn a_buffer_is_shown_as_bt709_from_1280_pixels_or_over_576_lines_unless_its_format_says() {
    assert_shown_by_size(monitor());
}

#[test]
#[ignore = "long: make test-all"]
fn the_adjuster_follows_the_buffers_matrix() {
    assert_shown_by_size(Rig::without_wave(screens::setup(&processing::monitor())));
}

#[test]
fn capture_follows_the_buffers_matrix() {
    let mut rig = monitor();
    for (width, height, matrix, due) in CASES {
        let mut format = CaptureFormat::of_mode(mode(width, height)).with_format(Format::Uyvy);
        format.matrix = matrix;
        let computer = Computer::start(&mut rig, mode(width, height));
        let layout = rig.start_capture(format, 3);
        let good = (0..3)
            .map(|_| rig.next_frame())
            .find(|frame| frame.info.damage.is_none());
        let (_, wrong) = computer.likeliest(&good.unwrap(), format, layout.size);
        assert_eq!((layout.matrix, wrong), (due, 0), "{format:?}");
        rig.stop_capture();
    }
}

#[test]
fn the_buffers_size_decides_and_not_the_rasters() {
    let (rig, hd) = (monitor(), VideoMode::named("720p50").unwrap());
    let size = Size::new(720, 576);
    let layouts = [
        rig.try_capture_format(CaptureFormat::of_mode(hd).with_size(size)),
        rig.try_display_format(DisplayFormat::of_mode(hd).with_size(size)),
    ];
    assert_eq!(layouts.map(|layout| layout.unwrap().matrix), [Bt601; 2]);
}

#[test]
fn a_side_for_standard_definition_has_only_bt601() {
    let rig = Rig::miniature();
    let (mut capture, mut display) = (
        CaptureFormat::new(crate::MINI),
        DisplayFormat::new(crate::MINI),
    );
    display.virtual_size = Some(Size::new(1280, 32));
    assert_eq!(rig.try_display_format(display).unwrap().matrix, Bt601);
    (capture.matrix, display.matrix) = (Some(Bt709), Some(Bt709));
    for refused in [
        rig.try_capture_format(capture),
        rig.try_display_format(display),
    ] {
        assert!(refused.unwrap_err().to_string().contains("choose BT.601"));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn keyed_video_needs_the_pictures_matrix_and_then_has_its_colours() {
    const KEY: [u8; 3] = [200, 20, 180];
    const VIDEO: [u8; 3] = [30, 190, 60];
    let flat = |width, height, colour| {
        Frame::new(RgbImage::from_pixel(width, height, Rgb(colour)), Model::Rgb)
    };
    let mut rig = Rig::without_wave(screens::setup(&processing::monitor()));
    let region = rig.bus().region().to_vec();
    rig.board().allow_writes(region);
    let layout =
        rig.start_display(DisplayFormat::of_mode(mode(1280, 32)).with_format(Format::Uyvy));
    let graphics = rig.filled(layout, &flat(1280, 32, KEY).to_memory(Format::Uyvy));
    rig.flip(graphics).unwrap();
    rig.board().send_mode(SMALL).unwrap();
    rig.board().show(flat(96, 32, VIDEO).into_picture(true));

    let mut format = CaptureFormat::of_mode(SMALL).with_format(Format::Uyvy);
    rig.set_capture_format(format).unwrap();
    let why = rig.keyed_overlay_on(0, 0, KEY).unwrap_err().to_string();
    assert!(why.contains("one matrix"), "{why}");
    format.matrix = Some(Bt709);
    rig.set_capture_format(format).unwrap();
    rig.keyed_overlay_on(0, 0, KEY).unwrap();
    let shown = rig.settled_on_screen().picture;
    let pixels = [shown.rgb_pixel(95, 31), shown.rgb_pixel(96, 31)];
    expect::assert_close(pixels.as_flattened(), [VIDEO, KEY].as_flattened(), 6, 2);
}
