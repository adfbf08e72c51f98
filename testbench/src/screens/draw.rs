//! Random modes and formats that are small enough to simulate by the hundred.

use crate::processing;
use fastrand::Rng;
use lartvio_host::*;

/// Up to 96x32 at up to `most_hz`, often with the least blanking that a mode may have.
pub fn small_mode(random: &mut Rng, most_hz: u32) -> VideoMode {
    loop {
        let mut length = |least: u32, most: u32| {
            if random.bool() {
                least
            } else {
                random.u32(least..most)
            }
        };
        let across = [
            2 * length(16, 49),
            length(1, 60),
            length(2, 40),
            length(1, 120),
        ];
        let down = [length(12, 33), length(1, 6), length(1, 4), length(1, 8)];
        let mode = VideoMode::new(
            random.u32(most_hz / 5..=most_hz),
            AxisTiming::new(across, random.bool()),
            AxisTiming::new(down, random.bool()),
        );
        if mode.objection().is_none() {
            return mode;
        }
    }
}

/// A line of planes waits for memory up to six times, which only a line of a real mode's length has room for.
fn any_format(random: &mut Rng, mode: VideoMode, is_possible: impl Fn(Format) -> bool) -> Format {
    let has_time = mode.pixel_hz / mode.across.total() < 100_000;
    let fits = |format: &&Format| is_possible(**format) && (has_time || !format.is_planar());
    let built = Vec::from_iter(Format::ALL.iter().filter(fits));
    *built[random.usize(..built.len())]
}

/// These rasters are too small to get BT.709 unasked.
fn any_matrix(random: &mut Rng, side: Side) -> Option<ColourMatrix> {
    (side.bt709 && random.bool()).then_some(ColourMatrix::Bt709)
}

/// With a pan.
pub fn display_format(
    random: &mut Rng,
    mode: VideoMode,
    features: Features,
) -> (DisplayFormat, (u32, u32)) {
    let mut format = DisplayFormat::of_mode(mode)
        .with_format(any_format(random, mode, |one| features.shows(one)));
    let step = 1 + u32::from(format.format.is_paired());
    format.border_rgb = Some([(); 3].map(|()| random.u8(..)));
    if features.enlarger_width > 0 {
        format.enlarge = [Enlarge::None, Enlarge::Integer, Enlarge::Fit][random.usize(..3)];
        format.deinterlace = [Deinterlace::Weave, Deinterlace::Bob][random.usize(..2)];
    }
    let is_bob = format.deinterlace == Deinterlace::Bob;
    if random.u8(..5) > 0 {
        let shrink = if format.enlarge == Enlarge::Integer {
            2
        } else {
            1
        };
        format.size.width = step * random.u32(1..=mode.width() / step / shrink);
        format.size.height = random.u32(1..=mode.height() / shrink);
    }
    if is_bob {
        format.size.height = (format.size.height & !1).max(2);
    }
    let mut pan = (0, 0);
    if random.bool() {
        pan = (step * random.u32(..6), random.u32(..6));
        format.virtual_size = Some(Size::new(
            format.size.width + 5 * step,
            format.size.height + 5,
        ));
    }
    format.matrix = any_matrix(random, features.display_side);
    processing::align(&mut format, &mut pan);
    (format, pan)
}

pub fn capture_format(random: &mut Rng, mode: VideoMode, features: Features) -> CaptureFormat {
    let mut format =
        CaptureFormat::of_mode(mode).with_format(any_format(random, mode, |one| features.has(one)));
    format.on_damage = [OnDamage::Drop, OnDamage::Keep][random.usize(..2)];
    if random.bool() {
        let (x, y) = (2 * random.u32(..4), 2 * random.u32(..3));
        let (width, height) = ((mode.width() - x) / 4 * 4, mode.height() - y);
        let size = Size::new(
            2 * random.u32(width / 8..=width / 2),
            random.u32(height / 3..=height),
        );
        format = format
            .with_crop(Rect::new(width, height, x, y))
            .with_size(size);
    }
    format.matrix = any_matrix(random, features.capture_side);
    processing::complete(
        format,
        format.size.unwrap_or(Size::of_mode(mode)),
        features,
        random,
    )
}
