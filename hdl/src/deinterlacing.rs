//! The deinterlacer in its place: between the display's channel and its FIFO, with three more channels.

use lartvio_dma_master::{ChannelFaults, ChannelOptions, DmaCommand, FrameDma, WordFilter};
use lartvio_pipeline::{Deinterlacer, FieldJob, SourceFlow};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

register_fields! {
    Regs: reads DEINTERLACE_ON, DEINTERLACE_BOTTOM, DEINTERLACE_LAST, DEINTERLACE_ALONE;
    shows;
}

/// It is all on the bus clock, and obeys the commands of the picture's channel. If it is off, it is a wire.
#[derive(LogicBlock, Default)]
pub struct Deinterlacing<const X: usize, const Y: usize, const X1: usize> {
    regs: Regs,
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    pub fifo_reset: Signal<In, Bit>,
    /// Of the picture's next job.
    pub last_word: Signal<In, Bits<X>>,
    pub lines: Signal<In, Bits<Y>>,
    pub idle: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,
    /// To the picture's channel it is a FIFO, and to the FIFO a channel.
    pub push_in: Signal<In, Bit>,
    pub word_in: Signal<In, Bits<32>>,
    pub popped_in: Signal<Out, Pointer>,
    pub push_out: Signal<Out, Bit>,
    pub word_out: Signal<Out, Bits<32>>,
    pub popped_out: Signal<In, Pointer>,

    is_on: Reg<Bit>,
    tells_port: Linked<Signal<Out, Bit>>,
    job: Reg<FieldJob>,
    resting: Reg<Bit>,
    popped: Reg<Pointer>,
    to_fields: Signal<Local, DmaCommand>,
    fields: [FrameDma<X, Y, X1>; 3],
    deinterlacer: Deinterlacer,
    flow: SourceFlow,
}

impl<const X: usize, const Y: usize, const X1: usize> Deinterlacing<X, Y, X1> {
    /// For lines of up to `words`, with the options of the picture's channel.
    pub fn new(words: u32, picture: ChannelOptions) -> Self {
        // Each channel counts on a whole FIFO of room, so the rings' counts begin below zero.
        let lacking =
            Deinterlacer::RING_WORDS.wrapping_sub(picture.fifo_depth) % (2 * Fifo::MAX_DEPTH);
        let channel = |n: u32| ChannelOptions {
            channel: Channel::NEXT.plus(n),
            ..picture
        };
        Self {
            fields: [0, 1, 2].map(|n| FrameDma::new(channel(n), &[])),
            deinterlacer: Deinterlacer::new(words, lacking),
            tells_port: WordFilter::Deinterlacer.is_on(picture.channel),
            flow: SourceFlow::new(picture.fifo_depth),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for Deinterlacing<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module deinterlacing");
        if self.command.val().load {
            self.is_on.d.next = self.regs.DEINTERLACE_ON.val();
            self.job.d.next.last_word = bits_as::<11>(self.last_word.val());
            self.job.d.next.lines = bits_as::<11>(self.lines.val());
            self.job.d.next.is_bottom = self.regs.DEINTERLACE_BOTTOM.val();
            self.job.d.next.is_last = self.regs.DEINTERLACE_LAST.val();
            self.job.d.next.is_alone = self.regs.DEINTERLACE_ALONE.val();
        }
        self.tells_port.next = self.is_on.q.val();
        self.resting.d.next = self.fifo_reset.val() | !self.is_on.q.val();
        self.deinterlacer.reset.next = self.resting.q.val();
        self.deinterlacer.job.next = self.job.q.val();
        self.deinterlacer.pushes[0].next = self.push_in.val();
        self.deinterlacer.words[0].next = self.word_in.val();
        self.deinterlacer.room.next = self.flow.room.val();
        self.to_fields.next = self.command.val();
        self.to_fields.next.start = self.command.val().start & self.is_on.q.val();
        for n in 0..3 {
            self.fields[n].reset.next = self.reset.val();
            self.fields[n].command.next = self.to_fields.val();
            self.fields[n].format.next = 0.into();
            self.fields[n].fifo_reset.next = self.fifo_reset.val();
            self.fields[n].fifo_count.next = self.deinterlacer.popped[n + 1].val();
            self.fields[n].write_data.next = 0.into();
            self.deinterlacer.pushes[n + 1].next = self.fields[n].moves.val();
            self.deinterlacer.words[n + 1].next = self.fields[n].read_data.val();
        }
        self.idle.next =
            self.fields[0].idle.val() & self.fields[1].idle.val() & self.fields[2].idle.val();
        self.faults.next.limit = self.fields[0].faults.val().limit
            | self.fields[1].faults.val().limit
            | self.fields[2].faults.val().limit;
        self.faults.next.memory = self.fields[0].faults.val().memory
            | self.fields[1].faults.val().memory
            | self.fields[2].faults.val().memory;
        self.faults.next.page = self.fields[0].faults.val().page
            | self.fields[1].faults.val().page
            | self.fields[2].faults.val().page;

        self.flow.fifo_reset.next = self.fifo_reset.val();
        self.flow.push.next = self.deinterlacer.push.val();
        self.flow.popped.next = self.popped_out.val();
        self.flow.idle.next = false;
        self.popped_in.next = self.popped.q.val();
        self.popped.d.next = self.popped_out.val();
        self.push_out.next = self.push_in.val();
        self.word_out.next = self.word_in.val();
        if self.is_on.q.val() {
            self.popped.d.next = self.deinterlacer.popped[0].val();
            self.push_out.next = self.deinterlacer.push.val();
            self.word_out.next = self.deinterlacer.word.val();
        }
    }
}
