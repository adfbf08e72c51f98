//! A panel's parallel RGB port, or an HDMI transmitter's.

use crate::screen::{PanelSupply, Port, Screen, Sii9022, Socket};
use crate::{Setup, SinkModel};

const PINS: &[&str] = &[
    "pixel_clock_enable",
    "panel_power",
    "panel_backlight",
    "panel_rgb",
    "panel_de",
    "panel_hsync",
    "panel_vsync",
    "panel_clock",
    "pixel_clock",
];

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    if setup.has_bridge {
        return Screen::fitted(setup, PINS, Socket::Bridged, Sii9022::new(setup.edid()));
    }
    let supply = Socket::Panel(PanelSupply::new(setup.panel.waits));
    Screen::fitted(setup, PINS, supply, Port::new(setup.panel))
}
