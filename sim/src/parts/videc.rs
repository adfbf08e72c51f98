//! Videc: an ADC with a sync separator.

pub use super::composite::suffers;

use crate::i2c::Slave;
use crate::video::{Analogue, Lines};
use crate::{Chip, Setup};

pub fn fit(setup: &Setup) -> (Chip, Slave) {
    let front = Analogue::videc(Lines::of(setup.standard), setup.seed);
    (Chip::Analogue(front), Slave::new(0))
}
