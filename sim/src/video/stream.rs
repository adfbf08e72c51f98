//! Faults within a line of bytes or samples.

use crate::{Fault, Time};

/// The faults that wait for, or go on during, the data of a source.
pub(crate) struct Glitches {
    resize: Option<Fault>,
    pub flip_xy: u8,
    pub noise_until: Time,
    pub lost_until: Time,
    pub random: fastrand::Rng,
}

impl Glitches {
    pub fn new(seed: u64) -> Self {
        Self {
            resize: None,
            flip_xy: 0,
            noise_until: 0,
            lost_until: 0,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    pub fn inject(&mut self, now: Time, fault: Fault) {
        match fault {
            Fault::DropBytes(_) | Fault::AddBytes(_) => self.resize = Some(fault),
            Fault::FlipXy(bits) => self.flip_xy = bits,
            Fault::Noise(time) => self.noise_until = now + time,
            Fault::SignalLoss(time) => self.lost_until = now + time,
            _ => {}
        }
    }

    /// Shortens or lengthens a line in the middle of its picture, if that is due.
    pub fn resize<T: Copy>(&mut self, line: &mut Vec<T>, picture: std::ops::Range<usize>) {
        let middle = (picture.start + picture.end) / 2;
        match self.resize.take() {
            Some(Fault::DropBytes(count)) => {
                drop(line.drain(middle..picture.end.min(middle + count as usize)))
            }
            Some(Fault::AddBytes(count)) => {
                drop(line.splice(middle..middle, vec![line[middle]; count as usize]))
            }
            _ => {}
        }
    }
}
