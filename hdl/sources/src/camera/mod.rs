//! The OV7660 camera, and its master clock.

mod master_clock;
mod port;
mod studio_range;

use lartvio_primitives::prelude::*;
use lartvio_primitives::{PinTiming, RepairKind, SourcePart, Video};
use lartvio_regmap::Format;
use master_clock::MasterClock;
use port::CameraSource;

/// PCLK is at most the master clock, for which the driver chooses no more than this.
const PCLK_HZ: u32 = 32_000_000;
const TIMINGS: &[PinTiming] = &[PinTiming::guessed(&["cam_data", "cam_href", "cam_vsync"])];

pub fn part(name: &'static str) -> SourcePart {
    SourcePart {
        bus_logic: Some(|| Box::<SensorClock>::default()),
        own_format: Some(Format::Sbggr8),
        gives_rgb: true,
        lines: RepairKind::Buffered,
        timings: TIMINGS,
        ..SourcePart::new(
            name,
            || Box::<CameraSource>::default(),
            Video::progressive(640, 480, PCLK_HZ),
        )
    }
}

register_fields! { ClockRegs: reads SOURCE_CLOCK, XCLK_STEP; shows; }

#[derive(LogicBlock, Default)]
struct SensorClock {
    regs: ClockRegs,
    clock: Signal<In, Clock>,
    master_clock: MasterClock,
}

impl Logic for SensorClock {
    #[hdl_gen]
    fn update(&mut self) {
        self.master_clock.enable.next = self.regs.SOURCE_CLOCK.val();
        self.master_clock.step.next = self.regs.XCLK_STEP.val();
    }
}
