//! The registers of a design without memory. Its logic writes them, from a record of what is written here.
#![allow(missing_docs)]

use crate::chips::DecoderSettings;
use crate::display::{Banks, View, ONE};
use crate::hardware::Hardware;
use crate::sensor_table::SensorTable;
use crate::source::{camera, receiver};
use crate::{capture, display, edid, sink, Bus, CaptureFormat, DisplayFormat, Error};
use crate::{MonitorSignal, MonitorSupport, Rect, SinkKind, SourceKind, VideoMode};
use lartvio_regmap::{field, offset, Step};

/// A source's pace.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub lines_a_second: f64,
    pub fields_a_second: f64,
}

/// Writes the source's registers, and gives `send` the settings for its chip.
pub fn set_up_source(
    bus: impl Bus,
    format: CaptureFormat,
    decoder: DecoderSettings,
    send: impl FnMut(Step),
) -> Result<Pace, Error> {
    let mut hw = Hardware::probe(bus)?;
    let (plan, kind) = (capture::Plan::new(format, &hw)?, hw.features.source);
    plan.write(&mut hw);
    match (kind.decoder(), kind.sensor()) {
        (Some(chip), _) => chip
            .script(decoder)
            .map_err(Error::NotBuilt)?
            .for_each(send),
        (_, Some(chip)) => {
            camera::write_clock(&mut hw.bus);
            camera::script(
                chip,
                Some(format),
                hw.bus.clock_hz(),
                &SensorTable::default(),
            )
            .for_each(send);
        }
        _ if kind == SourceKind::Rgb => {
            receiver::write_edid(
                &mut hw.bus,
                &receiver::padded(&edid::write(format.mode_or_standard())?)?,
            );
        }
        _ => {
            hw.bus
                .write(offset::BLACK_LEVEL, decoder.colour.black_level());
            hw.bus
                .write(offset::COLOUR_CONTROLS, decoder.controls.register());
        }
    }
    let signal = plan.signal;
    Ok(Pace {
        lines_a_second: signal.lines_a_second.into(),
        fields_a_second: f64::from(1 + u8::from(signal.interlaced))
            / signal.frame_time.as_secs_f64(),
    })
}

/// Where a picture lies on the screen.
#[derive(Clone, Copy, Debug)]
pub struct Placing {
    pub place: Rect,
    /// It passes the upscaler.
    pub is_scaled: bool,
    /// Its first row needs lines up to this one, and each further row so many more.
    pub first_reach: f64,
    pub step: f64,
}

pub struct Sink<B> {
    hw: Hardware<B>,
    plan: display::Plan,
    banks: Banks,
}

impl<B: Bus> Sink<B> {
    pub fn new(bus: B, format: DisplayFormat) -> Result<Self, Error> {
        let hw = Hardware::probe(bus)?;
        Ok(Self {
            plan: display::Plan::new(format, &hw)?,
            hw,
            banks: Banks::default(),
        })
    }

    /// With the raster's own timing, which a frame lock lengthens to the format's.
    pub fn set_up(&mut self, raster: VideoMode, backlight: u8, bus_hz: u32) {
        let (format, hw) = (self.plan.asked, &mut self.hw);
        let signal = MonitorSignal::new(
            &format,
            self.plan.sink,
            format.monitor.unwrap_or(MonitorSupport::DVI),
        );
        if self.plan.sink == SinkKind::Adv7171 {
            let timing =
                field::DISPLAY_STANDARD.put(format.standard as u32) | field::EMBEDDED_CODES.put(1);
            return hw.bus.write(offset::DISPLAY_TIMING, timing);
        }
        hw.write_row(offset::HDMI_MODE, &signal.registers());
        hw.bus
            .write(offset::BACKLIGHT, format.panel.backlight(backlight, bus_hz));
        let options = match self.plan.sink.is_monitor() {
            true => field::LIMITED_RANGE.put(signal.limited.into()),
            false => format.panel.register(),
        };
        sink::screen::write_mode(hw, raster, options);
    }

    /// Writes the job for the top field, the bottom one, or a whole picture; and any weights that it is the first to need.
    pub fn write_picture(&mut self, field: Option<u32>) -> Placing {
        let view = View { half: None, field };
        let how = self.plan.enlargement(view);
        let is_scaled = self.plan.asked.mode.is_some() && how.is_needed();
        if is_scaled && self.hw.features.four_taps {
            self.banks.load(&mut self.hw.bus, &how);
            self.banks.note_taken();
        }
        self.plan
            .write(&mut self.hw, 0, view, true, self.banks.latest as u32);
        let lines = |length: i32| f64::from(length) / f64::from(ONE);
        Placing {
            place: self.plan.place(view),
            is_scaled,
            first_reach: if is_scaled {
                lines(how.starts(self.hw.features.taps())[1])
            } else {
                0.0
            },
            step: if is_scaled {
                lines(how.steps()[1])
            } else {
                1.0
            },
        }
    }
}
