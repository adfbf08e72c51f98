//! The analogue sources: a bare ADC, and Videc's with its sync separator.

use crate::{SourceKind, Standard};

/// Black in `y16`.
const BLACK: i32 = 16 << 8;

/// In what they differ.
#[derive(Clone, Copy, Debug)]
pub struct FrontEnd {
    /// The sync path's, less the picture's, in clocks.
    delay: u16,
    /// Quarters in one step of [`Sampling::gain`].
    pub gain_step: u32,
    /// The most steps.
    pub most_gain: u32,
    /// For PAL and for NTSC: BT.601's gain, and the code of black after it.
    levels: [(u8, i32); 2],
}

impl FrontEnd {
    /// Videc's, or else the bare ADC's.
    pub const fn of(source: SourceKind) -> Self {
        match source {
            SourceKind::Videc => Self {
                delay: 21,
                gain_step: 4,
                most_gain: 15,
                levels: [(14, 40 * 14); 2],
            },
            _ => Self {
                delay: 4,
                gain_step: 1,
                most_gain: 255,
                // NTSC's gain should be 169.7; black takes half of the excess.
                levels: [(160, 64 * 160 / 4), (170, (64 + 107) * 170 / 4 + 60)],
            },
        }
    }
}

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
    /// That is off here, and on in a capture format that has no `sampling`.
    pub automatic_gain: bool,
}

impl Sampling {
    /// BT.601's 720 samples at 13.5 MHz, with black at 16 and white at 235.
    pub fn bt601(source: SourceKind, standard: Standard) -> Self {
        let front = FrontEnd::of(source);
        let (gain, black) = front.levels[usize::from(standard == Standard::Ntsc)];
        Sampling {
            back_porch: standard.raster().hsync_to_picture as u16 - front.delay,
            skip_lines: standard.raster().lead_lines as u8 - 1,
            pixels: 720,
            pixel_wait: 1,
            offset: (BLACK - black) as i16,
            gain,
            automatic_gain: false,
        }
    }
}
