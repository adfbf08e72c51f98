//! Sizes and rectangles.

use crate::{Standard, VideoMode};
use core::fmt;

/// A size in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    /// Pixels a line.
    pub width: u32,
    /// Lines.
    pub height: u32,
}

impl Size {
    /// `width` by `height`.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The whole picture of a standard.
    pub const fn of(standard: Standard) -> Self {
        Self::new(standard.raster().width, standard.raster().height)
    }

    /// The picture of a mode.
    pub const fn of_mode(mode: VideoMode) -> Self {
        Self::new(mode.width(), mode.height())
    }

    /// Whether it is no larger either way.
    pub fn fits_in(self, other: Size) -> bool {
        self.width <= other.width && self.height <= other.height
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// A size at a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    /// Left edge.
    pub x: u32,
    /// Top edge.
    pub y: u32,
    /// Extent.
    pub size: Size,
}

impl Rect {
    /// In the order of `WxH+X+Y`.
    pub const fn new(width: u32, height: u32, x: u32, y: u32) -> Self {
        Self {
            x,
            y,
            size: Size::new(width, height),
        }
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}+{}+{}", self.size, self.x, self.y)
    }
}
