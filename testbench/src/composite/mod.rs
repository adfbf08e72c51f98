//! The composite source in colour, on signals that hacktv makes.

mod hacktv;
mod reference;

pub use crate::designs::colour as design;
pub use hacktv::{Mode, Recording, NTSC, PAL, PAL_M};

use crate::Rig;
use image::RgbImage;
use lartvio_host::{CaptureFormat, Format, Size, Standard};
use lartvio_sim::video::Composite;
use lartvio_sim::Setup;

/// The six colours and black of 75% bars, which follow white.
const BARS: [[u8; 3]; 7] = [
    [191, 191, 0],
    [0, 191, 191],
    [0, 191, 0],
    [191, 0, 191],
    [191, 0, 0],
    [0, 0, 191],
    [0; 3],
];

/// It captures already, and has no signal yet.
pub fn rig(standard: Standard, format: Format) -> Rig {
    let mut setup = Setup::for_design(&design(), standard).expect("a design");
    setup.bus_hz = 55_296_000;
    let mut rig = Rig::without_wave(setup);
    rig.start_capture(CaptureFormat::new(standard).with_format(format), 3);
    rig
}

pub fn signal(rig: &mut Rig) -> &mut Composite {
    let front = rig.board().source.model::<lartvio_sim::video::Analogue>();
    &mut front.expect("an analogue source").signal
}

/// Its first frame, played so much too fast.
pub fn first_frame(recording: &Recording, ppm: i32) -> RgbImage {
    let standard = recording.mode.standard;
    let mut rig = rig(standard, Format::Rgb24);
    let hz = 13_500_000_u32.saturating_add_signed(27 * ppm / 2);
    signal(&mut rig).play_recording(
        Box::new(std::io::Cursor::new(recording.bytes.clone())),
        hz,
        0,
    );
    let (frame, Size { width, height }) = (rig.next_frame(), Size::of(standard));
    assert_eq!((frame.info.damage, frame.info.oddities), (None, None));
    RgbImage::from_raw(width, height, frame.bytes).expect("a frame")
}

/// The worst pixel's error in the middle of hacktv's bars, and the worst of their means.
pub fn bar_errors(frame: &RgbImage, first_row: u32) -> (f64, f64) {
    // Its name lies across them.
    let rows = (first_row..40).chain(110..frame.height() - 142);
    let each = (0..)
        .zip(BARS)
        .flat_map(|(n, bar)| [0, 1, 2].map(|colour| (n, colour, bar[colour])));
    each.fold(
        (0.0, 0.0),
        |(worst, worst_mean): (f64, f64), (n, colour, level)| {
            let pixels = rows
                .clone()
                .flat_map(|y| (122..158).map(move |x| (x + 88 * n, y)));
            let errors = Vec::from_iter(
                pixels.map(|(x, y)| f64::from(frame.get_pixel(x, y)[colour]) - f64::from(level)),
            );
            let mean = errors.iter().sum::<f64>() / errors.len() as f64;
            (
                errors
                    .iter()
                    .fold(worst, |worst, error| worst.max(error.abs())),
                worst_mean.max(mean.abs()),
            )
        },
    )
}

/// Away from the borders.
fn psnr(a: &RgbImage, b: &RgbImage) -> f64 {
    let inside =
        |(x, y): (u32, u32)| (24..a.width() - 24).contains(&x) && (8..a.height() - 8).contains(&y);
    let pairs = a.enumerate_pixels().filter(|(x, y, _)| inside((*x, *y)));
    crate::expect::psnr(pairs.flat_map(|(x, y, own)| own.0.into_iter().zip(b.get_pixel(x, y).0)))
}

/// The core's decibels on a picture, and those of the decoder in floating point.
pub fn scores(mode: Mode, picture: &RgbImage, ppm: i32) -> (f64, f64) {
    let (recording, sent) = (
        Recording::of(mode, Some(picture)),
        hacktv::as_sent(mode, picture),
    );
    (
        psnr(&first_frame(&recording, ppm), &sent),
        psnr(&reference::decode(&recording), &sent),
    )
}
