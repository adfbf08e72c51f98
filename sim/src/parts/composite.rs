//! A bare ADC.

use crate::i2c::Slave;
use crate::video::{Analogue, Lines};
use crate::{Fault, Setup};

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    let front = Analogue::bare(Lines::of(setup.standard), setup.seed);
    (Box::new(front), Slave::new(0))
}

pub fn suffers(fault: Fault) -> bool {
    !matches!(fault, Fault::FlipXy(_))
}
