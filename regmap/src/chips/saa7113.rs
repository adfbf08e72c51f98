//! The SAA7113 video decoder.

use crate::limit::{NOMINAL_BRIGHTNESS, NOMINAL_CONTRAST, NOMINAL_SATURATION};
use crate::{field, Chip, Step};

/// After power-on it may ignore I2C for 200 ms.
pub const CHIP: Chip = Chip {
    deaf_ms: 250,
    ..Chip::new("SAA7113", &[0x25, 0x24], &[Step::Write(&SET_UP)])
};

crate::fact::facts! { u8:
    /// The first of the four registers of [`Controls`].
    CONTROLS = 0x0A;
    /// The status register.
    STATUS = 0x1F;
    /// In that.
    NOT_LOCKED = 1 << 6;
    /// Likewise.
    SIXTY_HZ = 1 << 5;
}

const ANALOGUE_INPUT: u8 = 0x02;
const LUMINANCE: u8 = 0x09;
const CHROMINANCE: u8 = 0x0E;
/// Amplifier and anti-alias filter on.
const FUSE: u8 = 0xC0;
/// The modes with luminance on AI11 or AI12, and chroma with the same gain on AI21 or AI22.
const S_VIDEO: u8 = 8;
const NO_CHROMA_TRAP: u8 = 0x80;

/// Registers 01 to 17, whose reset values are undefined: the data sheet's start values, with automatic
/// 50/60 Hz and BT.656 output. Register 12 puts vertical and horizontal lock on both RTS pins, for `dec_lock`.
const SET_UP: [u8; 24] = [
    0x01, 0x08, FUSE, 0x33, 0x00, 0x00, 0xE9, 0x0D, 0x98, 0x01, 0x80, 0x47, 0x40, 0x00, 0x01, 0x2A,
    0x00, 0x0C, 0x44, 0x00, 0x00, 0x00, 0x00, 0x00,
];

fn choose(mode: u8, luminance: u8) -> [Step; 2] {
    [
        Step::Set(ANALOGUE_INPUT, FUSE | mode),
        Step::Set(LUMINANCE, SET_UP[LUMINANCE as usize] | luminance),
    ]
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

    /// Chooses it.
    pub fn script(self) -> [Step; 2] {
        choose(self as u8, 0)
    }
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

impl SVideo {
    /// Chooses it. Its luminance has no subcarrier to be trapped, so it stays sharp.
    pub fn script(self) -> [Step; 2] {
        choose(S_VIDEO | self as u8, NO_CHROMA_TRAP)
    }
}

/// How colour is coded. The chip finds 50 or 60 Hz by itself, but not this. The composite sources find
/// this too, and take from it only [whether black has set-up](Self::has_setup).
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
    /// NTSC M with black above blanking, whatever the picture suggests.
    NtscM,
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
        Self::NtscM,
    ];

    /// Whether black lies above blanking on 525 lines, unless that is left to be found out.
    pub fn has_setup(self) -> Option<bool> {
        match self {
            Self::NtscM | Self::PalM | Self::Ntsc443 => Some(true),
            Self::NtscJapan | Self::Pal60 => Some(false),
            _ => None,
        }
    }

    /// That, as the register `BLACK_LEVEL` takes it.
    pub fn black_level(self) -> u32 {
        self.has_setup().map_or(0, |has| {
            field::SETUP_FIXED.put(1)
                | field::SETUP_ABSENT.put((!has).into())
                | field::SETUP_PAL_60.put((self == Self::Pal60).into())
        })
    }

    /// Its code in the field CSTD has one meaning at 50 Hz and another at 60.
    pub fn script(self) -> [Step; 1] {
        let code = match self {
            Self::Usual | Self::NtscM => 0,
            Self::Ntsc443At50Hz | Self::Pal60 => 1,
            Self::PalN | Self::Ntsc443 => 2,
            Self::NtscN | Self::PalM => 3,
            Self::NtscJapan => 4,
            Self::Secam => 5,
        };
        [Step::Set(
            CHROMINANCE,
            SET_UP[CHROMINANCE as usize] | code << 4,
        )]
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
            brightness: NOMINAL_BRIGHTNESS as u8,
            contrast: NOMINAL_CONTRAST as u8,
            saturation: NOMINAL_SATURATION as u8,
            hue: 0,
        }
    }
}
