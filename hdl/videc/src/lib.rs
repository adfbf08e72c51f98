//! Video in: the sources, and the stages that choose and size what is captured.

mod analogue;
mod bt656;
mod burst;
mod camera;
mod colour_filter;
mod composite;
mod field_counter;
mod flywheel;
mod framer;
mod gain;
mod halver;
mod levels;
mod master_clock;
mod mender;
mod namer;
mod notch;
mod scaler;
mod separator;
mod slicer;
mod slot;
mod source;
mod window;

pub use bt656::Bt656Source;
pub use camera::CameraSource;
pub use composite::CompositeSource;
pub use framer::{FrameFlags, FrameNotes, Framer, FramerOf, TolerantFramer};
pub use halver::{Halver, HalverOf};
pub use master_clock::MasterClock;
pub use mender::LineMender;
pub use namer::FieldNamer;
pub use scaler::{Scale, ScaleOf, Scaler, ScalerOf};
pub use separator::VidecSource;
pub use slot::{Expected, SourceNotes, SourceSlot};
pub use source::{Source, SourceEvents, SourceSettings};
pub use window::{Crop, CropOf, Window, WindowOf};
