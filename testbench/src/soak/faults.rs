//! The faults of a soak, and what came of them.

use fastrand::Rng;
use lartvio_sim::{Fault, US};

/// Frames of a soak. Every good and regular one was compared with its source.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub good: u64,
    /// Odd but harmless, which promises less.
    pub irregular: u64,
    pub damaged: u64,
    pub shown: u64,
    pub faults: u64,
    /// Those of the faults that were glitches.
    pub glitches: u64,
}

/// A fault, and how long it can go on doing harm.
pub fn fault(random: &mut Rng, frame: u64) -> (Fault, u64) {
    let length = random.u64(US..frame);
    let fault = match random.u8(..14) {
        0 => Fault::DropBytes(random.u32(1..60)),
        1 => Fault::AddBytes(random.u32(1..300)),
        2 => Fault::DropLines(random.u32(1..20)),
        3 => Fault::AddLines(random.u32(1..40)),
        4 => Fault::DropField,
        5 => Fault::RepeatField,
        6 => Fault::Noise(length),
        7 => Fault::SignalLoss(length),
        8 => return (Fault::OtherStandard(1), 2 * frame),
        9 => Fault::SourceClockStop(length / 3),
        10 => Fault::FlipXy(1 << random.u8(..8) | 1 << random.u8(..8)),
        11 => Fault::EncoderClockStop(length),
        12 => Fault::SlaveError,
        _ => Fault::WithholdBus(length),
    };
    (fault, frame)
}
