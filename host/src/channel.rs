//! A channel's job: where a frame lies in memory.

use crate::hardware::Hardware;
use crate::memory::Extent;
use crate::{Bus, Format, Layout};
use lartvio_regmap::{field, offset, Channel};

/// Which lines of a picture each field has.
#[derive(Clone, Copy, Debug)]
pub struct FieldLines {
    pub first: [u32; 2],
    pub step: u32,
    pub count: [u32; 2],
}

/// What a channel moves for one frame: a picture of `width` pixels, from a corner in its buffer.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    pub layout: Layout,
    pub format: Format,
    pub corner: (u32, u32),
    pub width: u32,
    pub lines: FieldLines,
}

impl Transfer {
    /// Writes the page of a channel, and those of any further planes.
    pub fn write(self, hw: &mut Hardware<impl Bus>, first: Channel, buffer: Extent) {
        let Transfer {
            layout,
            format,
            corner: (x, y),
            width,
            lines,
        } = self;
        let (base, table) = match buffer.paged {
            true => (0, buffer.address | field::PAGED.put(1)),
            false => (buffer.address, 0),
        };
        for plane in 0..=format.chroma_planes() {
            let (left, row, stride, bytes, sharing) = match (plane, layout.chroma) {
                (0, _) => (
                    x * format.bytes(),
                    y,
                    layout.stride,
                    width * format.bytes(),
                    1,
                ),
                (_, chroma) => (
                    x / chroma.planes,
                    y / format.chroma_lines(),
                    chroma.stride,
                    width / chroma.planes,
                    format.chroma_lines(),
                ),
            };
            let corner = base + layout.plane_start(plane) + left / 4 * 4;
            let [start0, start1] = lines
                .first
                .map(|first| corner.wrapping_add((row + first) * stride));
            let limit = match format.is_planar() {
                true => base + layout.plane_start(plane + 1),
                false => base + buffer.bytes,
            };
            let last_byte = field::LAST_BYTE.put(left % 4 + bytes - 1);
            let counts = field::LINES0.put(lines.count[0] / sharing)
                | field::LINES1.put(lines.count[1] / sharing);
            let page = first.plus(plane).offset(offset::CHANNEL_START0);
            hw.write_row(
                page,
                &[
                    start0,
                    start1,
                    limit,
                    lines.step * stride,
                    last_byte,
                    counts,
                    table,
                ],
            );
        }
    }
}
