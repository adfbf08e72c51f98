//! Random modes and formats that are small enough to simulate by the hundred.

use crate::processing;
use fastrand::Rng;
use lartvio_hdl::Design;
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

/// The same, but for a design with planes every second one is slow enough for those.
pub fn small_mode_for(design: &Design, random: &mut Rng, most_hz: u32) -> VideoMode {
    let is_slow = design.formats.contains(&Format::Nv12) && random.bool();
    small_mode(random, if is_slow { 15_000_000 } else { most_hz })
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
        let ways = [Deinterlace::Weave, Deinterlace::Bob, Deinterlace::Adaptive];
        format.deinterlace = ways[random.usize(
            ..2 + usize::from(features.deinterlacer && format.format.has_byte_components()),
        )];
        let filters = [
            Filter::Linear,
            Filter::Nearest,
            Filter::Cubic,
            Filter::Lanczos,
            Filter::Sharp,
        ];
        format.filter = random
            .bool()
            .then(|| filters[random.usize(..if features.four_taps { 5 } else { 2 })]);
        format.scanlines = u8::from(features.four_taps && random.u8(..3) == 0) * random.u8(..=100);
    }
    let has_fields = matches!(format.deinterlace, Deinterlace::Bob | Deinterlace::Adaptive);
    if random.u8(..5) > 0 {
        let halves = match format.enlarge {
            Enlarge::Integer => 1,
            // Keyed video cannot be shrunk.
            Enlarge::Fit if features.four_taps && !features.key => 2 << random.u32(..2),
            _ => 2,
        };
        format.size.width = step * random.u32(1..=mode.width() * halves / 2 / step);
        format.size.height = random.u32(1..=mode.height() * halves / 2);
    }
    if has_fields {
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
    // Reading the EDID would take longer than all the rest.
    format.monitor = Some(MonitorSupport::TV);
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
        let ratio = if features.area_filter && random.bool() {
            32
        } else {
            3
        };
        let size = Size::new(
            2 * random.u32(width.div_ceil(2 * ratio)..=width / 2),
            random.u32(height.div_ceil(ratio)..=height),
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
