//! A progressive raster without a pace of its own.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{Progress, Scan};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Walking {
    Resting,
    Fetching,
    BetweenLines,
    Line,
    /// The last pixels are still with the sink.
    Draining,
    Finishing,
}

/// For a sink that can wait: asks for a pixel on each clock that both ends allow, but for nine
/// between lines. A frame is over only once the sink is `drained`, so a flip's time is true.
#[derive(LogicBlock, Default)]
pub struct WaitingRaster {
    pub clock: Signal<In, Clock>,
    /// These three are the slot's.
    pub reset: Signal<In, Bit>,
    pub may_begin: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub last_pixel: Signal<In, Bits<12>>,
    pub last_line: Signal<In, Bits<12>>,
    /// The sink can take two more asks.
    pub room: Signal<In, Bit>,
    /// It has passed on all that it asked for.
    pub drained: Signal<In, Bit>,
    /// The rest of this frame is lost, and no other begins meanwhile.
    pub abandon: Signal<In, Bit>,
    pub scan: Signal<Out, Scan>,
    /// It is `adrift` from `abandon` to the frame's end.
    pub progress: Signal<Out, Progress>,
    /// These go with an ask.
    pub starts_frame: Signal<Out, Bit>,
    pub ends_line: Signal<Out, Bit>,
    state: Reg<Walking>,
    timer: Reg<Bits<6>>,
    now: Reg<Scan>,
    stage: Reg<Progress>,
    is_first: Reg<Bit>,
    may_ask: Reg<Bit>,
    at_rest: Param<Progress>,
}

impl Logic for WaitingRaster {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module waiting_raster");
        self.may_ask.d.next = self.ready.val() & self.room.val();
        self.scan.next = self.now.q.val();
        self.scan.next.ask = self.now.q.val().in_line & self.may_ask.q.val();
        self.progress.next = self.stage.q.val();
        self.starts_frame.next = self.is_first.q.val();
        self.ends_line.next = self.now.q.val().column == self.last_pixel.val();
        if self.abandon.val() & self.stage.q.val().in_picture {
            self.stage.d.next.adrift = true;
        }
        if self.timer.q.val().any() {
            self.timer.d.next = self.timer.q.val() - 1;
        }
        match self.state.q.val() {
            Walking::Resting => {
                self.now.d.next.row = 0.into();
                self.is_first.d.next = true;
                if self.may_begin.val() & !self.abandon.val() {
                    self.stage.d.next.fetching = true;
                    self.state.d.next = Walking::Fetching;
                }
            }
            Walking::Fetching => {
                if self.ready.val() & !self.abandon.val() {
                    self.stage.d.next.in_picture = true;
                    self.state.d.next = Walking::BetweenLines;
                }
            }
            Walking::BetweenLines => {
                self.now.d.next.column = 0.into();
                if !self.timer.q.val().any() {
                    self.now.d.next.in_line = true;
                    self.state.d.next = Walking::Line;
                }
            }
            Walking::Line => {
                if self.may_ask.q.val() {
                    self.is_first.d.next = false;
                    self.now.d.next.column = self.now.q.val().column + 1;
                    if self.ends_line.val() {
                        self.now.d.next.in_line = false;
                        self.now.d.next.row = self.now.q.val().row + 1;
                        self.timer.d.next = 8.into();
                        self.state.d.next = Walking::BetweenLines;
                        if self.now.q.val().row == self.last_line.val() {
                            self.state.d.next = Walking::Draining;
                        }
                    }
                }
            }
            Walking::Draining => {
                // Time for a slower bus clock to see any damage before `fetching` falls.
                self.timer.d.next = 63.into();
                if self.drained.val() {
                    self.state.d.next = Walking::Finishing;
                }
            }
            Walking::Finishing => {
                if !self.timer.q.val().any() {
                    self.stage.d.next = self.at_rest.val();
                    self.state.d.next = Walking::Resting;
                }
            }
            _ => {
                self.now.d.next.in_line = false;
                self.stage.d.next.adrift = true;
                self.state.d.next = Walking::Draining;
            }
        }
        if self.reset.val() {
            self.state.d.next = Walking::Resting;
            self.stage.d.next = self.at_rest.val();
            self.now.d.next.in_line = false;
        }
    }
}
