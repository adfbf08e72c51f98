//! Live video on the screen: straight into the frame buffer on show, or through its key colour.

use super::Plan;
use crate::display::{check_matrices, Layer};
use crate::error::check_multiple;
use crate::memory::Extent;
use crate::{Bus, Error, Fields, Lartvio, Layout, OnDamage, Rect};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub buffer: Extent,
    pub layout: Layout,
    pub corner: (u32, u32),
    /// The buffer is the video layer's, and the job repeats by itself.
    pub is_keyed: bool,
}

impl<B: Bus> Lartvio<B> {
    /// Streams the capture format into the buffer on show, with its corner at `x`, `y`.
    ///
    /// Both sides need the same pixel format, and the window must be whole words wide and begin on
    /// one. Flips are refused until [`Self::capture_off`].
    pub fn overlay_on(&mut self, x: u32, y: u32) -> Result<(), Error> {
        let plan = self.plan_overlay()?;
        let shown = self.display.settled().ok_or(Error::Overlay(
            "needs one buffer on show, to be kept, and none waiting",
        ))?;
        let (buffer, format, layout) = shown;
        if format != plan.asked.format {
            return Err(Error::Overlay(
                "needs the same pixel format for capture and display",
            ));
        }
        check_matrices(format, plan.layout.matrix, layout.matrix)?;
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
            layout,
            corner: (x, y),
            is_keyed: false,
        };
        self.watch_shown();
        self.start_capture(plan.load, Some(target))
    }

    /// Shows the capture format, with its corner at `x`, `y` of the display's picture, wherever
    /// that holds the colour `key`, given as R, G and B. Flips and pans go on as before.
    ///
    /// Both pixel formats must be RGB, or neither, and YCbCr needs one matrix. The video has a buffer
    /// of its own from the reserved region, and needs no call and no interrupt until [`Self::capture_off`].
    pub fn keyed_overlay_on(&mut self, x: u32, y: u32, key: [u8; 3]) -> Result<(), Error> {
        let plan = self.plan_overlay()?;
        if plan.asked.fields != Fields::Woven {
            return Err(Error::Overlay("needs whole frames, not single fields"));
        }
        let place = Rect {
            x,
            y,
            size: plan.layout.size,
        };
        let load = self.check_layer(plan.asked.format, plan.layout.matrix, place)?;
        self.check_load([Some(plan.load), Some(load)])?;
        let mut buffer = self.request_buffer(plan.layout.bytes())?;
        self.paint_black(&mut buffer, &plan);
        let target = Target {
            buffer: buffer.extent,
            layout: plan.layout,
            corner: (0, 0),
            is_keyed: true,
        };
        if let Err(error) = self.start_capture(plan.load, Some(target)) {
            self.release_buffer(buffer);
            return Err(error);
        }
        self.show_layer(Layer::new(
            buffer,
            plan.asked.format,
            plan.layout.matrix,
            place,
            key,
        ));
        Ok(())
    }

    fn plan_overlay(&mut self) -> Result<Plan, Error> {
        let plan = self.capture.plan.ok_or(Error::NoFormat)?;
        if self.capture.streaming {
            return Err(Error::Streaming);
        }
        if plan.asked.on_damage != OnDamage::Drop {
            return Err(Error::Overlay("has no frames to keep or to repeat"));
        }
        if plan.asked.format.is_planar() {
            return Err(Error::Overlay("needs a format without planes"));
        }
        self.notice_reset();
        self.await_capture_halt()?;
        match self.capture.queued.is_empty() {
            true => Ok(plan),
            false => Err(Error::Overlay("needs an empty capture queue")),
        }
    }
}
