//! An HDMI monitor, and the ADC that gives the core its sound.

use crate::hdmi::{television_edid, Receiver};
use crate::screen::{Ddc, Screen, Socket};
use crate::{Setup, SinkModel};
use lartvio_host::VideoMode;

#[rustfmt::skip]
const PINS: &[&str] = &[
    "pixel_clock_enable", "hot_plug", "ddc_scl_oe", "ddc_scl_in", "ddc_sda_oe", "ddc_sda_in",
    "tmds_0", "tmds_1", "tmds_2", "tmds_clock", "i2s_bck", "i2s_lrck", "i2s_data",
];

/// Unless the setup has an EDID for it, it is a television that offers the mode that it demands, or else the standard's.
pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    let mode = setup.screen_mode.unwrap_or(VideoMode::of(setup.standard));
    let edid = setup
        .monitor_edid
        .clone()
        .unwrap_or_else(|| television_edid(mode));
    let receiver = Receiver::new(&edid);
    Screen::fitted(
        setup,
        PINS,
        Socket::Monitor(Box::new(Ddc::new(edid))),
        receiver,
    )
}
