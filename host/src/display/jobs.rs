//! Keeps the hardware's display job in step with the queue.

use super::{Adjustment, Layer, Plan, Rows, WhenDry};
use crate::hardware::{Engine, Hardware, Power};
use crate::{Buffer, Bus, Damage, FrameInfo, MAX_BUFFERS};
use heapless::Deque;
use lartvio_regmap::{field, offset, Channel};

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

pub struct Item {
    pub buffer: Buffer,
    pub repeat: u32,
    /// For a buffer that is shown live.
    pub captured: Option<FrameInfo>,
    /// It is on its second picture.
    pub turned: bool,
    /// Where it differs from the buffer before, if the user says what changes.
    pub changed: Option<Rows>,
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
pub struct Display {
    pub plan: Option<Plan>,
    /// What the user wants. The hardware follows as soon as it can.
    pub streaming: bool,
    pub blank: bool,
    pub pan: (u32, u32),
    pub adjustment: Adjustment,
    pub layer: Option<Layer>,
    pub counters: DisplayCounters,
    pub shown: Option<Item>,
    pub(super) waiting: Deque<Item, MAX_BUFFERS>,
    pub(super) released: Deque<Buffer, MAX_BUFFERS>,
    /// The last so many of them may still be touched by hardware that is stopping.
    pub(super) held_back: usize,
    /// The hardware's job lacks the latest settings.
    stale: bool,
    /// `counters.frames` when `shown` was taken.
    shown_since: u32,
    pending: Option<Change>,
    /// `DISPLAY_TAKEN` and `DISPLAY_RESULT` as last seen.
    taken: u32,
    status: u32,
    /// Changes that no job has named yet, and those that the pending job names.
    owed: Rows,
    named: Rows,
}

impl Display {
    /// Has the next frame made from the settings as they now are, and these rows read again.
    pub fn owe(&mut self, rows: Rows) {
        (self.stale, self.owed) = (true, self.owed.with(rows));
    }

    /// Completes a stop that is under way, if memory has let it end, and lets go of what neither side
    /// has any more. `keyed` says of capture's overlay, if it has one, whether it is keyed.
    pub fn poll_halt(&mut self, hw: &mut Hardware<impl Bus>, keyed: Option<bool>) {
        if hw.display.engine == Engine::Draining && hw.get(field::DISPLAY_BUSY) == 0 {
            self.follow(hw);
            (hw.display.engine, self.pending) = (Engine::Idle, None);
        }
        if hw.display.engine != Engine::Draining && keyed != Some(false) {
            self.held_back = 0;
        }
        let Some(layer) = self.layer.as_mut().filter(|_| keyed.is_none()) else {
            return;
        };
        self.stale |= core::mem::take(&mut layer.is_live);
        let is_read = match hw.display.engine {
            Engine::Idle => false,
            Engine::Running => self.stale || self.pending.is_some(),
            Engine::Draining => true,
        };
        if let Some(layer) = self.layer.take_if(|_| !is_read) {
            layer.buffer.release(hw);
        }
    }

    /// Gives up every buffer, as soon as [`Self::poll_halt`] allows.
    pub fn empty(&mut self) {
        let free = self.released.len() - self.held_back;
        while self.shown.is_some() || !self.waiting.is_empty() {
            self.apply(Change::Flip);
        }
        (self.pending, self.held_back) = (None, self.released.len() - free);
    }

    fn apply(&mut self, change: Change) {
        if let (Change::Turn, Some(item)) = (change, &mut self.shown) {
            item.turned = true;
            self.shown_since = self.counters.frames;
        }
        if matches!(change, Change::Flip | Change::Dry) {
            if let Some(item) = self.shown.take() {
                // All buffers are within one queue's capacity.
                let _ = self.released.push_back(item.buffer);
            }
        }
        if change == Change::Flip {
            self.shown = self.waiting.pop_front();
            self.shown_since = self.counters.frames;
        }
    }

    /// Catches up with the hardware's counters, and with what became of the pending job.
    fn follow(&mut self, hw: &mut Hardware<impl Bus>) {
        let status = hw.bus.read(offset::DISPLAY_STATUS);
        let now = hw.bus.read(offset::DISPLAY_RESULT);
        if hw.notice_reset() || hw.display.power != Power::Awake {
            return;
        }
        let before = core::mem::replace(&mut self.status, now);
        let since = |f: lartvio_regmap::Field| f.get(now).wrapping_sub(f.get(before)) & f.max();
        self.counters.frames = self
            .counters
            .frames
            .wrapping_add(since(field::DISPLAY_FRAMES));
        if since(field::DISPLAY_DAMAGED) > 0 {
            self.counters.damaged = self
                .counters
                .damaged
                .wrapping_add(since(field::DISPLAY_DAMAGED));
            self.counters.last_damage = Damage::of(field::DISPLAY_FAULTS.get(now));
        }
        if field::DISPLAY_PENDING.get(status) == 1 {
            return;
        }
        let taken = field::DISPLAY_TAKEN.get(status);
        match self.pending.take() {
            Some(change) if core::mem::replace(&mut self.taken, taken) != taken => {
                self.counters.processed = self
                    .counters
                    .processed
                    .wrapping_add((change == Change::Flip).into());
                self.apply(change);
            }
            Some(_) => self.owe(self.named),
            None => {}
        }
    }

    /// The job that the next frame should have, if not the one before.
    fn wanted(&self, plan: &Plan) -> Option<Change> {
        let frames_begun = self
            .counters
            .frames
            .wrapping_sub(self.shown_since)
            .wrapping_add(1);
        let due = self
            .shown
            .as_ref()
            .is_none_or(|item| frames_begun >= item.repeat);
        let shown = self.shown.as_ref();
        let has_more =
            shown.is_some_and(|item| !item.turned && plan.views(item.captured).1.is_some());
        match due {
            true if has_more => Some(Change::Turn),
            true if !self.waiting.is_empty() => Some(Change::Flip),
            true if self.shown.is_some() && plan.asked.when_dry == WhenDry::Border => {
                Some(Change::Dry)
            }
            _ => self.stale.then_some(Change::Refresh),
        }
    }

    /// A live buffer that still waits has a newer one behind it.
    fn is_overtaken(&self) -> bool {
        let waiting = &self.waiting;
        waiting.len() > 1 && waiting.iter().take(2).all(|item| item.captured.is_some())
    }

    fn drop_overtaken(&mut self) {
        while self.pending != Some(Change::Flip) && self.is_overtaken() {
            if let Some(item) = self.waiting.pop_front() {
                let _ = self.released.push_back(item.buffer);
                self.counters.dropped = self.counters.dropped.wrapping_add(1);
            }
        }
    }

    /// Call [`Self::poll_halt`] first.
    pub fn service(&mut self, hw: &mut Hardware<impl Bus>) {
        let wanted = self.streaming && hw.display.power == Power::Awake;
        if wanted && hw.display.engine == Engine::Idle {
            self.taken = hw.get(field::DISPLAY_TAKEN);
            self.status = hw.bus.read(offset::DISPLAY_RESULT);
            if hw.switch(&[field::DISPLAY_ENABLE], true).is_ok() {
                hw.display.engine = Engine::Running;
                self.owe(Rows::ALL);
            }
        }
        let (Some(plan), Engine::Running) = (self.plan, hw.display.engine) else {
            return;
        };
        self.follow(hw);
        let outdated = |change| {
            self.stale
                || (change == Change::Flip && self.is_overtaken())
                || self.wanted(&plan).is_some_and(|w| w != change)
        };
        if self.pending.is_some_and(outdated) {
            hw.bus
                .write(offset::DISPLAY_COMMAND, field::DISPLAY_WITHDRAW.put(1));
            hw.bus.delay_ns(1_000);
            self.follow(hw);
        }
        if hw.display.engine == Engine::Running {
            self.drop_overtaken();
            if let Some(change) = self.wanted(&plan).filter(|_| self.pending.is_none()) {
                self.write_job(hw, &plan, change);
            }
        }
    }

    fn write_job(&mut self, hw: &mut Hardware<impl Bus>, plan: &Plan, change: Change) {
        let item = match change {
            Change::Flip => self.waiting.front(),
            Change::Refresh | Change::Turn => self.shown.as_ref(),
            Change::Dry => None,
        };
        let is_turned = change == Change::Turn || item.is_some_and(|item| item.turned);
        let captured = item.and_then(|item| item.captured);
        let plan = &plan.for_frame(captured);
        let (first, second) = plan.views(captured);
        let view = second.filter(|_| is_turned).unwrap_or(first);
        let (visible, transfer) = (item.filter(|_| !self.blank), plan.transfer(self.pan, view));
        match visible {
            Some(item) => transfer.write(hw, Channel::DISPLAY, item.buffer.extent),
            None => hw
                .bus
                .write(Channel::DISPLAY.offset(offset::CHANNEL_LINES), 0),
        }
        match visible.and(self.layer.as_ref()) {
            Some(layer) if layer.shows_in(plan) => layer.write(hw, plan, transfer.lines),
            _ if hw.features.key => hw
                .bus
                .write(Channel::VIDEO.offset(offset::CHANNEL_LINES), 0),
            _ => {}
        }
        if hw.features.adjuster {
            self.adjustment
                .write(hw, plan.layout.matrix, plan.asked.format.is_rgb());
        }
        plan.write(&mut hw.bus, self.pan, view, visible.is_some());
        if plan.sink.lcd().is_some() {
            let changed = visible.map(|item| item.changed);
            // After any other job, the panel may differ anywhere from the next.
            (self.named, self.owed) = match changed.flatten() {
                Some(rows) if change == Change::Flip => (self.owed.with(rows), Rows::default()),
                Some(_) => (self.owed, Rows::default()),
                None => (Rows::ALL, Rows::ALL),
            };
            let named = match changed {
                Some(None) => 0,
                _ => self.named.on_screen(plan, self.pan.1),
            };
            hw.bus.write(offset::DISPLAY_CHANGES, named);
        }
        hw.bus
            .write(offset::DISPLAY_COMMAND, field::DISPLAY_QUEUE.put(1));
        (self.pending, self.stale) = (Some(change), false);
    }
}
