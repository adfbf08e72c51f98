//! Live video on the screen: straight into the frame buffer on show, or through its key colour.

use super::Lartvio;
use crate::capture::{paint_black, Plan, Target};
use crate::display::{check_matrices, Layer};
use crate::error::{check_inside, check_multiple, need, require};
use crate::load::check_load;
use crate::streams::{micros, Streams};
use crate::{Bus, Error, Fields, OnDamage, Rect};
use lartvio_regmap::limit::RETIRING_US;

fn demand(holds: bool, what: &'static str) -> Result<(), Error> {
    require(holds, Error::Overlay(what))
}

impl<B: Bus> Lartvio<B> {
    /// Streams the capture format into the buffer on show, with its corner at `x`, `y`.
    ///
    /// Both sides need the same pixel format, and the window must be whole words wide and begin on
    /// one. Flips are refused until [`Self::capture_off`].
    pub fn overlay_on(&mut self, x: u32, y: u32) -> Result<(), Error> {
        let plan = self.plan_overlay()?;
        let unsettled = Error::Overlay("needs one buffer on show, to be kept, and none waiting");
        let (buffer, picture) = self.streams.display.settled().ok_or(unsettled)?;
        let (format, layout, size) = (plan.asked.format, picture.layout, plan.layout.size);
        demand(
            format == picture.asked.format,
            "needs the same pixel format for capture and display",
        )?;
        check_matrices(format, plan.layout.matrix, layout.matrix)?;
        check_inside(Rect { x, y, size }, layout.size)?;
        check_multiple("the overlay's X, in bytes,", x * format.bytes(), 4)?;
        check_multiple("the overlay's width, in bytes,", plan.layout.line_bytes, 4)?;
        // An 8080 panel's every frame must be compared again.
        let shown = self.streams.display.shown.as_mut();
        if shown.and_then(|item| item.changed.take()).is_some() {
            self.streams.refresh();
        }
        let target = Target {
            buffer,
            layout,
            corner: (x, y),
            is_keyed: false,
        };
        self.start_capture(&plan, Some(target))
    }

    /// Shows the capture format, with its corner at `x`, `y` of the display's picture, wherever
    /// that holds the colour `key`, given as R, G and B. Flips and pans go on as before.
    ///
    /// Both pixel formats must be RGB, or neither, and YCbCr needs one matrix. The video has a buffer
    /// of its own from the reserved region, and needs no call and no interrupt until [`Self::capture_off`].
    pub fn keyed_overlay_on(&mut self, x: u32, y: u32, key: [u8; 3]) -> Result<(), Error> {
        need(self.features().key, "key")?;
        let plan = self.plan_overlay()?;
        let (format, layout, streams) = (plan.asked.format, plan.layout, &mut self.streams);
        let (place, matrix) = (
            Rect::new(layout.size.width, layout.size.height, x, y),
            layout.matrix,
        );
        require(streams.hw.features.shows(format), Error::Format(format))?;
        demand(
            plan.asked.fields == Fields::Woven,
            "needs whole frames, not single fields",
        )?;
        let picture = streams.display.plan.filter(|_| streams.display.streaming);
        let picture = picture.ok_or(Error::Overlay("needs the display to be on"))?;
        demand(
            format.is_rgb() == picture.asked.format.is_rgb(),
            "needs RGB for both capture and display, or for neither",
        )?;
        check_matrices(format, matrix, picture.layout.matrix)?;
        check_inside(place, picture.asked.size)?;
        demand(!picture.shrinks(), "needs a picture that is not shrunk")?;
        let is_gone = |streams: &mut Streams<B>| streams.display.layer.is_none().then_some(());
        let gone = is_gone(streams).or_else(|| streams.wait_for(micros(RETIRING_US), is_gone));
        gone.ok_or(Error::Timeout("the last keyed video to leave the screen"))?;
        let loads = [plan.load, Layer::add_to(picture.load(), format, place)];
        check_load(&streams.hw, loads.map(Some))?;

        let mut buffer = self.request_buffer(layout.bytes())?;
        paint_black(&mut self.streams.hw, &mut buffer, &plan);
        let target = Target {
            buffer: buffer.extent,
            layout,
            corner: (0, 0),
            is_keyed: true,
        };
        if let Err(error) = self.start_capture(&plan, Some(target)) {
            self.release_buffer(buffer);
            return Err(error);
        }
        self.streams.display.layer = Some(Layer {
            buffer,
            format,
            matrix,
            place,
            key,
            is_live: true,
        });
        self.streams.refresh();
        Ok(())
    }

    fn plan_overlay(&mut self) -> Result<Plan, Error> {
        let Streams { hw, capture, .. } = &mut self.streams;
        let plan = capture.plan.ok_or(Error::NoFormat)?;
        require(!capture.streaming, Error::Streaming)?;
        demand(
            plan.asked.on_damage == OnDamage::Drop,
            "has no frames to keep or to repeat",
        )?;
        demand(
            !plan.asked.format.is_planar(),
            "needs a format without planes",
        )?;
        hw.notice_reset();
        capture.await_halt(hw)?;
        demand(capture.queued.is_empty(), "needs an empty capture queue").map(|()| plan)
    }
}
