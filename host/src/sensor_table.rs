//! The user's own values for the camera's registers.

use crate::error::check_range;

use crate::Error;
use embedded_hal::i2c::Operation;
use lartvio_regmap::limit::MAX_SENSOR_WRITES;

/// Register and value, in order. A whole table leaves room for every register once more.
#[derive(Default)]
pub struct SensorTable(heapless::Vec<[u8; 2], { MAX_SENSOR_WRITES as usize + 256 }>);

impl SensorTable {
    pub fn new(writes: &[[u8; 2]]) -> Result<Self, Error> {
        let count = writes.len().try_into().unwrap_or(u32::MAX);
        check_range("the length of a sensor table", count, 0, MAX_SENSOR_WRITES)?;
        Ok(Self(writes.iter().copied().collect()))
    }

    pub fn writes(&self) -> impl Iterator<Item = [u8; 2]> + '_ {
        self.0.iter().copied()
    }

    /// Keeps a transaction that wrote one of the camera's registers.
    pub fn note(&mut self, address: u8, operations: &[Operation<'_>]) {
        let is_camera = lartvio_regmap::chips::ov7660::SENSOR
            .chip
            .addresses
            .contains(&address);
        let write = match (is_camera, operations) {
            (true, [Operation::Write([index, value])])
            | (true, [Operation::Write([index]), Operation::Write([value])]) => [*index, *value],
            _ => return,
        };
        match self.0.iter_mut().rfind(|old| old[0] == write[0]) {
            Some(old) => *old = write,
            None => drop(self.0.push(write)),
        }
    }
}
