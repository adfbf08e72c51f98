//! Checking an EDID, and finding its modes.

use super::{descriptor, EdidError};
use crate::VideoMode;
use core::cmp::Reverse;
use lartvio_regmap::edid::{self as known, SMOOTH_MILLIHERTZ, TEMPLATE};

/// An EDID is a base block of this length, and any extension blocks.
pub const BLOCK_BYTES: usize = 128;
/// What every EDID begins with.
pub const HEADER: [u8; 8] = *TEMPLATE.first_chunk().unwrap();

pub const DESCRIPTORS: core::ops::Range<usize> = 54..126;
const NAME_TAG: u8 = 0xFC;
const CTA_TAG: u8 = 2;
const VIDEO_DATA_TAG: u8 = 2;

pub fn checksum(block: &[u8]) -> u8 {
    block[..BLOCK_BYTES - 1]
        .iter()
        .fold(0, |sum, byte| sum.wrapping_sub(*byte))
}

pub(crate) fn announced_blocks(base: &[u8]) -> usize {
    1 + usize::from(base[126])
}

pub(crate) fn check_block(index: usize, block: &[u8]) -> Result<(), EdidError> {
    let (found, expected) = (block[BLOCK_BYTES - 1], checksum(block));
    match index {
        0 if !block.starts_with(&HEADER) => Err(EdidError::Header),
        _ if found != expected => Err(EdidError::Checksum {
            block: index,
            found,
            expected,
        }),
        0 if block[18] != 1 => Err(EdidError::Version(block[18])),
        _ => Ok(()),
    }
}

/// Whole blocks with the right checksums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edid<'a>(&'a [u8]);

impl<'a> Edid<'a> {
    /// Bytes past the blocks that it announces are ignored, since EEPROMs are often read whole.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, EdidError> {
        if !bytes.iter().zip(HEADER).all(|(byte, own)| *byte == own) {
            return Err(EdidError::Header);
        }
        let first = |needed: usize| {
            bytes.get(..needed).ok_or(EdidError::Cut {
                has: bytes.len(),
                needed,
            })
        };
        // The count of blocks means nothing unless the base block is sound.
        check_block(0, first(BLOCK_BYTES)?)?;
        let whole = first(announced_blocks(bytes) * BLOCK_BYTES)?;
        let mut blocks = whole.chunks_exact(BLOCK_BYTES).enumerate();
        blocks.try_for_each(|(index, block)| check_block(index, block))?;
        Ok(Self(whole))
    }

    pub(crate) fn of_checked(blocks: &'a [u8]) -> Self {
        Self(blocks)
    }

    /// Its blocks.
    pub fn bytes(self) -> &'a [u8] {
        self.0
    }

    /// The 4 of version 1.4.
    pub fn revision(self) -> u8 {
        self.0[19]
    }

    /// The maker's three letters.
    pub fn maker(self) -> [char; 3] {
        let code = u16::from_be_bytes([self.0[8], self.0[9]]);
        [10, 5, 0].map(|shift| char::from(b'@' + (code >> shift & 31) as u8))
    }

    /// The monitor's name, if it gives one, as far as that is printable.
    pub fn name(self) -> Option<&'a str> {
        let mut descriptors = self.0[DESCRIPTORS].chunks_exact(descriptor::BYTES);
        let text = &descriptors.find(|one| one[..4] == [0, 0, 0, NAME_TAG])?[5..];
        let length = text
            .iter()
            .take_while(|byte| (b' '..=b'~').contains(byte))
            .count();
        core::str::from_utf8(&text[..length]).ok().map(str::trim)
    }

    /// The mode that it would like best: its first detailed one.
    pub fn preferred(self) -> Option<VideoMode> {
        self.detailed().next()
    }

    fn cta_blocks(self) -> impl Iterator<Item = &'a [u8]> {
        let extensions = self.0.chunks_exact(BLOCK_BYTES).skip(1);
        extensions
            .filter(|block| block[0] == CTA_TAG && (4..BLOCK_BYTES).contains(&block[2].into()))
    }

    fn detailed(self) -> impl Iterator<Item = VideoMode> + 'a {
        let extended = self
            .cta_blocks()
            .map(|block| &block[block[2].into()..BLOCK_BYTES - 1]);
        core::iter::once(&self.0[DESCRIPTORS])
            .chain(extended)
            .flat_map(|area| area.chunks_exact(descriptor::BYTES))
            .filter_map(descriptor::read)
    }

    /// The codes in CTA-861's video data blocks.
    fn video_codes(self) -> impl Iterator<Item = u8> + 'a {
        let data_blocks = |block: &'a [u8]| {
            let mut rest = &block[4..block[2].into()];
            core::iter::from_fn(move || {
                let (head, tail) = rest.split_first()?;
                let (payload, after) = tail.split_at_checked(usize::from(head & 31))?;
                rest = after;
                Some((head >> 5, payload))
            })
        };
        let all = self
            .cta_blocks()
            .filter(|block| block[1] >= 3)
            .flat_map(data_blocks);
        let codes = all
            .filter(|(tag, _)| *tag == VIDEO_DATA_TAG)
            .flat_map(|(_, codes)| codes);
        // Up to 192, the top bit marks a native mode.
        codes.map(|code| if *code <= 192 { code & 127 } else { *code })
    }

    /// Its detailed modes, and those of up to 75 MHz that it names by a code. Some may come twice.
    pub fn modes(self) -> impl Iterator<Item = VideoMode> + 'a {
        let standard = self.0[38..54].chunks_exact(2);
        self.detailed()
            .chain(self.video_codes().filter_map(known::by_video_code))
            .chain(known::established([self.0[35], self.0[36]]))
            .chain(standard.filter_map(|code| known::standard([code[0], code[1]])))
    }

    /// Among the modes that the parts take and that `is_possible`: the preferred one, or else the
    /// largest with 50 Hz or more, nearest to 60 Hz.
    pub fn best(self, mut is_possible: impl FnMut(VideoMode) -> bool) -> Option<VideoMode> {
        let preferred = self.preferred();
        let rank = |mode: &VideoMode| {
            let rate = mode.millihertz();
            let area = mode.width() * mode.height();
            (
                Reverse((
                    Some(*mode) == preferred,
                    rate >= SMOOTH_MILLIHERTZ.into(),
                    area,
                )),
                rate.abs_diff(60_000),
            )
        };
        self.modes()
            .filter(|mode| mode.objection().is_none() && is_possible(*mode))
            .min_by_key(rank)
    }
}
