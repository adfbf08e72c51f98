//! The OV7670 camera, as far as it differs from the [OV7660](super::ov7660).

use super::ov7660::{Resolution, Sensor, COM1, COM15, COM7, COM8, FULL_RANGE, MTX1, RGB565};
use crate::{Chip, Format, Step};

const CHIP: Chip = Chip {
    name: "OV7670",
    start: &[
        Step::Expect(0x0A, &[0x76, 0x73]),
        Step::Set(COM7 as u8, 0x80),
        Step::Wait(10),
        // The PLL, at four times the master clock.
        Step::Set(0x6B, 0x4A),
        // It is in no data sheet, but the colours are wrong without it.
        Step::Set(0xB0, 0x84),
        // Its own exposure, gain and white balance.
        Step::Set(COM8 as u8, 0xE7),
    ],
    ..*super::ov7660::SENSOR.chip
};

/// Behind the PLL, CLKRC must divide twice as far.
pub const SENSOR: Sensor = Sensor {
    chip: &CHIP,
    resolutions: &[Resolution::Vga],
    full_speed: 0x01,
    clock_step: 2,
    matrices: [
        [128, -128, 0, -34, -94, 128],
        [179, -179, 0, -61, -167, 228],
    ],
    mode,
};

fn mode(_: Resolution, wire: Format) -> [[u8; 2]; 18] {
    let (com7, com13, com15) = match wire {
        Format::Sbggr8 => (0x01, 0x08, FULL_RANGE),
        Format::Rgb565 => (0x04, 0xC0, FULL_RANGE | RGB565),
        _ => (0x00, 0xC0, FULL_RANGE),
    };
    let factors = SENSOR.matrices[usize::from(wire == Format::Rgb565)];
    let factor = |n: u8| [MTX1 as u8 + n, factors[usize::from(n)].unsigned_abs() as u8];
    #[rustfmt::skip]
    let writes = [
        [COM7 as u8, com7], [COM15 as u8, com15 as u8], [COM1 as u8, 0],
        // TSLB and COM13 for Y U Y V; and no RGB444.
        [0x3A, 0x04], [0x3D, com13], [0x8C, 0x00],
        factor(0), factor(1), factor(2), factor(3), factor(4), factor(5),
        // Columns 158 to 14 of a count that wraps at 784, and rows 10 to 490.
        [0x17, 0x13], [0x18, 0x01], [0x32, 0xB6], [0x19, 0x02], [0x1A, 0x7A], [0x03, 0x0A],
    ];
    writes
}
