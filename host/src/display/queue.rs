//! The output queue: flips, repeats, panning and blanking.

use super::{Change, Colour, DisplayCounters, Item, WhenDry};
use crate::error::check_multiple;
use crate::{Buffer, Bus, Damage, Error, Lartvio, Rect, Refused, MAX_BUFFERS};
use core::time::Duration;
use lartvio_regmap::{field, offset};

impl<B: Bus> Lartvio<B> {
    /// Queues a buffer to be shown for at least `repeat` frames, after those queued before it.
    ///
    /// The change comes between frames, so it never tears. With nothing else queued, a buffer given
    /// up to 1 ms after [`Events::display_end`](crate::Events::display_end) shows on the next frame.
    pub fn queue_display(&mut self, buffer: Buffer, repeat: u32) -> Result<(), Refused> {
        let display = &self.display;
        let held =
            display.waiting.len() + usize::from(display.shown.is_some()) + display.released.len();
        let checked = match display.plan {
            None => Err(Error::NoFormat),
            _ if held == MAX_BUFFERS => Err(Error::QueueFull),
            _ if self.capture.overlay.is_some() => {
                Err(Error::Overlay("is writing to the buffer on show"))
            }
            Some(plan) => self.check_buffer(&buffer, plan.layout.bytes()),
        };
        if let Err(error) = checked {
            return Err(Refused { error, buffer });
        }
        let full = |item: Item| Refused {
            error: Error::QueueFull,
            buffer: item.buffer,
        };
        self.display
            .waiting
            .push_back(Item { buffer, repeat })
            .map_err(full)?;
        self.service_display();
        Ok(())
    }

    /// Queues a buffer for one frame.
    pub fn flip(&mut self, buffer: Buffer) -> Result<(), Refused> {
        self.queue_display(buffer, 1)
    }

    /// The oldest buffer that is no longer on show, if there is one. It does not serve the interrupt.
    pub fn try_dequeue_display(&mut self) -> Option<Buffer> {
        self.display.released.pop_front()
    }

    /// Waits for the oldest buffer that is no longer on show.
    pub fn dequeue_display(&mut self, timeout: Duration) -> Result<Buffer, Error> {
        self.wait_for(timeout, Self::try_dequeue_display)
            .ok_or(Error::Timeout("a buffer to leave the screen"))
    }

    /// Waits for the end of the frame being shown.
    pub fn wait_for_vsync(&mut self, timeout: Duration) -> Result<(), Error> {
        if !self.display.awake {
            return Err(Error::NotStreaming);
        }
        self.service();
        let seen = self.display.vsyncs;
        let ended = |device: &mut Self| (device.display.vsyncs != seen).then_some(());
        self.wait_for(timeout, ended)
            .ok_or(Error::Timeout("vertical sync"))
    }

    /// From the next frame on, shows the part of the virtual size whose corner is `x`, `y`.
    pub fn pan(&mut self, x: u32, y: u32) -> Result<(), Error> {
        let plan = self.display.plan.ok_or(Error::NoFormat)?;
        Rect {
            x,
            y,
            size: plan.asked.size,
        }
        .check_inside(plan.layout.size)?;
        if plan.asked.format.is_paired() {
            check_multiple("X in a 4:2:2 format", x, 2)?;
        }
        self.display.pan = (x, y);
        self.refresh();
        Ok(())
    }

    /// Changes the border colour from the next frame on.
    pub fn set_border(&mut self, colour: Colour) -> Result<(), Error> {
        self.display
            .plan
            .as_mut()
            .ok_or(Error::NoFormat)?
            .asked
            .border = colour;
        self.refresh();
        Ok(())
    }

    /// From the next frame on, shows only border colour and reads no memory; or ends that.
    pub fn blank(&mut self, blank: bool) {
        self.display.blank = blank;
        self.refresh();
    }

    /// Wakes the encoder if need be, and starts showing the queue.
    pub fn display_on(&mut self) -> Result<(), Error> {
        let plan = self.display.plan.ok_or(Error::NoFormat)?;
        self.check_load([Some(plan.load()), self.capture.load()])?;
        self.wake_display()?;
        if !self.display.streaming {
            self.display.counters = DisplayCounters::default();
            self.display.streaming = true;
            self.resume_display();
        }
        Ok(())
    }

    /// Stops at once, and any overlay with it. Every buffer can then be dequeued. The encoder stays
    /// awake and shows the border colour.
    pub fn display_off(&mut self) -> Result<(), Error> {
        if self.capture.overlay.is_some() {
            self.capture_off()?;
        }
        self.halt_display()?;
        self.display.streaming = false;
        while self.display.shown.is_some() || !self.display.waiting.is_empty() {
            self.apply(Change::Flip);
        }
        Ok(())
    }

    /// Frames since the display was turned on, as of the last interrupt served.
    pub fn display_counters(&self) -> DisplayCounters {
        self.display.counters
    }

    pub(super) fn resume_display(&mut self) {
        self.display.taken = field::DISPLAY_TAKEN.get(self.bus.read(offset::STATUS));
        self.display.status = self.bus.read(offset::DISPLAY_STATUS);
        self.switch(&[field::DISPLAY_ENABLE], true);
        self.refresh();
    }

    pub(super) fn halt_display(&mut self) -> Result<(), Error> {
        self.switch(&[field::DISPLAY_ENABLE], false);
        self.wait_until_clear(field::DISPLAY_BUSY)?;
        self.follow_display();
        Ok(())
    }

    fn refresh(&mut self) {
        self.display.stale = true;
        self.service_display();
    }

    fn apply(&mut self, change: Change) {
        let display = &mut self.display;
        if change != Change::Refresh {
            if let Some(item) = display.shown.take() {
                // `queue_display` keeps all buffers within one queue's capacity.
                let _ = display.released.push_back(item.buffer);
            }
        }
        if change == Change::Flip {
            display.shown = display.waiting.pop_front();
            display.shown_since = display.counters.frames;
        }
    }

    /// Catches up with the hardware's counters, and with what became of the pending job.
    fn follow_display(&mut self) {
        if !(self.display.streaming && self.display.awake) {
            return;
        }
        let status = self.bus.read(offset::STATUS);
        let now = self.bus.read(offset::DISPLAY_STATUS);
        let display = &mut self.display;
        let before = core::mem::replace(&mut display.status, now);
        let since = |f: lartvio_regmap::Field| f.get(now).wrapping_sub(f.get(before)) & f.max();
        display.counters.frames = display
            .counters
            .frames
            .wrapping_add(since(field::DISPLAY_FRAMES));
        if since(field::DISPLAY_DAMAGED) > 0 {
            display.counters.damaged = display
                .counters
                .damaged
                .wrapping_add(since(field::DISPLAY_DAMAGED));
            display.counters.last_damage = Damage::from_bits(field::DISPLAY_FAULTS.get(now));
        }
        if field::DISPLAY_PENDING.get(status) == 1 {
            return;
        }
        let taken = field::DISPLAY_TAKEN.get(status);
        match display.pending.take() {
            Some(change) if core::mem::replace(&mut display.taken, taken) != taken => {
                display.counters.processed = display
                    .counters
                    .processed
                    .wrapping_add((change == Change::Flip).into());
                self.apply(change);
            }
            Some(_) => display.stale = true,
            None => {}
        }
    }

    /// The job that the next frame should have, if not the one before.
    fn wanted(&self, when_dry: WhenDry) -> Option<Change> {
        let display = &self.display;
        let frames_begun = display
            .counters
            .frames
            .wrapping_sub(display.shown_since)
            .wrapping_add(1);
        let due = display
            .shown
            .as_ref()
            .is_none_or(|item| frames_begun >= item.repeat);
        match due {
            true if !display.waiting.is_empty() => Some(Change::Flip),
            true if display.shown.is_some() && when_dry == WhenDry::Border => Some(Change::Dry),
            _ => display.stale.then_some(Change::Refresh),
        }
    }

    pub(crate) fn service_display(&mut self) {
        let Some(plan) = self
            .display
            .plan
            .filter(|_| self.display.streaming && self.display.awake)
        else {
            return;
        };
        self.follow_display();
        let outdated = |change| {
            self.display.stale
                || self
                    .wanted(plan.asked.when_dry)
                    .is_some_and(|w| w != change)
        };
        if self.display.pending.is_some_and(outdated) {
            self.bus
                .write(offset::COMMAND, field::DISPLAY_WITHDRAW.put(1));
            self.bus.delay_ns(1_000);
            self.follow_display();
        }
        let Some(change) = self
            .wanted(plan.asked.when_dry)
            .filter(|_| self.display.pending.is_none())
        else {
            return;
        };
        let item = match change {
            Change::Flip => self.display.waiting.front(),
            Change::Refresh => self.display.shown.as_ref(),
            Change::Dry => None,
        };
        let buffer = item
            .filter(|_| !self.display.blank)
            .map(|item| item.buffer.extent);
        match buffer {
            Some(buffer) => self.write_transfer(
                offset::DISPLAY_START0,
                buffer,
                plan.transfer(self.display.pan),
            ),
            None => self.bus.write(offset::DISPLAY_EXTENT, 0),
        }
        plan.write(&mut self.bus, self.display.pan.0, buffer.is_some());
        self.bus.write(offset::COMMAND, field::DISPLAY_QUEUE.put(1));
        self.display.pending = Some(change);
        self.display.stale = false;
    }
}
