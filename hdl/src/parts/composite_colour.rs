//! A bare ADC, decoded in colour.

use super::composite::{self, GainSwitch, Sampling};
use super::standard_source::StandardSource;
use crate::SourcePart;
use lartvio_primitives::documented::*;
use lartvio_videc::{ColourControls, ColourSource};

pub fn part(name: &'static str) -> SourcePart {
    let logic = || {
        let front = ColourSource::new(GainSwitch::default(), Knobs::default());
        StandardSource::of(front, Some(Box::<Sampling>::default()))
    };
    SourcePart {
        logic,
        ..composite::part(name)
    }
}

register_fields! { Fields: reads COLOUR_BRIGHTNESS, COLOUR_CONTRAST, COLOUR_SATURATION, COLOUR_HUE; shows; }

/// The bits cross one by one. As they change, a mixture of old and new may touch one pixel, or the saturation of part of a line.
#[derive(LogicBlock, Default)]
struct Knobs {
    fields: Fields,
    clock: Signal<In, Clock>,
    controls: Signal<Out, ColourControls>,
    crossed: Synchronizer<ColourControls>,
}

impl Logic for Knobs {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module colour_knobs");
        clock!(self, clock, crossed);
        self.crossed.d.next.brightness = self.fields.COLOUR_BRIGHTNESS.val();
        self.crossed.d.next.contrast = self.fields.COLOUR_CONTRAST.val();
        self.crossed.d.next.saturation = self.fields.COLOUR_SATURATION.val();
        self.crossed.d.next.hue = self.fields.COLOUR_HUE.val();
        self.controls.next = self.crossed.q.val();
    }
}
