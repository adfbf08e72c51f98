//! Buffers going into the display's queue, and coming out.

use super::{Deinterlace, Display, Item, Layer, Plan, WhenDry};
use crate::error::require;
use crate::hardware::Hardware;
use crate::load::{check_load, Load};
use crate::memory::Extent;
use crate::{Buffer, Bus, Error, Fields, Refused, MAX_BUFFERS};
use core::time::Duration;
use lartvio_regmap::limit::{ADAPTIVE_FIELDS, ADAPTIVE_FRAMES};

/// What the display's queue must know of capture.
#[derive(Clone, Copy)]
pub struct CaptureState {
    /// It writes into the buffer on show.
    pub is_overlaying: bool,
    pub keeps_damaged: bool,
    /// From one of its buffers to the next, and how many it has.
    pub period: Duration,
    pub buffers: usize,
    pub load: Option<Load>,
}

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

    fn held(&self) -> usize {
        self.waiting.len() + usize::from(self.shown.is_some()) + self.released.len()
    }

    fn check(
        &self,
        hw: &Hardware<impl Bus>,
        buffer: &Buffer,
        is_overlaid: bool,
    ) -> Result<(), Error> {
        let plan = self.plan.ok_or(Error::NoFormat)?;
        require(self.held() < MAX_BUFFERS, Error::QueueFull)?;
        require(
            !is_overlaid,
            Error::Overlay("is writing to the buffer on show"),
        )?;
        plan.load().check_buffer(hw, buffer, plan.layout.bytes())
    }

    /// The first way to show live interlaced video that all allows.
    fn best_deinterlace(
        &self,
        hw: &Hardware<impl Bus>,
        plan: &Plan,
        item: &Item,
        capture: CaptureState,
    ) -> Deinterlace {
        let needed = match plan.asked.fields {
            Fields::Woven => ADAPTIVE_FRAMES,
            Fields::Alternate => ADAPTIVE_FIELDS,
        };
        let has_buffers = (1 + self.held() + capture.buffers) as u32 >= needed;
        let works = |way: &Deinterlace| {
            let mut asked = plan.for_frame(item.captured, *way).asked;
            asked.paged |= item.buffer.extent.paged;
            let load = Plan::new(asked, hw).map(|plan| self.load_of(&plan));
            load.and_then(|load| check_load(hw, [Some(load), capture.load]))
                .is_ok()
        };
        let skipped = usize::from(plan.asked.deinterlace == Deinterlace::Auto && !has_buffers);
        let mut ways = [Deinterlace::Adaptive, Deinterlace::Bob]
            .into_iter()
            .skip(skipped);
        ways.find(works).unwrap_or(Deinterlace::Weave)
    }

    /// Settles how it is deinterlaced, and which fields it follows.
    fn place_in_video(
        &mut self,
        hw: &Hardware<impl Bus>,
        plan: &Plan,
        item: &mut Item,
        capture: CaptureState,
    ) {
        let last = self
            .waiting
            .back()
            .or(self.shown.as_ref())
            .filter(|last| item.continues(last));
        let has_fields = plan
            .for_frame(None, Deinterlace::Bob)
            .views(item.captured)
            .0
            .field
            .is_some();
        item.deinterlace = match (plan.asked.deinterlace, item.captured, last) {
            _ if !has_fields => Deinterlace::Weave,
            (Deinterlace::Auto, None, _) => Deinterlace::Weave,
            (Deinterlace::Auto | Deinterlace::Adaptive, Some(_), Some(last)) => last.deinterlace,
            (Deinterlace::Auto | Deinterlace::Adaptive, Some(_), None) => {
                self.best_deinterlace(hw, plan, item, capture)
            }
            (way, ..) => way,
        };
        // It may be the first picture of 240p, which has no use for the next and would be overtaken by it.
        let is_in_doubt = last.is_none()
            && (plan.asked.deinterlace, plan.asked.fields)
                == (Deinterlace::Auto, Fields::Alternate);
        if let Some(last) = last.filter(|_| item.is_adaptive()) {
            item.follow(last, plan.asked.fields);
            self.stale |= self.neighbours[1].lacks_next();
        }
        // A source that is a little slower than the screen counts as just as fast.
        let frame = plan
            .asked
            .mode
            .map_or(1, |mode| mode.frame_time().as_micros() as u32);
        let period = item
            .captured
            .filter(|_| !is_in_doubt)
            .map_or(0, |_| capture.period.as_micros() as u32);
        (item.queued_at, item.patience) =
            (self.counters.frames, (period - period / 64).div_ceil(frame));
    }

    pub fn enqueue(
        &mut self,
        hw: &Hardware<impl Bus>,
        mut item: Item,
        capture: CaptureState,
    ) -> Result<(), Refused> {
        if let Err(error) = self.check(hw, &item.buffer, capture.is_overlaying) {
            let buffer = item.buffer;
            return Err(Refused { error, buffer });
        }
        // What such a frame has not written is some older frame's.
        if item.captured.is_some_and(|info| info.damage.is_some()) && !capture.keeps_damaged {
            self.pass_over(item.buffer);
        } else if let Some(plan) = self.plan {
            self.place_in_video(hw, &plan, &mut item, capture);
            let _ = self.waiting.push_back(item);
        }
        Ok(())
    }

    pub fn dequeue(&mut self) -> Option<Buffer> {
        let is_needed = |buffer: &Buffer| {
            let mut items = self.shown.iter().chain(&self.waiting);
            self.neighbours.iter().any(|job| job.reads(buffer.extent))
                || items.any(|item| item.before.contains(&Some(buffer.extent)))
        };
        let free = &self.released[..self.released.len() - self.held_back];
        let oldest = free.iter().position(|buffer| !is_needed(buffer))?;
        Some(self.released.remove(oldest))
    }

    /// The buffer on show, if it will stay there.
    pub fn settled(&self) -> Option<(Extent, Plan)> {
        let stays =
            |plan: &Plan| plan.asked.when_dry == WhenDry::KeepLast && self.waiting.is_empty();
        Some((self.shown.as_ref()?.buffer.extent, self.plan.filter(stays)?))
    }
}
