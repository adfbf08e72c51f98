//! The AVI and the audio InfoFrame, and CTA-861's rules for them.

use super::edid::Promises;
use super::packet::Packet;
use crate::{Log, Time};
use lartvio_host::VideoMode;
use lartvio_regmap::timings::CTA;

/// The VICs of a picture of 4:3. The others up to 64 are of 16:9.
const NARROW_CODES: [u8; 23] = [
    1, 2, 6, 8, 10, 12, 14, 17, 21, 23, 25, 27, 29, 35, 37, 42, 44, 48, 50, 52, 54, 56, 58,
];
/// Those in which each pixel is sent twice.
const DOUBLED_CODES: [u8; 8] = [6, 7, 8, 9, 21, 22, 23, 24];

/// What an AVI InfoFrame says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Avi {
    /// 0 for a mode without one.
    pub vic: u8,
    /// 0 no data, 1 4:3, 2 16:9.
    pub aspect: u8,
    /// Q: 0 the mode's default, 1 limited, 2 full.
    pub range: u8,
    /// It is computer content, of the type for games.
    pub game: bool,
    /// How many more times each pixel is sent.
    pub repeats: u8,
}

/// PB0 to PB27, if its version, its length and its checksum are right.
fn payload(packet: &Packet, form: [u8; 2], now: Time, log: &mut Log) -> Option<Vec<u8>> {
    let (header, bytes) = (packet.header(), packet.parts().concat());
    let (used, rest) = bytes.split_at(1 + usize::from(form[1]));
    let sum = header
        .iter()
        .chain(used)
        .fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
    if header[1..] != form || rest.iter().any(|byte| *byte != 0) {
        log.report(
            "HDMI InfoFrame form",
            now,
            format_args!("{header:02x?} {bytes:02x?}"),
            format_args!("version and length {form:?}"),
        );
    } else if sum != 0 {
        log.report(
            "HDMI InfoFrame checksum",
            now,
            format_args!("a sum of {sum}"),
            0,
        );
    } else {
        return Some(bytes);
    }
    None
}

/// Whether it is a sound one, for stereo with all else left to the stream.
pub(super) fn read_audio(packet: &Packet, now: Time, log: &mut Log) -> bool {
    let Some(bytes) = payload(packet, [1, 10], now, log) else {
        return false;
    };
    if bytes[1] != 1 || bytes[2..].iter().any(|byte| *byte != 0) {
        log.report(
            "HDMI audio InfoFrame",
            now,
            format_args!("{:02x?}", &bytes[1..11]),
            "two channels, and zeros",
        );
    }
    true
}

impl Avi {
    pub(super) fn read(
        packet: &Packet,
        promises: Promises,
        now: Time,
        log: &mut Log,
    ) -> Option<Self> {
        let bytes = payload(packet, [2, 13], now, log)?;
        let avi = Self {
            vic: bytes[4],
            aspect: bytes[2] >> 4 & 3,
            range: bytes[3] >> 2 & 3,
            game: bytes[3] >> 7 == 1 && bytes[5] >> 4 & 3 == 3,
            repeats: bytes[5] & 15,
        };
        let said = format_args!("{:02x?}", &bytes[1..6]);
        if bytes[1] >> 5 != 0 || bytes[5] >> 6 != 0 {
            log.report("HDMI AVI colours", now, said, "RGB, and no range for YCbCr");
        }
        let is_reserved = bytes[1] & 3 == 3 || avi.aspect == 3 || avi.range == 3 || avi.vic > 127;
        if is_reserved
            || (bytes[1] & 0x10 != 0 && bytes[2] & 15 != 8)
            || (bytes[3] >> 7 == 0 && bytes[5] & 0x30 != 0)
        {
            log.report(
                "HDMI AVI fields",
                now,
                said,
                "no reserved value, the whole picture, and a content type only with ITC",
            );
        }
        if avi.is_limited() != (avi.vic > 1) && !promises.either_range {
            log.report(
                "HDMI range",
                now,
                format_args!("Q {} in VIC {}", avi.range, avi.vic),
                "the default, on this monitor",
            );
        }
        Some(avi)
    }

    /// Whether RGB is from 16 to 235.
    pub fn is_limited(self) -> bool {
        self.range == 1 || (self.range == 0 && self.vic > 1)
    }

    /// Against the raster that came with it, and its pixels.
    pub(super) fn check(self, mode: VideoMode, rgb: &[u8], now: Time, log: &mut Log) {
        let is_it = |own: &VideoMode| {
            (own.across, own.down, own.interlaced) == (mode.across, mode.down, false)
                && own.pixel_hz.abs_diff(mode.pixel_hz) <= own.pixel_hz / 200
        };
        let codes = CTA
            .iter()
            .find(|(_, own)| is_it(own))
            .map_or(&[0][..], |(codes, _)| codes);
        if !codes.contains(&self.vic) {
            log.report(
                "HDMI VIC",
                now,
                format_args!("{} for {mode}", self.vic),
                format_args!("{codes:?}"),
            );
        }
        let shape = 2 - u8::from(NARROW_CODES.contains(&self.vic));
        if (1..=64).contains(&self.vic) && ![0, shape].contains(&self.aspect) {
            log.report(
                "HDMI aspect",
                now,
                format_args!("{} in VIC {}", self.aspect, self.vic),
                shape,
            );
        }
        let is_doubled = DOUBLED_CODES.contains(&self.vic);
        if self.repeats != u8::from(is_doubled)
            || (is_doubled && rgb.chunks(6).any(|pair| pair[..3] != pair[3..]))
        {
            log.report(
                "HDMI pixel repetition",
                now,
                format_args!("{} in VIC {}", self.repeats, self.vic),
                "each pixel twice in 240p and 288p alone",
            );
        }
    }
}
