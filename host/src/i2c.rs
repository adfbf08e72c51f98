//! An I2C master on the core's two open-drain pins.

use crate::sensor_table::SensorTable;
use crate::{Bus, I2cError, SourceKind};
use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource, Operation};
use lartvio_regmap::wait::{DDC_HALF_PERIOD_NS, HALF_PERIOD_NS, STRETCH_LIMIT};
use lartvio_regmap::{field, offset};

impl i2c::Error for I2cError {
    fn kind(&self) -> ErrorKind {
        match self {
            I2cError::NoAddress(_) => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            I2cError::NoData => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            I2cError::Stuck(_) => ErrorKind::Bus,
        }
    }
}

/// embedded-hal's [`I2c`](i2c::I2c), by toggling the `I2C` register.
pub struct I2cPins<'a, B> {
    bus: &'a mut B,
    /// `I2C`, or `DDC`, which has the same fields.
    register: u32,
    half_period_ns: u32,
    sda: bool,
    /// It hears of each transaction that a chip took.
    pub(crate) table: Option<&'a mut SensorTable>,
}

impl<'a, B: Bus> I2cPins<'a, B> {
    /// The pins behind `bus`, which must be idle.
    pub fn new(bus: &'a mut B) -> Self {
        let source = field::SOURCE_KIND.get(bus.read(offset::CAPTURE_FEATURES));
        let chip = SourceKind::from_code(source).and_then(SourceKind::chip);
        let half_period_ns = chip.map_or(HALF_PERIOD_NS, |chip| chip.half_period_ns);
        Self::at(bus, offset::I2C, half_period_ns)
    }

    fn at(bus: &'a mut B, register: u32, half_period_ns: u32) -> Self {
        Self {
            bus,
            register,
            half_period_ns,
            sda: true,
            table: None,
        }
    }

    /// A monitor's pins.
    pub(crate) fn ddc(bus: &'a mut B) -> Self {
        Self::at(bus, offset::DDC, DDC_HALF_PERIOD_NS)
    }

    /// Transfers to several addresses, with repeated starts between them and one stop.
    pub(crate) fn chain(
        &mut self,
        transfers: &mut [(u8, &mut [Operation<'_>])],
    ) -> Result<(), I2cError> {
        self.free()?;
        let result =
            transfers
                .iter_mut()
                .enumerate()
                .try_for_each(|(index, (address, operations))| {
                    if index > 0 {
                        self.clock(true)?;
                    }
                    self.transfer(*address, operations)
                });
        let stop = self.clock(false);
        self.condition(true);
        result.and(stop).map(drop)
    }

    fn set(&mut self, scl: bool, sda: bool) {
        self.sda = sda;
        let low = field::SCL_LOW.put((!scl).into()) | field::SDA_LOW.put((!sda).into());
        self.bus.write(self.register, low);
    }

    /// Lowers SCL, sets SDA, raises SCL, and returns SDA as it then is.
    fn clock(&mut self, sda: bool) -> Result<bool, I2cError> {
        self.set(false, self.sda);
        self.set(false, sda);
        self.bus.delay_ns(self.half_period_ns);
        self.set(true, sda);
        for _ in 0..STRETCH_LIMIT {
            let levels = self.bus.read(self.register);
            self.bus.delay_ns(self.half_period_ns);
            if field::SCL_LEVEL.get(levels) == 1 {
                return Ok(field::SDA_LEVEL.get(levels) == 1);
            }
        }
        Err(I2cError::Stuck("SCL"))
    }

    /// Moves SDA while SCL is high: down for a start, up for a stop.
    fn condition(&mut self, sda: bool) {
        self.set(true, sda);
        self.bus.delay_ns(self.half_period_ns);
    }

    /// A slave that was interrupted in mid-byte lets go within nine clocks.
    fn free(&mut self) -> Result<(), I2cError> {
        let mut released = field::SDA_LEVEL.get(self.bus.read(self.register)) == 1;
        for _ in 0..9 {
            released = released || self.clock(true)?;
        }
        released.then_some(()).ok_or(I2cError::Stuck("SDA"))
    }

    fn send(&mut self, byte: u8, unheard: I2cError) -> Result<(), I2cError> {
        for bit in (0..8).rev() {
            self.clock(byte >> bit & 1 == 1)?;
        }
        match self.clock(true)? {
            false => Ok(()),
            true => Err(unheard),
        }
    }

    fn receive(&mut self, last: bool) -> Result<u8, I2cError> {
        let mut byte = 0;
        for _ in 0..8 {
            byte = byte << 1 | u8::from(self.clock(true)?);
        }
        self.clock(last)?;
        Ok(byte)
    }

    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), I2cError> {
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        let mut previous = None;
        for index in 0..operations.len() {
            let reading = is_read(&operations[index]);
            let reads_on = operations.get(index + 1).is_some_and(is_read);
            if previous != Some(reading) {
                if previous.is_some() {
                    self.clock(true)?;
                }
                self.condition(false);
                self.send(
                    address << 1 | u8::from(reading),
                    I2cError::NoAddress(address),
                )?;
            }
            previous = Some(reading);
            match &mut operations[index] {
                Operation::Write(bytes) => {
                    for byte in bytes.iter() {
                        self.send(*byte, I2cError::NoData)?;
                    }
                }
                Operation::Read(bytes) => {
                    let count = bytes.len();
                    for (n, byte) in bytes.iter_mut().enumerate() {
                        *byte = self.receive(n + 1 == count && !reads_on)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl<B> i2c::ErrorType for I2cPins<'_, B> {
    type Error = I2cError;
}

impl<B: Bus> i2c::I2c for I2cPins<'_, B> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), I2cError> {
        self.chain(&mut [(address, operations)])?;
        if let Some(table) = &mut self.table {
            table.note(address, operations);
        }
        Ok(())
    }
}
