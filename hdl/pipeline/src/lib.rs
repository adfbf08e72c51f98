//! The blocks that a pixel passes between a source or a sink and memory.

mod area;
mod crop;
mod deinterlacer;
mod downscaler;
mod edges;
mod field_parity;
mod framer;
mod halver;
mod key;
mod line_repair;
mod position;
mod queue;
mod sink_flow;
mod source_flow;
mod stages;
mod statistics;
mod upscaler;

pub use area::{AreaDownscaler, AreaFilter};
pub use crop::{Crop, Cropper};
pub use deinterlacer::{Deinterlacer, FieldJob};
pub use downscaler::{Downscaler, Scale};
pub use edges::{EdgeFinder, Edges, MOST_ROUNDS};
pub use field_parity::FieldParity;
pub use framer::{FrameFlags, Framer};
pub use halver::Halver;
pub use key::Keyer;
pub use line_repair::LineRepair;
pub use position::{PicturePosition, Place};
pub use queue::PixelQueue;
pub use sink_flow::SinkFlow;
pub use source_flow::SourceFlow;
pub use stages::chain;
pub use statistics::BlockSums;
pub use upscaler::Upscaler;
