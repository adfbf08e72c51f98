//! Capture straight into the frame buffer on show.

use crate::error::check_multiple;
use crate::memory::Extent;
use crate::{Bus, Error, Lartvio, OnDamage, Rect};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub buffer: Extent,
    pub start: u32,
    pub stride: u32,
}

impl<B: Bus> Lartvio<B> {
    /// Streams the capture format into the buffer on show, with its corner at `x`, `y`.
    ///
    /// Both sides need the same pixel format, and the window must be whole words wide and begin on
    /// one. Flips are refused until [`Self::capture_off`].
    pub fn overlay_on(&mut self, x: u32, y: u32) -> Result<(), Error> {
        let plan = self.capture.plan.ok_or(Error::NoFormat)?;
        if self.capture.streaming {
            return Err(Error::Streaming);
        }
        if plan.asked.on_damage != OnDamage::Drop {
            return Err(Error::Overlay("has no frames to keep or to repeat"));
        }
        self.notice_reset();
        self.await_capture_halt()?;
        if !self.capture.queued.is_empty() {
            return Err(Error::Overlay("needs an empty capture queue"));
        }
        let shown = self.display.settled().ok_or(Error::Overlay(
            "needs one buffer on show, to be kept, and none waiting",
        ))?;
        let (buffer, format, layout) = shown;
        if format != plan.asked.format {
            return Err(Error::Overlay(
                "needs the same pixel format for capture and display",
            ));
        }
        Rect {
            x,
            y,
            size: plan.layout.size,
        }
        .check_inside(layout.size)?;
        check_multiple("the overlay's X, in bytes,", x * format.bytes(), 4)?;
        check_multiple("the overlay's width, in bytes,", plan.layout.line_bytes, 4)?;
        let target = Target {
            buffer,
            start: y * layout.stride + x * format.bytes(),
            stride: layout.stride,
        };
        self.watch_shown();
        self.start_capture(plan.load, Some(target))
    }
}
