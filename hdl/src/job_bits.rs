//! Which bits each job register stores.

use lartvio_primitives::documented::*;

/// Looks each bit up in a table of its own, which is shallower than a row of ORs.
#[derive(LogicBlock, Default)]
pub struct JobBits {
    pub index: Signal<In, Bits<6>>,
    /// For any other register it means nothing.
    pub stored: Signal<Out, Bits<32>>,
    /// From the top bit down: the registers that store it.
    tables: Vec<Param<Bits<64>>>,
    column: Signal<Local, Bits<64>>,
}

impl JobBits {
    /// By word index: the bits of a job register.
    pub fn new(jobs: [Option<u32>; 64]) -> Self {
        // The other registers do not ask, so a table's halves can be alike.
        let stored = |index: usize| u64::from(jobs[index].or(jobs[index ^ 32]).unwrap_or(0));
        let table = |bit: u32| (0..64).fold(0, |all, n| all | (stored(n) >> bit & 1) << n);
        Self {
            tables: (0..32).rev().map(|bit| param::<64>(table(bit))).collect(),
            ..Default::default()
        }
    }
}

impl Logic for JobBits {
    #[hdl_gen]
    fn update(&mut self) {
        self.stored.next = 0.into();
        for n in 0..32 {
            self.column.next = self.tables[n].val();
            self.stored.next = (self.stored.val() << 1)
                | bits_as::<32>(self.column.val().get_bit(self.index.val().index()));
        }
    }
}
