//! The settings of the analogue sources.

use crate::error::check_range;
use crate::{Bus, Error, Format, Lartvio, SourceKind, Standard};
use lartvio_regmap::{field, offset};

/// Black in `y16`.
const BLACK: i32 = 16 << 8;

/// Where and how an analogue source samples: the six registers of Baumann (2001), table 4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sampling {
    /// 27 MHz clocks from line sync, as the logic sees it, to the first pixel.
    pub back_porch: u16,
    /// Line syncs to pass over after vertical sync; one more in the second field.
    pub skip_lines: u8,
    /// Pixels a line: a multiple of 4.
    pub pixels: u16,
    /// Clocks between pixels, from 1 to 15.
    pub pixel_wait: u8,
    /// Added after the gain, on `y16`'s scale.
    pub offset: i16,
    /// On Videc a whole number up to 15. On the composite source, in quarters.
    pub gain: u8,
}

impl Sampling {
    /// BT.601's 720 samples at 13.5 MHz, with black at 16 and white at 235.
    pub fn bt601(source: SourceKind, standard: Standard) -> Self {
        let ntsc = standard == Standard::Ntsc;
        // The delay is the sync path's, less the picture's. Black is a code at the multiplier.
        let (delay, gain, black) = match source {
            SourceKind::Videc => (21, 14, 40 * 14),
            // NTSC's gain should be 169.7; black takes half of the excess.
            _ if ntsc => (4, 170, (64 + 107) * 170 / 4 + 60),
            _ => (4, 160, 64 * 160 / 4),
        };
        Self {
            back_porch: standard.raster().hsync_to_picture as u16 - delay,
            skip_lines: standard.raster().lead_lines as u8 - 1,
            pixels: 720,
            pixel_wait: 1,
            offset: (BLACK - black) as i16,
            gain,
        }
    }

    pub(super) fn check(&self, source: SourceKind) -> Result<(), Error> {
        check_range("the clocks between pixels", self.pixel_wait.into(), 1, 15)?;
        check_range("the pixels a line", self.pixels.into(), 4, 1020)?;
        check_range(
            "the gain",
            self.gain.into(),
            0,
            if source == SourceKind::Videc { 15 } else { 255 },
        )?;
        let end =
            i32::from(self.back_porch) + i32::from(self.pixels) * (i32::from(self.pixel_wait) + 1);
        check_range("the clock of a line's last pixel", end, 0, 1712)
    }

    pub(super) fn write(&self, bus: &mut impl Bus, source: SourceKind, format: Format) {
        let gain = u32::from(self.gain) * if source == SourceKind::Videc { 4 } else { 1 };
        // Half a code more makes the high byte a rounded one.
        let level_offset = self
            .offset
            .saturating_add(if format == Format::Y16 { 0 } else { 128 });
        bus.write(
            offset::ANALOGUE_TIMING,
            field::BACK_PORCH.put(self.back_porch.into())
                | field::SKIP_LINES.put(self.skip_lines.into())
                | field::PIXEL_WAIT.put(self.pixel_wait.into()),
        );
        bus.write(
            offset::ANALOGUE_LEVELS,
            field::LEVEL_GAIN.put(gain) | field::LEVEL_OFFSET.put(level_offset as u32),
        );
    }
}

impl<B: Bus> Lartvio<B> {
    /// The sampling that an analogue source has by default, to be changed and put in a
    /// [`CaptureFormat`](crate::CaptureFormat).
    pub fn default_sampling(&self, standard: Standard) -> Sampling {
        Sampling::bt601(self.features.source, standard)
    }
}
