//! What the BT.656 decoders share: their choices, and the shape of each one's facts.
#![allow(missing_docs)]

use crate::limit::{MAX_PICTURE_GAIN, NOMINAL_BRIGHTNESS, NOMINAL_CONTRAST, NOMINAL_SATURATION};
use crate::{field, Chip, Step};

/// In place of a value, for a choice that a chip lacks.
pub const LACKING: u8 = 0xFF;

/// How a decoder tells of its signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    /// It is locked while these bits of this register have this value.
    pub register: u8,
    pub mask: u8,
    pub locked: u8,
    /// The bit there that says that it has lost lock since it was last asked. It is 0 if its lock pin is wired.
    pub lost: u8,
    /// Four bits of this register, from this one up, name the standard. Bit n of `sixty_hz` is set if code n has 525 lines.
    pub standard_register: u8,
    pub standard_shift: u8,
    pub sixty_hz: u16,
}

/// A decoder's registers for [`Controls`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlRegisters {
    /// Those of brightness, contrast, hue and saturation; and a second for saturation, or 0.
    pub indices: [u8; 5],
    /// The values that leave brightness, contrast and saturation as they are.
    pub nominal: [u8; 3],
    /// Its own steps of hue in one of ours.
    pub hue_steps: i8,
}

/// What a driver must know of a decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoder {
    pub chip: &'static Chip,
    pub status: Status,
    /// The register that chooses the input; and a second, or 0.
    pub input_registers: [u8; 2],
    /// Their values, for each [`Input`] and then each [`SVideo`].
    pub inputs: [[u8; 2]; 6],
    /// If it is the input's too, the two values are ORed.
    pub colour_register: u8,
    /// For each of [`ColourStandard::ALL`].
    pub colours: [u8; 10],
    pub controls: ControlRegisters,
}

/// What the user has chosen for a decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DecoderSettings {
    pub input: Input,
    /// In place of `input`.
    pub s_video: Option<SVideo>,
    pub colour: ColourStandard,
    pub controls: Controls,
}

impl Decoder {
    /// Without one, it makes up frames while it has no signal, and only I2C tells.
    pub const fn has_lock_pin(&self) -> bool {
        self.status.lost == 0
    }

    /// The writes for these settings, or what the chip lacks for them.
    pub fn script(
        &self,
        settings: DecoderSettings,
    ) -> Result<impl Iterator<Item = Step>, &'static str> {
        let socket = settings.s_video.map_or(settings.input as usize, |pair| {
            Input::ALL.len() + pair as usize
        });
        let ([input, more], colour) = (self.inputs[socket], self.colours[settings.colour as usize]);
        if input == LACKING {
            return Err("such input on its decoder");
        } else if colour == LACKING {
            return Err("such colour standard in its decoder");
        }
        let [first, second] = self.input_registers;
        let is_shared = first == self.colour_register;
        let ControlRegisters {
            indices,
            nominal,
            hue_steps,
        } = self.controls;
        let [contrast, saturation] = settings.controls.gains();
        let scaled =
            |gain: u32, own: u8, ours: u32| ((gain * u32::from(own) + ours / 2) / ours) as u8;
        let saturation = scaled(saturation, nominal[2], NOMINAL_SATURATION);
        let values = [
            settings.controls.brightness ^ NOMINAL_BRIGHTNESS as u8 ^ nominal[0],
            scaled(contrast, nominal[1], NOMINAL_CONTRAST),
            settings.controls.hue.saturating_mul(hue_steps) as u8,
            saturation,
            saturation,
        ];
        let rest = [
            (second, more),
            (self.colour_register * u8::from(!is_shared), colour),
        ];
        let rest = rest
            .into_iter()
            .chain(indices.into_iter().zip(values))
            .filter(|(index, _)| *index != 0);
        let all = [(first, input | (colour * u8::from(is_shared)))]
            .into_iter()
            .chain(rest);
        Ok(all.map(|(index, value)| Step::Set(index, value)))
    }
}

/// A composite input. The names are the SAA7113's; a TVP5150 has the first two.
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

/// An S-Video input, which takes two composite ones. A TVP5150 has only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SVideo {
    /// On an SAA7113: luminance on AI11, chroma on AI21.
    First,
    /// Luminance on AI12, chroma on AI22.
    Second,
}

/// How colour is coded. An SAA7113 finds 50 or 60 Hz by itself, but not this; the other decoders find it unless they
/// are told. The composite sources find it too, and take from it only [whether black has set-up](Self::has_setup).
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

impl Controls {
    /// Contrast and saturation, within their range.
    pub fn gains(self) -> [u32; 2] {
        [self.contrast, self.saturation].map(|gain| u32::from(gain).min(MAX_PICTURE_GAIN))
    }

    /// As the register `COLOUR_CONTROLS` takes them.
    pub fn register(self) -> u32 {
        let [contrast, saturation] = self.gains();
        field::COLOUR_BRIGHTNESS.put(u32::from(self.brightness) ^ 128)
            | field::COLOUR_CONTRAST
                .put(((128 * contrast + NOMINAL_CONTRAST / 2) / NOMINAL_CONTRAST) ^ 128)
            | field::COLOUR_SATURATION.put(saturation ^ 64)
            | field::COLOUR_HUE.put(self.hue as u32)
    }
}
