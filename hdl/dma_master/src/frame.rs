//! The channels of one frame: one, or with planar formats three.

use crate::channel::DmaChannel;
use crate::planes::Planes;
use crate::registers::ChannelRegisters;
use crate::requester::{ChannelFaults, ChannelOptions, DmaCommand, Geometry};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Format;

/// To its user it is one [`DmaChannel`] with its registers, whatever the format. Planes pass the FIFO as YUYV.
#[derive(LogicBlock, Default)]
pub struct FrameDma<const X: usize, const Y: usize, const X1: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, DmaCommand>,
    /// Of the next job.
    pub format: Signal<In, Bits<4>>,
    pub geometry: Signal<Out, Geometry<X, Y>>,
    /// The rest are a channel's.
    pub fifo_reset: Signal<In, Bit>,
    pub fifo_count: Signal<In, Pointer>,
    pub write_data: Signal<In, Bits<32>>,
    pub read_data: Signal<Out, Bits<32>>,
    pub moves: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,
    pub waiting: Signal<Out, Bit>,
    pub two_fields: Signal<Out, Bit>,
    pub faults: Signal<Out, ChannelFaults>,

    /// For Y or a packed format, for Cb, and for Cr.
    pages: [Slot<ChannelRegisters<X, Y>>; 3],
    channels: [Slot<DmaChannel<X, Y, X1>>; 3],
    planes: Slot<Planes<X>>,
    has_planes: Param<Bit>,
}

impl<const X: usize, const Y: usize, const X1: usize> FrameDma<X, Y, X1> {
    /// `options` are the first channel's. The others are built if any of `formats` is planar.
    pub fn new(options: ChannelOptions, formats: &[Format]) -> Self {
        let has_planes = formats.iter().any(|format| format.is_planar());
        let of_plane = |n: u32| ChannelOptions {
            channel: options.channel.plus(n),
            fifo_depth: if n == 0 {
                options.fifo_depth
            } else {
                Planes::<X>::RING_WORDS
            },
            ..options
        };
        let all = [0, 1, 2].map(|n| (n == 0 || has_planes, of_plane(n)));
        Self {
            pages: all.map(|(built, own)| {
                Slot::optional(built, ChannelRegisters::<X, Y>::of(own.channel))
            }),
            channels: all.map(|(built, own)| match built {
                true => Slot::with(DmaChannel::<X, Y, X1>::new(own)),
                false => Slot::default(),
            }),
            planes: Slot::optional(has_planes, Planes::<X>::new(options, formats)),
            has_planes: Param::new(has_planes),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize, const X1: usize> Logic for FrameDma<X, Y, X1> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module frame_dma");
        for n in 0..3 {
            self.channels[n].reset.next = self.reset.val();
            self.channels[n].geometry.next = self.pages[n].geometry.val();
            self.channels[n].mapping.next = self.pages[n].mapping.val();
            self.channels[n].fifo_reset.next = self.fifo_reset.val();
            if self.has_planes.val() {
                self.channels[n].command.next = self.planes.commands[n].val();
                self.channels[n].fifo_count.next = self.planes.counts[n].val();
                self.channels[n].write_data.next = self.planes.words[n].val();
                self.planes.channel_moves[n].next = self.channels[n].moves.val();
                self.planes.channel_idle[n].next = self.channels[n].idle.val();
                self.planes.channel_waiting[n].next = self.channels[n].waiting.val();
            } else {
                self.channels[n].command.next = self.command.val();
                self.channels[n].fifo_count.next = self.fifo_count.val();
                self.channels[n].write_data.next = self.write_data.val();
            }
        }
        self.geometry.next = self.pages[0].geometry.val();
        self.two_fields.next = self.channels[0].two_fields.val();
        self.faults.next.limit = self.channels[0].faults.val().limit
            | self.channels[1].faults.val().limit
            | self.channels[2].faults.val().limit;
        self.faults.next.memory = self.channels[0].faults.val().memory
            | self.channels[1].faults.val().memory
            | self.channels[2].faults.val().memory;
        self.faults.next.page = self.channels[0].faults.val().page
            | self.channels[1].faults.val().page
            | self.channels[2].faults.val().page;

        if self.has_planes.val() {
            self.planes.command.next = self.command.val();
            self.planes.format.next = self.format.val();
            self.planes.last_pair.next = self.pages[0].last_pair.val();
            self.planes.fifo_reset.next = self.fifo_reset.val();
            self.planes.fifo_count.next = self.fifo_count.val();
            self.planes.from_fifo.next = self.write_data.val();
            self.planes.from_memory.next = self.channels[0].read_data.val();
            self.read_data.next = self.planes.to_fifo.val();
            self.moves.next = self.planes.fifo_moves.val();
            self.idle.next = self.planes.idle.val();
            self.waiting.next = self.planes.waiting.val();
        } else {
            self.read_data.next = self.channels[0].read_data.val();
            self.moves.next = self.channels[0].moves.val();
            self.idle.next = self.channels[0].idle.val();
            self.waiting.next = self.channels[0].waiting.val();
        }
    }
}
