//! An EDID that offers one mode.

use super::{checksum, descriptor, BLOCK_BYTES, DESCRIPTORS, HEADER, NAME_TAG};
use crate::{Error, VideoMode};

/// "LVO", which is no registered maker's.
const MAKER: u16 = 12 << 10 | 22 << 5 | 15;
/// Any year will do in which version 1.4 existed.
const MODEL_YEAR: u16 = 2014;
/// sRGB's primaries and white.
const CHROMATICITY: [u8; 10] = [0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54];
/// The longer side of the picture that it claims.
const SIDE_MM: u32 = 320;
const UNUSED_TAG: u8 = 0x10;

/// The mode that [`write`] offers for this one. Its size is the same, and so is its rate, but for
/// a clock in steps of 10 kHz.
///
/// Below DVI's 25 MHz the clock is multiplied and the blanking stretched. What a front porch or a
/// pulse has beyond the descriptor's range goes to the back porch.
pub fn as_written(mut mode: VideoMode) -> VideoMode {
    let mut factor = VideoMode::MIN_DVI_HZ.div_ceil(mode.pixel_hz.max(1));
    for (axis, longest) in [&mut mode.across, &mut mode.down]
        .into_iter()
        .zip(descriptor::LONGEST)
    {
        let stretch = factor.min(4096 / axis.total().max(1)).max(1);
        let blanking = stretch * axis.total() - axis.active;
        (axis.front, axis.sync) = (axis.front.min(longest), axis.sync.min(longest));
        axis.back = blanking - axis.front - axis.sync;
        mode.pixel_hz *= stretch;
        factor = factor.div_ceil(stretch);
    }
    let step = descriptor::CLOCK_STEP_HZ;
    mode.pixel_hz = mode.pixel_hz.saturating_add(step / 2) / step * step;
    mode
}

/// One block of version 1.4, for a DVI monitor with 24 bits of sRGB.
pub fn write(mode: VideoMode) -> Result<[u8; BLOCK_BYTES], Error> {
    if let Some(why) = mode.objection() {
        return Err(Error::Mode { mode, why });
    }
    let (wide, high) = mode.aspect();
    let millimetres = [wide, high].map(|side| (SIDE_MM * side / wide.max(high)).max(10));
    let mut block = [0; BLOCK_BYTES];
    block[..8].copy_from_slice(&HEADER);
    block[8..10].copy_from_slice(&MAKER.to_be_bytes());
    let [wide_cm, high_cm] = millimetres.map(|side| side.div_ceil(10) as u8);
    // Then: a digital input of 8 bits over DVI; gamma 2.2; sRGB, with a native preferred mode.
    block[16..25].copy_from_slice(&[
        0xFF,
        (MODEL_YEAR - 1990) as u8,
        1,
        4,
        0xA1,
        wide_cm,
        high_cm,
        120,
        0x06,
    ]);
    block[25..35].copy_from_slice(&CHROMATICITY);
    block[38..54].fill(1);
    let mut name = [0; descriptor::BYTES];
    name[3] = NAME_TAG;
    name[5..].copy_from_slice(b"lartvio\n     ");
    let mut unused = [0; descriptor::BYTES];
    unused[3] = UNUSED_TAG;
    let descriptors = [
        descriptor::write(as_written(mode), millimetres),
        name,
        unused,
        unused,
    ];
    block[DESCRIPTORS].copy_from_slice(descriptors.as_flattened());
    block[BLOCK_BYTES - 1] = checksum(&block);
    Ok(block)
}
