//! The display's queue: flips, repeats, panning and blanking.

use super::Lartvio;
use crate::display::{CaptureState, Item, Plan, Rows};
use crate::error::{check_inside, check_multiple, need, require};
use crate::load::check_load;
use crate::streams::Streams;
use crate::{Adjustment, Buffer, Bus, CaptureFormat, Colour, DisplayCounters, DisplayFormat};
use crate::{Error, Frame, FrameInfo, Layout, OnDamage, Rect, Refused, SinkKind};
use core::ops::Range;
use core::time::Duration;
use lartvio_regmap::field;

impl<B: Bus> Lartvio<B> {
    /// How buffers of this format would lie in memory, or why it cannot be shown.
    pub fn try_display_format(&self, format: DisplayFormat) -> Result<Layout, Error> {
        Ok(self.streams.plan_display(format)?.layout)
    }

    /// Why these two cannot stream together, if they cannot.
    pub fn try_both_formats(
        &self,
        capture: CaptureFormat,
        display: DisplayFormat,
    ) -> Result<(), Error> {
        let (capture, hw) = (self.plan_capture(capture)?, &self.streams.hw);
        check_load(hw, [capture.load, Plan::new(display, hw)?.load()].map(Some))
    }

    /// Chooses the format for the next stream, and pans to the corner. Another raster puts the sink to sleep first.
    pub fn set_display_format(&mut self, format: DisplayFormat) -> Result<Layout, Error> {
        require(!self.streams.display.streaming, Error::Streaming)?;
        let (plan, old) = (
            self.streams.plan_display(format)?,
            self.streams.display.plan,
        );
        self.streams
            .display
            .check_waiting(&self.streams.hw, &plan)?;
        let raster = |f: DisplayFormat| {
            let told = (plan.sink == SinkKind::Hdmi).then_some((f.monitor, f.screen_aspect));
            (
                f.standard,
                f.timing,
                f.hsync_trim,
                f.own,
                f.mode,
                f.panel,
                f.range,
                told,
            )
        };
        if old.is_some_and(|old| raster(old.asked) != raster(plan.asked)) {
            self.sleep_display()?;
        }
        (self.streams.display.plan, self.streams.display.pan) = (Some(plan), (0, 0));
        Ok(plan.layout)
    }

    /// Queues a buffer to be shown for at least `repeat` frames, after those queued before it.
    ///
    /// The change comes between frames, so it never tears. With nothing else queued, a buffer given
    /// up to 1 ms after [`Events::display_end`](crate::Events::display_end) shows on the next frame;
    /// in a mode, up to 7 lines less than its vertical blanking, or 11 with four taps or the deinterlacer. Where fields are shown in turn, each gets `repeat` frames.
    pub fn queue_display(&mut self, buffer: Buffer, repeat: u32) -> Result<(), Refused> {
        self.queue_item(buffer, repeat, None, None)
    }

    /// Queues a buffer for one frame.
    pub fn flip(&mut self, buffer: Buffer) -> Result<(), Refused> {
        self.queue_display(buffer, 1)
    }

    /// Shows a captured frame as soon as can be, so that delay never builds up.
    ///
    /// It replaces a frame of this kind that is still waiting, which can then be dequeued. It stays
    /// on show until the next. A damaged frame is given back unseen, unless capture keeps such frames.
    /// On a progressive sink interlaced video is [deinterlaced](crate::Deinterlace::Auto), and
    /// the two pictures of a signal that is not interlaced are shown in turn, never woven.
    /// From then on capture [follows its source](Self::follow_source), and each frame is shown with its own shape.
    pub fn show_live(&mut self, frame: Frame) -> Result<(), Refused> {
        self.follow_source();
        self.queue_item(frame.buffer, 1, Some(frame.info), None)
    }

    /// Flips to a buffer that differs from the one before it only in these of its rows.
    ///
    /// An 8080 panel's update then reads those once, and nothing more until it is told: see
    /// [`Self::update_rows`]. The first after a plain flip still reads every row. For any other
    /// sink this is [`Self::flip`].
    pub fn flip_rows(&mut self, buffer: Buffer, rows: Range<u32>) -> Result<(), Refused> {
        self.queue_item(buffer, 1, None, Some(Rows::of(rows)))
    }

    fn queue_item(
        &mut self,
        buffer: Buffer,
        repeat: u32,
        captured: Option<FrameInfo>,
        changed: Option<Rows>,
    ) -> Result<(), Refused> {
        let streams = &mut self.streams;
        streams.poll_halts();
        let (capture, plan) = (&streams.capture, streams.capture.plan_in_force());
        let state = CaptureState {
            is_overlaying: capture.is_keyed() == Some(false),
            keeps_damaged: plan.is_some_and(|plan| plan.asked.on_damage == OnDamage::Keep),
            period: plan.map(|plan| plan.period()).unwrap_or_default(),
            buffers: capture.queued.len() + capture.done.len(),
            load: capture.load(),
        };
        let item = Item::new(buffer, repeat, captured, changed);
        streams.display.enqueue(&streams.hw, item, state)?;
        streams.service_display();
        Ok(())
    }

    /// Says that these rows of the buffer on show have changed. From now on, until a plain flip,
    /// an 8080 panel's updates read only the rows that have been named.
    pub fn update_rows(&mut self, rows: Range<u32>) {
        let streams = &mut self.streams;
        streams.service_display();
        if streams.hw.features.lcd().is_some() && streams.capture.overlay.is_none() {
            if let Some(item) = &mut streams.display.shown {
                item.changed.get_or_insert_default();
            }
            streams.display.owe(Rows::of(rows));
            streams.service_display();
        }
    }

    /// Copies into the buffer on show, from `offset` on. The frame under way may show part of it.
    pub fn write_shown(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Error> {
        self.streams.service_display();
        let item = self
            .streams
            .display
            .shown
            .as_mut()
            .ok_or(Error::NothingQueued)?;
        item.buffer.write(&mut self.streams.hw, offset, bytes)
    }

    /// The oldest buffer that the display no longer reads, if there is one. It does not serve the interrupt.
    pub fn try_dequeue_display(&mut self) -> Option<Buffer> {
        self.streams.poll_halts();
        self.streams.display.dequeue()
    }

    /// Waits for the oldest buffer that is no longer on show.
    pub fn dequeue_display(&mut self, timeout: Duration) -> Result<Buffer, Error> {
        let buffer = self
            .streams
            .wait_for(timeout, |streams| streams.display.dequeue());
        buffer.ok_or(Error::Timeout("a buffer to leave the screen"))
    }

    /// Waits for the end of the frame being shown.
    pub fn wait_for_vsync(&mut self, timeout: Duration) -> Result<(), Error> {
        let streams = &mut self.streams;
        streams.hw.display.power.check_awake()?;
        streams.service();
        let seen = streams.vsyncs;
        let ended = |streams: &mut Streams<B>| (streams.vsyncs != seen).then_some(());
        if streams.wait_for(timeout, ended).is_some() {
            return Ok(());
        }
        streams.hw.notice_reset();
        streams.hw.display.power.check_awake()?;
        Err(match streams.hw.get(field::PIXEL_CLOCK_STOPPED) {
            0 => Error::Timeout("vertical sync"),
            _ => Error::NoPixelClock,
        })
    }

    /// From the next frame on, shows the part of the virtual size whose corner is `x`, `y`.
    pub fn pan(&mut self, x: u32, y: u32) -> Result<(), Error> {
        let plan = self.streams.display.plan.ok_or(Error::NoFormat)?;
        let DisplayFormat { format, size, .. } = plan.asked;
        check_inside(Rect { x, y, size }, plan.layout.size)?;
        if format.is_planar() {
            check_multiple("X in a format with planes", x, 8)?;
            check_multiple("Y in a 4:2:0 format", y, format.chroma_lines().pow(2))?;
        } else if format.is_paired() {
            check_multiple("X in a 4:2:2 format", x, 2)?;
        }
        self.streams.display.pan = (x, y);
        self.streams.refresh();
        Ok(())
    }

    /// Changes the border colour from the next frame on.
    pub fn set_border(&mut self, colour: Colour) -> Result<(), Error> {
        let plan = self.streams.display.plan.as_mut().ok_or(Error::NoFormat)?;
        (plan.asked.border, plan.asked.border_rgb) = (colour, None);
        self.streams.refresh();
        Ok(())
    }

    /// From the next frame on, shows only border colour and reads no memory; or ends that.
    pub fn blank(&mut self, blank: bool) {
        self.streams.display.blank = blank;
        self.streams.refresh();
    }

    /// Changes the output's brightness, contrast and saturation from the next frame on. They last
    /// through sleep and changes of format.
    pub fn set_adjustment(&mut self, adjustment: Adjustment) -> Result<(), Error> {
        need(self.features().adjuster, "adjuster")?;
        self.streams.display.adjustment = adjustment;
        self.streams.refresh();
        Ok(())
    }

    /// Wakes the sink if need be, and starts showing the queue.
    pub fn display_on(&mut self) -> Result<(), Error> {
        self.streams
            .check_display_load(&self.streams.display.plan.ok_or(Error::NoFormat)?)?;
        self.streams.await_display_halt()?;
        self.wake_display()?;
        if !core::mem::replace(&mut self.streams.display.streaming, true) {
            self.streams.display.counters = DisplayCounters::default();
            self.streams.service_display();
        }
        Ok(())
    }

    /// Stops at once, and so does an overlay into its buffer. Every buffer can then be dequeued. The sink stays
    /// awake and shows the border colour.
    ///
    /// If memory holds a burst up for 100 ms this fails, but the stream is off all the same. The
    /// buffers can be dequeued once that burst has ended.
    pub fn display_off(&mut self) -> Result<(), Error> {
        let overlay_stopped = match self.streams.capture.is_keyed() {
            Some(false) => self.capture_off(),
            _ => Ok(()),
        };
        let streams = &mut self.streams;
        streams.display.streaming = false;
        streams.hw.begin_halt(field::DISPLAY_ENABLE);
        let stopped = streams.await_display_halt();
        streams.display.empty();
        streams.poll_halts();
        overlay_stopped.and(stopped)
    }

    /// Frames since the display was turned on, as of the last interrupt served.
    pub fn display_counters(&self) -> DisplayCounters {
        self.streams.display.counters
    }
}
