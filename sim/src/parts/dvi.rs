//! A DVI monitor's TMDS receiver.

use crate::screen::tmds::{self, Decoder};
use crate::screen::{Ddc, Link, Sample, Screen, Socket};
use crate::verilator::Pin;
use crate::{Log, Setup, SinkModel, Time};

const PINS: &[&str] = &[
    "pixel_clock_enable",
    "hot_plug",
    "ddc_scl_oe",
    "ddc_scl_in",
    "ddc_sda_oe",
    "ddc_sda_in",
    "tmds_0",
    "tmds_1",
    "tmds_2",
    "tmds_clock",
];

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    let ddc = Ddc::new(setup.edid());
    Screen::fitted(
        setup,
        PINS,
        Socket::Monitor(Box::new(ddc)),
        Decoder::default(),
    )
}

impl Link for Decoder {
    #[inline]
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        recording: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample> {
        let words = tmds::words(now, pins, recording, log)?;
        Some(self.dvi(now, words, log))
    }

    fn forget(&mut self) {
        Decoder::forget(self);
    }
}
