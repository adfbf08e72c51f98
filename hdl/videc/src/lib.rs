//! Video in: the sources, and the stages that choose and size what is captured.

mod bt656;
mod framer;
mod scaler;
mod source;
mod window;

pub use bt656::Bt656Source;
pub use framer::{FrameFlags, Framer};
pub use scaler::{Scale, Scaler};
pub use source::{Source, SourceEvents, SourceSettings};
pub use window::{Crop, Window};
