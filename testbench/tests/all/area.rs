//! Capture's area filter, through the board.

use crate::MINI;
use fastrand::Rng;
use image::{Rgb, RgbImage};
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::Setup;
use lartvio_testbench::expect::psnr;
use lartvio_testbench::{area, pattern, processing, screens, Language, Rig};

#[test]
fn any_crop_of_interlaced_video_at_any_size_is_exact_with_both_drivers() {
    for language in Language::BOTH {
        let mut rig = Rig::driven(language, Setup::for_design(&Design::axi(), MINI).unwrap());
        let (picture, mut random) = (pattern(Size::of(MINI), 1), Rng::with_seed(language as u64));
        rig.board()
            .play(Box::new(|| Some(pattern(Size::of(MINI), 1))));
        for round in 0..40 {
            let crop = Rect::new(
                4 * random.u32(12..=22),
                random.u32(17..=30),
                2 * random.u32(..4),
                2 * random.u32(..2),
            );
            let fields = [Fields::Woven, Fields::Woven, Fields::Alternate][round % 3];
            let height = crop.size.height >> u32::from(fields == Fields::Alternate);
            let height = [
                height,
                height - 1,
                height.div_ceil(2),
                height.div_ceil(2) + 1,
                random.u32(1..height),
            ][round % 5];
            let size = Size::new(2 * random.u32(2..=crop.size.width / 2), height);
            let format = CaptureFormat::new(MINI)
                .with_format(Format::Uyvy)
                .with_fields(fields);
            rig.start_capture(format.with_crop(crop).with_size(size), 2);
            for _ in 0..1 + usize::from(fields == Fields::Alternate) {
                let frame = rig.next_frame();
                rig.assert_is(&frame, &picture);
            }
            rig.stop_capture();
        }
    }
}

/// Through the RGB source.
fn shrunk(rig: &mut Rig, picture: &RgbImage, size: Size) -> RgbImage {
    let (width, height) = picture.dimensions();
    let mode = VideoMode::new(
        60_000_000,
        AxisTiming::new([width, 8, 8, 60], true),
        AxisTiming::new([height, 2, 2, 8], true),
    );
    rig.board().send_mode(mode).unwrap();
    rig.board()
        .show(Picture::from_rgb(width as usize, height as usize, picture));
    rig.start_capture(CaptureFormat::of_mode(mode).with_size(size), 2);
    let frame = std::iter::repeat_with(|| rig.next_frame())
        .skip(1)
        .find(|frame| frame.info.damage.is_none())
        .unwrap();
    rig.stop_capture();
    RgbImage::from_raw(size.width, size.height, frame.bytes).unwrap()
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_photograph_is_as_near_to_lanczos_as_a_floating_point_mean_is_and_no_thin_line_is_lost() {
    let mut rig = Rig::without_wave(screens::setup(&screens::monitor()));
    let original = processing::photograph(Size::new(320, 192));
    for (width, height) in [(319, 191), (100, 59), (43, 29), (10, 6)] {
        let lanczos = image::imageops::resize(&original, width, height, image::imageops::Lanczos3);
        let score = |picture: &RgbImage| psnr(picture.iter().copied().zip(lanczos.iter().copied()));
        let (got, exact) = (
            shrunk(&mut rig, &original, Size::new(width, height)),
            area::in_floating_point(&original, width, height),
        );
        assert!(
            score(&got) > score(&exact) - 0.5,
            "{} against {}",
            score(&got),
            score(&exact)
        );
        assert!(got
            .iter()
            .zip(exact.iter())
            .all(|(a, b)| a.abs_diff(*b) <= 1));
    }
    // At 1/32, each of 32 places has a line of its own: upright in red, and level in green.
    let lines = RgbImage::from_fn(1024, 192, |x, y| {
        Rgb([
            255 * u8::from(x % 32 == x / 32),
            255 * u8::from(y % 32 == x / 32),
            0,
        ])
    });
    let got = shrunk(&mut rig, &lines, Size::new(32, 6));
    assert!(
        got.pixels()
            .all(|pixel| (7..=9).contains(&pixel[0]) && (7..=9).contains(&pixel[1])),
        "{got:?}"
    );
}

#[test]
fn without_the_filter_or_past_a_32nd_a_size_is_refused() {
    let least = |design: Design| {
        let rig = Rig::without_wave(Setup::for_design(&design, MINI).unwrap());
        rig.try_capture_format(CaptureFormat::new(Standard::Pal).with_size(Size::new(22, 18)))
            .unwrap_err()
            .to_string()
    };
    assert!(least(Design::axi()).contains("from 23x18 to 720x576"));
    assert!(least(Design::lart()).contains("from 90x72 to 720x576"));
}
