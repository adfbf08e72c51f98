//! Facts of EDID: its bus, the block that we write, and the progressive modes of up to 165 MHz that a code names.

use crate::timings::{CTA, VESA};
use crate::VideoMode;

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
    /// A mode keeps a source's rate if it is within so many thousandths of a multiple of that.
    RATE_TOLERANCE = 10;
    /// It has the screen's shape if it is within so many.
    SHAPE_TOLERANCE = 120;
    /// Sizes in whole centimetres may be so far off the shape of the screen's own mode.
    SIZE_TOLERANCE = 50;
    /// A size that is this many thousandths from square means nothing.
    WILDEST_SHAPE = 3_000;
    /// VGA, which any monitor with CTA-861's block must take.
    FAIL_SAFE_CODE = 1;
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

fn is_in_reach(mode: &VideoMode) -> bool {
    mode.objection().is_none()
}

/// By the two bytes of the established timings.
pub fn established(bits: [u8; 2]) -> impl Iterator<Item = VideoMode> {
    let named = VESA
        .iter()
        .filter(move |(bit, ..)| u16::from_be_bytes(bits) & bit != 0);
    named.map(|(.., mode)| *mode).filter(is_in_reach)
}

/// By a standard timing's code.
pub fn standard(code: [u8; 2]) -> Option<VideoMode> {
    let named = VESA
        .iter()
        .find(|(_, own, _)| *own != 0 && *own == u16::from_be_bytes(code));
    named.map(|(.., mode)| *mode).filter(is_in_reach)
}

/// By CTA-861's VIC.
pub fn by_video_code(code: u8) -> Option<VideoMode> {
    let named = CTA.iter().find(|(codes, _)| codes.contains(&code));
    named.map(|(_, mode)| *mode).filter(is_in_reach)
}
