//! An EDID that offers one mode.

use super::descriptor;
use super::read::{checksum, BLOCK_BYTES, DESCRIPTORS};
use crate::error::check_input_mode;
use crate::{Error, VideoMode};
use lartvio_regmap::edid::{EDID_SIDE_MM, TEMPLATE};
use lartvio_regmap::limit::MAX_TOTAL;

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
        let stretch = factor.min(MAX_TOTAL / axis.total().max(1)).max(1);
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
    check_input_mode(mode)?;
    let (wide, high) = mode.aspect();
    let millimetres = [wide, high].map(|side| (EDID_SIDE_MM * side / wide.max(high)).max(10));
    let mut block = TEMPLATE;
    [block[21], block[22]] = millimetres.map(|side| side.div_ceil(10) as u8);
    let timing = descriptor::write(as_written(mode), millimetres);
    block[DESCRIPTORS][..timing.len()].copy_from_slice(&timing);
    block[BLOCK_BYTES - 1] = checksum(&block);
    Ok(block)
}
