//! A bare ADC, and the settings that Videc shares with it.

use super::contract::Write;
use super::{Signal, SourceChip, SourceRules};
use crate::error::check_range;
use crate::{Bus, CaptureFormat, Error, Format, Lartvio, Size, SourceKind, Standard};
use lartvio_regmap::{field, offset};

/// Black in `y16`.
const BLACK: i32 = 16 << 8;

pub type State = ();

pub const RULES: SourceRules = SourceRules {
    size: |asked| {
        let whole = Size::of(asked.standard);
        let width = asked
            .sampling
            .map_or(whole.width, |sampling| sampling.pixels.into());
        Size::new(width, whole.height)
    },
    signal: |asked, _, _| FRONT.signal(asked),
    write: |asked, write| FRONT.write(asked, write),
    own_format: Some(Format::Y16),
    is_sampled: true,
};

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip::NONE
}

/// In what the analogue sources differ.
pub(super) struct Front {
    /// The sync path's, less the picture's, in clocks.
    pub delay: u16,
    /// Quarters in one step of [`Sampling::gain`], and the most steps.
    pub gain_step: u32,
    pub most_gain: i32,
    /// For PAL and for NTSC: BT.601's gain, and the code of black after it.
    pub levels: [(u8, i32); 2],
}

const FRONT: Front = Front {
    delay: 4,
    gain_step: 1,
    most_gain: 255,
    // NTSC's gain should be 169.7; black takes half of the excess.
    levels: [(160, 64 * 160 / 4), (170, (64 + 107) * 170 / 4 + 60)],
};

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
    /// The composite source first scales the signal so that its sync has the standard's height.
    /// That is off here, and on in a [`CaptureFormat`] that has no `sampling`.
    pub automatic_gain: bool,
}

impl Sampling {
    /// BT.601's 720 samples at 13.5 MHz, with black at 16 and white at 235.
    pub fn bt601(source: SourceKind, standard: Standard) -> Self {
        match source {
            SourceKind::Videc => super::videc::FRONT.bt601(standard),
            _ => FRONT.bt601(standard),
        }
    }
}

impl Front {
    fn bt601(&self, standard: Standard) -> Sampling {
        let (gain, black) = self.levels[usize::from(standard == Standard::Ntsc)];
        Sampling {
            back_porch: standard.raster().hsync_to_picture as u16 - self.delay,
            skip_lines: standard.raster().lead_lines as u8 - 1,
            pixels: 720,
            pixel_wait: 1,
            offset: (BLACK - black) as i16,
            gain,
            automatic_gain: false,
        }
    }

    pub fn signal(&self, asked: &CaptureFormat) -> Result<Signal, Error> {
        if asked.standard == Standard::Miniature {
            return Err(Error::NotBuilt("miniature raster for its source"));
        }
        if let Some(sampling) = asked.sampling {
            let [wait, pixels] = [sampling.pixel_wait.into(), i32::from(sampling.pixels)];
            check_range("the clocks between pixels", wait, 1, 15)?;
            check_range("the pixels a line", pixels, 4, 1020)?;
            check_range("the gain", sampling.gain.into(), 0, self.most_gain)?;
            let end = i32::from(sampling.back_porch) + pixels * (wait + 1);
            check_range("the clock of a line's last pixel", end, 0, 1712)?;
        }
        Ok(Signal::of(asked.standard))
    }

    pub fn write(&self, asked: &CaptureFormat, write: Write<'_>) {
        let sampling = asked.sampling.unwrap_or(self.bt601(asked.standard));
        let raw = asked.format == Format::Y16;
        // Half a code more makes the high byte a rounded one.
        let level_offset = sampling.offset.saturating_add(if raw { 0 } else { 128 });
        write(offset::SOURCE_MODE, field::SOURCE_RAW.put(raw.into()));
        write(
            offset::ANALOGUE_TIMING,
            field::BACK_PORCH.put(sampling.back_porch.into())
                | field::SKIP_LINES.put(sampling.skip_lines.into())
                | field::PIXEL_WAIT.put(sampling.pixel_wait.into()),
        );
        write(
            offset::ANALOGUE_LEVELS,
            field::LEVEL_GAIN.put(u32::from(sampling.gain) * self.gain_step)
                | field::LEVEL_OFFSET.put(level_offset as u32)
                | field::LEVEL_AUTOMATIC
                    .put((sampling.automatic_gain || asked.sampling.is_none()).into()),
        );
    }
}

impl<B: Bus> Lartvio<B> {
    /// The sampling that an analogue source has by default, to be changed and put in a
    /// [`CaptureFormat`].
    pub fn default_sampling(&self, standard: Standard) -> Sampling {
        Sampling::bt601(self.features.source, standard)
    }
}
