//! What the upscaler's filters are for, judged without their own rules.

use super::monitor;
use image::{Rgb, RgbImage};
use lartvio_host::*;
use lartvio_testbench::screens::{kernel, noise, Expected, Part};
use lartvio_testbench::{expect::psnr, processing, Language, Rig};

const MODE: VideoMode = VideoMode::new(
    40_000_000,
    AxisTiming::new([120, 10, 10, 60], true),
    AxisTiming::new([90, 2, 2, 12], true),
);

/// On the whole of a screen of 120x90.
fn shown(rig: &mut Rig, picture: &RgbImage, filter: Filter, scanlines: u8) -> RgbImage {
    let mut format = DisplayFormat::of_mode(MODE)
        .with_size(Size::new(picture.width(), picture.height()))
        .with_enlarge(Enlarge::Fit);
    (format.filter, format.scanlines, format.aspect) = (Some(filter), scanlines, Some((4, 3)));
    let layout = rig.start_display(format);
    let buffer = rig.filled(layout, picture);
    rig.flip(buffer).unwrap();
    let shown = rig.settled_on_screen().picture.to_rgb();
    rig.stop_display();
    RgbImage::from_raw(120, 90, shown).unwrap()
}

#[test]
fn cubic_is_within_a_tenth_of_a_decibel_of_floating_point() {
    let original = processing::photograph(Size::new(120, 90));
    let small = image::imageops::resize(&original, 50, 37, image::imageops::Lanczos3);
    let taps = |at: u32, from: u32, to: u32| {
        let place = (f64::from(at) + 0.5) * f64::from(from) / f64::from(to) - 0.5;
        [-1.0, 0.0, 1.0, 2.0]
            .map(|tap| place.floor() + tap)
            .map(|own| {
                (
                    own.clamp(0.0, f64::from(from - 1)) as u32,
                    kernel(Filter::Cubic, place - own, 1.0),
                )
            })
    };
    let exact = RgbImage::from_fn(120, 90, |x, y| {
        let line = |y: u32, c: usize| {
            taps(x, 50, 120)
                .map(|(x, weight)| weight * f64::from(small.get_pixel(x, y)[c]))
                .iter()
                .sum::<f64>()
        };
        Rgb([0, 1, 2].map(|c| {
            taps(y, 37, 90)
                .map(|(y, weight)| weight * line(y, c))
                .iter()
                .sum::<f64>()
                .round() as u8
        }))
    });
    let score = |picture: &RgbImage| psnr(picture.iter().copied().zip(original.iter().copied()));
    let mut rig = monitor();
    let [cubic, linear] =
        [Filter::Cubic, Filter::Linear].map(|filter| score(&shown(&mut rig, &small, filter, 0)));
    assert!(
        (cubic - score(&exact)).abs() < 0.1 && cubic > linear + 0.5,
        "{cubic} {} {linear}",
        score(&exact)
    );
}

#[test]
fn sharp_repeats_at_a_whole_ratio_and_at_any_other_blends_one_pixel_at_each_edge() {
    let (mut rig, picture) = (monitor(), noise(Size::new(27, 30), 1).pixels);
    let big = shown(&mut rig, &picture, Filter::Sharp, 0);
    for (x, y, pixel) in big.enumerate_pixels() {
        let [left, right] =
            [x * 27 / 120, ((x + 1) * 27 - 1) / 120].map(|x| picture.get_pixel(x, y / 3));
        // An edge lies within a 64th of a pixel of its place.
        let is_near_edge = (x * 27 + 2) % 120 < 3 || ((x + 1) * 27 + 2) % 120 < 5;
        let is_between =
            (0..3).all(|c| (left[c].min(right[c])..=left[c].max(right[c])).contains(&pixel[c]));
        assert!(is_between || is_near_edge, "{x}, {y}");
        assert_eq!(pixel, big.get_pixel(x, y / 3 * 3));
    }
}

#[test]
fn scanlines_take_the_same_light_from_every_line_at_any_ratio() {
    let mut rig = monitor();
    for (lines, filter) in [
        (45, Filter::Cubic),
        (30, Filter::Sharp),
        (36, Filter::Sharp),
        (20, Filter::Cubic),
        (19, Filter::Nearest),
    ] {
        let big = shown(
            &mut rig,
            &RgbImage::from_pixel(40, lines, Rgb([200; 3])),
            filter,
            50,
        );
        let lost =
            Vec::from_iter((0..90).map(|y| f64::from(200 - big.get_pixel(60, y)[0]) / 100.0));
        // From the top third of one line to that of the next, which is all bright.
        let edge = |line: u32| {
            (((f64::from(line) + 0.25) * 90.0 / f64::from(lines)).round() as usize).min(90)
        };
        for line in 0..lines {
            let rows: f64 = lost[edge(line)..edge(line + 1)].iter().sum();
            assert!(
                (rows - f64::from(45 / lines)).abs() < 0.08,
                "line {line} of {lines} loses {rows} rows"
            );
        }
        assert!(
            lost[0] < 0.03 && lost.iter().any(|share| *share > 0.97),
            "{lost:?}"
        );
    }
    let big = shown(
        &mut rig,
        &RgbImage::from_pixel(40, 60, Rgb([200; 3])),
        Filter::Cubic,
        50,
    );
    assert!(
        big.iter().all(|level| *level == 200),
        "below twice the height there is no room for them"
    );
}

#[test]
fn new_weights_never_reach_the_frame_that_is_on_show() {
    for language in Language::BOTH {
        let mut rig = Rig::driven(
            language,
            lartvio_testbench::screens::setup(&lartvio_testbench::screens::monitor()),
        );
        let mut format = DisplayFormat::of_mode(super::SMALL)
            .with_size(Size::new(30, 14))
            .with_enlarge(Enlarge::Fit);
        (format.filter, format.scanlines, format.deinterlace) =
            (Some(Filter::Sharp), 60, Deinterlace::Weave);
        rig.start_display(format);
        rig.next_on_screen();
        let mut on_show: Option<Expected> = None;
        // Each live frame has fewer rows, and so other weights. It comes in the middle of the picture.
        for rows in [14, 11, 9, 14, 6] {
            let ((buffer, pixels), mut info) = (rig.noisy(format, rows), FrameInfo::default());
            (info.order, info.rows) = (FieldOrder::Progressive, Some(rows));
            rig.board()
                .run_for(lartvio_sim::time_of(super::SMALL.frame_time()) / 2);
            rig.show_live(Frame { buffer, info }).unwrap();
            let last = rig.next_on_screen().picture;
            on_show.inspect(|expected| expected.assert_is(&last, &(language, rows)));
            let mut own = format.with_size(Size::new(30, rows));
            own.aspect = Some((30, 14));
            on_show = Some(Expected::new(
                &pixels,
                own,
                (0, 0),
                Part::Whole,
                rig.features(),
            ));
        }
    }
}
