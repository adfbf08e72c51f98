//! The area filter's arithmetic, for one of a pixel's three components.

use super::lerp::Lerp;
use lartvio_primitives::prelude::*;

/// What the filter's control tells all three. A number is the clocks since the sample came.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct AreaControl {
    /// 0: there is a sample.
    pub takes: Bit,
    /// 1: the 256ths of its pixel that lie before it, and that it is the first to begin in that pixel.
    pub before: Bits<8>,
    pub is_first: Bit,
    /// 5: it is added, or begins a new sum; and the column that is read.
    pub adds: Bit,
    pub restarts: Bit,
    pub read_column: Bits<12>,
    /// 7: the 256ths of the row's area so far that lie above this line.
    pub above: Bits<8>,
    /// 10: a mean is complete.
    pub finishes: Bit,
    /// The line itself is stored at 7, since it begins the next row; or else the mean is, at 11.
    pub stores_line: Bit,
    pub stores_mean: Bit,
    pub write_column: Bits<12>,
}

/// Across, each sample takes over the rest of its pixel from the one before. Down, a line of RAM holds
/// each column's mean so far, which each line then joins. Both have four bits below the point.
#[derive(LogicBlock, Default)]
pub struct AreaComponent {
    pub clock: Signal<In, Clock>,
    pub control: Signal<In, AreaControl>,
    pub sample: Signal<In, Bits<8>>,
    /// Eleven clocks after its last sample.
    pub mean: Signal<Out, Bits<8>>,

    newer: Reg<Bits<8>>,
    older: Reg<Bits<8>>,
    across: Lerp,
    so_far: Signal<Local, Bits<16>>,
    sum: Reg<Bits<16>>,
    line: Reg<Bits<12>>,
    means: Ram,
    stored: Reg<Bits<12>>,
    down: Lerp,
}

impl AreaComponent {
    /// For rows of up to `width` pixels, a power of two.
    pub fn new(width: u32) -> Self {
        Self {
            means: Ram::new(width.ilog2()),
            down: Lerp::rounded(),
            ..Default::default()
        }
    }
}

impl Logic for AreaComponent {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module area_component");
        if self.control.val().takes {
            self.newer.d.next = self.sample.val();
            self.older.d.next = self.newer.q.val();
        }
        self.across.a.next = bits_as::<12>(self.older.q.val()) << 4;
        self.across.b.next = bits_as::<12>(self.newer.q.val()) << 4;
        self.across.share.next = self.control.val().before;
        self.across.less.next = bits_as::<12>(self.older.q.val()) << 4;
        if self.control.val().is_first {
            self.across.less.next = 0.into();
        }
        self.across.load.next = true;
        self.so_far.next = self.sum.q.val();
        if self.control.val().restarts {
            // Half a level, which any mean keeps, rounds the result. Half a sixteenth rounds this sum.
            self.so_far.next = 136.into();
        }
        if self.control.val().adds {
            self.sum.d.next = self.so_far.val() + self.across.sum.val().get_bits::<16>(4);
        }

        self.means.r_clock.next = self.clock.val();
        self.means.r_address.next = self.control.val().read_column;
        self.line.d.next = self.sum.q.val().get_bits::<12>(4);
        self.stored.d.next = bits_as::<12>(self.means.r_data.val());
        self.down.a.next = self.stored.q.val();
        self.down.b.next = self.line.q.val();
        self.down.share.next = self.control.val().above;
        self.down.less.next = 0.into();
        self.down.load.next = self.control.val().finishes;
        self.mean.next = self.down.sum.val().get_bits::<8>(12);

        self.means.w_clock.next = self.clock.val();
        self.means.w_enable.next = self.control.val().stores_line | self.control.val().stores_mean;
        self.means.w_address.next = self.control.val().write_column;
        self.means.w_data.next = bits_as::<32>(self.down.sum.val() >> 8);
        if self.control.val().stores_line {
            self.means.w_data.next = bits_as::<32>(self.line.q.val());
        }
    }
}
