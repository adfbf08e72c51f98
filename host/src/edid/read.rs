//! Checking an EDID, and finding its modes.

use super::{descriptor, EdidError};
use crate::{MonitorSupport, VideoMode};
use lartvio_regmap::edid::{self as known, FAIL_SAFE_CODE, TEMPLATE};

/// An EDID is a base block of this length, and any extension blocks.
pub const BLOCK_BYTES: usize = 128;
/// What every EDID begins with.
pub const HEADER: [u8; 8] = *TEMPLATE.first_chunk().unwrap();

pub const DESCRIPTORS: core::ops::Range<usize> = 54..126;
const NAME_TAG: u8 = 0xFC;
const RANGE_TAG: u8 = 0xFD;
/// In the base block's byte of features.
const HAS_PREFERRED: u8 = 2;
/// The start of HDMI's data block that counts the extensions anew: a length of 2, and its two tags.
const COUNT_OVERRIDE: [u8; 2] = [0xE2, 0x78];
const CTA_TAG: u8 = 2;
const VIDEO_DATA_TAG: u8 = 2;
const VENDOR_TAG: u8 = 3;
const EXTENDED_TAG: u8 = 7;
/// In a CTA extension's byte 3, and in the video capability block.
const BASIC_AUDIO: u8 = 0x40;
const RANGE_IS_SELECTABLE: u8 = 0x40;

pub fn checksum(block: &[u8]) -> u8 {
    block[..BLOCK_BYTES - 1]
        .iter()
        .fold(0, |sum, byte| sum.wrapping_sub(*byte))
}

/// By the base block, and the first extension if that is there too.
pub(crate) fn announced_blocks(bytes: &[u8]) -> usize {
    let first = bytes.get(BLOCK_BYTES..2 * BLOCK_BYTES);
    let counts = |block: &&[u8]| {
        block[0] == CTA_TAG && block[4..6] == COUNT_OVERRIDE && check_block(1, block).is_ok()
    };
    let extensions = first
        .filter(|_| bytes[126] > 0)
        .filter(counts)
        .map_or(bytes[126], |block| block[6].max(1));
    1 + usize::from(extensions)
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

/// A sound base block, and as many of its extensions as are there. One that is damaged is passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edid<'a>(&'a [u8]);

impl<'a> Edid<'a> {
    /// Bytes past the blocks that it announces are ignored, since EEPROMs are often read whole.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, EdidError> {
        if !bytes.iter().zip(HEADER).all(|(byte, own)| *byte == own) {
            return Err(EdidError::Header);
        }
        let (has, needed) = (bytes.len(), BLOCK_BYTES);
        check_block(
            0,
            bytes.get(..needed).ok_or(EdidError::Cut { has, needed })?,
        )?;
        Ok(Self(
            &bytes[..announced_blocks(bytes).min(has / BLOCK_BYTES) * BLOCK_BYTES],
        ))
    }

    /// What is wrong with its extensions.
    pub fn flaws(self) -> impl Iterator<Item = EdidError> + 'a {
        let (has, needed) = (self.0.len(), announced_blocks(self.0) * BLOCK_BYTES);
        let blocks = self.0.chunks_exact(BLOCK_BYTES).enumerate();
        let damaged = blocks.filter_map(|(index, block)| check_block(index, block).err());
        damaged.chain((has < needed).then_some(EdidError::Cut { has, needed }))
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
        let text = &self.tagged(NAME_TAG)?[5..];
        let length = text
            .iter()
            .take_while(|byte| (b' '..=b'~').contains(byte))
            .count();
        core::str::from_utf8(&text[..length]).ok().map(str::trim)
    }

    fn tagged(self, tag: u8) -> Option<&'a [u8]> {
        let mut descriptors = self.0[DESCRIPTORS].chunks_exact(descriptor::BYTES);
        descriptors.find(|one| one[..4] == [0, 0, 0, tag])
    }

    /// The base block's first detailed mode, and the picture's size that goes with it, in millimetres.
    pub(super) fn first_timing(self) -> Option<(VideoMode, (u32, u32))> {
        let mut descriptors = self.0[DESCRIPTORS].chunks_exact(descriptor::BYTES);
        descriptors.find_map(|one| Some((descriptor::read(one)?, descriptor::millimetres(one))))
    }

    /// The mode that it would like best: its first detailed one. Before version 1.3 it must say so.
    pub fn preferred(self) -> Option<VideoMode> {
        let has_one = self.revision() >= 3 || self.0[24] & HAS_PREFERRED != 0;
        self.first_timing()
            .filter(|_| has_one)
            .map(|(mode, _)| mode)
    }

    /// VGA, if it must take that as a CTA-861 device, or if its range of rates holds it.
    fn fail_safe(self) -> Option<VideoMode> {
        let holds = |range: &[u8]| {
            range[4] & 5 == 0 && range[5] <= 60 && range[6] >= 60 && range[7] <= 31 && range[8] > 31
        };
        let takes_it =
            self.cta_blocks().next().is_some() || self.tagged(RANGE_TAG).is_some_and(holds);
        known::by_video_code(FAIL_SAFE_CODE as u8).filter(|_| takes_it)
    }

    fn cta_blocks(self) -> impl Iterator<Item = &'a [u8]> {
        let extensions = self.0.chunks_exact(BLOCK_BYTES).skip(1);
        extensions
            .filter(|block| check_block(1, block).is_ok())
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

    /// CTA-861's, each as its tag and its payload.
    fn data_blocks(self) -> impl Iterator<Item = (u8, &'a [u8])> {
        let data_blocks = |block: &'a [u8]| {
            let mut rest = &block[4..block[2].into()];
            core::iter::from_fn(move || {
                let (head, tail) = rest.split_first()?;
                let (payload, after) = tail.split_at_checked(usize::from(head & 31))?;
                rest = after;
                Some((head >> 5, payload))
            })
        };
        self.cta_blocks()
            .filter(|block| block[1] >= 3)
            .flat_map(data_blocks)
    }

    /// What the monitor takes beyond DVI.
    pub fn support(self) -> MonitorSupport {
        let has = |is_it: fn((u8, &[u8])) -> bool| self.data_blocks().any(is_it);
        MonitorSupport {
            hdmi: has(|block| matches!(block, (VENDOR_TAG, [0x03, 0x0C, 0x00, _, _, ..]))),
            audio: self.cta_blocks().any(|block| block[3] & BASIC_AUDIO != 0),
            either_range: has(
                |block| matches!(block, (EXTENDED_TAG, [0, flags, ..]) if flags & RANGE_IS_SELECTABLE != 0),
            ),
        }
    }

    /// The codes in CTA-861's video data blocks.
    fn video_codes(self) -> impl Iterator<Item = u8> + 'a {
        let codes = self
            .data_blocks()
            .filter(|(tag, _)| *tag == VIDEO_DATA_TAG)
            .flat_map(|(_, codes)| codes);
        // Up to 192, the top bit marks a native mode.
        codes.map(|code| if *code <= 192 { code & 127 } else { *code })
    }

    /// Its detailed modes, and those of up to 165 MHz that it names by a code. Some may come twice.
    pub fn modes(self) -> impl Iterator<Item = VideoMode> + 'a {
        let standard = self.0[38..54].chunks_exact(2);
        self.detailed()
            .chain(self.video_codes().filter_map(known::by_video_code))
            .chain(known::established([self.0[35], self.0[36]]))
            .chain(standard.filter_map(|code| known::standard([code[0], code[1]])))
            .chain(self.fail_safe())
    }
}
