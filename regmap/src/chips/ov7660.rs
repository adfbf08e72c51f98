//! The OV7660 camera, and what its siblings share with it.

#![allow(missing_docs)]

use crate::{Chip, Format, Size, Step};

/// It answers only while its master clock runs, and at 160 kHz at most (Zikmund 2009, section 3.2).
const CHIP: Chip = Chip {
    half_period_ns: 3_200,
    ..Chip::new(
        "OV7660",
        &[0x21],
        &[
            Step::Expect(PID, &[0x76, 0x60]),
            Step::Set(COM7 as u8, SOFT_RESET),
            Step::Wait(20),
        ],
    )
};

/// In what the cameras differ.
#[derive(Clone, Copy, Debug)]
pub struct Sensor {
    pub chip: &'static Chip,
    /// Those that the drivers can ask of it, from the largest down.
    pub resolutions: &'static [Resolution],
    /// CLKRC for its full rate, and what each further step of division adds to that.
    pub full_speed: u8,
    pub clock_step: u8,
    /// The factors from R, G and B to Cr and then to Cb, in 128ths: for YUV, and for its own RGB565.
    pub matrices: [[i16; 6]; 2],
    /// Registers and their values, for a size with the whole window, and `Sbggr8`, `Rgb565` or `Yuyv`.
    pub mode: fn(Resolution, Format) -> [[u8; 2]; 18],
}

pub const SENSOR: Sensor = Sensor {
    chip: &CHIP,
    resolutions: &Resolution::ALL,
    full_speed: 0x80,
    clock_step: 1,
    matrices: [[102, -107, 5, -25, -64, 89], [179, -179, 0, -61, -176, 228]],
    mode,
};

crate::fact::facts! { u32:
    // Its registers, by the data sheet's names.
    GAIN = 0x00;
    BLUE = 0x01;
    RED = 0x02;
    COM1 = 0x04;
    AECH = 0x10;
    CLKRC = 0x11;
    COM7 = 0x12;
    COM8 = 0x13;
    COM10 = 0x15;
    COM15 = 0x40;
    MTX1 = 0x4F;
    DM_LNL = 0x92;
    DM_LNH = 0x93;
    /// In COM1: every second row.
    ROW_SKIP = 0x04;
        /// COM8 with all the sensor's own loops.
    OWN_LOOPS = 0x8F;
    /// The bits of those for exposure and gain.
    OWN_EXPOSURE = 0x05;
    /// And for white.
    OWN_BALANCE = 0x02;
    /// In COM10.
    HREF_LOW = 0x08;
    /// Likewise.
    VSYNC_LOW = 0x02;
    /// In COM15: the range that the port expects.
    FULL_RANGE = 0xC0;
    /// Its choice among the RGB formats.
    RGB_BITS = 0x30;
    /// That of RGB565.
    RGB565 = 0x10;

    /// The master clock for its full rate with no idle lines.
    HZ = 24_000_000;
    /// The fastest that the drivers choose.
    MAX_HZ = 32_000_000;
    /// Lines of the first exposure.
    FIRST_LINES = 256;
    /// An exposure is at least this much shorter than the raster's frame.
    SPARE_LINES = 10;
    /// In 16ths: four doublings, and fifteen steps towards a fifth.
    MOST_GAIN = 31 << 4;
    /// A block with more light than this, in 256ths, has lost some of its colour.
    CLIPPED = 208 << 8;
    /// One with less says nothing of the exposure.
    BLACK = 1 << 8;
}

const PID: u8 = 0x0A;
const TSLB: u8 = 0x3A;
const COM13: u8 = 0x3D;
const MTXS: u8 = 0x58;
/// HSTART, HSTOP, HREF, VSTART, VSTOP and VREF.
const WINDOW: [u8; 6] = [0x17, 0x18, 0x32, 0x19, 0x1A, 0x03];
const SOFT_RESET: u8 = 0x80;
/// COM13: gamma and the colour matrix.
const PROCESSED: u8 = 0x98;

/// The corners of its usual gamma curve: light, and the level that it gives.
#[rustfmt::skip]
pub const CURVE: [(u32, u32); 17] = [
    (0, 0), (4, 15), (8, 30), (16, 60), (32, 88), (40, 99), (48, 110), (56, 119), (64, 128),
    (72, 135), (80, 143), (96, 156), (112, 169), (144, 192), (176, 212), (208, 230), (256, 256),
];

/// A size that the sensor can send.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Resolution {
    /// 640x480.
    #[default]
    Vga,
    /// 352x288.
    Cif,
    /// 320x240.
    Qvga,
    /// 176x144.
    Qcif,
}

impl Resolution {
    /// From the largest down.
    pub const ALL: [Resolution; 4] = [
        Resolution::Vga,
        Resolution::Cif,
        Resolution::Qvga,
        Resolution::Qcif,
    ];

    /// In pixels.
    pub const fn size(self) -> Size {
        match self {
            Resolution::Vga => Size::new(640, 480),
            Resolution::Cif => Size::new(352, 288),
            Resolution::Qvga => Size::new(320, 240),
            Resolution::Qcif => Size::new(176, 144),
        }
    }

    /// Master clocks a line, and lines a frame without idle ones.
    pub const fn raster(self) -> Size {
        match self {
            Resolution::Vga | Resolution::Qvga => Size::new(1568, 510),
            Resolution::Cif | Resolution::Qcif => Size::new(2080, 384),
        }
    }

    /// For the registers in `WINDOW`.
    const fn window(self) -> [u8; 6] {
        match self {
            // The whole array: columns 154 to 10 of a count that wraps at 784, and rows 8 to 488.
            Resolution::Vga | Resolution::Qvga => [0x13, 0x01, 0x92, 0x02, 0x7A, 0x00],
            // Another raster: columns 322 to 1026, and rows 8 to 296.
            Resolution::Cif | Resolution::Qcif => [0x28, 0x80, 0x92, 0x02, 0x4A, 0x00],
        }
    }

    /// COM1, less the exposure's low bits. QCIF has every second row of CIF.
    pub const fn row_skip(self) -> u8 {
        match self {
            Resolution::Qcif => ROW_SKIP as u8,
            _ => 0,
        }
    }
}

fn mode(resolution: Resolution, wire: Format) -> [[u8; 2]; 18] {
    let size = [0x00, 0x20, 0x10, 0x08][resolution as usize];
    let (kind, com13, com15) = match wire {
        Format::Sbggr8 => (0x05, 0, FULL_RANGE),
        Format::Rgb565 => (0x04, PROCESSED, FULL_RANGE | RGB565),
        _ => (0x00, PROCESSED, FULL_RANGE),
    };
    let factors = SENSOR.matrices[usize::from(wire == Format::Rgb565)];
    // Only the second to the fifth factor have a sign. A zero takes the usual one, which is minus.
    let signs = (0..4)
        .map(|bit| u8::from(factors[1 + bit] <= 0) << bit)
        .sum();
    // TSLB and COM13's two low bits at 0 give Y U Y V.
    let first = [
        (COM7 as u8, size | kind),
        (COM15 as u8, com15 as u8),
        (TSLB, 0),
        (COM13, com13),
        (COM1 as u8, resolution.row_skip()),
        (MTXS, signs),
    ];
    let matrix = (MTX1 as u8..).zip(factors.map(|factor| factor.unsigned_abs() as u8));
    let mut all = first
        .into_iter()
        .chain(matrix)
        .chain(WINDOW.into_iter().zip(resolution.window()));
    [(); 18].map(|()| all.next().unwrap_or_default().into())
}
