//! Keeps the hardware supplied with capture jobs, and collects their results.

use super::{Frame, FrameInfo, Plan, Statistics};
use crate::switches::{Engine, Power};
use crate::{Bus, Damage, Error, Lartvio, Oddities};
use lartvio_regmap::{field, offset, Channel};

impl<B: Bus> Lartvio<B> {
    /// Stops the hardware. A frame that it was in the middle of is dropped, and its buffer stays
    /// queued. After a timeout the stop is still under way, and any later call may complete it.
    pub(super) fn halt_capture(&mut self) -> Result<(), Error> {
        if self.capture.engine == Engine::Running {
            self.switch_off(&[field::CAPTURE_ENABLE]);
            self.capture.engine = Engine::Draining;
        }
        self.await_capture_halt()
    }

    pub(super) fn await_capture_halt(&mut self) -> Result<(), Error> {
        if self.capture.engine == Engine::Draining {
            self.wait_until_clear(field::CAPTURE_BUSY)?;
        }
        self.poll_capture_halt();
        Ok(())
    }

    /// Completes a stop that is under way, if memory has let it end.
    pub(crate) fn poll_capture_halt(&mut self) {
        if self.capture.engine == Engine::Draining && self.is_clear(field::CAPTURE_BUSY) {
            self.collect();
            (self.capture.engine, self.capture.submitted) = (Engine::Idle, 0);
        }
        if self.capture.engine == Engine::Idle && !self.capture.streaming {
            self.capture.overlay = None;
        }
    }

    pub(crate) fn service_capture(&mut self) {
        self.poll_capture_halt();
        let wanted = self.capture.streaming && self.capture.power == Power::Awake;
        if wanted && self.capture.engine == Engine::Idle {
            self.blacken_queued();
            let status = self.bus.read(offset::CAPTURE_STATUS);
            self.capture.collected = field::CAPTURE_DONE.get(status);
            self.capture.tally.last_sequence = field::CAPTURE_SEQUENCE.get(status);
            if self.switch(&[field::CAPTURE_ENABLE], true).is_ok() {
                self.capture.engine = Engine::Running;
            }
        }
        if self.capture.engine == Engine::Running {
            // As read before the status, so that no frame can have begun unseen.
            let then = self.last_reading();
            let status = self.collect();
            self.submit(field::CAPTURE_PENDING.get(status) == 1);
            if let Some(plan) = self.capture.plan {
                self.capture.tally.keep_time(then, plan.period());
            }
            self.steer_sensor();
        }
    }

    /// The one job queues itself again, so it is always the hardware's.
    fn job_repeats(&self) -> bool {
        self.capture.overlay.is_some_and(|target| target.is_keyed)
    }

    fn submit(&mut self, mut pending: bool) {
        let (Some(plan), Engine::Running) = (self.capture.plan, self.capture.engine) else {
            return;
        };
        if self.capture.submitted == 0 {
            self.capture.tally.lose_all();
        }
        // A lean core has one result, which a second job would overwrite.
        let repeats = self.job_repeats();
        let most_jobs = if self.features.lean || repeats { 1 } else { 2 };
        // An idle core takes a job at once, so there may be room for a second.
        while !pending && self.capture.submitted < most_jobs {
            let next = self.capture.queued.iter().nth(self.capture.submitted);
            let (buffer, layout, corner) = match (self.capture.overlay, next) {
                (Some(target), _) => (target.buffer, target.layout, target.corner),
                (None, Some(buffer)) => (buffer.extent, plan.layout, (0, 0)),
                (None, None) => return,
            };
            self.write_transfer(Channel::CAPTURE, buffer, plan.transfer(layout, corner));
            if self.features.key {
                self.write_row(
                    offset::CAPTURE_AGAIN,
                    &[field::CAPTURE_REPEAT.put(repeats.into())],
                );
            }
            self.bus
                .write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.put(1));
            self.capture.submitted += 1;
            self.bus.delay_ns(1_000);
            pending = field::CAPTURE_PENDING.get(self.bus.read(offset::CAPTURE_STATUS)) == 1;
        }
    }

    /// Takes the results that are there, and gives the `CAPTURE_STATUS` that told of them.
    fn collect(&mut self) -> u32 {
        let status = self.bus.read(offset::CAPTURE_STATUS);
        let was_reset = self.notice_reset() || self.capture.power != Power::Awake;
        let (Some(plan), false) = (self.capture.plan, was_reset) else {
            return status;
        };
        self.capture
            .tally
            .follow(field::CAPTURE_SEQUENCE.get(status));
        if self.job_repeats() && self.capture.collected != field::CAPTURE_DONE.get(status) {
            // Any number of frames may have gone by unattended.
            self.capture.collected =
                field::CAPTURE_DONE.get(status).wrapping_sub(1) & field::CAPTURE_DONE.max();
        }
        while self.capture.submitted > 0
            && self.capture.collected != field::CAPTURE_DONE.get(status)
        {
            let slot = self.capture.collected % 2 * (offset::RESULT1 - offset::RESULT0);
            let result = self.bus.read(offset::RESULT0 + slot);
            let ticks = self.bus.read(offset::RESULT0_TIME + slot);
            self.now();
            let damage = Damage::from_bits(field::FAULTS0.get(result));
            let sums = damage
                .is_none()
                .then(|| self.collect_statistics(&plan))
                .flatten();
            let stopped = self.capture.engine == Engine::Draining
                && damage.is_some_and(|damage| damage.intersects(Damage::STOPPED));
            // A result that a reset has cleared would read as a good one.
            if stopped || self.notice_reset() || self.capture.submitted == 0 {
                break;
            }
            self.capture.collected = (self.capture.collected + 1) & field::CAPTURE_DONE.max();
            self.capture.submitted -= usize::from(!self.job_repeats());
            let oddities = Oddities::from_bits(field::ODDITIES0.get(result));
            let info = FrameInfo {
                sequence: field::SEQUENCE0.get(result),
                timestamp: self.time_of(ticks),
                order: plan.order(field::FIELD0.get(result) == 1, oddities),
                damage,
                oddities,
                position: 0,
                repeated: false,
            };
            let info = self.capture.tally.deliver(info, plan.period());
            if let Some(sums) = sums {
                self.capture.steering.observe(
                    &sums,
                    &plan.signal,
                    plan.asked.sensor.resolution,
                    info.timestamp,
                );
            }
            if let Some(buffer) = self.capture.queued.pop_front() {
                // `queue_capture` keeps the two queues within one's capacity.
                let _ = self.capture.done.push_back(Frame { buffer, info });
            }
        }
        status
    }

    /// Of the oldest job.
    fn collect_statistics(&mut self, plan: &Plan) -> Option<Statistics> {
        let mut buffer = self.capture.queued.pop_front();
        let sums = self.fetch_statistics(plan, self.capture.collected % 2, buffer.as_mut());
        if let Some(buffer) = buffer {
            let _ = self.capture.queued.push_front(buffer);
        }
        sums
    }
}
