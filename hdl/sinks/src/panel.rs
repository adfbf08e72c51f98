//! What both kinds of panel have: a supply, a backlight, and perhaps only 18 bits.

use crate::backlight::Backlight;
use crate::dither::Dither;
use crate::raster::Syncs;
use crate::screen::{self, ScreenSink};
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, PinTiming, SinkPart};

pub const SWITCHES: PinTiming = PinTiming::new(
    &["pixel_clock_enable", "panel_power", "panel_backlight"],
    Limit::FreeOutput,
    "",
);

pub fn part<L: Block + Default + 'static>(name: &'static str) -> SinkPart {
    SinkPart {
        hears_of_clock: true,
        ..screen::part(
            name,
            [
                || ScreenSink::of(L::default()),
                || ScreenSink::locked(L::default()),
            ],
            || Box::<PanelSupply>::default(),
        )
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// For the panel's supply switch.
    panel_power: Signal<Out, Bit>,
    /// PWM, active high.
    panel_backlight: Signal<Out, Bit>,
}

register_fields! {
    SupplyRegs: reads PANEL_POWER, BACKLIGHT_ON, BACKLIGHT_LEVEL, BACKLIGHT_STEP, DISPLAY_AWAKE; shows;
}

/// The driver times the power sequence. Whatever it does, there are no signals without power, and
/// there is no light without signals or without their clock.
#[derive(LogicBlock, Default)]
struct PanelSupply {
    pins: Pins,
    regs: SupplyRegs,
    clock: Signal<In, Clock>,
    clock_stopped: Signal<In, Bit>,
    powered: Reg<Bit>,
    pwm: Backlight,
}

impl Logic for PanelSupply {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module panel_supply");
        self.powered.d.next = self.regs.PANEL_POWER.val() | self.regs.DISPLAY_AWAKE.val();
        self.pwm.enable.next = self.regs.BACKLIGHT_ON.val()
            & self.regs.DISPLAY_AWAKE.val()
            & !self.clock_stopped.val();
        self.pwm.level.next = self.regs.BACKLIGHT_LEVEL.val();
        self.pwm.step.next = self.regs.BACKLIGHT_STEP.val();
        self.pins.panel_power.next = self.powered.q.val();
        self.pins.panel_backlight.next = self.pwm.light.val();
    }
}

register_fields! { DepthRegs: reads PANEL_18_BITS, PANEL_DITHER; shows; }

/// A [`Dither`] with its registers.
#[derive(LogicBlock, Default)]
pub struct Depth {
    regs: DepthRegs,
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub rgb_in: Signal<In, Bits<24>>,
    pub syncs_in: Signal<In, Syncs>,
    pub rgb_out: Signal<Out, Bits<24>>,
    pub syncs_out: Signal<Out, Syncs>,
    pub is_narrow: Signal<Out, Bit>,
    narrow: ConfigLatch<Bit>,
    dithers: ConfigLatch<Bit>,
    dither: Dither,
}

impl Logic for Depth {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module panel_depth");
        self.narrow.load.next = self.load.val();
        self.narrow.d.next = self.regs.PANEL_18_BITS.val();
        self.dithers.load.next = self.load.val();
        self.dithers.d.next = self.regs.PANEL_DITHER.val();
        self.dither.narrow.next = self.narrow.q.val();
        self.dither.dithers.next = self.dithers.q.val();
        self.dither.rgb_in.next = self.rgb_in.val();
        self.dither.syncs_in.next = self.syncs_in.val();
        self.rgb_out.next = self.dither.rgb_out.val();
        self.syncs_out.next = self.dither.syncs_out.val();
        self.is_narrow.next = self.narrow.q.val();
    }
}
