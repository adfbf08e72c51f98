//! Which bits of a register a design has a use for.

use crate::design::Design;
use lartvio_control::Storage;
use lartvio_primitives::{RepairKind, Video};
use lartvio_regmap::field::*;
use lartvio_regmap::{offset, Bank, Channel, Field, Format, Raster, Standard};

/// The bits that are set in `value` for any standard.
fn any_standard(value: fn(Raster) -> u32) -> u32 {
    Standard::ALL
        .iter()
        .fold(0, |all, standard| all | value(standard.raster()))
}

impl Design {
    /// Its frames are always a standard's whole raster, so sizes need only the bits in which those differ.
    fn has_whole_rasters(&self) -> bool {
        self.single_job
            && !self.crop_and_scale
            && self.source.is_some_and(|part| part.standard_rasters)
    }

    /// The fields outside the channels' pages of which it uses fewer bits than their ports have, with those bits.
    fn narrowed_fields(&self) -> Vec<(Field, u32)> {
        let has_bt709 = |video: Option<Video>| video.is_some_and(Video::has_bt709);
        let is_wanted = [
            (CAPTURE_BT709, has_bt709(self.source.map(|part| part.video))),
            (DISPLAY_BT709, has_bt709(self.sink.map(|part| part.video))),
            (CAPTURE_TOLERANT, self.is_tolerant()),
            (CAPTURE_KEEP, self.line_repair() != RepairKind::None),
            (
                SOURCE_HALF_LINE,
                self.line_repair() == RepairKind::BufferedPairs,
            ),
            (CAPTURE_REPEAT, self.key),
            (
                VIDEO_TOP1,
                self.sink.is_some_and(|part| part.video.interlaced),
            ),
            (SCALE_REMAINDER, !self.has_area_filter()),
            (SCALE_WHOLE, !self.has_area_filter()),
            (EDGE_PULL, self.edge_rounds > 0),
            (
                LCD_TURNED,
                self.sink
                    .and_then(|part| part.lcd)
                    .is_some_and(|chip| chip.can_turn),
            ),
        ];
        let mut all = Vec::from_iter(
            is_wanted
                .iter()
                .filter(|(_, wanted)| !wanted)
                .map(|(field, _)| (*field, 0)),
        );

        let formats = self.formats.iter().copied().chain(self.unpacked_formats());
        let highest_format = formats.map(Format::code).max().unwrap_or(0);
        let codes = (highest_format + 1).next_power_of_two() - 1;
        all.extend([
            (CAPTURE_FORMAT, codes),
            (DISPLAY_FORMAT, codes),
            (IRQ_CLEAR, self.events()),
            (IRQ_ENABLE, self.events()),
        ]);
        if !self.source.is_some_and(|part| part.is_stream) {
            all.extend([FAULTS0, FAULTS1].map(|field| (field, DISPLAY_FAULTS.max())));
        }
        if !self.crop_and_scale {
            all.extend(
                [
                    CROP_LEFT,
                    CROP_RIGHT,
                    CROP_TOP,
                    CROP_LINES,
                    SCALE_WIDTH,
                    SCALE_REMAINDER,
                ]
                .map(|field| (field, 0)),
            );
            all.push((SCALE_WHOLE, 1));
        }
        if self.has_whole_rasters() {
            all.push((
                SOURCE_LAST_PIXEL,
                any_standard(|r| r.width - 1) & any_standard(|r| !(r.width - 1)),
            ));
            all.push((SOURCE_LINES, any_standard(|r| r.height / 2)));
        }
        all.extend(self.source.iter().flat_map(|part| part.narrowed));
        all
    }

    /// `register` is the offset that channel 0 has it at.
    fn channel_bits(&self, channel: Channel, register: u32) -> u32 {
        let address = self.memory.part().decoded;
        let has_two_fields = channel.bank() != Bank::DisplayJob
            || self.sink.is_some_and(|part| part.video.interlaced);
        let is_whole = channel == Channel::CAPTURE && self.has_whole_rasters();
        match register {
            offset::CHANNEL_START0 if channel == Channel::SHADOW => address & !0x3FF,
            offset::CHANNEL_START0 | offset::CHANNEL_LIMIT => address,
            _ if channel == Channel::SHADOW => 0,
            offset::CHANNEL_START1 => address * u32::from(has_two_fields),
            offset::CHANNEL_TABLE => address * u32::from(self.page_tables),
            offset::CHANNEL_LINES if !has_two_fields => LINES0.mask(),
            offset::CHANNEL_LINES if is_whole => {
                any_standard(|r| LINES0.put(r.height / 2) | LINES1.put(r.height / 2))
            }
            // Two lines of 720 pixels, at up to four bytes each.
            offset::CHANNEL_STRIDE if is_whole => STRIDE_WORDS.put(2047),
            // Only planes need to know where in its last word a line ends.
            offset::CHANNEL_LINE => !1 << u32::from(!self.has_planes()),
            _ => u32::MAX,
        }
    }

    pub(crate) fn storage(&self, offset: u32) -> Storage {
        let built = match Channel::at(offset) {
            Some(channel) => self.channel_bits(channel, offset - channel.offset(0)),
            None => {
                let narrowed = self
                    .narrowed_fields()
                    .into_iter()
                    .filter(|(field, _)| field.offset == offset);
                narrowed.fold(u32::MAX, |built, (field, bits)| built & !field.put(!bits))
            }
        };
        let is_whole = offset == offset::CAPTURE_SOURCE && self.has_whole_rasters();
        Storage {
            built,
            ones: u32::from(is_whole) * SOURCE_LAST_PIXEL.put(!any_standard(|r| !(r.width - 1))),
            constant: self.constant_register(offset),
        }
    }
}
