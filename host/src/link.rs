//! A chip that has been found on the I2C pins.

use crate::{Bus, Error, I2cError, I2cPins};
use embedded_hal::i2c::I2c;
use lartvio_regmap::Chip;

#[derive(Clone, Copy)]
pub struct Link {
    pub chip: &'static Chip,
    address: u8,
}

impl Link {
    /// At its usual address.
    pub fn to(chip: &'static Chip) -> Self {
        Self {
            chip,
            address: chip.addresses[0],
        }
    }

    /// At the first of its addresses that answers; or the usual one's error.
    pub fn find(bus: &mut impl Bus, chip: &'static Chip) -> Result<Self, Error> {
        let mut first = Ok(());
        for address in chip.addresses.iter().copied() {
            let link = Self { chip, address };
            match link.write(bus, &[0]) {
                Ok(()) => return Ok(link),
                unheard => first = first.and(unheard),
            }
        }
        first.map(|()| Self::to(chip))
    }

    fn failed(self, cause: I2cError) -> Error {
        Error::Chip {
            chip: self.chip.name,
            cause,
        }
    }

    pub fn write(self, bus: &mut impl Bus, bytes: &[u8]) -> Result<(), Error> {
        I2cPins::new(bus)
            .write(self.address, bytes)
            .map_err(|cause| self.failed(cause))
    }

    /// SCCB has no repeated start, so the index is a transfer of its own.
    pub fn read(self, bus: &mut impl Bus, index: u8) -> Result<u8, Error> {
        let mut value = [0];
        self.write(bus, &[index])?;
        let read = I2cPins::new(bus).read(self.address, &mut value);
        read.map(|()| value[0]).map_err(|cause| self.failed(cause))
    }
}
