//! One round of Baumann's (2001) resistive network.

use super::window::{Neighbourhood, WindowFlags};
use lartvio_primitives::prelude::*;

/// A node's voltage, in 16ths of a step of Y, under its pixel's own Y.
pub type Node = Bits<20>;

/// The difference from a node to its neighbour, two clocks later. It is 0 if the link is open.
#[derive(LogicBlock, Default)]
struct Link {
    clock: Signal<In, Clock>,
    node: Signal<In, Bits<12>>,
    neighbour: Signal<In, Bits<12>>,
    exists: Signal<In, Bit>,
    threshold: Signal<In, Bits<8>>,
    current: Signal<Out, Bits<15>>,
    limit: Signal<Local, Bits<15>>,
    difference: Reg<Bits<13>>,
    existed: Reg<Bit>,
    wide: Signal<Local, Bits<15>>,
    flowing: Reg<Bits<15>>,
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_link");
        self.difference.d.next =
            bits_as::<13>(self.neighbour.val()) - bits_as::<13>(self.node.val());
        self.existed.d.next = self.exists.val();
        self.wide.next = bits_as::<15>(self.difference.q.val());
        if self.difference.q.val().get_bit(12) {
            self.wide.next = bits_as::<15>(self.difference.q.val()) | 0x6000;
        }
        self.limit.next = bits_as::<15>(self.threshold.val()) << 4;
        self.flowing.d.next = self.wide.val();
        if !self.existed.q.val()
            | (self.limit.val() - self.wide.val()).get_bit(14)
            | (self.limit.val() + self.wide.val()).get_bit(14)
        {
            self.flowing.d.next = 0.into();
        }
        self.current.next = self.flowing.q.val();
    }
}

/// Adds (pull x (16 Y - u) + the currents of its closed links) / 8 to each node u, rounded down.
/// With a pull of 0 it changes nothing.
#[derive(LogicBlock, Default)]
pub struct Round {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub threshold: Signal<In, Bits<8>>,
    pub pull: Signal<In, Bits<3>>,
    pub node_in: Signal<In, Node>,
    pub place_in: Signal<In, WindowFlags>,
    pub node_out: Signal<Out, Node>,
    pub place_out: Signal<Out, WindowFlags>,
    window: Neighbourhood<20>,
    links: [Link; 4],
    /// All sums wrap in 15 bits, since the result lies among its node's neighbours.
    error: Reg<Bits<15>>,
    once: Signal<Local, Bits<15>>,
    more: Signal<Local, Bits<15>>,
    pulled: Reg<Bits<15>>,
    sums: [Reg<Bits<15>>; 3],
    nodes: [Reg<Node>; 3],
    out: Reg<Node>,
    places: [Reg<WindowFlags>; 4],
    nowhere: Param<WindowFlags>,
}

impl Round {
    pub fn new(column_bits: u32, full_rate: bool) -> Self {
        Self {
            window: Neighbourhood::new(column_bits, full_rate, 0xFFF),
            ..Default::default()
        }
    }
}

impl Logic for Round {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_round");
        self.window.reset.next = self.reset.val();
        self.window.value.next = self.node_in.val();
        self.window.place_in.next = self.place_in.val();
        self.places[0].d.next = self.window.place_out.val();
        self.nodes[0].d.next = self.window.level[1].val();
        for n in 0..3 {
            self.places[n + 1].d.next = self.places[n].q.val();
        }
        self.nodes[1].d.next = self.nodes[0].q.val();
        self.nodes[2].d.next = self.nodes[1].q.val();
        for n in 0..4 {
            if self.reset.val() {
                self.places[n].d.next = self.nowhere.val();
            }
            self.links[n].node.next = bits_as::<12>(self.window.level[1].val());
            self.links[n].threshold.next = self.threshold.val();
        }
        self.links[0].neighbour.next = bits_as::<12>(self.window.above[1].val());
        self.links[0].exists.next = self.window.sides.val().north;
        self.links[1].neighbour.next = bits_as::<12>(self.window.below[1].val());
        self.links[1].exists.next = self.window.sides.val().south;
        self.links[2].neighbour.next = bits_as::<12>(self.window.level[0].val());
        self.links[2].exists.next = self.window.sides.val().west;
        self.links[3].neighbour.next = bits_as::<12>(self.window.level[2].val());
        self.links[3].exists.next = self.window.sides.val().east;

        self.error.d.next = (bits_as::<15>(self.window.level[1].val() >> 12) << 4)
            - bits_as::<15>(self.window.level[1].val() & 0xFFF);
        self.once.next = 0.into();
        self.more.next = 0.into();
        if self.pull.val().get_bit(2) {
            self.more.next = self.error.q.val() << 2;
        } else {
            if self.pull.val().get_bit(0) {
                self.once.next = self.error.q.val();
            }
            if self.pull.val().get_bit(1) {
                self.more.next = self.error.q.val() << 1;
            }
        }
        self.pulled.d.next = self.once.val() + self.more.val();
        self.sums[0].d.next = self.links[0].current.val() + self.links[1].current.val();
        self.sums[1].d.next = self.links[2].current.val() + self.links[3].current.val();
        self.sums[2].d.next = self.pulled.q.val() + (bits_as::<15>(self.nodes[1].q.val()) << 3);
        self.out.d.next = self.nodes[2].q.val();
        if self.pull.val().any() {
            self.out.d.next = (self.nodes[2].q.val() & 0xF_F000)
                | bits_as::<20>(
                    (self.sums[0].q.val() + self.sums[1].q.val() + self.sums[2].q.val()) >> 3,
                );
        }
        self.node_out.next = self.out.q.val();
        self.place_out.next = self.places[3].q.val();
    }
}
