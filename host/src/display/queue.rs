//! The output queue: flips, repeats, panning and blanking.

use super::{Change, Colour, DisplayCounters, Item, Rows};
use crate::error::check_multiple;
use crate::{Buffer, Bus, Error, Frame, FrameInfo, Lartvio, Rect, Refused, MAX_BUFFERS};
use core::time::Duration;
use lartvio_regmap::field;

impl<B: Bus> Lartvio<B> {
    /// Queues a buffer to be shown for at least `repeat` frames, after those queued before it.
    ///
    /// The change comes between frames, so it never tears. With nothing else queued, a buffer given
    /// up to 1 ms after [`Events::display_end`](crate::Events::display_end) shows on the next frame;
    /// in a mode, up to 7 lines less than its vertical blanking. With bob, each field gets `repeat` frames.
    pub fn queue_display(&mut self, buffer: Buffer, repeat: u32) -> Result<(), Refused> {
        self.queue_item(buffer, repeat, None, None)
    }

    /// Shows a captured frame as soon as can be, so that delay never builds up.
    ///
    /// It replaces a frame of this kind that is still waiting, which can then be dequeued. It stays
    /// on show until the next. On a progressive sink a single field is shown at its own height, and
    /// the two pictures of a signal that is not interlaced are shown in turn, never woven.
    pub fn show_live(&mut self, frame: Frame) -> Result<(), Refused> {
        self.queue_item(frame.buffer, 1, Some(frame.info), None)
    }

    pub(super) fn queue_item(
        &mut self,
        buffer: Buffer,
        repeat: u32,
        captured: Option<FrameInfo>,
        changed: Option<Rows>,
    ) -> Result<(), Refused> {
        self.poll_display_halt();
        let display = &self.display;
        let held =
            display.waiting.len() + usize::from(display.shown.is_some()) + display.released.len();
        let checked = match display.plan {
            None => Err(Error::NoFormat),
            _ if held == MAX_BUFFERS => Err(Error::QueueFull),
            _ if self.capture.overlays_picture() => {
                Err(Error::Overlay("is writing to the buffer on show"))
            }
            Some(plan) => self
                .check_buffer(&buffer, plan.layout.bytes())
                .and_then(|()| self.check_pages(&buffer, plan.load())),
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
            .push_back(Item {
                buffer,
                repeat,
                captured,
                turned: false,
                changed,
            })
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
        self.poll_display_halt();
        let display = &mut self.display;
        (display.released.len() > display.held_back).then(|| display.released.pop_front())?
    }

    /// Waits for the oldest buffer that is no longer on show.
    pub fn dequeue_display(&mut self, timeout: Duration) -> Result<Buffer, Error> {
        self.wait_for(timeout, Self::try_dequeue_display)
            .ok_or(Error::Timeout("a buffer to leave the screen"))
    }

    /// Waits for the end of the frame being shown.
    pub fn wait_for_vsync(&mut self, timeout: Duration) -> Result<(), Error> {
        self.display.power.check_awake()?;
        self.service();
        let seen = self.display.vsyncs;
        let ended = |device: &mut Self| (device.display.vsyncs != seen).then_some(());
        self.wait_for(timeout, ended).ok_or_else(|| {
            self.notice_reset();
            let asleep = self.display.power.check_awake().err();
            asleep.unwrap_or_else(|| match self.is_clear(field::PIXEL_CLOCK_STOPPED) {
                true => Error::Timeout("vertical sync"),
                false => Error::NoPixelClock,
            })
        })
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
        if plan.asked.format.is_planar() {
            check_multiple("X in a format with planes", x, 8)?;
            check_multiple(
                "Y in a 4:2:0 format",
                y,
                plan.asked.format.chroma_lines().pow(2),
            )?;
        } else if plan.asked.format.is_paired() {
            check_multiple("X in a 4:2:2 format", x, 2)?;
        }
        self.display.pan = (x, y);
        self.refresh();
        Ok(())
    }

    /// Changes the border colour from the next frame on.
    pub fn set_border(&mut self, colour: Colour) -> Result<(), Error> {
        let asked = &mut self.display.plan.as_mut().ok_or(Error::NoFormat)?.asked;
        (asked.border, asked.border_rgb) = (colour, None);
        self.refresh();
        Ok(())
    }

    /// From the next frame on, shows only border colour and reads no memory; or ends that.
    pub fn blank(&mut self, blank: bool) {
        self.display.blank = blank;
        self.refresh();
    }

    /// Wakes the sink if need be, and starts showing the queue.
    pub fn display_on(&mut self) -> Result<(), Error> {
        let plan = self.display.plan.ok_or(Error::NoFormat)?;
        self.check_load([Some(self.display.load_of(&plan)), self.capture.load()])?;
        self.await_display_halt()?;
        self.wake_display()?;
        if !self.display.streaming {
            self.display.counters = DisplayCounters::default();
            self.display.streaming = true;
            self.service_display();
        }
        Ok(())
    }

    /// Stops at once, and any overlay with it. Every buffer can then be dequeued. The sink stays
    /// awake and shows the border colour.
    ///
    /// If memory holds a burst up for 100 ms this fails, but the stream is off all the same. The
    /// buffers can be dequeued once that burst has ended.
    pub fn display_off(&mut self) -> Result<(), Error> {
        let overlay_stopped = match self.capture.overlay {
            Some(_) => self.capture_off(),
            None => Ok(()),
        };
        self.display.streaming = false;
        let stopped = self.halt_display();
        let free = self.display.released.len() - self.display.held_back;
        while self.display.shown.is_some() || !self.display.waiting.is_empty() {
            self.apply(Change::Flip);
        }
        self.display.pending = None;
        self.display.held_back = self.display.released.len() - free;
        self.poll_display_halt();
        overlay_stopped.and(stopped)
    }

    /// Frames since the display was turned on, as of the last interrupt served.
    pub fn display_counters(&self) -> DisplayCounters {
        self.display.counters
    }

    pub(super) fn refresh(&mut self) {
        self.display.owed = Rows::ALL;
        self.display.stale = true;
        self.service_display();
    }
}
