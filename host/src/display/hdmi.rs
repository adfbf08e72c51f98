//! What a monitor is sent beside its pixels, by its EDID and CTA-861's rules.

use super::{DisplayFormat, MonitorSupport, RgbRange};
use crate::{SinkKind, VideoMode};
use lartvio_regmap::edid::{FAIL_SAFE_CODE, SHAPE_TOLERANCE};
use lartvio_regmap::hdmi::*;
use lartvio_regmap::{field, timings};

/// What the `dvi` or the `hdmi` sink sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MonitorSignal {
    /// HDMI, and not plain DVI. The mode needs 62 clocks of blanking for that.
    pub hdmi: bool,
    /// With sound. The mode needs 25 MHz, and blanking for 52,000 packets a second.
    pub audio: bool,
    /// RGB is from 16 to 235.
    pub limited: bool,
    /// The monitor expects that range. Otherwise it must be set so by its own menu.
    pub range_is_known: bool,
    /// CTA-861's code for the mode and the screen's shape, or 0.
    pub vic: u8,
    /// 0 for none, 1 for 4:3 and 2 for 16:9.
    aspect: u32,
    packets: u32,
    repeats_pixels: bool,
    audio_tick: u32,
}

/// A mode's codes, with that for 4:3 first where it has both shapes.
fn codes_of(mode: VideoMode) -> &'static [u8] {
    let is_it = |own: &VideoMode| {
        let off = u64::from(own.pixel_hz.abs_diff(mode.pixel_hz));
        (own.across, own.down, own.interlaced) == (mode.across, mode.down, mode.interlaced)
            && 1_000 * off <= u64::from(VIC_TOLERANCE) * u64::from(own.pixel_hz)
    };
    let found = timings::CTA.iter().find(|(_, own)| is_it(own));
    found.map_or(&[], |(codes, _)| codes)
}

fn aspect_code((wide, high): (u32, u32)) -> u32 {
    let is_near = |a: u32, b: u32| {
        let (one, other) = (
            u64::from(wide) * u64::from(b),
            u64::from(high) * u64::from(a),
        );
        1_000 * one.abs_diff(other) <= u64::from(SHAPE_TOLERANCE) * one.min(other)
    };
    u32::from(is_near(4, 3)) + 2 * u32::from(is_near(16, 9))
}

impl MonitorSignal {
    /// For a format that the driver takes, on this sink and such a monitor.
    pub fn new(format: &DisplayFormat, sink: SinkKind, monitor: MonitorSupport) -> Self {
        let mode = format.mode_or_standard();
        let room = mode.across.blanking().saturating_sub(ISLAND_CLOCKS) / PACKET_CLOCKS;
        let packets = room.min(field::ISLAND_PACKETS.max());
        let fits = packets > 0
            && mode.width() >= LONG_CONTROL_CLOCKS
            && mode.across.back >= LEAST_BACK_PORCH;
        if sink != SinkKind::Hdmi || !monitor.hdmi || !fits {
            let limited = format.range == RgbRange::Limited;
            return Self {
                limited,
                range_is_known: !limited,
                ..Self::default()
            };
        }
        let (codes, shape) = (
            codes_of(mode),
            aspect_code(format.screen_aspect.unwrap_or(mode.aspect())),
        );
        // Only a television's own sizes have a code for each shape.
        let (vic, aspect) = match codes {
            [] => (0, shape),
            [narrow, wide] if *wide == narrow + 1 && shape == 2 => (*wide, 2),
            [narrow, wide] if *wide == narrow + 1 => (*narrow, 1),
            [only, ..] => (*only, aspect_code(mode.aspect())),
        };
        let by_default = u32::from(vic) > FAIL_SAFE_CODE;
        let limited = match format.range {
            RgbRange::Auto => by_default,
            range => range == RgbRange::Limited,
        };
        let lines = mode.pixel_hz / mode.across.total();
        Self {
            hdmi: true,
            audio: monitor.audio
                && mode.pixel_hz >= VideoMode::MIN_DVI_HZ
                && lines >= AUDIO_LINE_RATE
                && lines * packets >= AUDIO_PACKET_RATE,
            limited,
            range_is_known: limited == by_default || monitor.either_range,
            vic,
            aspect,
            packets,
            repeats_pixels: vic != 0 && mode.height() <= REPEATED_LINES,
            audio_tick: ((mode.pixel_hz + AUDIO_TICK_HZ / 2) / AUDIO_TICK_HZ).saturating_sub(1),
        }
    }

    /// `HDMI_MODE` and `HDMI_AVI`.
    pub(crate) fn registers(self) -> [u32; 2] {
        if !self.hdmi {
            return [0; 2];
        }
        let range = u32::from(self.range_is_known) << u32::from(!self.limited);
        let sum = AVI_FIXED_SUM
            + (self.aspect << 4)
            + (range << 2)
            + u32::from(self.vic)
            + u32::from(self.repeats_pixels);
        [
            field::ISLAND_PACKETS.put(self.packets)
                | field::PIXEL_REPETITION.put(self.repeats_pixels.into())
                | field::AUDIO_ON.put(self.audio.into())
                | field::AUDIO_TICK.put(self.audio_tick),
            field::AVI_CHECKSUM.put(sum.wrapping_neg())
                | field::AVI_ASPECT.put(self.aspect)
                | field::AVI_RANGE.put(range)
                | field::AVI_VIC.put(self.vic.into()),
        ]
    }
}
