//! The detailed timing descriptor.

use crate::{AxisTiming, VideoMode};

pub const BYTES: usize = 18;
/// The unit of its pixel clock.
pub const CLOCK_STEP_HZ: u32 = 10_000;
/// The longest front porch, or sync pulse, that it holds across and down.
pub const LONGEST: [u32; 2] = [1023, 63];

const INTERLACED: u8 = 0x80;
const SEPARATE_SYNCS: u8 = 0x18;
const VSYNC_HIGH: u8 = 4;
const HSYNC_HIGH: u8 = 2;

/// `None` for any other kind of descriptor.
pub fn read(bytes: &[u8]) -> Option<VideoMode> {
    let at = |index: usize| u32::from(bytes[index]);
    let pixel_hz = (at(0) | at(1) << 8) * CLOCK_STEP_HZ;
    let axis = |first: usize, front: u32, sync: u32, flag: u8| {
        let active = at(first) | at(first + 2) >> 4 << 8;
        let blanking = at(first + 1) | (at(first + 2) & 15) << 8;
        let back = blanking.saturating_sub(front + sync);
        // Only digital sync states its polarity.
        let high = bytes[17] & 0x10 != 0 && bytes[17] & flag != 0;
        AxisTiming::new([active, front, sync, back], high)
    };
    let high_bits = |shift: u32| at(11) >> shift & 3;
    let across = axis(
        2,
        at(8) | high_bits(6) << 8,
        at(9) | high_bits(4) << 8,
        HSYNC_HIGH,
    );
    let down = axis(
        5,
        at(10) >> 4 | high_bits(2) << 4,
        at(10) & 15 | high_bits(0) << 4,
        VSYNC_HIGH,
    );
    let mut mode = VideoMode::new(pixel_hz, across, down);
    mode.interlaced = bytes[17] & INTERLACED != 0;
    (pixel_hz > 0 && across.active > 0 && down.active > 0).then_some(mode)
}

/// The picture's width and height.
pub fn millimetres(bytes: &[u8]) -> (u32, u32) {
    let [wide, high, tops] = [12, 13, 14].map(|index| u32::from(bytes[index]));
    (wide | tops >> 4 << 8, high | (tops & 15) << 8)
}

/// For a mode that fits, on a picture of so many millimetres.
pub fn write(mode: VideoMode, [wide, high]: [u32; 2]) -> [u8; BYTES] {
    let (across, down, clock) = (mode.across, mode.down, mode.pixel_hz / CLOCK_STEP_HZ);
    let nibbles = |first: u32, second: u32| first >> 8 << 4 | second >> 8;
    let flags = SEPARATE_SYNCS
        | (INTERLACED * u8::from(mode.interlaced))
        | (VSYNC_HIGH * u8::from(down.sync_high))
        | (HSYNC_HIGH * u8::from(across.sync_high));
    [
        clock,
        clock >> 8,
        across.active,
        across.blanking(),
        nibbles(across.active, across.blanking()),
        down.active,
        down.blanking(),
        nibbles(down.active, down.blanking()),
        across.front,
        across.sync,
        down.front << 4 | down.sync & 15,
        across.front >> 8 << 6 | across.sync >> 8 << 4 | down.front >> 4 << 2 | down.sync >> 4,
        wide,
        high,
        nibbles(wide, high),
        0,
        0,
        flags.into(),
    ]
    .map(|value| value as u8)
}
