//! Display: formats, the sink, and the output queue.

mod adjust;
mod changes;
mod enlarge;
mod format;
mod jobs;
mod layer;
mod plan;
mod queue;
mod sink;

pub use adjust::Adjustment;
pub use enlarge::{Deinterlace, Enlarge};
pub use format::{Colour, DisplayFormat, Timing, WhenDry};
pub(crate) use layer::{check_matrices, Layer};

use crate::job::Load;
use crate::memory::Extent;
use crate::switches::{Engine, Power};
use crate::{Buffer, Damage, Format, FrameInfo, Layout, Segment, MAX_BUFFERS};
use changes::Rows;
use heapless::Deque;
use plan::Plan;

/// Frames since the display was turned on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DisplayCounters {
    /// Frames begun, with a picture or without.
    pub frames: u32,
    /// Buffers that have gone on show.
    pub processed: u32,
    /// Frames in which border colour stood in for pixels, a sync pulse from the encoder was
    /// missing, or the pixel clock stopped.
    pub damaged: u32,
    /// What was wrong with the last of those.
    pub last_damage: Option<Damage>,
    /// Buffers of [`Lartvio::show_live`](crate::Lartvio::show_live) that a newer one replaced before they were shown.
    pub dropped: u32,
}

struct Item {
    buffer: Buffer,
    repeat: u32,
    /// For a buffer that is shown live.
    captured: Option<FrameInfo>,
    /// It is on its second picture.
    turned: bool,
    /// Where it differs from the buffer before, if the user says what changes.
    changed: Option<Rows>,
}

/// What a job that the hardware has not yet taken will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Change {
    /// Show the first waiting buffer.
    Flip,
    /// Show the second picture of the same buffer.
    Turn,
    /// Show the same buffer, with new settings.
    Refresh,
    /// Give the buffer up and show the border.
    Dry,
}

#[derive(Default)]
pub(crate) struct Display {
    plan: Option<Plan>,
    pub power: Power,
    /// What the user wants. `engine` follows as soon as it can.
    streaming: bool,
    engine: Engine,
    blank: bool,
    pan: (u32, u32),
    /// The hardware's job lacks the latest settings.
    stale: bool,
    waiting: Deque<Item, MAX_BUFFERS>,
    shown: Option<Item>,
    /// `counters.frames` when `shown` was taken.
    shown_since: u32,
    released: Deque<Buffer, MAX_BUFFERS>,
    /// The last so many of them may still be touched by hardware that is stopping.
    held_back: usize,
    pending: Option<Change>,
    /// `DISPLAY_TAKEN` and `DISPLAY_STATUS` as last seen.
    taken: u32,
    status: u32,
    counters: DisplayCounters,
    pub vsyncs: u32,
    /// How far the backlight is below 255.
    pub dimmed_by: u8,
    /// Changes that no job has named yet, and those that the pending job names.
    owed: Rows,
    named: Rows,
    /// An 8080 panel's.
    pub shadow: Option<Segment>,
    layer: Option<Layer>,
    adjustment: Adjustment,
}

impl Display {
    /// What it asks of the bus, if it has a format and is streaming.
    pub fn load(&self) -> Option<Load> {
        Some(self.load_of(&self.plan.filter(|_| self.streaming)?))
    }

    pub fn format(&self) -> Option<DisplayFormat> {
        self.plan.map(|plan| plan.asked)
    }

    /// The core has lost its job. The buffers stay where they are.
    pub fn after_reset(&mut self) {
        self.pending = None;
        if self.engine == Engine::Running {
            self.engine = Engine::Draining;
        }
        if self.power == Power::Awake {
            self.power = Power::Lost;
        }
    }

    /// The buffer on show, if it will stay there.
    pub fn settled(&self) -> Option<(Extent, Format, Layout)> {
        let plan = self
            .plan
            .filter(|p| p.asked.when_dry == WhenDry::KeepLast && self.waiting.is_empty())?;
        Some((
            self.shown.as_ref()?.buffer.extent,
            plan.asked.format,
            plan.layout,
        ))
    }
}
