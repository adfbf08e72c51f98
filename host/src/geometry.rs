//! Sizes and rectangles.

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
    pub const fn of(standard: crate::Standard) -> Self {
        Self::new(standard.raster().width, standard.raster().height)
    }

    /// The picture of a mode.
    pub const fn of_mode(mode: crate::VideoMode) -> Self {
        Self::new(mode.width(), mode.height())
    }

    pub(crate) fn fits_in(self, other: Size) -> bool {
        self.width <= other.width && self.height <= other.height
    }

    pub(crate) fn check_within(self, min: Size, max: Size) -> Result<(), crate::Error> {
        match min.fits_in(self) && self.fits_in(max) {
            true => Ok(()),
            false => Err(crate::Error::Size {
                asked: self,
                min,
                max,
            }),
        }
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

    pub(crate) fn check_inside(self, bounds: Size) -> Result<(), crate::Error> {
        let corner = Size::new(
            self.x.saturating_add(self.size.width),
            self.y.saturating_add(self.size.height),
        );
        match corner.fits_in(bounds) && self.size.width > 0 && self.size.height > 0 {
            true => Ok(()),
            false => Err(crate::Error::Outside {
                window: self,
                bounds,
            }),
        }
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}+{}+{}", self.size, self.x, self.y)
    }
}
