//! What the board's models report to.

use crate::wave::Waves;
use crate::{Log, Time};
use lartvio_host::Segment;

/// How much the FPGA has held the bus. On AXI, `held` is the time of the clocks that carried data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// In all.
    pub held: Time,
    /// At one time.
    pub longest_hold: Time,
    /// The longest from asking for it to getting it.
    pub longest_wait: Time,
}

/// What every model reports to.
#[derive(Default)]
pub(crate) struct Shared {
    pub log: Log,
    pub waves: Waves,
    pub writable: Option<Vec<Segment>>,
    last_hit: usize,
}

impl Shared {
    #[inline]
    pub fn check_write(&mut self, now: Time, address: u32) {
        let Some(writable) = &self.writable else {
            return;
        };
        let holds = |segment: &Segment| address.wrapping_sub(segment.address) < segment.bytes;
        if !writable.get(self.last_hit).is_some_and(holds) {
            match writable.iter().position(holds) {
                Some(index) => self.last_hit = index,
                None => self.log.report(
                    "write outside the queued buffers",
                    now,
                    format_args!("{address:#010x}"),
                    "none",
                ),
            }
        }
    }
}
