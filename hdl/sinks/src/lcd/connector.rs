//! What the panels on an 8080 bus share: their pins, and the backlight.

use super::bus::Wires;
use crate::backlight::Backlight;
use lartvio_primitives::prelude::*;
use lartvio_primitives::{Limit, MakeLogic, PinTiming, SinkPart, Video};
use lartvio_regmap::{LcdChip, WriteTiming};

/// A chip without the last pins has a shorter list.
const TIMINGS: &[PinTiming] = &[
    PinTiming::new(
        &["lcd_data", "lcd_dc", "lcd_cs_n", "lcd_wr_n"],
        Limit::ClockToPin(2.0, 2.0 + WriteTiming::SKEW_NS as f64),
        "The drivers work the strobe out for 5 ns of skew.",
    ),
    PinTiming::new(&["lcd_reset_n"], Limit::FreeOutput, ""),
    PinTiming::new(&["panel_backlight"], Limit::FreeOutput, ""),
    PinTiming::new(&["lcd_te"], Limit::FreeInput, ""),
];

pub fn ssd1963(name: &'static str) -> SinkPart {
    part(name, LcdChip::SSD1963)
}

pub fn ssd1289(name: &'static str) -> SinkPart {
    part(name, LcdChip::SSD1289)
}

pub fn md050sd(name: &'static str) -> SinkPart {
    part(name, LcdChip::MD050SD)
}

fn part(name: &'static str, chip: LcdChip) -> SinkPart {
    let longest = |side: usize| chip.largest[side].max(chip.largest[1] * u32::from(chip.can_turn));
    // It has no clock of its own.
    let video = Video::progressive(longest(0), longest(1), 0).at_full_rate();
    let light: MakeLogic = || Box::<Light>::default();
    SinkPart {
        takes_rgb: true,
        programmable_timing: true,
        can_wait: true,
        bus_logic: chip.backlight_pin.then_some(light),
        timings: &TIMINGS[..2 + usize::from(chip.backlight_pin) + usize::from(chip.tearing_pin)],
        lcd: Some(chip),
        ..SinkPart::new(name, || Box::<Connector>::default(), video)
    }
}

#[derive(LogicInterface, Default)]
struct Pins {
    /// Pixels are RGB565. The panel's nRD is tied high.
    lcd_data: Signal<Out, Bits<16>>,
    /// High for data, low for a command.
    lcd_dc: Signal<Out, Bit>,
    /// Low for each frame's update, and for each of the host's writes.
    lcd_cs_n: Signal<Out, Bit>,
    /// The panel takes a write as this rises.
    lcd_wr_n: Signal<Out, Bit>,
    lcd_reset_n: Signal<Out, Bit>,
}

register_fields! { Regs: reads ENCODER_RUN; shows; }

/// An 8080 panel's pins.
#[derive(LogicBlock, Default)]
pub struct Connector {
    pins: Pins,
    regs: Regs,
    pub wires: Signal<In, Wires>,
}

impl Logic for Connector {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_connector");
        self.pins.lcd_data.next = self.wires.val().data;
        self.pins.lcd_dc.next = self.wires.val().is_data;
        self.pins.lcd_cs_n.next = self.wires.val().select_n;
        self.pins.lcd_wr_n.next = self.wires.val().strobe_n;
        self.pins.lcd_reset_n.next = self.regs.ENCODER_RUN.val();
    }
}

#[derive(LogicInterface, Default)]
struct LightPins {
    /// PWM, active high.
    panel_backlight: Signal<Out, Bit>,
}

register_fields! {
    LightRegs: reads BACKLIGHT_ON, BACKLIGHT_LEVEL, BACKLIGHT_STEP, DISPLAY_AWAKE; shows;
}

/// An 8080 panel's backlight.
#[derive(LogicBlock, Default)]
struct Light {
    pins: LightPins,
    regs: LightRegs,
    clock: Signal<In, Clock>,
    pwm: Backlight,
}

impl Logic for Light {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module lcd_light");
        self.pwm.enable.next = self.regs.BACKLIGHT_ON.val() & self.regs.DISPLAY_AWAKE.val();
        self.pwm.level.next = self.regs.BACKLIGHT_LEVEL.val();
        self.pwm.step.next = self.regs.BACKLIGHT_STEP.val();
        self.pins.panel_backlight.next = self.pwm.light.val();
    }
}
