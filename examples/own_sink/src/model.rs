//! The panel, as far as its pins.

use crate::{CLOCK_HZ, PICTURE};
use lartvio_sim::verilator::Pin;
use lartvio_sim::video::Picture;
use lartvio_sim::{Displayed, Log, SinkModel, Time};

/// It keeps the last whole frame, and reports one of the wrong length.
#[derive(Default)]
pub struct Glass {
    rgb: Vec<u8>,
    shown: Option<Displayed>,
}

impl SinkModel for Glass {
    fn pins(&self) -> &'static [&'static str] {
        &["panel_rgb", "panel_enable", "panel_vsync"]
    }

    fn hz(&self) -> u32 {
        CLOCK_HZ
    }

    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let [rgb, enable, vsync] = pins else { return };
        if enable.high() {
            self.rgb.extend(&rgb.get().to_be_bytes()[1..]);
        }
        if vsync.high() && !self.rgb.is_empty() {
            let (width, height) = (PICTURE.width as usize, PICTURE.height as usize);
            let rgb = std::mem::take(&mut self.rgb);
            if rgb.len() == 3 * width * height {
                self.shown = Some(Displayed::new(now, Picture::from_rgb(width, height, &rgb)));
            } else {
                log.report("panel pixels a frame", now, rgb.len() / 3, width * height);
            }
        }
    }

    fn take_shown(&mut self) -> Option<Displayed> {
        self.shown.take()
    }
}
