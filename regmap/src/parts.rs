//! The list of parts, and what a driver must know of each.

use crate::chips::decoder::Decoder;
use crate::chips::ov7660::{self, Sensor};
use crate::chips::{adv7180, ov7670, saa7113, tvp5150};
use crate::{Chip, LcdChip};

/// Calls a macro with every source and sink that lartvio has.
///
/// A part is `Variant code module "name" "about"`. The code is what `SOURCE_KIND` or `SINK_KIND`
/// reads. The module is the part's file in `src/parts/` of `hdl` and `sim`.
#[macro_export]
macro_rules! with_parts {
    ($callback:ident) => {
        $callback! {
            sources {
                Saa7113 0 saa7113 "saa7113" "BT.656 from an SAA7113 decoder."
                Videc 1 videc "videc" "A 12-bit ADC with an EL4583 sync separator."
                Composite 2 composite "composite" "A 12-bit ADC alone."
                Ov7660 3 ov7660 "ov7660" "An OV7660 camera, on an 8-bit port."
                Rgb 4 rgb_source "rgb" "24-bit RGB from a DVI receiver such as the TFP401, with an EDID."
                Axis 5 axis_source "axis" "AXI4-Stream video, with back-pressure."
                CompositeColour 6 composite_colour "composite-colour" "A 12-bit ADC alone, with PAL and NTSC decoded in colour."
                Tvp5150 7 tvp5150 "tvp5150" "BT.656 from a TVP5150 decoder."
                Adv7180 8 adv7180 "adv7180" "BT.656 from an ADV7180 decoder."
                Ov7670 9 ov7670 "ov7670" "An OV7670 camera, on an 8-bit port."
            }
            sinks {
                Adv7171 0 adv7171 "adv7171" "An ADV7171 encoder, for PAL and NTSC."
                Rgb 1 rgb_sink "rgb" "A panel with 24 or 18 bits of parallel RGB."
                Lvds 2 lvds "lvds" "A panel with four or three LVDS lanes."
                Dvi 3 dvi "dvi" "A DVI or HDMI monitor, by DVI's signals."
                Axis 4 axis_sink "axis" "AXI4-Stream video, with back-pressure."
                Ssd1963 5 ssd1963 "ssd1963" "An SSD1963's panel of up to 864x480, on an 8080 bus."
                Ssd1289 6 ssd1289 "ssd1289" "An SSD1289's panel of 240x320, on an 8080 bus."
                Md050sd 7 md050sd "md050sd" "An MD050SD panel of 800x480, on an 8080 bus."
                Hdmi 8 hdmi "hdmi" "An HDMI television or monitor, with stereo sound from I2S."
            }
        }
    };
}

/// The code of a part of the user's own.
pub const OWN_PART: u32 = 14;
/// What `SOURCE_KIND` reads in a design that does not capture.
pub const NO_SOURCE: u32 = 15;

macro_rules! kinds {
    (
        sources { $($source:ident $source_code:tt $source_file:ident $source_name:tt $source_about:tt)* }
        sinks { $($sink:ident $sink_code:tt $sink_file:ident $sink_name:tt $sink_about:tt)* }
    ) => {
        /// Where a design's pictures come from.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum SourceKind {
            $(#[doc = $source_about] $source = $source_code,)*
            /// One of the user's own.
            Own = OWN_PART as isize,
            /// Nowhere: the design does not capture.
            Absent = NO_SOURCE as isize,
        }

        impl SourceKind {
            /// Each, with its name.
            pub const ALL: &[(Self, &str)] = &[$((Self::$source, $source_name),)* (Self::Own, "own"), (Self::Absent, "none")];
        }

        /// Where a design's display goes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum SinkKind {
            $(#[doc = $sink_about] $sink = $sink_code,)*
            /// One of the user's own.
            Own = OWN_PART as isize,
        }

        impl SinkKind {
            /// Each, with its name.
            pub const ALL: &[(Self, &str)] = &[$((Self::$sink, $sink_name),)* (Self::Own, "own")];
        }
    };
}
with_parts!(kinds);

impl SourceKind {
    /// By what `SOURCE_KIND` reads.
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL
            .iter()
            .map(|(kind, _)| *kind)
            .find(|kind| *kind as u32 == code)
    }

    /// The chip on I2C that a driver wakes with it.
    pub fn chip(self) -> Option<&'static Chip> {
        let decoder = self.decoder().map(|decoder| decoder.chip);
        decoder.or(self.sensor().map(|sensor| sensor.chip))
    }

    /// Its chip's facts, if that is a BT.656 decoder.
    pub fn decoder(self) -> Option<&'static Decoder> {
        match self {
            Self::Saa7113 => Some(&saa7113::DECODER),
            Self::Tvp5150 => Some(&tvp5150::DECODER),
            Self::Adv7180 => Some(&adv7180::DECODER),
            _ => None,
        }
    }

    /// Its chip's facts, if that is a camera.
    pub fn sensor(self) -> Option<&'static Sensor> {
        match self {
            Self::Ov7660 => Some(&ov7660::SENSOR),
            Self::Ov7670 => Some(&ov7670::SENSOR),
            _ => None,
        }
    }

    /// Whether it is a BT.656 decoder.
    pub fn is_decoder(self) -> bool {
        self.decoder().is_some()
    }

    /// Whether it is a camera.
    pub fn is_camera(self) -> bool {
        self.sensor().is_some()
    }

    /// Whether the core samples it with an ADC.
    pub fn is_analogue(self) -> bool {
        matches!(self, Self::Videc | Self::Composite | Self::CompositeColour)
    }

    /// Whether that sees the whole signal, and the core finds its levels.
    pub fn has_bare_adc(self) -> bool {
        matches!(self, Self::Composite | Self::CompositeColour)
    }

    /// Whether its raster is a mode.
    pub fn has_programmable_timing(self) -> bool {
        matches!(self, Self::Rgb | Self::Axis)
    }
}

impl SinkKind {
    /// By what `SINK_KIND` reads.
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL
            .iter()
            .map(|(kind, _)| *kind)
            .find(|kind| *kind as u32 == code)
    }

    /// Its controller, if it is on an 8080 bus.
    pub fn lcd(self) -> Option<LcdChip> {
        match self {
            Self::Ssd1963 => Some(LcdChip::SSD1963),
            Self::Ssd1289 => Some(LcdChip::SSD1289),
            Self::Md050sd => Some(LcdChip::MD050SD),
            _ => None,
        }
    }

    /// Whether it is a monitor on TMDS lanes, with DDC and hot plug.
    pub fn is_monitor(self) -> bool {
        matches!(self, Self::Dvi | Self::Hdmi)
    }

    /// Whether its raster is a mode.
    pub fn has_programmable_timing(self) -> bool {
        !matches!(self, Self::Adv7171 | Self::Own)
    }
}
