//! The user's own values for the camera's registers.

use super::chip::ADDRESS;
use crate::error::check_range;
use crate::i2c::Listener;
use crate::Error;
use embedded_hal::i2c::Operation;

const MAX_WRITES: usize = 256;

/// Register and value, in order. A whole table leaves room for every register once more.
#[derive(Default)]
pub struct SensorTable(heapless::Vec<[u8; 2], { MAX_WRITES + 256 }>);

impl SensorTable {
    pub fn new(writes: &[[u8; 2]]) -> Result<Self, Error> {
        let count = writes.len().try_into().unwrap_or(i32::MAX);
        check_range("the length of a sensor table", count, 0, MAX_WRITES as i32)?;
        Ok(Self(writes.iter().copied().collect()))
    }

    pub fn writes(&self) -> impl Iterator<Item = [u8; 2]> + '_ {
        self.0.iter().copied()
    }
}

impl Listener for SensorTable {
    /// Keeps a transaction that wrote one of the camera's registers.
    fn note(&mut self, address: u8, operations: &[Operation<'_>]) {
        let write = match (address, operations) {
            (ADDRESS, [Operation::Write([index, value])])
            | (ADDRESS, [Operation::Write([index]), Operation::Write([value])]) => [*index, *value],
            _ => return,
        };
        match self.0.iter_mut().rfind(|old| old[0] == write[0]) {
            Some(old) => *old = write,
            None => drop(self.0.push(write)),
        }
    }
}
