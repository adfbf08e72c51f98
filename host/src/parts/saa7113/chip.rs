//! The SAA7113 video decoder.

use crate::Standard;
use embedded_hal::i2c::{I2c, Operation};

const ANALOGUE_INPUT: u8 = 0x02;
const LUMINANCE: u8 = 0x09;
const BRIGHTNESS: u8 = 0x0A;
const CHROMINANCE: u8 = 0x0E;
const STATUS: u8 = 0x1F;
/// Amplifier and anti-alias filter on.
const FUSE: u8 = 0xC0;
/// The modes with luminance on AI11 or AI12, and chroma with the same gain on AI21 or AI22.
const S_VIDEO: u8 = 8;
const NO_CHROMA_TRAP: u8 = 0x80;
const NOT_LOCKED: u8 = 1 << 6;
const SIXTY_HZ: u8 = 1 << 5;

/// Registers 01 to 17: the data sheet's start values, with automatic 50/60 Hz and BT.656 output.
/// Register 12 puts vertical and horizontal lock on both RTS pins, for `dec_lock`.
const SET_UP: [u8; 23] = [
    0x08, FUSE, 0x33, 0x00, 0x00, 0xE9, 0x0D, 0x98, 0x01, 0x80, 0x47, 0x40, 0x00, 0x01, 0x2A, 0x00,
    0x0C, 0x44, 0x00, 0x00, 0x00, 0x00, 0x00,
];

fn start_value(register: u8) -> u8 {
    SET_UP[usize::from(register) - 1]
}

/// One of the four composite inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    /// Input 0.
    #[default]
    Ai11,
    /// Input 1.
    Ai12,
    /// Input 2.
    Ai21,
    /// Input 3.
    Ai22,
}

impl Input {
    /// By number.
    pub const ALL: [Input; 4] = [Input::Ai11, Input::Ai12, Input::Ai21, Input::Ai22];
}

/// One of the two S-Video inputs, each of which takes two composite ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SVideo {
    /// Luminance on AI11, chroma on AI21.
    First,
    /// Luminance on AI12, chroma on AI22.
    Second,
}

/// How colour is coded. The chip finds 50 or 60 Hz by itself, but not this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourStandard {
    /// PAL B, G, H and I at 50 Hz, and NTSC M at 60.
    #[default]
    Usual,
    /// PAL on 525 lines, with the 4.43 MHz subcarrier.
    Pal60,
    /// NTSC on 525 lines, with the 4.43 MHz subcarrier.
    Ntsc443,
    /// The same on 625 lines.
    Ntsc443At50Hz,
    /// PAL on 625 lines at 3.58 MHz, as in Argentina.
    PalN,
    /// PAL on 525 lines at 3.58 MHz, as in Brazil.
    PalM,
    /// NTSC on 625 lines at 3.58 MHz.
    NtscN,
    /// NTSC M with black at blanking level.
    NtscJapan,
    /// SECAM, on 625 lines.
    Secam,
}

impl ColourStandard {
    /// All of them.
    pub const ALL: &'static [ColourStandard] = &[
        Self::Usual,
        Self::Pal60,
        Self::Ntsc443,
        Self::Ntsc443At50Hz,
        Self::PalN,
        Self::PalM,
        Self::NtscN,
        Self::NtscJapan,
        Self::Secam,
    ];

    /// The field CSTD, in which a code has one meaning at 50 Hz and another at 60.
    fn code(self) -> u8 {
        match self {
            Self::Usual => 0,
            Self::Ntsc443At50Hz | Self::Pal60 => 1,
            Self::PalN | Self::Ntsc443 => 2,
            Self::NtscN | Self::PalM => 3,
            Self::NtscJapan => 4,
            Self::Secam => 5,
        }
    }
}

/// Picture controls. The default leaves the picture as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Controls {
    /// 128 is nominal.
    pub brightness: u8,
    /// 71 is nominal. More than 127, which would invert the picture, counts as 127.
    pub contrast: u8,
    /// 64 is nominal. More than 127 counts as 127.
    pub saturation: u8,
    /// In steps of 1.4 degrees.
    pub hue: i8,
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            brightness: 0x80,
            contrast: 0x47,
            saturation: 0x40,
            hue: 0,
        }
    }
}

/// An SAA7113 on an I2C bus.
pub struct Saa7113<I> {
    i2c: I,
    address: u8,
}

impl<I: I2c> Saa7113<I> {
    /// Finds the chip at 0x25 or 0x24.
    pub fn find(mut i2c: I) -> Result<Self, I::Error> {
        let address = crate::chips::find(&mut i2c, [0x25, 0x24])?;
        Ok(Self { i2c, address })
    }

    /// Writes every register that the picture depends on, since their reset values are undefined.
    pub fn set_up(&mut self) -> Result<(), I::Error> {
        self.write(0x01, &SET_UP)
    }

    /// Chooses a composite input.
    pub fn set_input(&mut self, input: Input) -> Result<(), I::Error> {
        self.write(ANALOGUE_INPUT, &[FUSE | input as u8])?;
        self.write(LUMINANCE, &[start_value(LUMINANCE)])
    }

    /// Chooses an S-Video input. Its luminance has no subcarrier to be trapped, so it stays sharp.
    pub fn set_s_video(&mut self, input: SVideo) -> Result<(), I::Error> {
        self.write(ANALOGUE_INPUT, &[FUSE | S_VIDEO | input as u8])?;
        self.write(LUMINANCE, &[start_value(LUMINANCE) | NO_CHROMA_TRAP])
    }

    /// Chooses how colour is decoded.
    pub fn set_colour_standard(&mut self, standard: ColourStandard) -> Result<(), I::Error> {
        self.write(
            CHROMINANCE,
            &[start_value(CHROMINANCE) | standard.code() << 4],
        )
    }

    /// Sets all four controls.
    pub fn set_controls(&mut self, c: Controls) -> Result<(), I::Error> {
        self.write(
            BRIGHTNESS,
            &[
                c.brightness,
                c.contrast.min(127),
                c.saturation.min(127),
                c.hue as u8,
            ],
        )
    }

    /// The standard of the signal that it has locked to, if any.
    pub fn signal(&mut self) -> Result<Option<Standard>, I::Error> {
        let mut status = [0];
        self.i2c.write_read(self.address, &[STATUS], &mut status)?;
        Ok(match (status[0] & NOT_LOCKED, status[0] & SIXTY_HZ) {
            (0, 0) => Some(Standard::Pal),
            (0, _) => Some(Standard::Ntsc),
            _ => None,
        })
    }

    fn write(&mut self, first: u8, values: &[u8]) -> Result<(), I::Error> {
        self.i2c.transaction(
            self.address,
            &mut [Operation::Write(&[first]), Operation::Write(values)],
        )
    }
}
