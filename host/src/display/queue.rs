//! Buffers going into the display's queue, and coming out.

use super::{Display, Item, Layer, Plan, WhenDry};
use crate::error::require;
use crate::hardware::Hardware;
use crate::load::Load;
use crate::memory::Extent;
use crate::{Buffer, Bus, Error, Refused, MAX_BUFFERS};

impl Display {
    /// A picture's load, with that of any video.
    pub fn load_of(&self, plan: &Plan) -> Load {
        let layer = self.layer.as_ref().filter(|layer| layer.shows_in(plan));
        layer.map_or(plan.load(), |layer| {
            Layer::add_to(plan.load(), layer.format, layer.place)
        })
    }

    /// What it asks of the bus, if it has a format and is streaming.
    pub fn load(&self) -> Option<Load> {
        Some(self.load_of(&self.plan.filter(|_| self.streaming)?))
    }

    /// Whether the buffers that wait would do for this format.
    pub fn check_waiting(&self, hw: &Hardware<impl Bus>, plan: &Plan) -> Result<(), Error> {
        let check = |item: &Item| {
            plan.load()
                .check_buffer(hw, &item.buffer, plan.layout.bytes())
        };
        self.waiting.iter().try_for_each(check)
    }

    fn check(
        &self,
        hw: &Hardware<impl Bus>,
        buffer: &Buffer,
        is_overlaid: bool,
    ) -> Result<(), Error> {
        let plan = self.plan.ok_or(Error::NoFormat)?;
        let held = self.waiting.len() + usize::from(self.shown.is_some()) + self.released.len();
        require(held < MAX_BUFFERS, Error::QueueFull)?;
        require(
            !is_overlaid,
            Error::Overlay("is writing to the buffer on show"),
        )?;
        plan.load().check_buffer(hw, buffer, plan.layout.bytes())
    }

    pub fn enqueue(
        &mut self,
        hw: &Hardware<impl Bus>,
        item: Item,
        is_overlaid: bool,
    ) -> Result<(), Refused> {
        if let Err(error) = self.check(hw, &item.buffer, is_overlaid) {
            let buffer = item.buffer;
            return Err(Refused { error, buffer });
        }
        let _ = self.waiting.push_back(item);
        Ok(())
    }

    pub fn dequeue(&mut self) -> Option<Buffer> {
        (self.released.len() > self.held_back).then(|| self.released.pop_front())?
    }

    /// The buffer on show, if it will stay there.
    pub fn settled(&self) -> Option<(Extent, Plan)> {
        let stays =
            |plan: &Plan| plan.asked.when_dry == WhenDry::KeepLast && self.waiting.is_empty();
        Some((self.shown.as_ref()?.buffer.extent, self.plan.filter(stays)?))
    }
}
