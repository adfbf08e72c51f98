//! Things that go wrong outside the FPGA.

use crate::Time;

/// A fault to [inject](crate::Board::inject).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// This many bytes or samples of a line's picture are lost.
    DropBytes(u32),
    /// A line's picture has this many more.
    AddBytes(u32),
    /// This many lines are lost.
    DropLines(u32),
    /// A line comes this many more times.
    AddLines(u32),
    /// The next field is lost.
    DropField,
    /// This field comes again.
    RepeatField,
    /// Random data, with false codes among it.
    Noise(Time),
    /// The signal is gone.
    SignalLoss(Time),
    /// The source sends the other standard, or another mode, from the next frame on, for this many frames.
    OtherStandard(u32),
    /// The source's clock stops while the picture goes on.
    SourceClockStop(Time),
    /// These bits are inverted in the XY bytes of the next picture line's EAV and SAV.
    FlipXy(u8),
    /// An analogue signal's next line pulse is missing.
    DropSync,
    /// AXI memory answers the next write and the next read with SLVERR.
    SlaveError,
    /// The same with DECERR.
    DecodeError,
    /// The sink's clock stops.
    EncoderClockStop(Time),
    /// Memory serves no request: the grant, or AXI's ready, is withheld.
    WithholdBus(Time),
    /// These bits of an input pin of the FPGA, named as its port, are inverted for one edge of the
    /// clock that samples them. A clock pin gets one edge more. The chips do not see it, but for a
    /// stream's reset and the outgoing stream's clock, which reach both ends.
    Glitch(&'static str, u32),
    /// The FPGA's reset pin is low, for at least a bus clock. AXI's other parties are reset too.
    Reset(Time),
    /// The monitor is unplugged.
    Unplug(Time),
}
