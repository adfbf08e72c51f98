//! Keeps the hardware's display job in step with the queue.

use super::enlarge::View;
use super::history::Neighbours;
use super::weights::Banks;
use super::{Adjustment, Deinterlace, Item, Layer, Plan, Rows, WhenDry};
use crate::hardware::{Engine, Hardware, Power};
use crate::{Buffer, Bus, Damage, Fields, MAX_BUFFERS};
use crate::{Oddities, SinkKind};
use heapless::{Deque, Vec};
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
    /// Buffers of [`Lartvio::show_live`](crate::Lartvio::show_live) that were never shown: a newer one replaced them, or they were damaged.
    pub dropped: u32,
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
    /// No longer on show, oldest first. The deinterlacer may still read some.
    pub(super) released: Vec<Buffer, MAX_BUFFERS>,
    /// The last so many of them may still be touched by hardware that is stopping.
    pub(super) held_back: usize,
    /// The hardware's job lacks the latest settings.
    pub(super) stale: bool,
    /// `counters.frames` when `shown` was taken.
    shown_since: u32,
    pending: Option<Change>,
    /// What the deinterlacer reads in the running job, and in the last one written.
    pub(super) neighbours: [Neighbours; 2],
    banks: Banks,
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
        self.neighbours = Default::default();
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
                let _ = self.released.push(item.buffer);
            }
        }
        if change == Change::Flip {
            self.shown = self.waiting.pop_front();
            if let Some(item) = &mut self.shown {
                // The oldest is needed only if no field follows.
                item.before[2].take_if(|oldest| !self.neighbours[1].reads(*oldest));
            }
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
                self.neighbours[0] = self.neighbours[1];
                self.banks.note_taken();
                self.apply(change);
            }
            Some(_) => {
                self.neighbours[1] = self.neighbours[0];
                self.owe(self.named);
            }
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
        let (shown, next) = (self.shown.as_ref(), self.waiting.front());
        let has_second = |item: &Item| {
            plan.for_frame(None, item.deinterlace)
                .views(item.captured)
                .1
                .is_some()
        };
        // Live video that has run ahead does not wait for the rest of an old frame.
        let is_behind = |item: &Item| {
            item.captured.is_some()
                && next.is_some_and(|next| next.captured.is_some() && !item.leads_to(next))
        };
        let turning = shown.filter(|item| !item.turned && has_second(item) && !is_behind(item));
        let change = match (turning, next) {
            _ if !due => None,
            (Some(item), _) => (next.is_some() || !self.awaits_next(item)).then_some(Change::Turn),
            (None, Some(item)) => {
                let is_single = plan.asked.fields == Fields::Alternate;
                (!is_single || self.waiting.len() > 1 || !self.awaits_next(item))
                    .then_some(Change::Flip)
            }
            _ => (shown.is_some() && plan.asked.when_dry == WhenDry::Border).then_some(Change::Dry),
        };
        change.or(self.stale.then_some(Change::Refresh))
    }

    /// The deinterlacer looks one field ahead, unless that field is overdue.
    fn awaits_next(&self, item: &Item) -> bool {
        item.is_adaptive() && self.counters.frames.wrapping_sub(item.queued_at) < item.patience
    }

    /// A live buffer that still waits has a newer one behind it that could be shown.
    fn is_overtaken(&self) -> bool {
        let mut live = self
            .waiting
            .iter()
            .take_while(|item| item.captured.is_some());
        let Some((first, second)) = live.next().zip(live.next()) else {
            return false;
        };
        let is_single = self
            .plan
            .is_some_and(|plan| plan.asked.fields == Fields::Alternate);
        !(is_single && first.leads_to(second)) || live.next().is_some()
    }

    fn drop_overtaken(&mut self) {
        while self.pending != Some(Change::Flip) && self.is_overtaken() {
            if let Some(item) = self.waiting.pop_front() {
                self.pass_over(item.buffer);
            }
        }
    }

    /// Gives back a live buffer that has not been shown.
    pub fn pass_over(&mut self, buffer: Buffer) {
        let _ = self
            .released
            .insert(self.released.len() - self.held_back, buffer);
        self.counters.dropped = self.counters.dropped.wrapping_add(1);
    }

    /// Call [`Self::poll_halt`] first.
    pub fn service(&mut self, hw: &mut Hardware<impl Bus>) {
        let wanted = self.streaming && hw.display.power == Power::Awake;
        if wanted && hw.display.engine == Engine::Idle {
            self.taken = hw.get(field::DISPLAY_TAKEN);
            self.status = hw.bus.read(offset::DISPLAY_RESULT);
            if hw.switch(&[field::DISPLAY_ENABLE], true).is_ok() {
                hw.display.engine = Engine::Running;
                self.banks.forget();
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
        let plan = &plan.for_frame(
            captured,
            item.map_or(Deinterlace::Weave, |item| item.deinterlace),
        );
        let (first, second) = plan.views(captured);
        let view = second.filter(|_| is_turned).unwrap_or(first);
        let (visible, transfer) = (item.filter(|_| !self.blank), plan.transfer(self.pan, view));
        match visible {
            Some(item) => transfer.write(hw, Channel::DISPLAY, item.buffer.extent),
            None => hw
                .bus
                .write(Channel::DISPLAY.offset(offset::CHANNEL_LINES), 0),
        }
        let panned = View {
            field: view
                .field
                .map(|field| (field + self.pan.1 * u32::from(view.half.is_some())) % 2),
            ..view
        };
        let deinterlaced = visible
            .zip(panned.field)
            .filter(|_| plan.asked.deinterlaces(view));
        self.neighbours[1] = Neighbours::default();
        let mut lines = transfer.lines;
        if let Some((item, field)) = deinterlaced {
            let next = self.waiting.iter().nth((change == Change::Flip).into());
            self.neighbours[1] = Neighbours::of(item, view, next);
            self.neighbours[1].write(hw, plan, self.pan, field);
            (lines.first[0], lines.step, lines.count[0]) = (0, 1, 2 * lines.count[0]);
        } else if hw.features.deinterlacer {
            hw.bus.write(offset::DEINTERLACE, 0);
        }
        match visible.and(self.layer.as_ref()) {
            Some(layer) if layer.shows_in(plan) => layer.write(hw, plan, lines),
            _ if hw.features.key => hw
                .bus
                .write(Channel::VIDEO.offset(offset::CHANNEL_LINES), 0),
            _ => {}
        }
        if plan.sink == SinkKind::Hdmi {
            let is_game = captured
                .and_then(|info| info.oddities)
                .is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
            hw.bus.write(
                offset::HDMI_CONTENT,
                field::GAME_CONTENT.put(is_game.into()),
            );
        }
        if hw.features.adjuster {
            self.adjustment
                .write(hw, plan.layout.matrix, plan.asked.format.is_rgb());
        }
        let how = plan.enlargement(panned);
        if hw.features.four_taps && how.is_needed() {
            self.banks.load(&mut hw.bus, &how);
        }
        plan.write(
            hw,
            self.pan.0,
            panned,
            visible.is_some(),
            self.banks.latest as u32,
        );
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
