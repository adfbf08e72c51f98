//! What capture and display should make of a picture, worked out from the manual's rules.

use crate::area::{self, Areas};
use crate::processing::adjusted;
use image::{Rgb, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_host::{
    Adjustment, CaptureFormat, DisplayFormat, Features, FieldOrder, Fields, Format, Rect, Size,
};
use lartvio_sim::video::Picture;

/// Without an area filter, the scaler's weights in eighths, for groups of 1 to 8 pixels.
const WEIGHTS: [&str; 8] = [
    "8", "44", "242", "2222", "12221", "112211", "1112111", "11111111",
];

/// The frame in memory, before it is packed.
pub fn capture(
    source: &Picture,
    format: CaptureFormat,
    size: Size,
    order: FieldOrder,
    features: Features,
) -> Frame {
    let whole = Size::new(source.width as u32, source.height as u32);
    capture_of(
        whole,
        |x, y| source.pixel(x, y),
        format,
        size,
        order,
        features,
    )
}

/// The same, from each pixel's Y, Cb and Cr.
pub fn capture_of(
    whole: Size,
    source: impl Fn(usize, usize) -> [u8; 3],
    format: CaptureFormat,
    size: Size,
    order: FieldOrder,
    features: Features,
) -> Frame {
    let crop = format
        .crop
        .unwrap_or(Rect::new(whole.width, whole.height, 0, 0));
    if features.area_filter {
        let pixel = |x: u32, y: u32| source((crop.x + x) as usize, (crop.y + y) as usize);
        return Frame::new(
            by_area(pixel, crop.size, format.fields, size, order),
            Model::YCbCr,
        );
    }
    // Where both fields give equally many rows, the odd row of a crop is left out.
    let both_alike = format.fields == Fields::Alternate
        || (order == FieldOrder::TopFirst && size.height.is_multiple_of(2));
    let field_lines = (crop.size.height + u32::from(!both_alike)) / 2;
    // The line in which a row's middle lies. One that lies between two takes the upper.
    let nearest = |y: u32, lines: u32, rows: u32| ((2 * y + 1) * lines).div_ceil(2 * rows) - 1;
    let row = |y: u32| match order {
        FieldOrder::TopFirst => 2 * nearest(y / 2, field_lines, size.height.div_ceil(2)) + y % 2,
        FieldOrder::Top | FieldOrder::Bottom => {
            2 * nearest(y, field_lines, size.height) + u32::from(order == FieldOrder::Bottom)
        }
        // One field of a signal that has no other kind.
        _ if format.fields == Fields::Alternate => 2 * nearest(y, field_lines, size.height),
        _ => nearest(y, crop.size.height, size.height),
    };
    let pixel = |x: u32, y: u32| {
        let [first, end] = [x, x + 1]
            .map(|x| (crop.x + (x * crop.size.width + size.width / 2) / size.width) as usize);
        let weighted = |c: usize| -> u32 {
            let sample = |x: usize| u32::from(source(x, (crop.y + row(y)) as usize)[c]);
            (first..end)
                .zip(WEIGHTS[end - first - 1].bytes())
                .map(|(x, weight)| sample(x) * u32::from(weight - b'0'))
                .sum()
        };
        Rgb([0, 1, 2].map(|c| ((weighted(c) + 4) / 8) as u8))
    };
    Frame::new(
        RgbImage::from_fn(size.width, size.height, pixel),
        Model::YCbCr,
    )
}

/// The crop's pixels through the area filter, each field by itself.
fn by_area(
    pixel: impl Fn(u32, u32) -> [u8; 3],
    crop: Size,
    fields: Fields,
    size: Size,
    order: FieldOrder,
) -> RgbImage {
    let of_field = |field: u32, lines: u32, areas: Areas| {
        area::filtered(
            |x, y| pixel(x, 2 * y + field),
            crop.width,
            lines,
            size.width,
            areas,
        )
    };
    // A field of a frame that goes from so many lines to so many rows.
    let within_field = |field: u32, lines: u32, rows: u32| {
        let ratio = f64::from(lines) / f64::from(rows);
        let middle = (f64::from(field) + 0.5) * ratio;
        let areas = Areas::in_field(
            field,
            (rows + 1 - field) / 2,
            middle,
            2.0 * ratio,
            ratio < 2.0,
        );
        of_field(field, (lines + 1 - field) / 2, areas)
    };
    let (top_lines, ratio) = (
        crop.height.div_ceil(2),
        f64::from(crop.height) / f64::from(size.height),
    );
    match order {
        _ if fields == Fields::Alternate => within_field(
            (order == FieldOrder::Bottom).into(),
            crop.height & !1,
            2 * size.height,
        ),
        FieldOrder::TopFirst => {
            let both = [0, 1].map(|field| within_field(field, crop.height, size.height));
            RgbImage::from_fn(size.width, size.height, |x, y| {
                *both[y as usize % 2].get_pixel(x, y / 2)
            })
        }
        FieldOrder::Top if size.height == top_lines => {
            of_field(0, top_lines, Areas::of_picture(top_lines, top_lines))
        }
        FieldOrder::Top => of_field(
            0,
            top_lines,
            Areas::in_field(0, size.height, ratio / 2.0, ratio, false),
        ),
        _ => area::filtered(
            &pixel,
            crop.width,
            crop.height,
            size.width,
            Areas::of_picture(crop.height, size.height),
        ),
    }
}

/// The pixels in `bytes` and those that should be, and how far they may differ: not at all, or for
/// RGB by a step of the converter's rounding.
fn unpacked(bytes: &[u8], expected: &Frame, format: Format) -> (RgbImage, RgbImage, u8) {
    let unpack = |bytes: &[u8]| Frame::from_memory(bytes, expected.size(), format).pixels;
    let wanted = expected.to_memory(format);
    assert_eq!(bytes.len(), wanted.len());
    let tolerance = if matches!(format, Format::Rgb565 | Format::Rgb555) {
        9
    } else {
        format.is_rgb().into()
    };
    (unpack(bytes), unpack(&wanted), tolerance)
}

/// Panics unless `bytes` hold `expected`.
pub fn assert_holds(bytes: &[u8], expected: &Frame, format: Format) {
    let (got, wanted, tolerance) = unpacked(bytes, expected, format);
    assert_close(&got, &wanted, 3 * got.width() as usize, tolerance);
}

/// How many pixels of `bytes` are not those of `expected`.
pub fn wrong_pixels(bytes: &[u8], expected: &Frame, format: Format) -> usize {
    let (got, wanted, tolerance) = unpacked(bytes, expected, format);
    wrong_groups(&got, &wanted, 3, tolerance)
}

/// How many groups of `bytes` hold a value that is further off than `tolerance`.
pub fn wrong_groups(got: &[u8], expected: &[u8], bytes: usize, tolerance: u8) -> usize {
    let pairs = got.chunks(bytes).zip(expected.chunks(bytes));
    pairs
        .filter(|(a, b)| first_difference(a, b, tolerance).is_some())
        .count()
}

/// What the encoder should be given for a buffer.
pub fn display(bytes: &[u8], format: DisplayFormat, pan: (u32, u32)) -> Picture {
    display_of(
        &buffer_of(bytes, format),
        format,
        pan,
        Adjustment::default(),
    )
}

/// A buffer's pixels, as the encoder's display reads them.
pub fn buffer_of(bytes: &[u8], format: DisplayFormat) -> Frame {
    let is_doubled = 2 * format.size.height <= Size::of(format.standard).height;
    Frame::from_fields(
        bytes,
        format.virtual_size.unwrap_or(format.size),
        format.format,
        !is_doubled,
    )
}

/// The same from those, with output controls.
pub fn display_of(
    buffer: &Frame,
    format: DisplayFormat,
    pan: (u32, u32),
    adjustment: Adjustment,
) -> Picture {
    let raster = Size::of(format.standard);
    // Along one axis: the picture's pixel at a place in the raster.
    let source = |at: usize, picture: u32, raster: u32, align: u32| {
        let zoom = if 2 * picture <= raster { 2 } else { 1 };
        let margin = (raster - zoom * picture) / 2 / align * align;
        (at as u32)
            .checked_sub(margin)
            .map(|offset| offset / zoom)
            .filter(|offset| *offset < picture)
    };
    Picture::from_fn(
        raster.width as usize,
        raster.height as usize,
        |x, y| match source(x, format.size.width, raster.width, 2).zip(source(
            y,
            format.size.height,
            raster.height,
            1,
        )) {
            Some((x, y)) => adjusted(
                buffer.ycbcr((x + pan.0) as usize, (y + pan.1) as usize),
                adjustment,
            )
            .map(|code| code.clamp(1.0, 254.0)),
            None => [format.border.y, format.border.cb, format.border.cr].map(f64::from),
        },
    )
}

/// Whether two pictures differ by no more than `format`'s rounding.
pub fn same_picture(got: &Picture, expected: &Picture, format: Format) -> bool {
    first_difference(&got.uyvy, &expected.uyvy, format.is_rgb().into()).is_none()
}

pub fn assert_shows(got: &Picture, expected: &Picture, format: Format) {
    assert_close(
        &got.uyvy,
        &expected.uyvy,
        2 * got.width,
        format.is_rgb().into(),
    );
}

fn first_difference(got: &[u8], expected: &[u8], tolerance: u8) -> Option<usize> {
    assert_eq!(got.len(), expected.len());
    got.iter()
        .zip(expected)
        .position(|(a, b)| a.abs_diff(*b) > tolerance)
}

pub fn assert_close(got: &[u8], expected: &[u8], line_bytes: usize, tolerance: u8) {
    if let Some(at) = first_difference(got, expected, tolerance) {
        panic!(
            "line {}, byte {}: {} where {} was expected",
            at / line_bytes,
            at % line_bytes,
            got[at],
            expected[at]
        );
    }
}

/// The peak signal to noise ratio of pairs of bytes, in decibels.
pub fn psnr(pairs: impl Iterator<Item = (u8, u8)>) -> f64 {
    let squares = Vec::from_iter(pairs.map(|(a, b)| f64::from(a.abs_diff(b)).powi(2)));
    10.0 * (255.0 * 255.0 * squares.len() as f64 / squares.iter().sum::<f64>()).log10()
}
