//! The order in which a field's planes take turns.

use lartvio_primitives::documented::*;

/// How a format's planes lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Kind {
    pub planar: Bit,
    /// Two lines share a line of chroma.
    pub halved: Bit,
    /// Cb's plane holds Cr too.
    pub interleaved: Bit,
}

/// Goes through each line's Y, Cb and Cr. Chroma is written after the lines that share it, and read before them.
///
/// `wanted` and `over` are right from the second clock after `open` or `advance`.
#[derive(LogicBlock, Default)]
pub struct Order<const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub kind: Signal<In, Kind>,
    pub open: Signal<In, Bit>,
    pub lines: Signal<In, Bits<Y>>,
    pub advance: Signal<In, Bit>,
    /// One bit each for Y, Cb and Cr.
    pub plane: Signal<Out, Bits<3>>,
    /// This is the second line of two.
    pub odd: Signal<Out, Bit>,
    /// This line has this plane.
    pub wanted: Signal<Out, Bit>,
    pub over: Signal<Out, Bit>,
    write: Param<Bit>,
    first_plane: Param<Bits<3>>,
    turn: Reg<Bits<3>>,
    next_turn: Signal<Local, Bits<3>>,
    is_odd: Reg<Bit>,
    lines_left: Reg<Bits<Y>>,
    is_wanted: Reg<Bit>,
    is_over: Reg<Bit>,
}

impl<const Y: usize> Order<Y> {
    pub fn new(write: bool) -> Self {
        Self {
            write: Param::new(write),
            first_plane: param(if write { 1_u8 } else { 2 }),
            ..Default::default()
        }
    }
}

impl<const Y: usize> Logic for Order<Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module plane_order");
        dff_setup!(self, clock, turn, is_odd, lines_left, is_wanted, is_over);
        self.next_turn.next = (self.turn.q.val() << 1) | (self.turn.q.val() >> 2);
        if self.open.val() {
            self.turn.d.next = self.first_plane.val();
            self.is_odd.d.next = false;
            self.lines_left.d.next = self.lines.val();
        } else if self.advance.val() {
            self.turn.d.next = self.next_turn.val();
            if (self.next_turn.val() & self.first_plane.val()).any() {
                self.is_odd.d.next = !self.is_odd.q.val();
                self.lines_left.d.next = self.lines_left.q.val() - 1;
            }
        }
        self.is_over.d.next = !self.lines_left.q.val().any();
        self.is_wanted.d.next = self.turn.q.val().get_bit(0)
            | (self.kind.val().planar
                & (!self.kind.val().halved | (self.is_odd.q.val() == self.write.val()))
                & !(self.kind.val().interleaved & self.turn.q.val().get_bit(2)));
        self.plane.next = self.turn.q.val();
        self.odd.next = self.is_odd.q.val();
        self.wanted.next = self.is_wanted.q.val();
        self.over.next = self.is_over.q.val();
    }
}
