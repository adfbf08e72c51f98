//! The DMA channels. Every user of memory is one, with the same page of registers.

use crate::Bank;

/// A channel's number, from 0 to 15.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Channel(pub u32);

/// Each one's name, and what it moves.
const NAMES: [[&str; 2]; 16] = [
    ["CAPTURE", "Writes a captured frame, or its plane of Y."],
    ["CAPTURE_CB", "Writes its plane of Cb, or of both in `nv12`."],
    ["CAPTURE_CR", "Writes its plane of Cr."],
    ["SHADOW", "Reads and writes the copy of what an 8080 panel holds. It has only START0, a multiple of 1 KiB, and LIMIT. A line takes 1 KiB, or 2 if it has over 512 pixels."],
    ["DISPLAY", "Reads a displayed frame, or its plane of Y."],
    ["DISPLAY_CB", "Reads its plane of Cb, or of both in `nv12`."],
    ["DISPLAY_CR", "Reads its plane of Cr."],
    ["VIDEO", "Reads keyed video. With no lines, none shows."],
    ["SPARE0", "The first of five for a block of the user's own."],
    ["SPARE1", ""],
    ["SPARE2", ""],
    ["SPARE3", ""],
    ["SPARE4", ""],
    ["NEXT", "Reads the field after the one on show, for the deinterlacer."],
    ["PREVIOUS", "Reads the field before it."],
    ["EARLIER", "Reads the field before that."],
];

#[allow(missing_docs)] // `about` says what each moves.
impl Channel {
    pub const CAPTURE: Self = Self(0);
    pub const SHADOW: Self = Self(3);
    pub const DISPLAY: Self = Self(4);
    pub const VIDEO: Self = Self(7);
    pub const FIRST_SPARE: Self = Self(8);
    /// The first of the deinterlacer's three.
    pub const NEXT: Self = Self(13);

    /// The offset of the first one's page, and the length of each.
    pub const BASE: u32 = 0x800;
    pub const PAGE_BYTES: u32 = 0x40;

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..NAMES.len() as u32).map(Self)
    }

    /// The one whose page holds this offset.
    pub fn at(offset: u32) -> Option<Self> {
        Self::all().nth((offset.checked_sub(Self::BASE)? / Self::PAGE_BYTES) as usize)
    }

    /// The one so many after it, as a frame's planes follow each other.
    pub const fn plus(self, count: u32) -> Self {
        Self(self.0 + count)
    }

    /// Where it has the register that channel 0 has at `offset`.
    pub const fn offset(self, offset: u32) -> u32 {
        offset + self.0 * Self::PAGE_BYTES
    }

    pub const fn name(self) -> &'static str {
        NAMES[self.0 as usize][0]
    }

    pub const fn about(self) -> &'static str {
        NAMES[self.0 as usize][1]
    }

    /// When its registers take writes.
    pub const fn bank(self) -> Bank {
        match self.0 {
            0..3 => Bank::CaptureJob,
            3 => Bank::DisplayAsleep,
            4..8 | 13.. => Bank::DisplayJob,
            _ => Bank::General,
        }
    }
}
