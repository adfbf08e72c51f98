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
mod area;
mod bus;
mod capture;
mod causes;
mod channel;
mod decoder;
mod device;
#[doc(hidden)]
pub mod direct;
mod display;
pub mod edid;
mod error;
mod features;
mod hardware;
mod i2c;
mod layout;
mod link;
mod load;
mod memory;
pub mod mmio;
mod own;
pub mod sa1100;
mod sensor_table;
mod sink;
mod source;
mod streams;
#[cfg(feature = "uio")]
pub mod uio;

/// What can be chosen for the decoder and the camera.
pub mod chips {
    pub use crate::capture::{SensorClock, SensorMode};
    pub use lartvio_regmap::chips::decoder::{
        ColourStandard, Controls, DecoderSettings, Input, SVideo,
    };
    pub use lartvio_regmap::chips::ov7660::Resolution;
}

pub use bus::{Bus, Physical, Segment};
pub use capture::{Automatic, Exposure};
pub use capture::{BlockSums, EdgeFilter, EdgeOptions, Grid, Phase, Statistics, StatisticsOptions};
pub use capture::{CaptureCounters, CaptureFormat, FieldOrder, Fields, Frame, FrameInfo, OnDamage};
pub use causes::{Damage, Oddities};
pub use device::Lartvio;
pub use display::{Adjustment, Deinterlace, Enlarge, Filter, PanelOptions, PanelWaits};
pub use display::{Colour, DisplayCounters, DisplayFormat, Timing, WhenDry};
pub use display::{MonitorSignal, MonitorSupport, RgbRange};
pub use error::{Error, I2cError};
pub use features::{Features, Side};
pub use i2c::I2cPins;
pub use lartvio_regmap::chips::analogue::Sampling;
pub use lartvio_regmap::{AxisTiming, ColourMatrix, Format, LcdChip, Standard, VideoMode};
pub use lartvio_regmap::{Rect, SinkKind, Size, SourceKind};
pub use layout::{Chroma, Layout};
pub use memory::{Buffer, Refused};
pub use own::OwnRaster;
pub use sink::monitor::Monitor;
pub use streams::Events;

/// The most buffers that one queue holds.
pub const MAX_BUFFERS: usize = lartvio_regmap::limit::MAX_BUFFERS as usize;
