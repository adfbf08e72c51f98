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
mod source;
mod window;

pub use bt656::Bt656Source;
pub use camera::CameraSource;
pub use composite::CompositeSource;
pub use framer::{FrameFlags, Framer};
pub use halver::Halver;
pub use master_clock::MasterClock;
pub use scaler::{Scale, Scaler};
pub use separator::VidecSource;
pub use source::{Source, SourceEvents, SourceSettings};
pub use window::{Crop, Window};
