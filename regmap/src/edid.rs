//! Facts of EDID: its bus, the block that we write, and the progressive modes of up to 75 MHz that a code names.

use crate::{AxisTiming, VideoMode};

crate::fact::facts! { u32:
    /// Of the EEPROM.
    EDID_ADDRESS = 0x50;
    /// It chooses a pair of blocks, until the next stop.
    SEGMENT_ADDRESS = 0x30;
    /// A cable spoils a byte now and then.
    EDID_TRIES = 3;
    /// Bytes a transfer. Interrupts are served between them, 1 ms apart.
    EDID_PIECE = 8;
    /// What the core's RAM holds.
    SERVED_BYTES = 256;
    /// The longer side of the picture that ours claims.
    EDID_SIDE_MM = 320;
    /// Below this rate motion judders, so any faster mode is better.
    SMOOTH_MILLIHERTZ = 49_000;
}

/// Our block, but for the picture's size, the first descriptor and the checksum.
#[rustfmt::skip]
pub const TEMPLATE: [u8; 128] = [
    0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0,
    // "LVO", which is no registered maker; the model year 2014; version 1.4.
    0x32, 0xCF, 0, 0, 0, 0, 0, 0, 0xFF, 24, 1, 4,
    // 8 bits over DVI; gamma 2.2; sRGB with a native preferred mode, and its primaries and white.
    0xA1, 0, 0, 120, 0x06, 0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54,
    // No established or standard timings.
    0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0xFC, 0, b'l', b'a', b'r', b't', b'v', b'i', b'o', b'\n', b' ', b' ', b' ', b' ', b' ',
    0, 0, 0, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0,
];

/// The clock in kHz; active, front, sync and back across and down; which syncs are active high.
type Row = (u32, [u16; 4], [u16; 4], [bool; 2]);

const LOW: [bool; 2] = [false; 2];
const HIGH: [bool; 2] = [true; 2];

/// VESA's, with the bit of the established timings and the standard code, or 0, that name each.
#[rustfmt::skip]
const VESA: [(u16, u16, Row); 13] = [
    (0x8000, 0,      (28_320, [720, 18, 108, 54],   [400, 21, 2, 26], [false, true])),
    (0x2000, 0x3140, (25_175, [640, 16, 96, 48],    [480, 10, 2, 33], LOW)),
    (0x1000, 0,      (30_240, [640, 64, 64, 96],    [480, 3, 3, 39],  LOW)),
    (0x0800, 0x314C, (31_500, [640, 24, 40, 128],   [480, 9, 3, 28],  LOW)),
    (0x0400, 0x314F, (31_500, [640, 16, 64, 120],   [480, 1, 3, 16],  LOW)),
    (0,      0x3159, (36_000, [640, 56, 56, 80],    [480, 1, 3, 25],  LOW)),
    (0x0200, 0,      (36_000, [800, 24, 72, 128],   [600, 1, 2, 22],  HIGH)),
    (0x0100, 0x4540, (40_000, [800, 40, 128, 88],   [600, 1, 4, 23],  HIGH)),
    (0x0080, 0x454C, (50_000, [800, 56, 120, 64],   [600, 37, 6, 23], HIGH)),
    (0x0040, 0x454F, (49_500, [800, 16, 80, 160],   [600, 1, 3, 21],  HIGH)),
    (0,      0x4559, (56_250, [800, 32, 64, 152],   [600, 1, 3, 27],  HIGH)),
    (0x0008, 0x6140, (65_000, [1024, 24, 136, 160], [768, 3, 6, 29],  LOW)),
    (0x0004, 0,      (75_000, [1024, 24, 136, 144], [768, 3, 6, 29],  LOW)),
];
const STANDARD_720P60: u16 = 0x81C0;

fn mode((khz, across, down, high): Row) -> VideoMode {
    let axis = |lengths: [u16; 4], high: bool| AxisTiming::new(lengths.map(u32::from), high);
    VideoMode::new(1_000 * khz, axis(across, high[0]), axis(down, high[1]))
}

/// By the two bytes of the established timings.
pub fn established(bits: [u8; 2]) -> impl Iterator<Item = VideoMode> {
    let named = VESA
        .into_iter()
        .filter(move |(bit, ..)| u16::from_be_bytes(bits) & bit != 0);
    named.map(|(.., row)| mode(row))
}

/// By a standard timing's code.
pub fn standard(code: [u8; 2]) -> Option<VideoMode> {
    match u16::from_be_bytes(code) {
        0 => None,
        STANDARD_720P60 => VideoMode::named("720p60"),
        code => VESA
            .into_iter()
            .find(|(_, own, _)| *own == code)
            .map(|(.., row)| mode(row)),
    }
}

/// By CTA-861's VIC.
pub fn by_video_code(code: u8) -> Option<VideoMode> {
    let small =
        |khz: u32, front: u16| Some(mode((khz, [1280, front, 40, 220], [720, 5, 5, 20], HIGH)));
    let large = |front: u16| {
        Some(mode((
            74_250,
            [1920, front, 44, 148],
            [1080, 4, 5, 36],
            HIGH,
        )))
    };
    match code {
        1 => VideoMode::named("640x480"),
        2 | 3 => VideoMode::named("480p60"),
        4 => VideoMode::named("720p60"),
        17 | 18 => VideoMode::named("576p50"),
        19 => VideoMode::named("720p50"),
        32 => large(638),
        33 => large(528),
        34 => VideoMode::named("1080p30"),
        60 => small(59_400, 1760),
        61 => small(74_250, 2420),
        62 => small(74_250, 1760),
        _ => None,
    }
}
