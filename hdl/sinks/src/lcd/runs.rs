//! Joins a line's changed pixels into runs.

use lartvio_primitives::prelude::*;

/// Lines of the screen, ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Rows {
    pub first: Bits<9>,
    pub last: Bits<9>,
}

/// Pixels of one line, ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Run {
    pub first: Bits<10>,
    pub last: Bits<10>,
}

/// A run begins and ends with a changed pixel, and bridges every gap that costs no more than a new
/// window. No other runs along the line take fewer writes.
#[derive(LogicBlock, Default)]
pub struct RunFinder {
    pub clock: Signal<In, Clock>,
    /// There is a pixel, at `column`.
    pub valid: Signal<In, Bit>,
    pub changed: Signal<In, Bit>,
    pub column: Signal<In, Bits<10>>,
    /// Ends any run. Never with `valid`.
    pub line_over: Signal<In, Bit>,
    /// High for one clock, with `run`.
    pub found: Signal<Out, Bit>,
    pub run: Signal<Out, Run>,
    window_writes: Param<Bits<4>>,
    is_open: Reg<Bit>,
    /// Unchanged pixels since the last changed one.
    gap: Reg<Bits<4>>,
    so_far: Reg<Run>,
    ended: Reg<Bit>,
}

impl RunFinder {
    pub fn new(window_writes: usize) -> Self {
        Self {
            window_writes: param(window_writes as u64),
            ..Default::default()
        }
    }
}

impl Logic for RunFinder {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module run_finder");
        self.ended.d.next = false;
        if self.valid.val() & self.changed.val() {
            if !self.is_open.q.val() {
                self.so_far.d.next.first = self.column.val();
            }
            self.so_far.d.next.last = self.column.val();
            self.is_open.d.next = true;
            self.gap.d.next = 0.into();
        } else if self.line_over.val()
            | (self.valid.val() & (self.gap.q.val() == self.window_writes.val()))
        {
            self.ended.d.next = self.is_open.q.val();
            self.is_open.d.next = false;
        } else if self.valid.val() {
            self.gap.d.next = self.gap.q.val() + 1;
        }
        self.found.next = self.ended.q.val();
        self.run.next = self.so_far.q.val();
    }
}
