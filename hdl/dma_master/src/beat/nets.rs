//! What the port and the FIFOs tell each other.

use crate::burst::{ChannelUse, Owner};
use lartvio_primitives::prelude::*;
use lartvio_regmap::Channel;

/// A word's place in a beat, or a number of words less one.
pub type Lane = Bits<2>;

/// How many words go with the one that is read, and all of them from bit 0 up.
pub const READ_MORE: &str = "memory_read_more";
pub const READ_WORDS: &str = "memory_read_words";
/// The same for the one that is taken for a write.
pub const WRITE_MORE: &str = "memory_write_more";
pub const WRITE_WORDS: &str = "memory_write_words";

/// The blocks that may stand between a channel and its FIFO, and take a word a clock.
#[derive(Clone, Copy, Debug)]
pub enum WordFilter {
    Planes,
    Deinterlacer,
    Shrinker,
}

impl WordFilter {
    /// The net that it raises during a job that passes through it.
    pub fn is_on<D: Direction>(self, channel: Channel) -> Linked<Signal<D, Bit>> {
        Linked::to(format!("{}_{self:?}_is_on", channel.name()).to_lowercase())
    }
}

/// What an AXI port is built for.
#[derive(Clone, Copy, Debug)]
pub struct BeatOptions {
    /// 1, 2 or 4 a beat.
    pub words: u32,
    /// The display's FIFO takes whole beats. Capture's always gives them.
    pub has_display_fifo: bool,
}

/// Says whether an owner's bursts have whole beats. That changes only with a job, while none is in flight.
#[derive(LogicBlock, Default)]
pub struct WholeBeats {
    pub owner: Signal<In, Owner>,
    pub is_whole: Signal<Out, Bit>,
    filters: [Linked<Signal<In, Bit>>; 3],
    /// One bit an owner.
    place: Param<Bits<16>>,
}

impl WholeBeats {
    /// For `channel`, if it is among `channels`.
    pub fn new(channel: Channel, channels: &[ChannelUse]) -> Self {
        use WordFilter::*;
        Self {
            filters: [Planes, Deinterlacer, Shrinker].map(|filter| filter.is_on(channel)),
            place: Param::table(
                1,
                channels.iter().map(|one| (one.channel == channel).into()),
            ),
            ..Default::default()
        }
    }
}

impl Logic for WholeBeats {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("module whole_beats");
        self.is_whole.next = self.place.val().get_bit(self.owner.val().index())
            & !self.filters[0].val()
            & !self.filters[1].val()
            & !self.filters[2].val();
    }
}
