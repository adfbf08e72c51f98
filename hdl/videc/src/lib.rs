//! Video in: the sources, and the stages that choose and size what is captured.

mod analogue;
mod bt656;
mod camera;
mod composite;
mod framer;
mod halver;
mod master_clock;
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
pub use framer::{FrameFlags, Framer, FramerOf};
pub use halver::{Halver, HalverOf};
pub use master_clock::MasterClock;
pub use scaler::{Scale, ScaleOf, Scaler, ScalerOf};
pub use separator::VidecSource;
pub use slot::{Expected, SourceSlot};
pub use source::{Source, SourceEvents, SourceSettings};
pub use window::{Crop, CropOf, Window, WindowOf};
