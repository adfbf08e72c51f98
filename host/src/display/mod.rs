//! Display: formats, and the queue that keeps the core's job in step with them.

mod adjust;
mod changes;
mod colour;
mod enlarge;
mod format;
mod hdmi;
mod history;
mod jobs;
mod layer;
mod monitor;
mod panel;
mod plan;
mod queue;
mod scaler;
mod weights;

pub use adjust::Adjustment;
pub use colour::Colour;
pub use format::{Deinterlace, DisplayFormat, Enlarge, Filter, Timing, WhenDry};
pub use hdmi::MonitorSignal;
pub use jobs::DisplayCounters;
pub use monitor::{MonitorSupport, RgbRange};
pub use panel::{PanelOptions, PanelWaits};
pub(crate) use {
    changes::Rows, enlarge::View, history::Item, jobs::Display, layer::check_matrices,
    layer::Layer, plan::Plan, queue::CaptureState, scaler::ONE, weights::Banks,
};
