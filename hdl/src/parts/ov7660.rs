//! The OV7660 camera, and its master clock.

use super::standard_source::{guessed_timing, StandardSource};
use crate::{LineCare, PinTiming, SourcePart, Video};
use lartvio_primitives::documented::*;
use lartvio_regmap::Format;
use lartvio_videc::{CameraSource, MasterClock, SourceSettings};

/// PCLK is at most the master clock, for which the driver chooses no more than this.
const PCLK_HZ: u32 = 32_000_000;
const TIMINGS: &[PinTiming] = &[guessed_timing(&["cam_data", "cam_href", "cam_vsync"])];

pub fn part(name: &'static str) -> SourcePart {
    let logic = || StandardSource::of(CameraSource::default(), Some(Box::<Settings>::default()));
    SourcePart {
        bus_logic: Some(|| Box::<SensorClock>::default()),
        own_format: Some(Format::Sbggr8),
        gives_rgb: true,
        lines: LineCare::Mended,
        timings: TIMINGS,
        ..SourcePart::new(name, logic, Video::progressive(640, 480, PCLK_HZ))
    }
}

register_fields! { Fields: reads SOURCE_RAW, SOURCE_RGB565, HREF_LOW, VSYNC_LOW; shows; }

#[derive(LogicBlock, Default)]
struct Settings {
    fields: Fields,
    settings: Signal<Out, SourceSettings>,
    unused: Param<SourceSettings>,
}

impl Logic for Settings {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module camera_settings");
        self.settings.next = self.unused.val();
        self.settings.next.raw = self.fields.SOURCE_RAW.val().any();
        self.settings.next.rgb565 = self.fields.SOURCE_RGB565.val().any();
        self.settings.next.href_low = self.fields.HREF_LOW.val().any();
        self.settings.next.vsync_low = self.fields.VSYNC_LOW.val().any();
    }
}

register_fields! { ClockFields: reads SOURCE_CLOCK, XCLK_STEP; shows; }

#[derive(LogicBlock, Default)]
struct SensorClock {
    fields: ClockFields,
    clock: Signal<In, Clock>,
    master_clock: MasterClock,
}

impl Logic for SensorClock {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, master_clock);
        self.master_clock.enable.next = self.fields.SOURCE_CLOCK.val().any();
        self.master_clock.step.next = self.fields.XCLK_STEP.val();
    }
}
