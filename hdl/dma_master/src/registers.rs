//! A channel's page of registers.

use crate::page_table::Table;
use crate::requester::Geometry;
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

register_fields! {
    Regs<Y>: reads
        START0_WORD, START1_WORD, LIMIT_WORD, STRIDE_WORDS, LAST_BYTE: Bits<14>,
        LINES0: Bits<Y>, LINES1: Bits<Y>, PAGED, TABLE_WORD;
    shows;
}

/// A channel's next job, as its [`DmaChannel`](crate::DmaChannel) takes it.
#[derive(LogicBlock, Default)]
pub struct ChannelRegisters<const X: usize, const Y: usize> {
    regs: Regs<Y>,
    pub geometry: Signal<Out, Geometry<X, Y>>,
    pub mapping: Signal<Out, Table>,
    /// A line's pairs of bytes, less one.
    pub last_pair: Signal<Out, Bits<X>>,
}

impl<const X: usize, const Y: usize> ChannelRegisters<X, Y> {
    pub fn of(channel: Channel) -> Self {
        let mut page = Self::default();
        page.regs._channel = channel;
        page
    }
}

impl<const X: usize, const Y: usize> Logic for ChannelRegisters<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module channel_registers");
        self.geometry.next.start0 = self.regs.START0_WORD.val();
        self.geometry.next.start1 = self.regs.START1_WORD.val();
        self.geometry.next.limit = self.regs.LIMIT_WORD.val();
        self.geometry.next.stride = self.regs.STRIDE_WORDS.val();
        self.geometry.next.last_word = self.regs.LAST_BYTE.val().get_bits::<X>(2);
        self.geometry.next.lines0 = self.regs.LINES0.val();
        self.geometry.next.lines1 = self.regs.LINES1.val();
        self.mapping.next.enabled = self.regs.PAGED.val();
        self.mapping.next.address = self.regs.TABLE_WORD.val();
        self.last_pair.next = self.regs.LAST_BYTE.val().get_bits::<X>(1);
    }
}
