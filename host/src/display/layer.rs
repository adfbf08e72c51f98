//! Keyed video: its part of a display job.

use super::colour::ycbcr_of;
use super::Plan;
use crate::channel::{FieldLines, Transfer};
use crate::error::check_inside;
use crate::hardware::Hardware;
use crate::load::Load;
use crate::{Buffer, Bus, ColourMatrix, Error, Format, Layout, Rect};
use lartvio_regmap::{field, offset, Channel};

pub struct Layer {
    pub buffer: Buffer,
    pub format: Format,
    pub matrix: ColourMatrix,
    pub place: Rect,
    pub key: [u8; 3],
    /// Once it is not, it waits for the display to let go of its buffer.
    pub is_live: bool,
}

impl Layer {
    /// The display's format may change under it. It is hidden while it does not fit.
    pub fn shows_in(&self, plan: &Plan) -> bool {
        self.is_live
            && !plan.shrinks()
            && check_inside(self.place, plan.asked.size).is_ok()
            && self.format.is_rgb() == plan.asked.format.is_rgb()
            && check_matrices(self.format, self.matrix, plan.layout.matrix).is_ok()
    }

    /// A picture's load, with that of video of this format and place.
    pub fn add_to(load: Load, format: Format, place: Rect) -> Load {
        let line_bytes = load.line_bytes + place.size.width * format.bytes();
        Load { line_bytes, ..load }
    }

    /// For a job in which the picture's fields have these lines.
    pub fn write(&self, hw: &mut Hardware<impl Bus>, plan: &Plan, picture: FieldLines) {
        let (buffer, format, Rect { x, y, size }) = (self.buffer.extent, self.format, self.place);
        let [first, second, third] =
            key_in(plan.asked.format, plan.layout.matrix, self.key).map(u32::from);
        let above = |row: u32, field: usize| {
            let lines = row
                .saturating_sub(picture.first[field])
                .div_ceil(picture.step);
            lines.min(picture.count[field])
        };
        let transfer = Transfer {
            layout: Layout::new(size, format),
            format,
            corner: (0, 0),
            width: size.width,
            lines: FieldLines {
                first: [0, 1]
                    .map(|n| (picture.first[n] + above(y, n) * picture.step).saturating_sub(y)),
                count: [0, 1].map(|n| above(y + size.height, n) - above(y, n)),
                ..picture
            },
        };
        transfer.write(hw, Channel::VIDEO, buffer);
        let columns = field::VIDEO_LEFT.put(x) | field::VIDEO_LAST_PIXEL.put(size.width - 1);
        let rows = field::VIDEO_TOP0.put(above(y, 0)) | field::VIDEO_TOP1.put(above(y, 1));
        let key = field::KEY_Y.put(first)
            | field::KEY_CB.put(second)
            | field::KEY_CR.put(third)
            | field::VIDEO_FORMAT.put(format.code());
        hw.write_row(offset::VIDEO_COLUMNS, &[columns, rows, key]);
    }
}

/// Video and the picture around it pass through one converter.
pub fn check_matrices(
    format: Format,
    video: ColourMatrix,
    picture: ColourMatrix,
) -> Result<(), Error> {
    match format.is_paired() && video != picture {
        true => Err(Error::Overlay(
            "in YCbCr needs one matrix for capture and display; set `matrix` in the formats",
        )),
        false => Ok(()),
    }
}

/// As the core unpacks it from a buffer of this format.
fn key_in(format: Format, matrix: ColourMatrix, [r, g, b]: [u8; 3]) -> [u8; 3] {
    let widened = |level: u8, bits: u32| level >> (8 - bits) << (8 - bits) | level >> bits;
    let [y, cb, cr] = ycbcr_of([r, g, b], matrix);
    match format {
        Format::Rgb565 => [widened(r, 5), widened(g, 6), widened(b, 5)],
        Format::Rgb555 => [r, g, b].map(|level| widened(level, 5)),
        _ if format.is_rgb() => [r, g, b],
        _ if format.is_paired() => [y, cb, cr],
        _ => [y, 128, 128],
    }
}
