//! Keeps the hardware's display job in step with the queue.

use super::{Change, Plan, Rows, WhenDry};
use crate::switches::{Engine, Power};
use crate::{Bus, Damage, Error, Lartvio};
use lartvio_regmap::{field, offset, Channel};

impl<B: Bus> Lartvio<B> {
    /// Stops the hardware. After a timeout the stop is still under way, and any later call may complete it.
    pub(super) fn halt_display(&mut self) -> Result<(), Error> {
        if self.display.engine == Engine::Running {
            self.switch_off(&[field::DISPLAY_ENABLE]);
            self.display.engine = Engine::Draining;
        }
        self.await_display_halt()
    }

    pub(super) fn await_display_halt(&mut self) -> Result<(), Error> {
        if self.display.engine == Engine::Draining {
            self.wait_until_clear(field::DISPLAY_BUSY)?;
        }
        self.poll_display_halt();
        Ok(())
    }

    /// Completes a stop that is under way, if memory has let it end.
    pub(super) fn poll_display_halt(&mut self) {
        if self.display.engine == Engine::Draining && self.is_clear(field::DISPLAY_BUSY) {
            self.follow_display();
            self.display.engine = Engine::Idle;
        }
        self.poll_capture_halt();
        if self.display.engine != Engine::Draining && !self.capture.overlays_picture() {
            self.display.held_back = 0;
        }
        self.poll_layer();
    }

    fn resume_display(&mut self) {
        self.display.taken = field::DISPLAY_TAKEN.get(self.bus.read(offset::DISPLAY_STATUS));
        self.display.status = self.bus.read(offset::DISPLAY_RESULT);
        if self.switch(&[field::DISPLAY_ENABLE], true).is_ok() {
            (self.display.engine, self.display.stale) = (Engine::Running, true);
            self.display.owed = Rows::ALL;
        }
    }

    pub(super) fn apply(&mut self, change: Change) {
        let display = &mut self.display;
        if let (Change::Turn, Some(item)) = (change, &mut display.shown) {
            item.turned = true;
            display.shown_since = display.counters.frames;
        }
        if matches!(change, Change::Flip | Change::Dry) {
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
        let status = self.bus.read(offset::DISPLAY_STATUS);
        let now = self.bus.read(offset::DISPLAY_RESULT);
        if self.notice_reset() || self.display.power != Power::Awake {
            return;
        }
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
            Some(_) => (display.stale, display.owed) = (true, display.owed.with(display.named)),
            None => {}
        }
    }

    /// The job that the next frame should have, if not the one before.
    fn wanted(&self, plan: &Plan) -> Option<Change> {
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
        let shown = display.shown.as_ref();
        let has_more =
            shown.is_some_and(|item| !item.turned && plan.views(item.captured).1.is_some());
        match due {
            true if has_more => Some(Change::Turn),
            true if !display.waiting.is_empty() => Some(Change::Flip),
            true if display.shown.is_some() && plan.asked.when_dry == WhenDry::Border => {
                Some(Change::Dry)
            }
            _ => display.stale.then_some(Change::Refresh),
        }
    }

    /// A live buffer that still waits has a newer one behind it.
    fn is_overtaken(&self) -> bool {
        let waiting = &self.display.waiting;
        waiting.len() > 1 && waiting.iter().take(2).all(|item| item.captured.is_some())
    }

    fn drop_overtaken(&mut self) {
        while self.display.pending != Some(Change::Flip) && self.is_overtaken() {
            let display = &mut self.display;
            if let Some(item) = display.waiting.pop_front() {
                let _ = display.released.push_back(item.buffer);
                display.counters.dropped = display.counters.dropped.wrapping_add(1);
            }
        }
    }

    pub(crate) fn service_display(&mut self) {
        self.poll_display_halt();
        let wanted = self.display.streaming && self.display.power == Power::Awake;
        if wanted && self.display.engine == Engine::Idle {
            self.resume_display();
        }
        let (Some(plan), Engine::Running) = (self.display.plan, self.display.engine) else {
            return;
        };
        self.follow_display();
        let outdated = |change| {
            self.display.stale
                || (change == Change::Flip && self.is_overtaken())
                || self.wanted(&plan).is_some_and(|w| w != change)
        };
        if self.display.pending.is_some_and(outdated) {
            self.bus
                .write(offset::DISPLAY_COMMAND, field::DISPLAY_WITHDRAW.put(1));
            self.bus.delay_ns(1_000);
            self.follow_display();
        }
        if self.display.engine == Engine::Running {
            self.drop_overtaken();
        }
        let Some(change) = self
            .wanted(&plan)
            .filter(|_| self.display.pending.is_none() && self.display.engine == Engine::Running)
        else {
            return;
        };
        let item = match change {
            Change::Flip => self.display.waiting.front(),
            Change::Refresh | Change::Turn => self.display.shown.as_ref(),
            Change::Dry => None,
        };
        let view = match plan.views(item.and_then(|item| item.captured)) {
            (_, Some(second)) if change == Change::Turn || item.is_some_and(|item| item.turned) => {
                second
            }
            (first, _) => first,
        };
        let buffer = item
            .filter(|_| !self.display.blank)
            .map(|item| item.buffer.extent);
        let changed = item.and_then(|item| item.changed);
        let transfer = plan.transfer(self.display.pan, view);
        match buffer {
            Some(buffer) => self.write_transfer(Channel::DISPLAY, buffer, transfer),
            None => self
                .bus
                .write(Channel::DISPLAY.offset(offset::CHANNEL_LINES), 0),
        }
        if self.features.key {
            self.write_layer(&plan, buffer.map(|_| transfer.lines));
        }
        if self.features.adjuster {
            self.write_matrix(plan.layout.matrix, plan.asked.format.is_rgb());
        }
        plan.write(&mut self.bus, self.display.pan, view, buffer.is_some());
        if self.lcd().is_some() {
            self.write_changes(&plan, change, changed, buffer.is_some());
        }
        self.bus
            .write(offset::DISPLAY_COMMAND, field::DISPLAY_QUEUE.put(1));
        self.display.pending = Some(change);
        self.display.stale = false;
    }
}
