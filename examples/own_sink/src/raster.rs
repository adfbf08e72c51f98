//! The sink's raster.

use lartvio_host::Size;

pub const PICTURE: Size = Size::new(96, 32);

pub const WITH_BLANKING: Size = Size::new(128, 38);
