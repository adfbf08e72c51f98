//! Designs with edges, statistics, planes, HSV, the key and the adjuster, and what each should give.

mod adjuster;
pub mod edges;
pub mod sums;

pub use crate::designs::{monitor_processing as monitor, television_processing as television};
pub use adjuster::{adjusted, adjusted_rgb};

use crate::designs::with_all;
use crate::{blocks, colour, expect, Captured};
use fastrand::Rng;
use image::imageops::FilterType;
use image::{GrayImage, Luma, RgbImage};
use lartvio::frame::{hsv, Frame, Model};
use lartvio_hdl::{Design, Source};
use lartvio_host::*;

/// Both sides can wait.
pub fn streams() -> Design {
    with_all("streams-processing", crate::designs::streams(), 1)
}

/// As the command makes it for `--auto`.
pub fn camera() -> Design {
    let mut design = Design::with_source(Source::Ov7660);
    (design.name, design.statistics) = ("ov7660-statistics", true);
    design
}

/// A cup of coffee, by Rachel Michetti (CC0), stretched to a size.
pub fn photograph(size: Size) -> RgbImage {
    let photo = image::load_from_memory(include_bytes!("../../coffee.png")).expect("a picture");
    image::imageops::resize(
        &photo.to_rgb8(),
        size.width,
        size.height,
        FilterType::Lanczos3,
    )
}

/// Planes, HSV and edges.
pub fn is_added(format: Format) -> bool {
    format.code() > Format::Rgb555.code()
}

/// A frame's pixels as the core has them in RGB.
pub fn rgb_as_built(frame: &Frame) -> RgbImage {
    match frame.model {
        Model::Rgb => frame.pixels.clone(),
        _ => colour::converted(&blocks::FULL_RATE_TO_RGB, frame.matrix, &frame.pixels),
    }
}

/// How far a byte of HSV is from floating point. Hue goes round.
pub fn hsv_error(rgb: [u8; 3], got: [u8; 3]) -> f64 {
    let exact = hsv::from_rgb(rgb);
    let [hue, saturation, value] = [0, 1, 2].map(|n| (f64::from(got[n]) - exact[n]).abs());
    let is_hue = if got[0] < 180 { 0.0 } else { 180.0 };
    hue.min(180.0 - hue).max(saturation).max(value).max(is_hue)
}

/// How many pixels of a captured frame are not those of `expected`, the frame before it is packed.
pub fn wrong_pixels(
    frame: &Captured,
    expected: &Frame,
    asked: CaptureFormat,
    features: Features,
) -> usize {
    let (size, woven) = (expected.size(), frame.info.order == FieldOrder::TopFirst);
    match asked.format {
        Format::Edges => {
            let luma = GrayImage::from_fn(size.width, size.height, |x, y| {
                Luma([expected.pixels.get_pixel(x, y)[0]])
            });
            let edges = edges::of_frame(
                &luma,
                1 + u32::from(woven),
                asked.edges,
                features.edge_rounds,
            );
            expect::wrong_groups(&frame.bytes, &edges, 1, 0)
        }
        Format::Hsv24 => {
            let rgb = rgb_as_built(expected);
            let pairs = rgb.pixels().zip(frame.bytes.chunks(3));
            pairs
                .filter(|(rgb, got)| hsv_error(rgb.0, [got[0], got[1], got[2]]) > 1.0)
                .count()
        }
        format if is_added(format) => {
            expect::wrong_groups(&frame.bytes, &expected.to_fields(format, woven), 1, 0)
        }
        format => expect::wrong_pixels(&frame.bytes, expected, format),
    }
}

/// The most pixels in memory that so many wrong ones at the source can spoil.
pub fn reach(pixels: usize, format: Format, features: Features) -> usize {
    match format {
        Format::Edges => pixels * (5 + 2 * features.edge_rounds as usize).pow(2),
        _ => pixels,
    }
}

/// Panics unless the frame has the sums that were asked for, and they are those of `expected`.
pub fn assert_sums(frame: &Captured, expected: &Frame, asked: CaptureFormat) {
    let wanted = asked
        .statistics
        .map(|options| sums::of_rgb(&rgb_as_built(expected), options));
    assert_eq!(
        frame.statistics.as_ref().map(sums::given),
        wanted,
        "{asked:?}"
    );
}

/// The nearest size at which any field of this format has whole lines of chroma.
pub fn fitted(size: Size, format: Format) -> Size {
    let step = format.chroma_lines().pow(2);
    Size::new(size.width, (size.height / step * step).max(step))
}

/// Draws the settings of the parts that a design has. `size` is the frame's.
pub fn complete(
    mut format: CaptureFormat,
    size: Size,
    features: Features,
    random: &mut Rng,
) -> CaptureFormat {
    let size = fitted(size, format.format);
    format.size = format
        .size
        .or(format.format.is_planar().then_some(size))
        .map(|_| size);
    if format.format == Format::Edges {
        format.edges.threshold = random.u8(20..90);
        format.edges.filter =
            [EdgeFilter::None, EdgeFilter::Single, EdgeFilter::Pattern][random.usize(..3)];
        format.edges.pull = random.u8(..=4);
    }
    if features.statistics && size.width >= 32 && size.height >= 24 && random.u8(..4) > 0 {
        let mut options = StatisticsOptions::default();
        (options.double, options.spread) = (random.bool(), random.u8(..3));
        format.statistics = Some(options);
    }
    format
}

/// Brings a display format and its pan into line with what planes need.
pub fn align(format: &mut DisplayFormat, pan: &mut (u32, u32)) {
    let (own, lines) = (format.format, format.format.chroma_lines().pow(2));
    if own.is_planar() {
        format.size = fitted(format.size, own);
        *pan = (pan.0 / 8 * 8, pan.1 / lines * lines);
        format.virtual_size = format.virtual_size.map(|size| {
            Size::new(
                size.width,
                size.height
                    .max(format.size.height + pan.1)
                    .next_multiple_of(lines),
            )
        });
    }
}

/// Sets drawn output controls, if the design has them.
pub fn adjust(
    device: &mut crate::Driver<lartvio_sim::Board>,
    random: &mut Rng,
) -> Option<Adjustment> {
    device.features().adjuster.then(|| {
        let adjustment = match random.u8(..3) {
            0 => Adjustment::default(),
            _ => Adjustment::new(random.i8(..), random.u8(..), random.u8(..)),
        };
        device.set_adjustment(adjustment).expect("an adjuster");
        adjustment
    })
}
