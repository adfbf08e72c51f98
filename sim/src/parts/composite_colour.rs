//! A bare ADC, with a camera that sends colour.

pub use super::composite::suffers;

use crate::i2c::Slave;
use crate::video::{Analogue, Lines};
use crate::Setup;

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    let mut front = Analogue::bare(Lines::of(setup.standard), setup.seed);
    front.signal.colour = true;
    (Box::new(front), Slave::new(0))
}
