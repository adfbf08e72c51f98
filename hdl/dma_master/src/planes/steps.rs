//! Goes through each plane's line, half a word at a time.

use super::order::{Kind, Order};
use lartvio_primitives::documented::*;

/// Two bytes of a plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Step {
    pub valid: Bit,
    /// They are their word's second half.
    pub upper: Bit,
    /// They are the last of their word, or of their line.
    pub ends_word: Bit,
    /// Which four pixels of the line they belong to.
    pub quad: Bits<9>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Pass {
    Idle,
    Settle,
    Choose,
    Running,
    /// The last steps are still on their way.
    Finish,
    Advance,
}

/// `plane` and `odd` stay as they are until a line's last step has left `steps`.
#[derive(LogicBlock, Default)]
pub struct Steps<const X: usize, const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub cancel: Signal<In, Bit>,
    pub kind: Signal<In, Kind>,
    pub last_pair: Signal<In, Bits<X>>,
    pub open: Signal<In, Bit>,
    pub lines: Signal<In, Bits<Y>>,
    pub idle: Signal<Out, Bit>,
    pub plane: Signal<Out, Bits<3>>,
    pub odd: Signal<Out, Bit>,
    /// The step that is due, if `valid`, and that it is taken.
    pub due: Signal<Out, Step>,
    pub go: Signal<In, Bit>,
    /// Those taken one to four clocks ago.
    pub steps: [Signal<Out, Step>; 4],
    order: Order<Y>,
    state: Reg<Pass>,
    running: Reg<Bit>,
    /// Each step holds two samples of one colour, and so spans four pixels.
    by_quads: Reg<Bit>,
    /// Steps after the one that is due, less one: its sign marks the last.
    left: Reg<Bits<13>>,
    count: Reg<Bits<X>>,
    upper: Reg<Bit>,
    quad: Reg<Bits<9>>,
    taken: [Reg<Step>; 4],
}

impl<const X: usize, const Y: usize> Steps<X, Y> {
    pub fn new(write: bool) -> Self {
        Self {
            order: Order::new(write),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for Steps<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_steps");
        dff_setup!(self, clock, state, running, by_quads, left, count, upper, quad);
        clock!(self, clock, order);
        self.order.kind.next = self.kind.val();
        self.order.open.next = self.open.val();
        self.order.lines.next = self.lines.val();
        self.order.advance.next = self.state.q.val() == Pass::Advance;
        self.by_quads.d.next = !self.order.plane.val().get_bit(0) & !self.kind.val().interleaved;
        self.count.d.next = self.last_pair.val();
        if !self.order.plane.val().get_bit(0) & !self.kind.val().interleaved {
            self.count.d.next = self.last_pair.val() >> 1;
        }

        self.due.next.valid = self.running.q.val();
        self.due.next.upper = self.upper.q.val();
        self.due.next.ends_word = self.upper.q.val() | self.left.q.val().get_bit(12);
        self.due.next.quad = self.quad.q.val();
        if !self.running.q.val() {
            self.left.d.next = bits_as::<13>(self.count.q.val()) - 1;
            self.upper.d.next = false;
            self.quad.d.next = 0.into();
        } else if self.go.val() {
            self.left.d.next = self.left.q.val() - 1;
            self.upper.d.next = !self.upper.q.val();
            self.quad.d.next = self.quad.q.val() + (self.upper.q.val() | self.by_quads.q.val());
            self.running.d.next = !self.left.q.val().get_bit(12);
        }
        self.taken[0].d.next = self.due.val();
        self.taken[0].d.next.valid = self.go.val();
        self.taken[1].d.next = self.taken[0].q.val();
        self.taken[2].d.next = self.taken[1].q.val();
        self.taken[3].d.next = self.taken[2].q.val();
        for n in 0..4 {
            self.taken[n].clock.next = self.clock.val();
            self.steps[n].next = self.taken[n].q.val();
        }

        match self.state.q.val() {
            Pass::Idle => {
                self.running.d.next = false;
                if self.open.val() & self.kind.val().planar {
                    self.state.d.next = Pass::Settle;
                }
            }
            Pass::Settle => self.state.d.next = Pass::Choose,
            Pass::Choose => {
                self.state.d.next = Pass::Advance;
                if self.order.over.val() {
                    self.state.d.next = Pass::Idle;
                } else if self.order.wanted.val() {
                    self.running.d.next = true;
                    self.state.d.next = Pass::Running;
                }
            }
            Pass::Running => {
                if !self.running.q.val() {
                    self.state.d.next = Pass::Finish;
                }
            }
            Pass::Finish => {
                if !self.taken[1].q.val().valid & !self.taken[2].q.val().valid {
                    self.state.d.next = Pass::Advance;
                }
            }
            Pass::Advance => self.state.d.next = Pass::Settle,
            _ => self.state.d.next = Pass::Idle,
        }
        if self.cancel.val() {
            self.state.d.next = Pass::Idle;
        }
        self.idle.next = self.state.q.val() == Pass::Idle;
        self.plane.next = self.order.plane.val();
        self.odd.next = self.order.odd.val();
    }
}
