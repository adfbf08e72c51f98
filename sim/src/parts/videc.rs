//! Videc: an ADC with a sync separator.

pub use super::composite::suffers;

use crate::i2c::Slave;
use crate::video::{Analogue, Lines};
use crate::Setup;

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    let front = Analogue::videc(Lines::of(setup.standard), setup.seed);
    (Box::new(front), Slave::new(0))
}
