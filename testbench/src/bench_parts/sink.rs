//! The bench sinks' logic. Each goes as near to the slot's limits as its contract allows.

use lartvio_hdl::{Progress, Scan, SinkSlot, Video};
use lartvio_primitives::prelude::*;

#[derive(LogicInterface, Default)]
struct Pins {
    out_clock: Signal<In, Clock>,
    /// A sink that can wait asks for nothing while this is high.
    out_pause: Signal<In, Bit>,
    out_data: Signal<Out, Bits<24>>,
    out_valid: Signal<Out, Bit>,
    /// High round each field's pixels.
    out_picture: Signal<Out, Bit>,
    out_field: Signal<Out, Bit>,
}

register_fields! { Regs: reads OWN_SINK_SETTINGS; shows; }

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Resting,
    Fetching,
    BetweenLines,
    Line,
    Finishing,
    Turning,
}

/// Its settings hold its last column in the low half, and its last row in the high.
#[derive(LogicBlock, Default)]
pub struct BenchSink {
    pins: Pins,
    regs: Regs,
    slot: SinkSlot,
    interlaced: Param<Bit>,
    full_rate: Param<Bit>,
    waits: Param<Bit>,
    /// In clocks, less one.
    blanking: Param<Bits<13>>,
    rest: Param<Bits<13>>,
    clock: Signal<Local, Clock>,
    settings: ConfigLatch<Bits<32>>,
    phase: Reg<Phase>,
    timer: Reg<Bits<13>>,
    progress: Reg<Progress>,
    scan: Reg<Scan>,
    asking: Signal<Local, Bit>,
    /// `ready` one to four clocks ago, and `asking` one to nine.
    was_ready: Reg<Bits<4>>,
    asked: Reg<Bits<9>>,
    paused: Reg<Bit>,
    data: Reg<Bits<24>>,
    at_rest: Param<Progress>,
}

impl BenchSink {
    pub fn of(video: Video, waits: bool) -> Box<dyn Block> {
        Box::new(Self {
            interlaced: Param::new(video.interlaced),
            full_rate: Param::new(video.full_rate),
            waits: Param::new(waits),
            blanking: param(if waits { 8 } else { LINE_BLANKING } - 1),
            // A microsecond for `field` to stand, unless there is no need of it.
            rest: param(if waits && !video.interlaced {
                0_u32
            } else {
                80
            }),
            ..Default::default()
        })
    }
}

impl Logic for BenchSink {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.pins.out_clock.val();
        self.slot.clock.next = self.clock.val();
        dff_setup!(self, clock, phase, timer, progress, scan, was_ready, asked, paused, data);
        clock!(self, clock, settings);
        self.settings.load.next = self.slot.reset.val();
        self.settings.d.next = self.regs.OWN_SINK_SETTINGS.val();
        self.was_ready.d.next = (self.was_ready.q.val() << 1) | bits_as::<4>(self.slot.ready.val());
        self.paused.d.next = self.pins.out_pause.val();
        self.asking.next = self.scan.q.val().in_line
            & (self.full_rate.val() | !self.asked.q.val().get_bit(0))
            & (!self.waits.val() | (self.was_ready.q.val().get_bit(3) & !self.paused.q.val()));
        self.asked.d.next = (self.asked.q.val() << 1) | bits_as::<9>(self.asking.val());

        if self.timer.q.val().any() {
            self.timer.d.next = self.timer.q.val() - 1;
        } else {
            match self.phase.q.val() {
                Phase::Resting => {
                    if !self.waits.val() | self.slot.may_begin.val() {
                        self.progress.d.next.fetching = true;
                        self.scan.d.next.row = bits_as::<12>(self.progress.q.val().field);
                        self.phase.d.next = Phase::Fetching;
                        if !self.waits.val() {
                            self.timer.d.next =
                                (bits_as::<13>(self.settings.q.val()) + self.blanking.val()) << 1;
                        }
                    }
                }
                Phase::Fetching => {
                    if !self.waits.val() | self.slot.ready.val() {
                        self.progress.d.next.in_picture = true;
                        self.phase.d.next = Phase::BetweenLines;
                    }
                }
                Phase::BetweenLines => {
                    self.scan.d.next.in_line = true;
                    self.scan.d.next.column = 0.into();
                    self.phase.d.next = Phase::Line;
                }
                Phase::Line => {
                    if self.asking.val() {
                        self.scan.d.next.column = self.scan.q.val().column + 1;
                    }
                    if self.asking.val()
                        & (self.scan.q.val().column == bits_as::<12>(self.settings.q.val()))
                    {
                        self.scan.d.next.in_line = false;
                        self.scan.d.next.row = self.scan.q.val().row + 1 + self.interlaced.val();
                        self.timer.d.next = self.blanking.val();
                        self.phase.d.next = Phase::BetweenLines;
                        if (self.scan.q.val().row | bits_as::<12>(self.interlaced.val()))
                            == self.settings.q.val().get_bits::<12>(16)
                        {
                            self.timer.d.next = 12.into();
                            self.phase.d.next = Phase::Finishing;
                        }
                    }
                }
                Phase::Finishing => {
                    self.progress.d.next.in_picture = false;
                    self.progress.d.next.fetching = false;
                    self.timer.d.next = self.rest.val();
                    self.phase.d.next = Phase::Turning;
                }
                Phase::Turning => {
                    self.progress.d.next.field =
                        self.interlaced.val() & !self.progress.q.val().field;
                    self.timer.d.next = self.rest.val();
                    self.phase.d.next = Phase::Resting;
                }
            }
        }
        if self.slot.reset.val() {
            self.phase.d.next = Phase::Resting;
            self.timer.d.next = self.rest.val();
            self.progress.d.next = self.at_rest.val();
            self.scan.d.next.in_line = false;
        }
        self.slot.progress.next = self.progress.q.val();
        self.slot.scan.next = self.scan.q.val();
        self.slot.scan.next.ask = self.asking.val();

        self.data.d.next = bits_as::<24>(self.slot.pixel.val().y_r)
            | (bits_as::<24>(self.slot.pixel.val().cb_g) << 8)
            | (bits_as::<24>(self.slot.pixel.val().cr_b) << 16);
        self.pins.out_data.next = self.data.q.val();
        self.pins.out_valid.next = self.asked.q.val().get_bit(8);
        self.pins.out_picture.next = self.progress.q.val().in_picture;
        self.pins.out_field.next = self.progress.q.val().field;
    }
}

/// Clocks between the lines of a source, or of a sink that cannot wait, and lines between their fields.
pub const LINE_BLANKING: u32 = 280;
