//! A custom block on five channels: it reads three frames, and writes two that are made from them.

use lartvio_dma_master::{ChannelFaults, Credit};
use lartvio_hdl::{ChannelOptions, ChannelRegisters, DmaChannel, DmaCommand, Way};
use lartvio_primitives::prelude::*;
use lartvio_regmap::{page, Access, Field};

pub const MIX_GO: Field = Field::new("MIX_GO", page::CUSTOM_BLOCK, 0, 1, Access::Strobe);
pub const MIX_BUSY: Field = Field::new("MIX_BUSY", page::CUSTOM_BLOCK + 4, 0, 1, Access::ReadOnly);
/// One bit a channel: it met its limit.
pub const MIX_LIMITED: Field = Field::new(
    "MIX_LIMITED",
    page::CUSTOM_BLOCK + 4,
    8,
    5,
    Access::ReadOnly,
);
pub const MIX_ADDEND: Field = Field::new(
    "MIX_ADDEND",
    page::CUSTOM_BLOCK + 0xFC,
    0,
    32,
    Access::ReadWrite,
);

const WORDS: u32 = 256;

register_fields! { Regs: reads MIX_GO, MIX_ADDEND; shows MIX_BUSY, MIX_LIMITED; }

/// From the words a, b and c of its first three channels, the last two get a XOR b, and c plus `MIX_ADDEND`.
#[derive(LogicBlock, Default)]
pub struct Mixer {
    regs: Regs,
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    pages: [ChannelRegisters<10, 9>; 5],
    channels: [DmaChannel<10, 9, 11>; 5],
    rings: [Ring; 5],
    credits: [Credit; 5],
    writes: Param<Bits<5>>,
    /// It loads the jobs, clears the rings and starts, on the clocks after `MIX_GO`.
    opening: Reg<Bits<6>>,
    limited: Reg<Bits<5>>,
    now_limited: Signal<Local, Bits<5>>,
    faults: Signal<Local, ChannelFaults>,
    command: Signal<Local, DmaCommand>,
    mixes: Signal<Local, Bit>,
    all_idle: Signal<Local, Bit>,
}

impl Mixer {
    pub fn of(first: ChannelOptions) -> Box<dyn Block> {
        let options = [0, 1, 2, 3, 4].map(|n| ChannelOptions {
            channel: first.channel.plus(n),
            way: if n < 3 { Way::Read } else { Way::Write },
            fifo_depth: WORDS,
            ..first
        });
        Box::new(Self {
            pages: options.map(|own| ChannelRegisters::of(own.channel)),
            channels: options.map(DmaChannel::new),
            rings: options.map(|_| Ring::new(WORDS, 0)),
            credits: options
                .map(|own| Credit::new(WORDS, WORDS * u32::from(own.way == Way::Write))),
            writes: param(0b11000_u8),
            ..Default::default()
        })
    }
}

impl Logic for Mixer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module mixer");
        self.mixes.next = !self.opening.q.val().any();
        self.all_idle.next = !self.opening.q.val().any();
        self.now_limited.next = 0.into();
        for n in 0..5 {
            self.mixes.next = self.mixes.val() & self.credits[n].may_take.val();
            self.all_idle.next = self.all_idle.val() & self.channels[n].idle.val();
            self.faults.next = self.channels[n].faults.val();
            self.now_limited.next =
                (self.now_limited.val() >> 1) | (bits_as::<5>(self.faults.val().limit) << 4);
        }
        self.opening.d.next = (self.opening.q.val() << 1)
            | bits_as::<6>(self.regs.MIX_GO.val() & self.all_idle.val());
        self.limited.d.next = self.limited.q.val() | self.now_limited.val();
        if self.opening.q.val().any() {
            self.limited.d.next = 0.into();
        }
        self.command.next.load = self.opening.q.val().get_bit(0);
        self.command.next.start = self.opening.q.val().get_bit(5);
        self.command.next.field = false;
        self.command.next.cancel = self.limited.q.val().any();
        self.command.next.write = false;
        self.regs.MIX_BUSY.next = !self.all_idle.val();
        self.regs.MIX_LIMITED.next = self.limited.q.val();

        for n in 0..5 {
            self.channels[n].reset.next = self.reset.val();
            self.channels[n].geometry.next = self.pages[n].geometry.val();
            self.channels[n].mapping.next = self.pages[n].mapping.val();
            self.channels[n].command.next = self.command.val();
            self.channels[n].fifo_reset.next = self.opening.q.val().any();
            self.channels[n].write_data.next = self.rings[n].data_out.val();
            self.rings[n].clear.next = self.opening.q.val().any();
            self.rings[n].data_in.next = self.channels[n].read_data.val();
            self.credits[n].clear.next = self.opening.q.val().any();
            self.credits[n].take.next = self.mixes.val();
            if self.writes.val().get_bit(n) {
                self.rings[n].push.next = self.mixes.val();
                self.rings[n].pop.next = self.channels[n].moves.val();
                self.channels[n].fifo_count.next = self.rings[n].pushed.val();
                self.credits[n].given.next = self.rings[n].popped.val();
            } else {
                self.rings[n].push.next = self.channels[n].moves.val();
                self.rings[n].pop.next = self.mixes.val();
                self.channels[n].fifo_count.next = self.rings[n].popped.val();
                self.credits[n].given.next = self.rings[n].pushed.val();
            }
        }
        self.rings[3].data_in.next = self.rings[0].data_out.val() ^ self.rings[1].data_out.val();
        self.rings[4].data_in.next = self.rings[2].data_out.val() + self.regs.MIX_ADDEND.val();
    }
}
