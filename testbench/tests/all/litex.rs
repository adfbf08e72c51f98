//! Firmware on the C driver, in a LiteX SoC.

use lartvio::frame::{Frame, Model};
use lartvio_hdl::Source;
use lartvio_host::{CaptureFormat, DisplayFormat, FieldOrder, Format, Size, Standard, VideoMode};
use lartvio_sim::i2c::Slave;
use lartvio_sim::video::{Decoder, Lines, Picture, Sensor};
use lartvio_sim::{Time, MS};
use lartvio_testbench::screens::{Expected, Part};
use lartvio_testbench::soc::{self, Soc};
use lartvio_testbench::{designs, expect, pattern, processing};

const VGA: Size = Size::new(640, 480);
/// The firmware's.
const FRAME_TIMEOUT: Time = 500 * MS;

/// As the example's page describes it.
fn card(x: usize, y: usize) -> [u8; 3] {
    let bar = x / 80;
    match (x % 639, y % 479) {
        (0, _) | (_, 0) => [255; 3],
        (_, ..360) => [bar & 2, bar & 4, bar & 1].map(|off| if off == 0 { 255 } else { 0 }),
        _ => [(x / 20 * 255 / 31) as u8; 3],
    }
}

/// A decoder's fields are shown in turn.
fn assert_shows(shown: &Picture, source: &Picture) {
    let (features, mode) = (
        designs::features_of(&soc::design(Source::Saa7113)),
        VideoMode::named("640x480").unwrap(),
    );
    let (order, parts) = match source.width {
        720 => (FieldOrder::TopFirst, [Part::Field(0), Part::Field(1)]),
        _ => (FieldOrder::Progressive, [Part::Whole; 2]),
    };
    let captured = expect::capture(
        source,
        CaptureFormat::new(Standard::Pal),
        VGA,
        order,
        features,
    );
    let bytes =
        Frame::new(processing::rgb_as_built(&captured), Model::Rgb).to_memory(Format::Rgb565);
    let (stored, format) = (
        Frame::from_memory(&bytes, VGA, Format::Rgb565).pixels,
        DisplayFormat::of_mode(mode),
    );
    let wrong = parts.map(|part| {
        Expected::new(&stored, format, (0, 0), part, features)
            .wrong(shown)
            .count()
    });
    assert!(wrong.contains(&0), "{wrong:?} pixels are wrong");
}

#[test]
#[ignore = "long: make test-all"]
fn it_shows_a_test_card_and_then_a_camera_that_is_plugged_in() {
    let mut soc = Soc::new(Source::Ov7660);
    let due = Vec::from_iter((0..640 * 480).flat_map(|n| card(n % 640, n / 640)));
    // Green has a bit more than red and blue, so a grey may be one of its steps off.
    expect::assert_close(&soc.frame_after("no source: ").to_rgb(), &due, 3 * 640, 4);
    let source = pattern(VGA, 1);
    // The firmware's first try was with the other polarity.
    let mut camera = Sensor::ov7660(1);
    camera.reset_high = true;
    soc.plug(camera, Slave::sccb(0x21), "cam_pclk", source.clone());
    assert_shows(&soc.frame_after("showing the source"), &source);
}

#[test]
#[ignore = "long: make test-all"]
fn it_shows_a_decoders_picture_at_the_screens_size_and_follows_it_to_60_hz() {
    let (mut soc, decoder) = (
        Soc::new(Source::Saa7113),
        Decoder::saa7113(Lines::of(Standard::Pal), 1),
    );
    let source = pattern(Size::of(Standard::Pal), 2);
    soc.plug(decoder, Slave::new(0x25), "dec_clock", source.clone());
    assert_shows(&soc.frame_after("showing the source"), &source);
    // Without its interrupt, the firmware would find the frame only when its wait ran out.
    assert!(soc.now() < FRAME_TIMEOUT, "after {} ms", soc.now() / MS);
    // Eight fields, less the screen's frame. On 525 lines, the camera sends the picture's top.
    let top = Picture::from_fn(720, 480, |x, y| source.pixel(x, y).map(f64::from));
    assert_shows(&soc.frame_after_switch((133 - 17) * MS), &top);
}
