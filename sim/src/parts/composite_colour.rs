//! A bare ADC, with a camera that sends colour.

pub use super::composite::suffers;

use crate::i2c::Slave;
use crate::{Chip, Setup};

pub fn fit(setup: &Setup) -> (Chip, Slave) {
    let (mut chip, slave) = super::composite::fit(setup);
    if let Chip::Analogue(front) = &mut chip {
        front.signal.colour = true;
    }
    (chip, slave)
}
