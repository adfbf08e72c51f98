//! Baumann's (2001) two filters.

use lartvio_primitives::prelude::*;

/// Judges the edges round one pixel. It has no clock.
#[derive(LogicBlock, Default)]
pub struct EdgeFilter {
    /// Two bits each of C, S, SE, E, NE, N, NW, W and SW, from bit 0 up: an edge below, and one to the right.
    pub around: Signal<In, Bits<18>>,
    /// C's two edges, less any that touches no other.
    pub not_single: Signal<Out, Bits<2>>,
    /// No edge leaves C's corners, so the pattern filter clears its four sides.
    pub alone: Signal<Out, Bit>,
}

impl Logic for EdgeFilter {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module edge_filter");
        // Below C touches V(C), V(S), H(E), H(W), V(W) and V(SW).
        // Right of C touches H(C), V(S), H(E), H(NE), H(N) and V(N).
        self.not_single.next = bits_as::<2>(self.around.val())
            & (bits_as::<2>((self.around.val() & 0x2_C04A).any())
                | (bits_as::<2>((self.around.val() & 0xD49).any()) << 1));
        // The spurs are V(S), H(E), H(NE), V(N), H(NW), V(NW), H(W) and V(SW).
        self.alone.next = !(self.around.val() & 0x2_7948).any();
    }
}
