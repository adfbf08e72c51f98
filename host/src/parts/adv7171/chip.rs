//! The ADV7171 video encoder.

use crate::{Standard, Timing};
use embedded_hal::i2c::I2c;

const TR0: u8 = 0x07;
/// MR1: DAC A, the only one wired, is on.
const ONLY_DAC_A: u8 = 0x38;
const PEDESTAL: u8 = 0x10;
/// TR0: HSYNC and VSYNC as outputs. Mode 2 is the one whose field rule the data sheet confirms.
const MODE_2_MASTER: u8 = 0x05;
/// TR0: timing from the codes, with the BLANK input ignored.
const MODE_0_SLAVE: u8 = 0x08;
const TIMING_RESET: u8 = 0x80;

/// An ADV7171 on an I2C bus.
pub struct Adv7171<I> {
    i2c: I,
    address: u8,
}

impl<I: I2c> Adv7171<I> {
    /// Finds the chip at 0x2A or 0x2B.
    pub fn find(mut i2c: I) -> Result<Self, I::Error> {
        let address = crate::chips::find(&mut i2c, [0x2A, 0x2B])?;
        Ok(Self { i2c, address })
    }

    /// Sets it up for composite video from the 8-bit port, and starts its raster afresh.
    pub fn set_up(&mut self, standard: Standard, timing: Timing) -> Result<(), I::Error> {
        // The subcarrier word is 2^32 times its cycles a line, over the clocks a line.
        let (mr0, mr4, subcarrier) = match standard {
            Standard::Ntsc => (0x00, PEDESTAL, 0x21F0_7C1F_u32),
            _ => (0x05, 0x00, 0x2A09_8ACB),
        };
        let [f0, f1, f2, f3] = subcarrier.to_le_bytes();
        let mode = match timing {
            Timing::EncoderMaster => MODE_2_MASTER,
            Timing::EmbeddedCodes => MODE_0_SLAVE,
        };
        let held = mode | TIMING_RESET;
        self.i2c.write(
            self.address,
            &[
                0x00, mr0, ONLY_DAC_A, 0, 0, mr4, 0, 0, held, 0, f0, f1, f2, f3,
            ],
        )?;
        self.i2c.write(self.address, &[TR0, mode])
    }
}
