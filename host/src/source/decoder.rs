//! A decoder's input and picture controls: the SAA7113's, or the core's own in colour.

use crate::link::Link;
use crate::streams::Streams;
use crate::{Bus, Error};
use core::time::Duration;
use lartvio_regmap::chips::saa7113::*;
use lartvio_regmap::limit::{MAX_PICTURE_GAIN, NOMINAL_CONTRAST};
use lartvio_regmap::{field, offset};

#[derive(Default)]
pub struct Decoder {
    /// The second is in place of the first.
    pub input: (Input, Option<SVideo>),
    pub colour: ColourStandard,
    pub controls: Controls,
    /// When it last had to lock afresh.
    pub unlocked_at: Duration,
    pub lock_limit: Option<Duration>,
}

impl Decoder {
    /// Contrast and saturation.
    fn gains(&self) -> [u8; 2] {
        [self.controls.contrast, self.controls.saturation]
            .map(|gain| gain.min(MAX_PICTURE_GAIN as u8))
    }

    pub fn tell(&self, streams: &mut Streams<impl Bus>, link: Link) -> Result<(), Error> {
        let ((composite, s_video), [contrast, saturation]) = (self.input, self.gains());
        streams.play(link, s_video.map_or(composite.script(), SVideo::script))?;
        streams.play(link, self.colour.script())?;
        let Controls {
            brightness, hue, ..
        } = self.controls;
        let controls = [CONTROLS, brightness, contrast, saturation, hue as u8];
        link.write(&mut streams.hw.bus, &controls)
    }

    pub fn write_controls(&self, bus: &mut impl Bus) {
        let [contrast, saturation] = self.gains().map(u32::from);
        let word = field::COLOUR_BRIGHTNESS.put(u32::from(self.controls.brightness) ^ 128)
            | field::COLOUR_CONTRAST
                .put(((128 * contrast + NOMINAL_CONTRAST / 2) / NOMINAL_CONTRAST) ^ 128)
            | field::COLOUR_SATURATION.put(saturation ^ 64)
            | field::COLOUR_HUE.put(self.controls.hue as u32);
        bus.write(offset::COLOUR_CONTROLS, word);
    }
}
