//! The tables of weights that the host loads.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{register_access, RegisterAccess};
use lartvio_regmap::offset;

register_fields! { Regs: reads TABLE_IS_DOWN, TABLE_BANK, WEIGHTS_BANK; shows TAP_WEIGHTS; }

/// Two banks of a table for each axis, so that the host can fill one while a frame uses the other.
#[derive(LogicBlock, Default)]
pub struct WeightTables {
    regs: Regs,
    pub bus_clock: Signal<In, Clock>,
    /// The rest are on the sink's clock.
    pub clock: Signal<In, Clock>,
    /// The time to copy a new job's bank.
    pub load: Signal<In, Bit>,
    /// Across and down: the weights of a phase, from the clock after `read`.
    pub read: [Signal<In, Bit>; 2],
    pub phases: [Signal<In, Bits<6>>; 2],
    pub weights: [Signal<Out, Bits<32>>; 2],

    access: Linked<Signal<In, RegisterAccess>>,
    window_page: Param<Bits<4>>,
    was_at_window: Reg<Bit>,
    address: Signal<Local, Bits<12>>,
    phase: Signal<Local, Bits<6>>,
    bank: ConfigLatch<Bit>,
    tables: [Slot<GatedRam>; 2],
    /// What the host reads back.
    copy: Ram,
}

impl WeightTables {
    /// If it `is_fast`, the weights take two reads to come.
    pub fn new(is_fast: bool) -> Self {
        Self {
            access: register_access(),
            window_page: param(offset::WEIGHTS >> 8),
            tables: [(); 2].map(|()| match is_fast {
                true => Slot::with(PipelinedRam::new(8, 32)),
                false => Slot::with(GatedRam::new(8)),
            }),
            copy: Ram::new(8),
            ..Default::default()
        }
    }
}

impl Logic for WeightTables {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module weight_tables");
        dff_setup!(self, bus_clock, was_at_window);
        clock!(self, clock, bank);
        self.was_at_window.d.next = self.access.val().active
            & (self.access.val().index.get_bits::<4>(6) == self.window_page.val());
        self.address.next = bits_as::<12>(self.access.val().index.get_bits::<6>(0))
            | (bits_as::<12>(self.regs.TABLE_BANK.val()) << 6)
            | (bits_as::<12>(self.regs.TABLE_IS_DOWN.val()) << 7);
        self.copy.w_clock.next = self.bus_clock.val();
        self.copy.w_enable.next = self.was_at_window.q.val() & self.access.val().write;
        self.copy.w_address.next = self.address.val();
        self.copy.w_data.next = self.access.val().data;
        self.copy.r_clock.next = self.bus_clock.val();
        self.copy.r_address.next = self.address.val();
        self.regs.TAP_WEIGHTS.next = self.copy.r_data.val();

        self.bank.load.next = self.load.val();
        self.bank.d.next = self.regs.WEIGHTS_BANK.val();
        for n in 0..2 {
            self.tables[n].w_clock.next = self.bus_clock.val();
            self.tables[n].w_enable.next = self.was_at_window.q.val() & self.access.val().write;
            self.tables[n].w_address.next = self.address.val();
            self.tables[n].w_data.next = self.access.val().data;
            self.phase.next = self.phases[n].val();
            self.tables[n].r_clock.next = self.clock.val();
            self.tables[n].r_enable.next = self.read[n].val();
            self.tables[n].r_address.next = bits_as::<12>(self.phase.val())
                | (bits_as::<12>(self.bank.q.val()) << 6)
                | (n.to_bits::<12>() << 7);
            self.weights[n].next = self.tables[n].r_data.val();
        }
    }
}
