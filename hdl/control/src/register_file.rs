//! The register file, built from the fields that a design's blocks read and show.

use lartvio_primitives::prelude::*;
use lartvio_primitives::{
    linked_field, register_access, register_name, register_net, RegisterAccess,
};
use lartvio_regmap::{bank_at, registers, Access, Bank, MAP_BYTES};
use lartvio_verilog::linked_ports;
use std::collections::BTreeMap;

/// What a design makes of a register.
#[derive(Clone, Copy, Debug, Default)]
pub struct Storage {
    /// The bits that it has a use for. The rest are zero, and cost nothing.
    pub built: u32,
    /// Bits that are always 1 to the blocks.
    pub ones: u32,
    /// What the design says of itself there.
    pub constant: u32,
}

/// The bits of a register that blocks ask for.
#[derive(Clone, Copy, Default)]
struct Asked {
    stored: u32,
    strobes: u32,
    shown: u32,
}

/// One word for each register that the design has. A strobe is high on the clock after its write.
#[derive(LogicBlock, Default)]
pub struct RegisterFile {
    pub clock: Signal<In, Clock>,
    /// Clears the general bank.
    pub reset: Signal<In, Bit>,
    /// Clears the others.
    pub reset_pin: Signal<In, Bit>,
    /// One bit a [`Bank`]: ignore writes to it.
    pub locked: Signal<In, Bits<4>>,
    pub access: Signal<In, RegisterAccess>,
    pub read_data: Signal<Out, Bits<32>>,

    /// To and from the blocks.
    to_windows: Linked<Signal<Out, RegisterAccess>>,
    value: Row<Linked<Signal<Out, Bits<32>>>>,
    shown: Row<Linked<Signal<In, Bits<32>>>>,

    held: Row<Reg<Bits<32>>>,
    /// For a job register: its group of eight is selected. That shares a flip-flop among them.
    selected: Row<Reg<Bit>>,
    in_group: Reg<Bits<8>>,
    /// By register: its pages of 64 words, the bits of an index that choose it within them, and their value.
    pages: Vec<Param<Bits<16>>>,
    decoded: Vec<Param<Bits<6>>>,
    word: Vec<Param<Bits<6>>>,
    bank: Vec<Param<Bits<4>>>,
    is_job: Vec<Param<Bit>>,
    /// By register: the bits that are stored, and those with the strobes; and the rest of its [`Storage`].
    stored: Vec<Param<Bits<32>>>,
    written: Vec<Param<Bits<32>>>,
    readable: Vec<Param<Bits<32>>>,
    ones: Vec<Param<Bits<32>>>,
    constant: Vec<Param<Bits<32>>>,
    /// `access.write`, by bank, unless locked.
    writing: Reg<Bits<4>>,
    /// The register that a loop has come to is selected.
    is_chosen: Signal<Local, Bit>,

    /// Jobs are read back from a copy in RAM, which saves a multiplexer of 400 inputs.
    copy: Slot<Ram>,
    has_copy: Param<Bit>,
    /// The copy's address is the fewest bits of the index that tell the job registers apart. These are their places.
    address_bits: Vec<Param<Bits<4>>>,
    /// By job register: the few bits of an index that tell it from the others, and their value.
    telling: Vec<Param<Bits<10>>>,
    index: Vec<Param<Bits<10>>>,
    address: Signal<Local, Bits<12>>,
    address_bit: Signal<Local, Bit>,
    /// Written since the reset pin, which cannot clear a RAM.
    in_copy: Row<Reg<Bit>>,
    /// The selected job register's bank and stored bits, and whether the copy has it.
    job_bank: Reg<Bits<4>>,
    job_bits: Reg<Bits<32>>,
    is_in_copy: Reg<Bit>,
    any_bank: Signal<Local, Bits<4>>,
    any_bits: Signal<Local, Bits<32>>,
    any_in_copy: Signal<Local, Bit>,
    /// What the other registers read as.
    gathered: Reg<Bits<32>>,
    any_gathered: Signal<Local, Bits<32>>,
    /// One register's share of such a sum: nothing, unless it is selected.
    share: Signal<Local, Bits<32>>,
    bank_share: Signal<Local, Bits<4>>,
}

impl RegisterFile {
    /// For the fields of `blocks`. Without `has_copy`, the job registers read as zero.
    pub fn new(
        blocks: &dyn Block,
        storage: impl Fn(u32) -> Storage,
        has_copy: bool,
    ) -> Result<Self, String> {
        let constants = (0..MAP_BYTES)
            .step_by(4)
            .filter(|offset| storage(*offset).constant != 0);
        let mut all = BTreeMap::from_iter(constants.map(|offset| (offset, Asked::default())));
        for port in linked_ports(blocks) {
            let Some((offset, access)) = linked_field(&port.link) else {
                continue;
            };
            let name = &port.link.name;
            if bank_at(offset).is_none() || port.link.shift + port.width > 32 {
                return Err(format!(
                    "the field `{name}` lies outside its part's page, or its word; move it"
                ));
            }
            let asked = all.entry(offset).or_default();
            let bits = (u32::MAX >> (32 - port.width) << port.link.shift) & storage(offset).built;
            match access {
                Access::ReadWrite => asked.stored |= bits,
                Access::Strobe => asked.strobes |= bits,
                Access::ReadOnly => asked.shown |= bits,
            }
        }
        all.retain(|offset, asked| {
            asked.stored
                | asked.strobes
                | asked.shown
                | storage(*offset).ones
                | storage(*offset).constant
                != 0
        });

        let bank = |offset: u32| bank_at(offset).unwrap_or(Bank::General);
        let is_job = |offset: u32| {
            matches!(bank(offset), Bank::CaptureJob | Bank::DisplayJob) && all[&offset].shown == 0
        };
        let words = |offset: u32| {
            registers()
                .find(|one| one.offset == offset)
                .map_or(1, |one| one.words)
        };
        let decoded = |offset: u32| match words(offset) {
            1 if is_job(offset) => 0b111_000,
            1 => 0b111_111,
            _ => 0,
        };
        let jobs = Vec::from_iter(
            all.keys()
                .filter(|offset| is_job(**offset))
                .map(|offset| offset / 4),
        );
        let address_mask = telling_bits(&jobs);
        let address_bits = Vec::from_iter(
            (0..10_u32)
                .rev()
                .filter(|bit| address_mask >> bit & 1 == 1)
                .map(param),
        );

        fn params<const N: usize>(
            all: &BTreeMap<u32, Asked>,
            value: impl Fn(u32, Asked) -> u32,
        ) -> Vec<Param<Bits<N>>> {
            all.iter()
                .map(|(offset, asked)| param(value(*offset, *asked)))
                .collect()
        }
        fn row<T>(all: &BTreeMap<u32, Asked>, make: impl Fn(u32) -> T) -> Row<T> {
            all.keys()
                .map(|offset| (register_name(*offset), make(*offset)))
                .collect()
        }
        Ok(Self {
            to_windows: register_access(),
            value: row(&all, |offset| Linked::to(register_net(offset, false))),
            shown: row(&all, |offset| Linked::to(register_net(offset, true))),
            held: row(&all, |_| Reg::default()),
            selected: row(&all, |_| Reg::default()),
            in_copy: row(&all, |_| Reg::default()),
            pages: params(&all, |offset, _| {
                ((1 << words(offset).div_ceil(64)) - 1) << (offset >> 8)
            }),
            decoded: params(&all, |offset, _| decoded(offset)),
            word: params(&all, |offset, _| offset / 4 % 64),
            telling: params(&all, |offset, _| path_to(offset / 4, &jobs)),
            index: params(&all, |offset, _| (offset / 4) & path_to(offset / 4, &jobs)),
            bank: params(&all, |offset, _| 1 << bank(offset) as u32),
            is_job: all
                .keys()
                .map(|offset| Param::new(is_job(*offset)))
                .collect(),
            stored: params(&all, |_, asked| asked.stored),
            written: params(&all, |_, asked| asked.stored | asked.strobes),
            readable: params(&all, |_, asked| asked.shown),
            ones: params(&all, |offset, _| storage(offset).ones),
            constant: params(&all, |offset, _| storage(offset).constant),
            copy: Slot::optional(has_copy, Ram::new(address_mask.count_ones())),
            has_copy: Param::new(has_copy),

            address_bits,
            ..Default::default()
        })
    }
}

/// The bits that a decision tree over these indices tests on its way to one of them.
///
/// An index that is none of them may end anywhere, which makes the logic behind the tree small.
fn path_to(index: u32, among: &[u32]) -> u32 {
    let smaller_half = |bit: &u32| {
        let ones = among.iter().filter(|one| *one >> bit & 1 == 1).count();
        ones.min(among.len() - ones)
    };
    let bit = (0..10)
        .max_by_key(smaller_half)
        .filter(|bit| smaller_half(bit) > 0);
    bit.map_or(0, |bit| {
        let alike = among
            .iter()
            .copied()
            .filter(|one| (one ^ index) >> bit & 1 == 0);
        1 << bit | path_to(index, &Vec::from_iter(alike))
    })
}

/// The fewest bits, and at least one, in which all these indices differ.
fn telling_bits(indices: &[u32]) -> u32 {
    let tells = |mask: &u32| {
        indices
            .iter()
            .enumerate()
            .all(|(n, one)| indices[..n].iter().all(|other| (one ^ other) & mask != 0))
    };
    (1..MAP_BYTES / 4)
        .filter(tells)
        .min_by_key(|mask| mask.count_ones())
        .unwrap_or(MAP_BYTES / 4 - 1)
}

// A condition on a parameter stands alone, so that the emitter can fold it away.
#[allow(clippy::collapsible_if)]
impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        self.to_windows.next = self.access.val();
        self.writing.d.next = 0.into();
        if self.access.val().write {
            self.writing.d.next = !self.locked.val();
        }

        self.is_chosen.next = false;
        self.bank_share.next = 0.into();
        self.any_bank.next = 0.into();
        self.any_bits.next = 0.into();
        self.any_in_copy.next = false;
        self.any_gathered.next = 0.into();
        for n in 0..self.held.len() {
            self.value[n].next =
                (self.held[n].q.val() & self.written[n].val()) | self.ones[n].val();
            if self.stored[n].val() != self.written[n].val() {
                self.held[n].d.next = self.held[n].q.val() & self.stored[n].val();
            }

            // The ORs stand outside the tests: synthesis balances a row of ORs, but not one of multiplexers.
            self.share.next = 0.into();
            if !self.is_job[n].val() {
                if self.selected[n].q.val() {
                    self.share.next = (self.held[n].q.val() & self.stored[n].val())
                        | self.constant[n].val()
                        | (self.shown[n].val() & self.readable[n].val());
                }
                self.any_gathered.next = self.any_gathered.val() | self.share.val();
            } else if self.has_copy.val() {
                self.is_chosen.next = self.selected[n].q.val()
                    & self
                        .in_group
                        .q
                        .val()
                        .get_bit((self.word[n].val() & 7).index());
                self.bank_share.next = 0.into();
                if self.is_chosen.val() {
                    self.bank_share.next = self.bank[n].val();
                }
                if (self.access.val().index & self.telling[n].val()) == self.index[n].val() {
                    self.share.next = self.stored[n].val();
                }
                self.any_bank.next = self.any_bank.val() | self.bank_share.val();
                self.any_bits.next = self.any_bits.val() | self.share.val();
                self.any_in_copy.next =
                    self.any_in_copy.val() | (self.is_chosen.val() & self.in_copy[n].q.val());
            }
        }

        if self.writing.q.val().any() {
            for n in 0..self.held.len() {
                if self.written[n].val() != 0 {
                    if (self.writing.q.val() & self.bank[n].val()).any()
                        & self.selected[n].q.val()
                        & (!self.is_job[n].val()
                            | self
                                .in_group
                                .q
                                .val()
                                .get_bit((self.word[n].val() & 7).index()))
                    {
                        self.held[n].d.next = self.access.val().data & self.written[n].val();
                        self.in_copy[n].d.next = self.is_job[n].val();
                    }
                }
            }
        }
        if self.reset.val() {
            for n in 0..self.held.len() {
                if self.bank[n].val() == 1 {
                    self.held[n].d.next = 0.into();
                }
            }
        }
        if self.reset_pin.val() {
            for n in 0..self.held.len() {
                if self.bank[n].val() != 1 {
                    self.held[n].d.next = 0.into();
                    self.in_copy[n].d.next = false;
                }
            }
        }
        if self.access.val().active {
            for n in 0..self.held.len() {
                self.selected[n].d.next = self.pages[n]
                    .val()
                    .get_bit(self.access.val().index.get_bits::<4>(6).index())
                    & !((self.access.val().index.get_bits::<6>(0) ^ self.word[n].val())
                        & self.decoded[n].val())
                    .any();
            }
            self.in_group.d.next = bits::<8>(1) << self.access.val().index.get_bits::<3>(0);
            self.job_bank.d.next = self.any_bank.val();
            self.job_bits.d.next = self.any_bits.val();
            self.is_in_copy.d.next = self.any_in_copy.val();
            self.gathered.d.next = self.any_gathered.val();
        }

        self.address.next = 0.into();
        for n in 0..self.address_bits.len() {
            self.address_bit.next = self
                .access
                .val()
                .index
                .get_bit(self.address_bits[n].val().index());
            self.address.next = (self.address.val() << 1) | bits_as::<12>(self.address_bit.val());
        }
        // The static bank samples this once, into a register of its own.
        self.read_data.next = self.any_gathered.val();
        if self.has_copy.val() {
            self.copy.w_clock.next = self.clock.val();
            self.copy.w_enable.next = (self.writing.q.val() & self.job_bank.q.val()).any();
            self.copy.w_address.next = self.address.val();
            self.copy.w_data.next = self.access.val().data;
            self.copy.r_clock.next = self.clock.val();
            self.copy.r_address.next = self.address.val();
            self.read_data.next = self.gathered.q.val();
            if self.is_in_copy.q.val() {
                self.read_data.next =
                    self.gathered.q.val() | (self.copy.r_data.val() & self.job_bits.q.val());
            }
        }
    }
}
