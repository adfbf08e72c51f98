//! Drivers for the chips, generic over embedded-hal's I2C. [`Lartvio`](crate::Lartvio) uses them
//! for you.

pub use crate::parts::adv7171::chip::Adv7171;
pub use crate::parts::ov7660::chip::{Ov7660, Resolution, SensorClock, SensorMode};
pub use crate::parts::saa7113::chip::{ColourStandard, Controls, Input, SVideo, Saa7113};

use embedded_hal::i2c::I2c;

/// The first of a chip's two strap addresses that answers, or the usual one's error.
pub(crate) fn find<I: I2c>(i2c: &mut I, [usual, other]: [u8; 2]) -> Result<u8, I::Error> {
    match i2c.write(usual, &[0]) {
        Ok(()) => Ok(usual),
        Err(error) => i2c.write(other, &[0]).map(|()| other).or(Err(error)),
    }
}
