//! The options that a run gives to the driver, and that a converter has built in.

use crate::screens::{self, PanelOption};
use crate::values::{self, Aspect, Gain, Television};
use clap::{value_parser, Args};
use lartvio_host::chips::{Controls, Resolution};
use lartvio_host::{Rect, RgbRange, Sampling, SourceKind, Standard};

#[derive(Debug, Args)]
pub struct PictureOptions {
    /// pal or ntsc; or, to fix the colour system and black level too, ntsc-m, ntsc-j, ntsc-443, pal-m, pal-n or pal-60 [default: pal, or the one that the input has]
    #[arg(long = "standard", value_name = "STANDARD", value_parser = values::television)]
    pub television: Option<Television>,
    /// The picture's aspect ratio: 4:3, 16:9 or any W:H. auto takes it from a Y4M file's tag, wide-screen signalling, or the source's mode
    #[arg(long, value_name = "W:H", default_value = "auto", value_parser = values::aspect)]
    pub aspect: Aspect,
    /// How the panel is wired: 18-bit, no-dither; for lvds, jeida; for rgb and ssd1963, falling-edge; for rgb, de-low
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = screens::panel_option, help_heading = "Screen")]
    pub panel: Vec<PanelOption>,
    /// A panel's brightness, from 0 to 255
    #[arg(long, value_name = "LEVEL", help_heading = "Screen")]
    pub backlight: Option<u8>,
    /// The RGB range for dvi and hdmi: full, limited, or auto for limited where HDMI expects it
    #[arg(long, default_value = "auto", value_parser = screens::range, help_heading = "Screen")]
    pub range: RgbRange,
    /// The camera's size: vga, cif, qvga or qcif [default: --size if it is one of these, or vga]
    #[arg(long, value_parser = values::resolution, help_heading = "Capture")]
    pub sensor: Option<Resolution>,
    /// Capture window, in source pixels
    #[arg(long, value_name = "WxH+X+Y", value_parser = values::crop, help_heading = "Capture")]
    pub crop: Option<Rect>,
    /// The gain of the composite sources: auto, from the sync amplitude; fixed; or a factor from 0.1 to 1.5
    #[arg(long, default_value = "auto", value_parser = values::gain, help_heading = "Capture")]
    pub gain: Gain,
    /// The decoder input that the signal is connected to
    #[arg(long = "input", value_name = "0-3", default_value_t = 0, value_parser = value_parser!(u8).range(0..4), help_heading = "Capture")]
    pub input_number: u8,
    /// 0 to 255
    #[arg(long, default_value_t = 128, help_heading = "Capture")]
    pub brightness: u8,
    /// 0 to 128
    #[arg(long, default_value_t = 71, value_parser = value_parser!(u8).range(0..=128), help_heading = "Capture")]
    pub contrast: u8,
    /// 0 to 128
    #[arg(long, default_value_t = 64, value_parser = value_parser!(u8).range(0..=128), help_heading = "Capture")]
    pub saturation: u8,
    /// -128 to 127, for -180 to 179 degrees
    #[arg(long, default_value_t = 0, help_heading = "Capture")]
    pub hue: i8,
    /// Border colour
    #[arg(long, value_name = "RRGGBB", default_value = "black", value_parser = values::colour, help_heading = "Display")]
    pub border: [u8; 3],
}

impl PictureOptions {
    pub fn controls(&self) -> Controls {
        Controls {
            brightness: self.brightness,
            contrast: self.contrast,
            saturation: self.saturation,
            hue: self.hue,
        }
    }

    /// For a fixed gain.
    pub fn sampling(&self, source: SourceKind, standard: Standard) -> Option<Sampling> {
        let Gain::Fixed(factor) = self.gain else {
            return None;
        };
        let mut sampling = Sampling::bt601(source, standard);
        let gain = (f64::from(sampling.gain) * factor).round() as u8;
        // The porch is code 64 before the gain, and must stay where it is after it.
        sampling.offset += (i16::from(sampling.gain) - i16::from(gain)) * 64 / 4;
        sampling.gain = gain;
        Some(sampling)
    }

    /// Those that differ from their defaults, as they would be typed.
    pub fn words(&self) -> Vec<(&'static str, String)> {
        let (controls, usual) = (self.controls(), Controls::default());
        let unless = |value: i32, usual: i32| (value != usual).then(|| value.to_string());
        let [r, g, b] = self.border;
        let panel = Vec::from_iter(self.panel.iter().map(|option| option.name));
        let all = [
            (
                "standard",
                self.television.map(|named| named.name().to_owned()),
            ),
            (
                "aspect",
                self.aspect.0.map(|(wide, high)| format!("{wide}:{high}")),
            ),
            (
                "panel",
                Some(panel.join(",")).filter(|list| !list.is_empty()),
            ),
            ("backlight", self.backlight.map(|level| level.to_string())),
            (
                "range",
                (self.range != RgbRange::Auto).then(|| format!("{:?}", self.range).to_lowercase()),
            ),
            (
                "sensor",
                self.sensor.map(|size| format!("{size:?}").to_lowercase()),
            ),
            (
                "crop",
                self.crop
                    .map(|crop| format!("{}+{}+{}", crop.size, crop.x, crop.y)),
            ),
            (
                "gain",
                if let Gain::Fixed(factor) = self.gain {
                    Some(factor.to_string())
                } else {
                    None
                },
            ),
            ("input", unless(self.input_number.into(), 0)),
            (
                "brightness",
                unless(controls.brightness.into(), usual.brightness.into()),
            ),
            (
                "contrast",
                unless(controls.contrast.into(), usual.contrast.into()),
            ),
            (
                "saturation",
                unless(controls.saturation.into(), usual.saturation.into()),
            ),
            ("hue", unless(controls.hue.into(), 0)),
            (
                "border",
                (self.border != [0; 3]).then(|| format!("{r:02X}{g:02X}{b:02X}")),
            ),
        ];
        all.into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .collect()
    }

    /// Why one of them would do nothing in this design, if so.
    pub fn misfit(&self, source: SourceKind, sink: &str) -> Option<&'static str> {
        let rules = [
            (
                self.sensor.is_some() && !source.is_camera(),
                "--sensor is only for --source ov7660 or ov7670",
            ),
            (
                self.input_number != 0 && !source.is_decoder(),
                "--input is only for --source saa7113, tvp5150 or adv7180",
            ),
            (
                self.gain != Gain::Automatic && !source.has_bare_adc(),
                "--gain is only for --source composite and composite-colour",
            ),
            (
                !self.panel.is_empty() && !["rgb", "lvds", "ssd1963"].contains(&sink),
                "--panel is only for --sink rgb, lvds or ssd1963",
            ),
            (
                self.range != RgbRange::Auto && !["dvi", "hdmi"].contains(&sink),
                "--range is only for --sink dvi or hdmi",
            ),
        ];
        rules
            .into_iter()
            .find_map(|(applies, why)| applies.then_some(why))
    }
}
