//! A bare ADC, decoded in colour. It takes the SAA7113's picture controls.

pub use super::composite::{State, RULES};

use super::SourceChip;
use crate::chips::Controls;
use crate::{Bus, Error, Lartvio};
use lartvio_regmap::{field, offset};

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip {
        tell: tell_controls,
        ..SourceChip::NONE
    }
}

fn tell_controls<B: Bus>(device: &mut Lartvio<B>) -> Result<(), Error> {
    let (controls, nominal) = (device.controls(), u32::from(Controls::default().contrast));
    let [contrast, saturation] =
        [controls.contrast, controls.saturation].map(|gain| u32::from(gain.min(127)));
    let word = field::COLOUR_BRIGHTNESS.put(u32::from(controls.brightness) ^ 128)
        | field::COLOUR_CONTRAST.put(((128 * contrast + nominal / 2) / nominal) ^ 128)
        | field::COLOUR_SATURATION.put(saturation ^ 64)
        | field::COLOUR_HUE.put(controls.hue as u32);
    device.bus.write(offset::COLOUR_CONTROLS, word);
    Ok(())
}
