//! What both kinds of panel have: a supply, a backlight, and perhaps only 18 bits.

use super::screen;
use crate::{Limit, MakeLogic, PinTiming, SinkPart};
use lartvio_primitives::documented::*;
use lartvio_screen::{Backlight, Dither, Syncs};

pub const SWITCHES: PinTiming = PinTiming::new(
    &["pixel_clock_enable", "panel_power", "panel_backlight"],
    Limit::FreeOutput,
    "",
);

pub fn part(name: &'static str, logic: MakeLogic) -> SinkPart {
    SinkPart {
        hears_of_clock: true,
        ..screen::part(name, logic, || Box::<PanelSupply>::default())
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
    SupplyFields: reads PANEL_POWER, BACKLIGHT_ON, BACKLIGHT_LEVEL, BACKLIGHT_STEP, DISPLAY_AWAKE; shows;
}

/// The driver times the power sequence. Whatever it does, there are no signals without power, and
/// there is no light without signals or without their clock.
#[derive(LogicBlock, Default)]
struct PanelSupply {
    pins: Pins,
    fields: SupplyFields,
    clock: Signal<In, Clock>,
    clock_stopped: Signal<In, Bit>,
    powered: Reg<Bit>,
    pwm: Backlight,
}

impl Logic for PanelSupply {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module panel_supply");
        dff_setup!(self, clock, powered);
        clock!(self, clock, pwm);
        self.powered.d.next =
            (self.fields.PANEL_POWER.val() | self.fields.DISPLAY_AWAKE.val()).any();
        self.pwm.enable.next = (self.fields.BACKLIGHT_ON.val() & self.fields.DISPLAY_AWAKE.val())
            .any()
            & !self.clock_stopped.val();
        self.pwm.level.next = self.fields.BACKLIGHT_LEVEL.val();
        self.pwm.step.next = self.fields.BACKLIGHT_STEP.val();
        self.pins.panel_power.next = self.powered.q.val();
        self.pins.panel_backlight.next = self.pwm.light.val();
    }
}

register_fields! { DepthFields: reads PANEL_18_BITS, PANEL_DITHER; shows; }

/// A [`Dither`] with its registers.
#[derive(LogicBlock, Default)]
pub struct Depth {
    fields: DepthFields,
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub rgb_in: Signal<In, Bits<24>>,
    pub syncs_in: Signal<In, Syncs>,
    pub rgb_out: Signal<Out, Bits<24>>,
    pub syncs_out: Signal<Out, Syncs>,
    pub is_narrow: Signal<Out, Bit>,
    narrow: Handover<Bit>,
    dithers: Handover<Bit>,
    dither: Dither,
}

impl Logic for Depth {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module panel_depth");
        clock!(self, clock, narrow, dithers, dither);
        self.narrow.load.next = self.load.val();
        self.narrow.d.next = self.fields.PANEL_18_BITS.val().any();
        self.dithers.load.next = self.load.val();
        self.dithers.d.next = self.fields.PANEL_DITHER.val().any();
        self.dither.narrow.next = self.narrow.q.val();
        self.dither.dithers.next = self.dithers.q.val();
        self.dither.rgb_in.next = self.rgb_in.val();
        self.dither.syncs_in.next = self.syncs_in.val();
        self.rgb_out.next = self.dither.rgb_out.val();
        self.syncs_out.next = self.dither.syncs_out.val();
        self.is_narrow.next = self.narrow.q.val();
    }
}
