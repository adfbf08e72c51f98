//! The lartvio driver: V4L2's buffer queues and fbdev's flips and panning, in Rust types.
//!
//! [`Lartvio`] owns a [`Bus`], which is the simulated board or the real registers. A [`Buffer`] is
//! moved into the driver while the hardware may touch it, so nothing else can.
//!
//! ```
//! use core::time::Duration;
//! use lartvio_host::{Bus, CaptureFormat, Error, Lartvio, Standard};
//!
//! fn snapshot(bus: impl Bus, rgb: &mut [u8]) -> Result<(), Error> {
//!     let mut device = Lartvio::open(bus)?;
//!     device.set_capture_format(CaptureFormat::new(Standard::Pal))?;
//!     device.detect_signal()?.ok_or(Error::NoSignal)?;
//!     device.read_frame(rgb, Duration::from_millis(200))?;
//!     Ok(())
//! }
//! ```
#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "uio")]
extern crate std;

mod allocator;
mod bus;
mod capture;
pub mod chips;
mod device;
mod display;
pub mod edid;
mod error;
mod features;
mod geometry;
mod i2c;
mod job;
mod layout;
mod memory;
pub mod mmio;
mod oddities;
mod parts;
pub mod sa1100;
mod scatter;
mod switches;
mod time;
#[cfg(feature = "uio")]
pub mod uio;

pub use bus::{Bus, Physical};
pub use capture::{BlockSums, EdgeFilter, EdgeOptions, Grid, Phase, Statistics, StatisticsOptions};
pub use capture::{CaptureCounters, CaptureFormat, FieldOrder, Fields, Frame, FrameInfo, OnDamage};
pub use device::{Events, Lartvio};
pub use display::{Adjustment, Deinterlace, Enlarge};
pub use display::{Colour, DisplayCounters, DisplayFormat, Timing, WhenDry};
pub use error::{Damage, Error, Refused};
pub use features::{Features, Side};
pub use geometry::{Rect, Size};
pub use i2c::{I2cError, I2cPins};
pub use lartvio_regmap::{AxisTiming, ColourMatrix, Format, LcdChip, Standard, VideoMode};
pub use layout::{Chroma, Layout};
pub use memory::{Buffer, Segment};
pub use oddities::Oddities;
pub use parts::dvi::Monitor;
pub use parts::ov7660::{Automatic, Exposure};
pub use parts::panel::{PanelOptions, PanelWaits};
pub use parts::{composite::Sampling, own::OwnRaster, SinkKind, SourceKind};

/// The most buffers that one queue holds.
pub const MAX_BUFFERS: usize = 16;
