//! Drivers for the chips, generic over embedded-hal's I2C. [`Lartvio`](crate::Lartvio) uses them
//! for you.

mod adv7171;
mod ov7660;
mod saa7113;
mod sensor_table;

pub use adv7171::Adv7171;
pub use ov7660::{Ov7660, Resolution, SensorClock, SensorMode};
pub use saa7113::{Controls, Input, Saa7113};
pub(crate) use sensor_table::SensorTable;

use embedded_hal::i2c::I2c;

/// The first of a chip's two strap addresses that answers, or the usual one's error.
fn find<I: I2c>(i2c: &mut I, [usual, other]: [u8; 2]) -> Result<u8, I::Error> {
    match i2c.write(usual, &[0]) {
        Ok(()) => Ok(usual),
        Err(error) => i2c.write(other, &[0]).map(|()| other).or(Err(error)),
    }
}
