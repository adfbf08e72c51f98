//! A bare ADC.

use crate::i2c::Slave;
use crate::video::{Analogue, Lines};
use crate::{Chip, Fault, Setup};

pub fn fit(setup: &Setup) -> (Chip, Slave) {
    let front = Analogue::bare(Lines::of(setup.standard), setup.seed);
    (Chip::Analogue(front), Slave::new(0))
}

pub fn suffers(fault: Fault) -> bool {
    !matches!(fault, Fault::FlipXy(_))
}
