//! What an analogue source tells the host of its signal.

use lartvio_primitives::prelude::*;

/// As the register `ANALOGUE_STATUS` has it. Each comes straight from a flip-flop.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Found {
    pub fits_525: Bit,
    pub fits_625: Bit,
    pub is_wide: Bit,
}

register_fields! { Regs: reads; shows FIELDS_FIT_525, FIELDS_FIT_625, WIDE_SCREEN; }

/// On the bus clock. The bits cross one by one, and any mixture of old and new is harmless.
#[derive(LogicBlock, Default)]
pub struct AnalogueStatus {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub found: Signal<In, Found>,
    crossed: Synchronizer<Found>,
}

impl Logic for AnalogueStatus {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module analogue_status");
        self.crossed.d.next = self.found.val();
        self.regs.FIELDS_FIT_525.next = self.crossed.q.val().fits_525;
        self.regs.FIELDS_FIT_625.next = self.crossed.q.val().fits_625;
        self.regs.WIDE_SCREEN.next = self.crossed.q.val().is_wide;
    }
}
