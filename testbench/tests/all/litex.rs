//! Firmware on the C driver, in a LiteX SoC.

use lartvio::frame::Frame;
use lartvio_hdl::Source;
use lartvio_host::{CaptureFormat, FieldOrder, Format, Size, Standard};
use lartvio_sim::i2c::Slave;
use lartvio_sim::video::{Lines, Ov7660, Picture, Saa7113};
use lartvio_sim::{Time, MS};
use lartvio_testbench::{expect, pattern, soc::Soc};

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

/// The monitor widens RGB565, so its top bits are what memory held.
fn assert_shows(shown: &Picture, source: &Picture) {
    let format = CaptureFormat::new(Standard::Pal).with_format(Format::Rgb565);
    let order = match source.width {
        720 => FieldOrder::TopFirst,
        _ => FieldOrder::Progressive,
    };
    let bytes = Frame::from_picture(shown).to_memory(Format::Rgb565);
    expect::assert_holds(
        &bytes,
        &expect::capture(source, format, VGA, order),
        Format::Rgb565,
    );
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
    let mut camera = Ov7660::new(1);
    camera.reset_high = true;
    soc.plug(camera, Slave::sccb(0x21), "cam_pclk", source.clone());
    assert_shows(&soc.frame_after("showing the source"), &source);
}

#[test]
#[ignore = "long: make test-all"]
fn it_shows_a_decoders_picture_at_the_screens_size_and_follows_it_to_60_hz() {
    let (mut soc, decoder) = (
        Soc::new(Source::Saa7113),
        Saa7113::new(Lines::of(Standard::Pal), 1),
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
