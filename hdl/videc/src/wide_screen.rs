//! Wide-screen signalling (ETSI EN 300 294).

use lartvio_primitives::prelude::*;

/// Reads the four bits of line 23 that give the picture's shape, and says whether they are 1110: 16:9 in the full raster.
///
/// An element lasts 5.4 clocks. The start code ends with five low ones and five high ones, and each bit is then three
/// of its own level and three of the other. The verdict outlasts two frames without the code.
#[derive(LogicBlock, Default)]
pub struct WideScreen {
    pub clock: Signal<In, Clock>,
    /// High throughout line 23.
    pub is_its_line: Signal<In, Bit>,
    /// No such signal can be there.
    pub clear: Signal<In, Bit>,
    /// Clocks since line sync.
    pub age: Signal<In, Bits<11>>,
    /// The signal is above half the code's level.
    pub is_high: Signal<In, Bit>,
    pub is_wide: Signal<Out, Bit>,
    /// The level that is due in each 16 clocks after the start code's last edge, from bit 0 up.
    levels: Signal<Local, Bits<16>>,
    /// At first the clocks for which the signal has been low, and then those since that edge.
    clocks: Reg<Bits<8>>,
    is_reading: Reg<Bit>,
    is_wrong: Reg<Bit>,
    frames_left: Reg<Bits<2>>,
    out: Reg<Bit>,
}

impl Logic for WideScreen {
    #[hdl_gen]
    fn update(&mut self) {
        self.levels.next = 0b10_0101_0111.into();
        self.clocks.d.next = self.clocks.q.val() + !self.clocks.q.val().all();
        if self.is_reading.q.val() {
            if ((self.clocks.q.val() & 15) == 4)
                & (self.is_high.val()
                    != self
                        .levels
                        .val()
                        .get_bit(self.clocks.q.val().get_bits::<4>(4).index()))
            {
                self.is_wrong.d.next = true;
            }
            if (self.clocks.q.val() == 160) & !self.is_wrong.q.val() {
                self.frames_left.d.next = 3.into();
            }
        } else if self.is_high.val() {
            // The edge is due 20.6 us into the line. Before it, no run is longer than 16 clocks.
            self.is_reading.d.next = (self.age.val() >> 7 == 4) & (self.clocks.q.val() >= 22);
            self.clocks.d.next = 0.into();
        }
        if !self.is_its_line.val() {
            self.is_reading.d.next = false;
            self.is_wrong.d.next = false;
        } else if self.age.val() == 256 {
            self.frames_left.d.next =
                self.frames_left.q.val() - bits_as::<2>(self.frames_left.q.val().any());
        } else if self.age.val() == 1024 {
            self.out.d.next = self.frames_left.q.val().any();
        }
        if self.clear.val() {
            self.frames_left.d.next = 0.into();
            self.out.d.next = false;
        }
        self.is_wide.next = self.out.q.val();
    }
}
