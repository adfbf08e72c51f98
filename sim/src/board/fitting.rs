//! Puts a source's or a sink's model on the board.

use super::Board;
use crate::clocks::{SINK, SOURCE};
use crate::hdmi::Receiver;
use crate::i2c::Slave;
use crate::lcd::Lcd;
use crate::screen::Screen;
use crate::setup::period;
use crate::slots::wire;
use crate::{Displayed, SetupError, SinkModel, Source, SourceModel};
use std::any::Any;

const PLL_LOCK: crate::Time = 50 * crate::US;

impl Board {
    /// Fits the model of a source of the user's own. If it has registers, set the address in
    /// [`Source::i2c`].
    pub fn fit_source(&mut self, model: impl SourceModel) -> Result<(), SetupError> {
        self.source = Source::new((Box::new(model), Slave::new(0)), &self.model)?;
        self.wire_source()?;
        self.follow_controls();
        Ok(())
    }

    /// Fits the model of a sink of the user's own.
    pub fn fit_sink(&mut self, model: impl SinkModel) -> Result<(), SetupError> {
        let old = self.other_sink.replace(Box::new(model));
        self.wire_sink().inspect_err(|_| self.other_sink = old)?;
        self.follow_controls();
        Ok(())
    }

    /// The model that [`Self::fit_sink`] was given, if it is a `T`.
    pub fn own_sink<T: SinkModel>(&mut self) -> Option<&mut T> {
        (self.wired_sink().0 as &mut dyn Any).downcast_mut()
    }

    /// The monitor or the panel, if the design's sink is one.
    pub fn screen(&mut self) -> Option<&mut Screen> {
        self.own_sink()
    }

    /// The monitor's receiver and the sound's ADC, if the design's sink is `hdmi`.
    pub fn hdmi(&mut self) -> Option<&mut Receiver> {
        self.screen()?.link()
    }

    /// The panel, if the design's sink is on an 8080 bus.
    pub fn lcd(&mut self) -> Option<&mut Lcd> {
        self.own_sink()
    }

    /// Gives the sink another clock, as a PLL would: after its time to lock.
    pub(crate) fn retune_sink(&mut self, hz: u32) {
        // A rate that cannot be simulated leaves the old one, as the screen will report.
        let _ = self.set_video_clock(SINK, hz);
        self.run_for(PLL_LOCK);
    }

    /// Starts or stops the sink's clock where it is made, as an SoC's clock gate does.
    pub fn gate_pixel_clock(&mut self, runs: bool) {
        if self.screen().is_some() {
            self.stopped[SINK] = !runs;
            self.follow_controls();
        }
    }

    /// The oldest whole frame that the sink has shown, and that has not been taken yet.
    pub fn take_shown(&mut self) -> Option<Displayed> {
        let mut frame = self.wired_sink().0.take_shown()?;
        if let Some(watch) = &mut self.lock_watch {
            watch.judge(&mut frame, &mut self.shared.log);
        }
        Some(frame)
    }

    pub(super) fn wire_source(&mut self) -> Result<(), SetupError> {
        self.set_video_clock(SOURCE, self.source.chip.hz())
    }

    pub(super) fn wire_sink(&mut self) -> Result<(), SetupError> {
        let sink = self.wired_sink().0;
        let (names, hz, is_on_bus_clock) = (sink.pins(), sink.hz(), sink.is_on_bus_clock());
        let pins = wire(&self.model, names)?;
        self.set_video_clock(SINK, hz)?;
        if self.setup.line_locked {
            self.lock_clocks(hz);
        }
        (self.sink_pins, self.sink_is_on_bus_clock) = (pins, is_on_bus_clock);
        let now = self.now;
        let (sink, pins, log) = self.wired_sink();
        sink.drive(now, pins, log);
        Ok(())
    }

    /// As a PLL would, if a small ratio makes the sink's clock from the source's.
    fn lock_clocks(&mut self, hz: u32) {
        let [source, sink] = [self.source.chip.hz(), hz].map(u64::from);
        if let Some(times) = (1..=32).find(|times| (times * source).is_multiple_of(sink)) {
            let step = (self.clocks.period(SOURCE) + times / 2) / times;
            self.clocks.set_period(SOURCE, step * times);
            self.clocks.set_period(SINK, step * (times * source / sink));
        }
    }

    fn set_video_clock(&mut self, clock: usize, hz: u32) -> Result<(), SetupError> {
        if hz > 0 {
            let ppm = self.setup.video_ppm[clock - SOURCE];
            self.clocks.set_period(clock, period(hz, ppm)?);
        }
        Ok(())
    }
}
