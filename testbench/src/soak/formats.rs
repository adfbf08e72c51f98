//! Random formats on the miniature raster.

use crate::processing;
use fastrand::Rng;
use lartvio_host::*;

fn even_below(random: &mut Rng, limit: u32) -> u32 {
    2 * random.u32(..=limit / 2)
}

pub fn capture_format(random: &mut Rng, formats: &[Format]) -> CaptureFormat {
    let whole = Size::of(STANDARD);
    let mut format =
        CaptureFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    let mut window = whole;
    if random.bool() {
        window = Size::new(
            4 * random.u32(4..=whole.width / 4),
            random.u32(8..=whole.height),
        );
        let (x, y) = (
            even_below(random, whole.width - window.width),
            even_below(random, whole.height - window.height),
        );
        format.crop = Some(Rect { x, y, size: window });
    }
    if random.u8(..4) == 0 {
        (format.fields, window.height) = (Fields::Alternate, window.height / 2);
    }
    if random.bool() {
        let width = random
            .u32(window.width.div_ceil(8)..=window.width)
            .next_multiple_of(1 + u32::from(format.format.is_paired()));
        format.size = Some(Size::new(
            width,
            random.u32(window.height.div_ceil(8).max(4)..=window.height),
        ));
    }
    format
}

pub fn full_or_half(random: &mut Rng, formats: &[Format]) -> CaptureFormat {
    let whole = Size::of(STANDARD);
    let format = CaptureFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    match random.u8(..3) {
        0 => format.with_size(Size::new(whole.width / 2, whole.height / 2)),
        1 => format.with_fields(Fields::Alternate),
        _ => format,
    }
}

pub fn display_format(random: &mut Rng, formats: &[Format]) -> (DisplayFormat, (u32, u32)) {
    let whole = Size::of(STANDARD);
    let mut format =
        DisplayFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    let step = 1 + u32::from(format.format.is_paired());
    if random.bool() {
        format.size = Size::new(
            random.u32(4..=whole.width).next_multiple_of(step),
            random.u32(2..=whole.height),
        );
    }
    let spare = Size::new(even_below(random, 300), random.u32(..5));
    format.virtual_size = Some(Size::new(
        format.size.width + spare.width,
        format.size.height + spare.height,
    ));
    let [r, g, b] = [(); 3].map(|()| random.u8(..));
    (format.border, format.border_rgb) = (Colour::from_rgb(r, g, b), Some([r, g, b]));
    let mut pan = (
        random.u32(..=spare.width) / step * step,
        random.u32(..=spare.height),
    );
    processing::align(&mut format, &mut pan);
    (format, pan)
}

pub const STANDARD: Standard = Standard::Miniature;
