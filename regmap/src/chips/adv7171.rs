//! The ADV7171 video encoder.

use crate::{Chip, Standard, Step};

/// It needs its standard before it is of any use: see [`set_up`].
pub const CHIP: Chip = Chip::new("ADV7171", &[0x2A, 0x2B], &[]);

const TR0: u8 = 0x07;
/// MR1: DAC A, the only one wired, is on.
const ONLY_DAC_A: u8 = 0x38;
const PEDESTAL: u8 = 0x10;
/// TR0: HSYNC and VSYNC as outputs. Mode 2 is the one whose field rule the data sheet confirms.
const MODE_2_MASTER: u8 = 0x05;
/// TR0: timing from the codes, with the BLANK input ignored.
const MODE_0_SLAVE: u8 = 0x08;
const TIMING_RESET: u8 = 0x80;

/// For composite video from the 8-bit port. It starts the raster afresh.
pub const fn set_up(standard: Standard, is_slave: bool) -> [Step; 4] {
    // From MR0 on; and from TR1 on, where the subcarrier word is 2^32 times its cycles a clock.
    let (modes, subcarrier): (&[u8], &[u8]) = match standard {
        Standard::Ntsc => (
            &[0x00, 0x00, ONLY_DAC_A, 0, 0, PEDESTAL, 0, 0],
            &[0x08, 0, 0x1F, 0x7C, 0xF0, 0x21],
        ),
        _ => (
            &[0x00, 0x05, ONLY_DAC_A, 0, 0, 0, 0, 0],
            &[0x08, 0, 0xCB, 0x8A, 0x09, 0x2A],
        ),
    };
    let timing = if is_slave {
        MODE_0_SLAVE
    } else {
        MODE_2_MASTER
    };
    [
        Step::Write(modes),
        Step::Set(TR0, timing | TIMING_RESET),
        Step::Write(subcarrier),
        Step::Set(TR0, timing),
    ]
}
