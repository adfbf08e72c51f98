//! Why a frame is damaged.

use lartvio_primitives::prelude::*;

/// The causes, in the order of [`lartvio_regmap::FAULTS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Faults {
    pub code: Bit,
    pub line: Bit,
    pub field: Bit,
    pub order: Bit,
    pub signal: Bit,
    pub fifo: Bit,
    pub stopped: Bit,
    pub limit: Bit,
    pub memory: Bit,
    pub page: Bit,
    pub settings: Bit,
}

/// Gathers faults until cleared, as the bits of a `FAULTS` field.
#[derive(LogicBlock, Default)]
pub struct FaultLog {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub now: Signal<In, Faults>,
    pub all: Signal<Out, Bits<11>>,
    seen: Reg<Bits<11>>,
}

impl Logic for FaultLog {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module fault_log");
        self.seen.d.next = self.seen.q.val()
            | bits_as::<11>(self.now.val().code)
            | (bits_as::<11>(self.now.val().line) << 1)
            | (bits_as::<11>(self.now.val().field) << 2)
            | (bits_as::<11>(self.now.val().order) << 3)
            | (bits_as::<11>(self.now.val().signal) << 4)
            | (bits_as::<11>(self.now.val().fifo) << 5)
            | (bits_as::<11>(self.now.val().stopped) << 6)
            | (bits_as::<11>(self.now.val().limit) << 7)
            | (bits_as::<11>(self.now.val().memory) << 8)
            | (bits_as::<11>(self.now.val().page) << 9)
            | (bits_as::<11>(self.now.val().settings) << 10);
        if self.clear.val() {
            self.seen.d.next = 0.into();
        }
        self.all.next = self.seen.q.val();
    }
}
