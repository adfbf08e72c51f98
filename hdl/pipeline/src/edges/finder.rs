//! Edges, after Baumann (2001): they lie between pixels, where neighbours differ by more than a threshold.

use super::filter::EdgeFilter;
use super::padder::Padder;
use super::smoothing::{Node, Round};
use super::window::{Neighbourhood, WindowFlags};
use lartvio_primitives::prelude::*;

/// The most rounds of smoothing.
pub const MOST_ROUNDS: u32 = 4;
/// Lines of delay without them: for the edges below, their neighbours, and the pattern of the pixel below.
const LINES: u32 = 3;

/// As the register `EDGES` has them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct EdgeSettings {
    pub threshold: Bits<8>,
    pub filter: Bits<2>,
    pub pull: Bits<3>,
}

/// Whether two nodes differ by more than the threshold, a clock later.
#[derive(LogicBlock, Default)]
struct Apart {
    clock: Signal<In, Clock>,
    node: Signal<In, Bits<12>>,
    neighbour: Signal<In, Bits<12>>,
    threshold: Signal<In, Bits<8>>,
    is_edge: Signal<Out, Bit>,
    /// The bits of a node that can be set.
    precision: Param<Bits<12>>,
    /// The difference, as its one's complement if it is negative.
    sum: Signal<Local, Bits<13>>,
    not_size: Reg<Bits<12>>,
    is_negative: Reg<Bit>,
    margin: AddWithCarry<13>,
}

impl Logic for Apart {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_test");
        self.sum.next = bits_as::<13>(self.neighbour.val()) - bits_as::<13>(self.node.val());
        self.is_negative.d.next = self.sum.val().get_bit(12);
        self.not_size.d.next = !bits_as::<12>(self.sum.val()) | !self.precision.val();
        if self.sum.val().get_bit(12) {
            self.not_size.d.next = bits_as::<12>(self.sum.val()) | !self.precision.val();
        }
        // This overflows if the threshold is at least the difference.
        self.margin.a.next = bits_as::<13>(self.threshold.val()) << 4;
        self.margin.b.next = bits_as::<13>(self.not_size.q.val());
        self.margin.carry.next = !self.is_negative.q.val();
        self.is_edge.next = !self.margin.sum.val().get_bit(12);
    }
}

/// Makes each pixel's Y its two edges: bit 0 for one below it, and bit 1 for one to its right.
///
/// A line comes out three lines later, and one more for each round of smoothing. After a field's
/// last line it goes on by itself for that long, and takes no pixel meanwhile.
#[derive(LogicBlock, Default)]
pub struct EdgeFinder<const X: usize, const Y: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, EdgeSettings>,
    /// Pixels a line, and lines of each field.
    pub width: Signal<In, Bits<X>>,
    pub lines: [Signal<In, Bits<Y>>; 2],
    /// It goes on by itself only while this is high.
    pub room: Signal<In, Bit>,
    pub luma: Signal<In, Bits<8>>,
    pub marks_in: Signal<In, Marks>,
    pub edge_bits: Signal<Out, Bits<2>>,
    /// Only `valid` and `line_end`.
    pub marks_out: Signal<Out, Marks>,
    /// It is going on by itself. It comes straight from a register.
    pub is_finishing: Signal<Out, Bit>,
    /// A pixel came meanwhile, so the frame is wrong.
    pub overrun: Signal<Out, Bit>,
    padder: Padder<X, Y>,
    rounds: [Slot<Round>; 4],
    /// One bit a round that is built.
    has_round: Param<Bits<4>>,
    precision: Param<Bits<12>>,
    node: Signal<Local, Node>,
    place: Signal<Local, WindowFlags>,
    nodes: Neighbourhood<12>,
    downwards: Apart,
    across: Apart,
    tested: Reg<WindowFlags>,
    has_neighbour: Reg<Bits<2>>,
    found: Neighbourhood<2>,
    filter: EdgeFilter,
    /// Each pixel's edges, under whether its sides are to be cleared.
    judged: Neighbourhood<3>,
    no_marks: Param<Marks>,
}

impl<const X: usize, const Y: usize> EdgeFinder<X, Y> {
    /// For lines of up to `width` pixels.
    pub fn new(width: u32, full_rate: bool, rounds: u32) -> Self {
        let (bits, rounds) = (
            width.max(2).next_power_of_two().ilog2(),
            rounds.min(MOST_ROUNDS),
        );
        let precision = param(if rounds == 0 { 0xFF0_u32 } else { 0xFFF });
        let apart = || Apart {
            precision,
            ..Default::default()
        };
        Self {
            padder: Padder::new(LINES + rounds, full_rate),
            rounds: [0, 1, 2, 3].map(|n| Slot::optional(n < rounds, Round::new(bits, full_rate))),
            has_round: param((1_u32 << rounds) - 1),
            precision,
            nodes: Neighbourhood::new(bits, full_rate, 0),
            downwards: apart(),
            across: apart(),
            found: Neighbourhood::new(bits, full_rate, 0b11),
            judged: Neighbourhood::new(bits, full_rate, 0),
            ..Default::default()
        }
    }
}

impl<const X: usize, const Y: usize> Logic for EdgeFinder<X, Y> {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_finder");
        self.padder.reset.next = self.reset.val();
        self.padder.width.next = self.width.val();
        self.padder.lines[0].next = self.lines[0].val();
        self.padder.lines[1].next = self.lines[1].val();
        self.padder.room.next = self.room.val();
        self.padder.marks.next = self.marks_in.val();
        self.is_finishing.next = self.padder.is_padding.val();
        self.overrun.next = self.padder.overrun.val();

        self.node.next =
            (bits_as::<20>(self.luma.val()) << 12) | (bits_as::<20>(self.luma.val()) << 4);
        self.place.next = self.padder.place.val();
        for n in 0..4 {
            self.rounds[n].reset.next = self.reset.val();
            self.rounds[n].threshold.next = self.settings.val().threshold;
            self.rounds[n].pull.next = self.settings.val().pull;
            self.rounds[n].node_in.next = self.node.val();
            self.rounds[n].place_in.next = self.place.val();
            if self.has_round.val().get_bit(n) {
                self.node.next = self.rounds[n].node_out.val();
                self.place.next = self.rounds[n].place_out.val();
            }
        }

        self.nodes.reset.next = self.reset.val();
        self.nodes.value.next = bits_as::<12>(self.node.val());
        self.nodes.place_in.next = self.place.val();
        self.downwards.node.next = self.nodes.level[1].val() & self.precision.val();
        self.downwards.neighbour.next = self.nodes.below[1].val() & self.precision.val();
        self.downwards.threshold.next = self.settings.val().threshold;
        self.across.node.next = self.nodes.level[1].val() & self.precision.val();
        self.across.neighbour.next = self.nodes.level[2].val() & self.precision.val();
        self.across.threshold.next = self.settings.val().threshold;
        self.tested.d.next = self.nodes.place_out.val();
        self.has_neighbour.d.next = bits_as::<2>(self.nodes.sides.val().south)
            | (bits_as::<2>(self.nodes.sides.val().east & !self.nodes.place_out.val().outside)
                << 1);
        if self.reset.val() {
            self.tested.d.next.valid = false;
        }

        self.found.reset.next = self.reset.val();
        self.found.value.next = self.has_neighbour.q.val()
            & (bits_as::<2>(self.downwards.is_edge.val())
                | (bits_as::<2>(self.across.is_edge.val()) << 1));
        self.found.place_in.next = self.tested.q.val();
        self.filter.around.next = bits_as::<18>(self.found.level[1].val())
            | (bits_as::<18>(self.found.below[1].val()) << 2)
            | (bits_as::<18>(self.found.below[2].val()) << 4)
            | (bits_as::<18>(self.found.level[2].val()) << 6)
            | (bits_as::<18>(self.found.above[2].val()) << 8)
            | (bits_as::<18>(self.found.above[1].val()) << 10)
            | (bits_as::<18>(self.found.above[0].val()) << 12)
            | (bits_as::<18>(self.found.level[0].val()) << 14)
            | (bits_as::<18>(self.found.below[0].val()) << 16);
        // A line that is made up has no edges, so the south needs no mask.
        if !self.found.sides.val().north {
            self.filter.around.next = self.filter.around.val() & 0x3_C0FF;
        }
        if !self.found.sides.val().west {
            self.filter.around.next = self.filter.around.val() & 0xFFF;
        }
        if !self.found.sides.val().east {
            self.filter.around.next = self.filter.around.val() & 0x3_FC0F;
        }

        self.judged.reset.next = self.reset.val();
        self.judged.value.next = bits_as::<3>(self.found.level[1].val())
            | (bits_as::<3>(self.filter.alone.val() & self.settings.val().filter.get_bit(1)) << 2);
        if self.settings.val().filter == 1 {
            self.judged.value.next = bits_as::<3>(self.filter.not_single.val());
        }
        self.judged.place_in.next = self.found.place_out.val();
        // An edge is a side of two pixels, and either may clear it.
        self.edge_bits.next = bits_as::<2>(self.judged.level[1].val())
            & !(bits_as::<2>(self.judged.below[1].val().get_bit(2))
                | (bits_as::<2>(self.judged.level[2].val().get_bit(2)) << 1));
        if self.judged.level[1].val().get_bit(2) {
            self.edge_bits.next = 0.into();
        }
        self.marks_out.next = self.no_marks.val();
        self.marks_out.next.valid = self.judged.place_out.val().valid;
        self.marks_out.next.line_end = self.judged.place_out.val().line_end;
    }
}
