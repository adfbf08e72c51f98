//! Buffers going into the capture queue, and what a new format does to them.

use super::{paint_black, Capture, CaptureFormat, OnDamage, Plan};
use crate::error::require;
use crate::hardware::{Engine, Hardware};
use crate::load::Load;
use crate::{Buffer, Bus, Damage, Error, Refused, MAX_BUFFERS};

impl Capture {
    pub fn format(&self) -> Option<CaptureFormat> {
        self.plan.map(|plan| plan.asked)
    }

    /// What it asks of the bus, if it has a format and is streaming.
    pub fn load(&self) -> Option<Load> {
        self.plan.filter(|_| self.streaming).map(|plan| plan.load)
    }

    pub fn held(&self) -> usize {
        self.queued.len() + self.done.len()
    }

    fn check(&self, hw: &Hardware<impl Bus>, buffer: &Buffer) -> Result<Plan, Error> {
        let plan = self.plan.ok_or(Error::NoFormat)?;
        require(self.held() < MAX_BUFFERS, Error::QueueFull)?;
        require(
            self.overlay.is_none(),
            Error::Overlay("is using the capture stream"),
        )?;
        plan.load.check_buffer(hw, buffer, plan.layout.bytes())?;
        Ok(plan)
    }

    pub fn enqueue(
        &mut self,
        hw: &mut Hardware<impl Bus>,
        mut buffer: Buffer,
    ) -> Result<(), Refused> {
        self.poll_halt(hw);
        let plan = match self.check(hw, &buffer) {
            Ok(plan) => plan,
            Err(error) => return Err(Refused { error, buffer }),
        };
        if hw.capture.engine == Engine::Running && plan.asked.on_damage == OnDamage::Keep {
            paint_black(hw, &mut buffer, &plan);
        }
        let _ = self.queued.push_back(buffer);
        self.service(hw);
        Ok(())
    }

    /// Lets no finished frame pass for one of a new format.
    pub fn set_plan(&mut self, hw: &mut Hardware<impl Bus>, plan: Plan) -> Result<(), Error> {
        self.await_halt(hw)?;
        let bytes = plan.layout.bytes();
        for buffer in self.queued.iter().filter(|buffer| !buffer.for_reading) {
            plan.load.check_buffer(hw, buffer, bytes)?;
        }
        if self.plan.replace(plan).map(|old| old.asked) == Some(plan.asked) {
            return Ok(());
        }
        // The two queues are within one's capacity.
        for mut frame in core::mem::take(&mut self.done) {
            if frame.buffer.for_reading || plan.load.check_buffer(hw, &frame.buffer, bytes).is_ok()
            {
                let _ = self.queued.push_back(frame.buffer);
            } else {
                frame.info.damage = Some(Damage::SETTINGS);
                let _ = self.done.push_back(frame);
            }
        }
        for buffer in core::mem::take(&mut self.queued) {
            match buffer.for_reading {
                true => buffer.release(hw),
                false => drop(self.queued.push_back(buffer)),
            }
        }
        Ok(())
    }
}
