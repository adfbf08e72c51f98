//! How a frame lies in its buffer.

use crate::error::check_multiple;
use crate::{ColourMatrix, Error, Format, Size};

/// The planes that follow that of Y, one after another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chroma {
    /// None for a packed format; one of Cb and Cr in turn; or one of each.
    pub planes: u32,
    /// Lines in each.
    pub lines: u32,
    /// Bytes of samples in a line.
    pub line_bytes: u32,
    /// Bytes from one line to the next.
    pub stride: u32,
}

/// How a frame lies in its buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Pixels.
    pub size: Size,
    /// Bytes of pixels in a line; with planes, in a line of Y.
    pub line_bytes: u32,
    /// Bytes from one line to the next: `line_bytes`, rounded up to a word, or to two if chroma's is half of it.
    pub stride: u32,
    /// The other planes.
    pub chroma: Chroma,
    /// What YCbCr in it stands for.
    pub matrix: ColourMatrix,
    /// What the driver keeps after them.
    pub(crate) tail: u32,
}

impl Layout {
    /// That of a frame by itself.
    pub fn new(size: Size, format: Format) -> Self {
        let (line_bytes, planes) = (size.width * format.bytes(), format.chroma_planes());
        let stride = line_bytes.next_multiple_of(4 * planes.max(1));
        let chroma = format.is_planar().then(|| Chroma {
            planes,
            lines: size.height.div_ceil(format.chroma_lines()),
            line_bytes: line_bytes.next_multiple_of(2) / planes,
            stride: stride / planes,
        });
        Self {
            size,
            line_bytes,
            stride,
            chroma: chroma.unwrap_or_default(),
            matrix: ColourMatrix::for_size(size.width, size.height),
            tail: 0,
        }
    }

    /// The least that a buffer must hold.
    pub fn bytes(&self) -> u32 {
        self.plane_start(1 + self.chroma.planes) + self.tail
    }

    /// Where a plane begins. That of Y is number 0.
    pub fn plane_start(&self, plane: u32) -> u32 {
        let chroma_bytes = self.chroma.stride * self.chroma.lines;
        plane.min(1) * self.stride * self.size.height + plane.saturating_sub(1) * chroma_bytes
    }

    /// Each line of each plane: where it begins in the buffer, and where it lies in a frame without padding.
    pub fn lines(&self) -> impl Iterator<Item = (u32, core::ops::Range<usize>)> + use<> {
        let Self { size, chroma, .. } = *self;
        let plane = |start: u32, stride: u32, before: u32, bytes: u32| {
            move |line: u32| {
                let at = (before + line * bytes) as usize;
                (start + line * stride, at..at + bytes as usize)
            }
        };
        let luma_bytes = self.line_bytes * size.height;
        let luma = (0..size.height).map(plane(0, self.stride, 0, self.line_bytes));
        let rest = plane(
            self.plane_start(1),
            chroma.stride,
            luma_bytes,
            chroma.line_bytes,
        );
        luma.chain((0..chroma.planes * chroma.lines).map(rest))
    }

    /// The bytes of a frame without padding.
    pub fn frame_bytes(&self) -> u32 {
        let Chroma {
            planes,
            lines,
            line_bytes,
            ..
        } = self.chroma;
        self.line_bytes * self.size.height + planes * lines * line_bytes
    }
}

/// Lines that share chroma lie in the same field.
pub(crate) fn check_height(format: Format, height: u32, two_fields: bool) -> Result<(), Error> {
    match (format.chroma_lines(), two_fields) {
        (1, _) => Ok(()),
        (_, false) => check_multiple("the height of a 4:2:0 format", height, 2),
        (_, true) => check_multiple("the height of two fields in 4:2:0", height, 4),
    }
}

pub(crate) fn check_width(format: Format, width: u32) -> Result<(), Error> {
    let what = match format.chroma_lines() {
        1 => "the width of a 4:2:2 format",
        _ => "the width of a 4:2:0 format",
    };
    check_multiple(what, width, 1 + u32::from(format.is_paired()))
}
