//! Keeps the hardware supplied with capture jobs, and collects their results.

use super::following::{self, Following};
use super::steering::Steering;
use super::tally::Tally;
use super::{paint_black, Frame, FrameInfo, OnDamage, Plan, Statistics};
use crate::decoder::DecoderWatch;
use crate::hardware::{Engine, Hardware, Power};
use crate::memory::Extent;
use crate::{Buffer, Bus, Damage, Error, Layout, Standard, MAX_BUFFERS};
use heapless::Deque;
use lartvio_regmap::{field, offset, Channel};

/// Where live video goes, in place of the queue.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub buffer: Extent,
    pub layout: Layout,
    pub corner: (u32, u32),
    /// The buffer is the video layer's, and the job repeats by itself.
    pub is_keyed: bool,
}

#[derive(Default)]
pub struct Capture {
    pub plan: Option<Plan>,
    /// What the user wants. The hardware follows as soon as it can.
    pub streaming: bool,
    /// The first `submitted` of them are the hardware's.
    pub queued: Deque<Buffer, MAX_BUFFERS>,
    submitted: usize,
    pub done: Deque<Frame, MAX_BUFFERS>,
    pub overlay: Option<Target>,
    /// The hardware's `CAPTURE_DONE`, as far as it has been collected.
    collected: u32,
    pub tally: Tally,
    pub steering: Steering,
    pub following: Following,
    /// A decoder that has been found.
    pub decoder: Option<DecoderWatch>,
}

impl Capture {
    /// The one that the hardware has, or is to get as it wakes.
    pub fn plan_in_force(&self) -> Option<Plan> {
        self.following.plan.or(self.plan)
    }

    pub fn has_signal(&mut self, hw: &mut Hardware<impl Bus>) -> bool {
        hw.has_signal()
            && self
                .decoder
                .as_mut()
                .is_none_or(|decoder| !decoder.was_unlocked(hw, core::time::Duration::MAX))
    }

    /// Starts afresh if live video has changed. A 16:9 picture gets at most `wide_lines`.
    pub fn follow(&mut self, hw: &mut Hardware<impl Bus>, wide_lines: Option<u32>) {
        let is_live = (self.following.is_on || self.overlay.is_some())
            && hw.capture.engine == Engine::Running;
        let Some((own, now)) = self.plan.zip(self.plan_in_force()).filter(|_| is_live) else {
            return;
        };
        // Asking a chip takes time.
        let is_in_doubt =
            core::mem::take(&mut self.following.is_in_doubt) && self.decoder.is_some();
        if own.asked.standard == Standard::Miniature
            || !(is_in_doubt || hw.features.source.is_analogue())
        {
            return;
        }
        let Ok(Some(standard)) =
            following::locked_standard(hw, self.decoder.as_mut(), now.asked.standard)
        else {
            return;
        };
        let most_rows = wide_lines.filter(|_| self.overlay.is_none() && following::is_wide(hw));
        // An overlay's window keeps its size.
        let next = own
            .adapted(standard, most_rows.unwrap_or(u32::MAX), hw)
            .filter(|next| {
                next.asked != now.asked && (self.overlay.is_none() || next.rows().is_none())
            });
        if next.is_some() {
            self.following.next = next;
            hw.begin_halt(field::CAPTURE_ENABLE);
            self.service(hw);
        }
    }

    /// Stops the hardware. A frame that it was in the middle of is dropped, and its buffer stays
    /// queued. After a timeout the stop is still under way, and any later call may complete it.
    pub fn halt(&mut self, hw: &mut Hardware<impl Bus>) -> Result<(), Error> {
        hw.begin_halt(field::CAPTURE_ENABLE);
        self.await_halt(hw)
    }

    pub fn await_halt(&mut self, hw: &mut Hardware<impl Bus>) -> Result<(), Error> {
        if hw.capture.engine == Engine::Draining {
            hw.wait_until_clear(field::CAPTURE_BUSY)?;
        }
        self.poll_halt(hw);
        Ok(())
    }

    /// Completes a stop that is under way, if memory has let it end.
    pub fn poll_halt(&mut self, hw: &mut Hardware<impl Bus>) {
        if hw.capture.engine == Engine::Draining && hw.get(field::CAPTURE_BUSY) == 0 {
            self.collect(hw);
            (hw.capture.engine, self.submitted) = (Engine::Idle, 0);
        }
        if hw.capture.engine == Engine::Idle && !self.streaming {
            (self.overlay, self.following) = Default::default();
        }
    }

    pub fn service(&mut self, hw: &mut Hardware<impl Bus>) {
        self.poll_halt(hw);
        if let Some(next) = self
            .following
            .next
            .take_if(|_| hw.capture.engine == Engine::Idle)
        {
            self.following.plan.insert(next).write(hw);
        }
        let Some(plan) = self.plan_in_force() else {
            return;
        };
        let wanted = self.streaming && hw.capture.power == Power::Awake;
        if wanted && hw.capture.engine == Engine::Idle {
            // A frame that was stopped may have left its lines in them.
            if plan.asked.on_damage == OnDamage::Keep {
                self.queued
                    .iter_mut()
                    .for_each(|buffer| paint_black(hw, buffer, &plan));
            }
            let status = hw.bus.read(offset::CAPTURE_STATUS);
            self.collected = field::CAPTURE_DONE.get(status);
            self.tally.last_sequence = field::CAPTURE_SEQUENCE.get(status);
            if hw.switch(&[field::CAPTURE_ENABLE], true).is_ok() {
                hw.capture.engine = Engine::Running;
            }
        }
        if hw.capture.engine == Engine::Running {
            // As read before the status, so that no frame can have begun unseen.
            let then = hw.last_reading();
            let status = self.collect(hw);
            if hw.capture.engine == Engine::Running {
                self.submit(hw, &plan, field::CAPTURE_PENDING.get(status) == 1);
                self.tally.keep_time(then, plan.period());
                self.steering.steer(hw, plan.asked.sensor.resolution);
                self.decoder.iter_mut().for_each(|decoder| decoder.poll(hw));
            }
        }
    }

    /// Whether the overlay is keyed. Its one job then queues itself again, so it is always the hardware's.
    pub fn is_keyed(&self) -> Option<bool> {
        self.overlay.map(|target| target.is_keyed)
    }

    fn submit(&mut self, hw: &mut Hardware<impl Bus>, plan: &Plan, mut pending: bool) {
        if self.submitted == 0 {
            self.tally.lose_all();
        }
        // A single-job core has one result, which a second job would overwrite.
        let repeats = self.is_keyed() == Some(true);
        let most_jobs = if hw.features.lean || repeats { 1 } else { 2 };
        // An idle core takes a job at once, so there may be room for a second.
        while !pending && self.submitted < most_jobs {
            let (buffer, layout, corner) = match (self.overlay, self.queued.get(self.submitted)) {
                (Some(target), _) => (target.buffer, target.layout, target.corner),
                (None, Some(buffer)) => (buffer.extent, plan.layout, (0, 0)),
                (None, None) => return,
            };
            plan.transfer(layout, corner)
                .write(hw, Channel::CAPTURE, buffer);
            if hw.features.key {
                hw.bus.write(
                    offset::CAPTURE_AGAIN,
                    field::CAPTURE_REPEAT.put(repeats.into()),
                );
            }
            hw.bus
                .write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.put(1));
            self.submitted += 1;
            hw.bus.delay_ns(1_000);
            pending = hw.get(field::CAPTURE_PENDING) == 1;
        }
    }

    /// Takes the results that are there, and gives the `CAPTURE_STATUS` that told of them.
    fn collect(&mut self, hw: &mut Hardware<impl Bus>) -> u32 {
        let status = hw.bus.read(offset::CAPTURE_STATUS);
        let was_reset = hw.notice_reset() || hw.capture.power != Power::Awake;
        let (Some(plan), false) = (self.plan_in_force(), was_reset) else {
            return status;
        };
        let (done, repeats) = (
            field::CAPTURE_DONE.get(status),
            self.is_keyed() == Some(true),
        );
        self.tally.follow(field::CAPTURE_SEQUENCE.get(status));
        if repeats && self.collected != done {
            // Any number of frames may have gone by unattended.
            self.collected = done.wrapping_sub(1) & field::CAPTURE_DONE.max();
        }
        while self.submitted > 0 && self.collected != done {
            let slot = self.collected % 2;
            let [result, ticks] = [offset::RESULT0, offset::RESULT0_TIME].map(|first| {
                hw.bus
                    .read(first + slot * (offset::RESULT1 - offset::RESULT0))
            });
            hw.now();
            let began = hw.time_of(ticks);
            let is_made_up = self
                .decoder
                .as_mut()
                .is_some_and(|decoder| decoder.was_unlocked(hw, began));
            let damage = Damage::of(
                field::FAULTS0.get(result) | (Damage::SIGNAL.bits() * u32::from(is_made_up)),
            );
            let sums = plan.grid.filter(|_| damage.is_none()).map(|grid| {
                Statistics::fetch(hw, grid, slot, self.queued.front_mut(), plan.layout.bytes())
            });
            let stopped = hw.capture.engine == Engine::Draining
                && damage.is_some_and(|damage| damage.intersects(Damage::STOPPED));
            // A result that a reset has cleared would read as a good one.
            if stopped || hw.notice_reset() || hw.capture.power != Power::Awake {
                break;
            }
            self.collected = (self.collected + 1) & field::CAPTURE_DONE.max();
            self.submitted -= usize::from(!repeats);
            let oddities = crate::Oddities::of(field::ODDITIES0.get(result));
            let info = FrameInfo {
                sequence: field::SEQUENCE0.get(result),
                timestamp: began,
                order: plan.order(field::FIELD0.get(result) == 1, oddities),
                damage,
                oddities,
                wide: following::is_wide(hw),
                rows: plan.rows(),
                ..FrameInfo::default()
            };
            self.following.is_in_doubt |= damage.is_some();
            let info = self.tally.deliver(info, plan.period());
            if let Some(sums) = sums {
                self.steering.observe(&sums, &plan, info.timestamp);
            }
            if let Some(buffer) = self.queued.pop_front() {
                // The two queues are within one's capacity.
                let _ = self.done.push_back(Frame { buffer, info });
            }
        }
        status
    }
}
