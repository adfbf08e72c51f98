//! Capture: formats, and the queue that keeps the core supplied with jobs.

mod black;
mod camera;
mod edges;
pub mod following;
mod format;
mod frame;
mod jobs;
mod plan;
mod queue;
mod signal;
mod statistics;
mod steering;
mod tally;

pub use camera::{SensorClock, SensorMode};
pub use edges::{EdgeFilter, EdgeOptions};
pub use format::{CaptureFormat, Fields, OnDamage};
pub use frame::{CaptureCounters, FieldOrder, Frame, FrameInfo};
pub use statistics::{BlockSums, Grid, Phase, Statistics, StatisticsOptions};
pub use steering::{Automatic, Exposure};
pub(crate) use {black::paint_black, jobs::Capture, jobs::Target, plan::Plan};
