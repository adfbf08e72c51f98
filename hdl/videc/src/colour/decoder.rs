//! From pixels of composite video to luma, Cb and Cr.

use super::burst::BurstMeter;
use super::comb::Comb;
use super::controls::ColourControls;
use super::demodulator::Demodulator;
use super::frequency_check::FrequencyCheck;
use super::gain::ChromaGain;
use super::lock::BurstLock;
use super::oscillator::Oscillator;
use crate::delay::Delay;
use crate::flywheel::Sync;
use lartvio_primitives::prelude::*;

/// The times here count from a pixel's first clock.
#[derive(LogicBlock, Default)]
pub struct ColourDecoder {
    pub clock: Signal<In, Clock>,
    pub lines_525: Signal<In, Bit>,
    pub controls: Signal<In, ColourControls>,
    pub height: Signal<In, Bits<12>>,
    /// An [`Aligner`](super::aligner::Aligner)'s; but its `line` comes 42 clocks after sync's edge.
    pub tick: Signal<In, Bit>,
    pub pixel: Signal<In, Bits<14>>,
    pub delay: Signal<In, Bits<8>>,
    pub sync: Signal<In, Sync>,
    /// At 27, on the pixel's scale.
    pub luma: Signal<Out, Bits<14>>,
    /// At 39.
    pub cb: Signal<Out, Bits<8>>,
    pub cr: Signal<Out, Bits<8>>,
    /// To and from a [`SetupDetector`](crate::setup::SetupDetector).
    pub is_pal: Signal<Out, Bit>,
    pub is_pal_60: Signal<Out, Bit>,
    pub lacks_setup: Signal<In, Bit>,
    pub has_high_white: Signal<In, Bit>,
    has_colour: Signal<Local, Bit>,
    /// They are held while a subcarrier cannot be decoded, so that levels do not follow a lock that comes and goes.
    was_pal: Reg<Bit>,
    was_low: Reg<Bit>,
    /// It stops at its top.
    age: Reg<Bits<11>>,
    /// Hue must not turn the burst too.
    past_burst: Reg<Bit>,
    /// A copy guard's pulse has lifted this burst so high that it may be clipped, and seem too small.
    is_lifted: Reg<Bit>,
    oscillator: Oscillator,
    demodulator: Demodulator,
    meter: BurstMeter,
    lock: BurstLock,
    check: FrequencyCheck,
    late_wave: Delay<9>,
    late_pixel: Delay<14>,
    comb: Comb,
    gain: ChromaGain,
    late_code: Delay<8>,
    cb_so_far: Reg<Bits<8>>,
    cb_out: Reg<Bits<8>>,
    cr_out: Reg<Bits<8>>,
}

impl ColourDecoder {
    pub fn new() -> Self {
        Self {
            oscillator: Oscillator::new(),
            meter: BurstMeter::new(),
            comb: Comb::new(),
            late_wave: Delay::short(),
            late_pixel: Delay::short(),
            late_code: Delay::short(),
            ..Default::default()
        }
    }
}

impl Logic for ColourDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module colour_decoder");
        self.age.d.next = self.age.q.val() + !self.age.q.val().all();
        self.past_burst.d.next = self.past_burst.q.val() | self.meter.done.val();
        if self.sync.val().line {
            self.age.d.next = 0.into();
            self.past_burst.d.next = false;
        }

        self.oscillator.tick.next = self.tick.val();
        self.oscillator.system.next = self.lock.system.val();
        self.oscillator.trim.next = self.lock.trim.val();
        self.oscillator.nudge.next = self.lock.nudge.val();
        self.oscillator.delay.next = self.delay.val();
        self.oscillator.offset.next = 0.into();
        if self.past_burst.q.val() {
            self.oscillator.offset.next = bits_as::<12>(self.controls.val().hue) << 4;
            if !self.lock.is_inverted.val() {
                self.oscillator.offset.next = bits::<12>(0) - self.oscillator.offset.val();
            }
        }
        self.demodulator.tick.next = self.tick.val();
        self.demodulator.pixel.next = self.pixel.val();
        self.demodulator.wave.next = self.oscillator.wave.val();

        // The sum is centred 6.7 us after sync's edge.
        self.meter.start.next = (self.age.q.val() >> 1 == 70) & self.tick.val();
        self.meter.chroma.next = self.demodulator.chroma.val();
        self.lock.lines_525.next = self.lines_525.val();
        self.lock.line.next = self.sync.val().line;
        self.lock.has_pulse.next =
            !self.sync.val().coasted & !self.sync.val().lost & !self.sync.val().absent;
        self.lock.height.next = self.height.val();
        self.lock.done.next = self.meter.done.val();
        self.lock.angle.next = self.meter.angle.val();
        self.lock.size.next = self.meter.size.val();
        self.lock.stepped.next = self.sync.val().stepped;
        self.lock.usual_size.next = self.gain.usual_size.val();
        self.lock.retune.next = self.check.retune.val();

        self.check.sync.next = self.sync.val();
        self.check.chroma.next = self.demodulator.chroma.val();
        self.check.sums_v.next = self.meter.sums_v.val();
        self.check.is_later.next = self.meter.is_later.val();
        self.check.done.next = self.meter.done.val();
        self.check.size.next = self.meter.size.val();
        self.check.is_burst.next = self.lock.is_burst.val();
        self.check.is_locked.next = self.lock.has_colour.val();
        self.check.has_carrier.next = self.lock.has_carrier.val();
        self.has_colour.next = self.lock.has_colour.val() & !self.check.is_false.val();
        if self.has_colour.val() | !self.lock.has_carrier.val() {
            self.was_pal.d.next = self.lock.system.val().alternates & self.has_colour.val();
            self.was_low.d.next = self.lock.system.val().is_low;
        }
        self.is_pal.next = self.was_pal.q.val();
        self.is_pal_60.next = self.was_pal.q.val() & !self.was_low.q.val();

        self.late_wave.lag.next = 12.into();
        self.late_wave.sample.next = bits_as::<9>(self.oscillator.wave.val().size)
            | (bits_as::<9>(self.oscillator.wave.val().is_negative) << 8);
        self.late_pixel.lag.next = 24.into();
        self.late_pixel.sample.next = self.pixel.val();
        self.comb.tick.next = self.tick.val();
        self.comb.age.next = self.age.q.val();
        self.comb.chroma.next = self.demodulator.chroma.val();
        self.comb.is_inverted.next = self.lock.is_inverted.val();
        self.comb.has_carrier.next = self.lock.has_carrier.val();
        self.comb.has_colour.next = self.has_colour.val();
        self.comb.wave.next.size = bits_as::<8>(self.late_wave.delayed.val());
        self.comb.wave.next.is_negative = self.late_wave.delayed.val().get_bit(8);
        self.comb.pixel.next = self.late_pixel.delayed.val();
        self.luma.next = self.comb.luma.val();

        self.is_lifted.d.next = !self.meter.start.val()
            & (self.is_lifted.q.val() | (self.late_pixel.delayed.val() >> 10 > 2));
        self.gain.measured.next =
            self.meter.done.val() & self.lock.is_burst.val() & !self.is_lifted.q.val();
        self.gain.size.next = self.meter.size.val();
        self.gain.has_colour.next = self.has_colour.val();
        self.gain.has_high_white.next = self.has_high_white.val();
        self.gain.has_setup.next = self.lines_525.val() & !self.lacks_setup.val();
        self.gain.saturation.next = self.controls.val().saturation ^ 64;
        self.gain.is_v.next = self.tick.val();
        self.gain.chroma.next = self.comb.mean.val();
        self.late_code.lag.next = 11.into();
        self.late_code.sample.next = self.gain.code.val();
        self.cb_so_far.d.next = self.late_code.delayed.val();
        if self.tick.val() {
            self.cb_out.d.next = self.cb_so_far.q.val();
            self.cr_out.d.next = self.late_code.delayed.val();
        }
        self.cb.next = self.cb_out.q.val();
        self.cr.next = self.cr_out.q.val();
    }
}
