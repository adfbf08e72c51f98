//! Whichever source the design's pins call for, wired to them.

use crate::i2c::{Registers, Slave};
use crate::verilator::Model;
use crate::video::{Analogue, Camera, Feed, Lines, Ov7660, Saa7113};
use crate::{Fault, Setup, Time};

/// The chips of a source.
#[non_exhaustive]
pub enum Chip {
    /// A BT.656 decoder.
    Decoder(Saa7113),
    /// An ADC, with or without a sync separator.
    Analogue(Analogue),
    /// A camera, which makes its PCLK from the FPGA's master clock.
    Sensor(Box<Ov7660>),
}

pins! {
    Pins:
    dec_data, dec_lock, adc_data, sep_hsync_n, sep_vsync_n, sep_odd, sep_no_signal, cam_data, cam_href, cam_vsync,
}

/// The source's side of the board.
pub struct Source {
    /// Its chips.
    pub chip: Chip,
    /// Their I2C interface.
    pub i2c: Slave,
    pins: Pins,
    /// The level of the reset pin that lets the chips run.
    runs_while: bool,
}

impl Source {
    pub(crate) fn new(setup: &Setup, model: &Model) -> Self {
        let (lines, seed) = (Lines::of(setup.standard), setup.seed);
        let (chip, i2c) = match setup.model {
            design if design.has("cam_pclk") => {
                (Chip::Sensor(Box::new(Ov7660::new(seed))), Slave::sccb(0x21))
            }
            design if design.has("sep_odd") => {
                (Chip::Analogue(Analogue::videc(lines, seed)), Slave::new(0))
            }
            design if design.has("adc_data") => {
                (Chip::Analogue(Analogue::bare(lines, seed)), Slave::new(0))
            }
            _ => {
                let mut decoder = Saa7113::new(lines, seed);
                (decoder.deaf_time, decoder.lock_time) = (setup.decoder_deaf, setup.decoder_lock);
                (Chip::Decoder(decoder), Slave::new(0x25))
            }
        };
        Self {
            runs_while: !(setup.sensor_reset_high && matches!(chip, Chip::Sensor(_))),
            chip,
            i2c: i2c.on_slow_wires(),
            pins: Pins::of(model),
        }
    }

    /// The camera in front of it, unless it is one itself.
    pub fn camera(&mut self) -> Option<&mut Camera> {
        match &mut self.chip {
            Chip::Decoder(decoder) => Some(&mut decoder.camera),
            Chip::Analogue(analogue) => Some(&mut analogue.signal.camera),
            Chip::Sensor(_) => None,
        }
    }

    /// Whether a recording of the signal has been played to its end.
    pub fn recording_is_over(&self) -> bool {
        match &self.chip {
            Chip::Decoder(decoder) => decoder.recording_is_over(),
            Chip::Analogue(analogue) => analogue.signal.recording_is_over(),
            Chip::Sensor(_) => false,
        }
    }

    /// When a decoder that is finding its lock will have found it.
    pub(crate) fn ready_at(&self) -> Time {
        match &self.chip {
            Chip::Decoder(decoder) => decoder.locks_at,
            _ => 0,
        }
    }

    /// While its clock floats, the time to the next edge that the FPGA sees.
    #[inline]
    pub(crate) fn stray_edge(&mut self, now: Time) -> Option<Time> {
        match &mut self.chip {
            Chip::Decoder(decoder) => decoder.stray_edge(now),
            _ => None,
        }
    }

    pub(crate) fn play(&mut self, feed: Feed) {
        match &mut self.chip {
            Chip::Decoder(decoder) => {
                decoder.camera.play(feed);
                decoder.restart();
            }
            Chip::Analogue(analogue) => analogue.signal.camera.play(feed),
            Chip::Sensor(sensor) => sensor.play(feed),
        }
    }

    pub(crate) fn inject(&mut self, now: Time, fault: Fault) {
        match &mut self.chip {
            Chip::Decoder(decoder) => decoder.inject(now, fault),
            Chip::Analogue(analogue) => analogue.signal.inject(now, fault),
            Chip::Sensor(sensor) => sensor.inject(now, fault),
        }
    }

    /// Puts out what the FPGA will take with the coming edge. Says whether there is one: a
    /// sensor, for which this is a master clock, divides them down.
    #[inline]
    pub(crate) fn clock(&mut self, now: Time, period: Time) -> bool {
        let p = &self.pins;
        match &mut self.chip {
            Chip::Decoder(decoder) => {
                let (byte, lock) = decoder.clock(now);
                p.dec_data.set(byte);
                p.dec_lock.set(lock);
            }
            Chip::Analogue(analogue) => {
                let (code, separated) = analogue.clock(now, period);
                p.adc_data.set(code);
                if let Some(levels) = separated {
                    p.sep_hsync_n.set(levels.hsync_n);
                    p.sep_vsync_n.set(levels.vsync_n);
                    p.sep_odd.set(levels.odd);
                    p.sep_no_signal.set(levels.no_signal);
                }
            }
            Chip::Sensor(sensor) => {
                let Some((byte, href, vsync)) = sensor.master_clock(now) else {
                    return false;
                };
                p.cam_data.set(byte);
                p.cam_href.set(href);
                p.cam_vsync.set(vsync);
            }
        }
        true
    }

    /// The interface, and the registers if they can be reached. Without power, they are reset.
    pub(crate) fn on_i2c(
        &mut self,
        now: Time,
        clocked: bool,
        reset_pin: bool,
    ) -> (&mut Slave, Option<&mut dyn Registers>) {
        let (busy, running) = (self.i2c.is_busy(), reset_pin == self.runs_while);
        let registers: Option<&mut dyn Registers> = match &mut self.chip {
            // Losing its clock resets the decoder too.
            Chip::Decoder(decoder) if !(clocked && running) => {
                decoder.reset();
                None
            }
            Chip::Sensor(sensor) if !running => {
                sensor.reset();
                None
            }
            Chip::Decoder(decoder) => {
                decoder.run(now);
                (now >= decoder.deaf_until).then_some(decoder)
            }
            Chip::Sensor(sensor) if clocked && (busy || now >= sensor.deaf_until) => {
                Some(sensor.as_mut())
            }
            _ => None,
        };
        (&mut self.i2c, registers)
    }
}
