//! The timing of a part's pins, for the constraint files.

/// A limit on some ports, against their part's clock. Times are in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// Inputs that the other chip holds for the first time after an edge, and has settled by the second.
    ValidAfter(f64, f64),
    /// Inputs that are held for the first time after an edge, and settle the second before the next.
    HoldAndSetup(f64, f64),
    /// Outputs that the other chip needs held for the first time, and set up for the second.
    OtherHoldAndSetup(f64, f64),
    /// Outputs that change no sooner than the first time after an edge, and no later than the second.
    ClockToPin(f64, f64),
    /// Outputs that are sampled midway between their changes, by this port, which forwards their clock. They
    /// may be this much earlier or later than it.
    AroundClock(&'static str, f64),
    /// Inputs that are synchronised, or steady for clocks before they are used.
    FreeInput,
    /// Outputs that no clock samples as they change.
    FreeOutput,
    /// Inputs that float this port within this time, without a clock. They are free otherwise.
    Releases(&'static str, f64),
}

/// Some ports of a part, and their timing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PinTiming {
    /// Their names.
    pub ports: &'static [&'static str],
    /// What they must meet.
    pub limit: Limit,
    /// Where that comes from, for a comment in the constraints. It may be empty.
    pub reason: &'static str,
}

impl PinTiming {
    /// For a chip of whose outputs no figure was at hand.
    pub const fn guessed(ports: &'static [&'static str]) -> Self {
        Self::new(ports, Limit::HoldAndSetup(2.0, 12.0), "No data sheet figure was at hand for the source's outputs; this leaves 12 ns of setup.")
    }

    /// For a part's `timings`.
    pub const fn new(ports: &'static [&'static str], limit: Limit, reason: &'static str) -> Self {
        Self {
            ports,
            limit,
            reason,
        }
    }
}
