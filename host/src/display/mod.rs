//! Display: formats, and the queue that keeps the core's job in step with them.

mod adjust;
mod changes;
mod colour;
mod enlarge;
mod format;
mod jobs;
mod layer;
mod panel;
mod plan;
mod queue;

pub use adjust::Adjustment;
pub use colour::Colour;
pub use format::{Deinterlace, DisplayFormat, Enlarge, Timing, WhenDry};
pub use jobs::DisplayCounters;
pub use panel::{PanelOptions, PanelWaits};
pub(crate) use {
    changes::Rows, jobs::Display, jobs::Item, layer::check_matrices, layer::Layer, plan::Plan,
};
