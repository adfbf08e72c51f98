//! Which bits of a field a design has a use for. The rest read as zero and cost nothing.

use crate::{Design, Domain, LineCare};
use lartvio_regmap::{field, offset, Bank, Field, Raster, Standard, FURTHER_REGISTERS, REGISTERS};

/// Its frames are always a standard's whole raster, so sizes need only the bits in which those differ.
fn whole_rasters(design: &Design) -> bool {
    let standard = design
        .source_part()
        .is_some_and(|part| part.standard_rasters);
    design.lean && !design.any_size && standard
}

/// The bits that are set in `value` for any standard.
fn any_standard(value: fn(Raster) -> u32) -> u32 {
    Standard::ALL
        .iter()
        .fold(0, |all, standard| all | value(standard.raster()))
}

/// The bits of a field that are kept inverted, which makes one that is not built a constant 1.
pub fn bits_inverted(design: &Design, f: &Field) -> u32 {
    match *f {
        field::SOURCE_LAST_PIXEL if whole_rasters(design) => {
            f.put(!any_standard(|r| !(r.width - 1)))
        }
        _ => 0,
    }
}

/// Whether a job's field serves something that its side leaves out.
fn is_left_out(design: &Design, f: &Field) -> bool {
    let register = REGISTERS
        .iter()
        .chain(FURTHER_REGISTERS)
        .find(|register| register.offset == f.offset);
    let video = match register.map(|register| register.bank) {
        Some(Bank::CaptureJob) => design.source_part().map(|part| part.video),
        _ => design.sink_part().map(|part| part.video),
    };
    match (f.offset, *f) {
        _ if f.name.ends_with("_HIGH") && !video.is_some_and(|video| video.is_wide()) => true,
        (_, field::CAPTURE_BT709 | field::DISPLAY_BT709) => {
            !video.is_some_and(|video| video.has_bt709())
        }
        (_, field::CAPTURE_TOLERANT) => !design.is_tolerant(),
        (_, field::WRONG_ENDS0 | field::WRONG_ENDS1) => !design.is_stream(Domain::Capture),
        (_, field::CAPTURE_KEEP) => design.line_care() == LineCare::None,
        (_, field::SOURCE_HALF_LINE) => design.line_care() != LineCare::MendedPairs,
        (offset::CAPTURE_TABLE | offset::DISPLAY_TABLE | offset::VIDEO_TABLE, _) => {
            !design.page_tables
        }
        (offset::CAPTURE_SCALE, field::SCALE_WHOLE) => false,
        (offset::CAPTURE_COLUMNS | offset::CAPTURE_ROWS | offset::CAPTURE_SCALE, _) => {
            !design.any_size
        }
        (_, field::DISPLAY_START1_WORD | field::DISPLAY_LINES1 | field::DISPLAY_LINES1_HIGH) => {
            !video.is_some_and(|video| video.interlaced)
        }
        (offset::DISPLAY_CB_START1 | offset::DISPLAY_CR_START1 | offset::VIDEO_START1, _)
        | (_, field::VIDEO_LINES1 | field::VIDEO_LINES1_HIGH | field::VIDEO_TOP1) => {
            !video.is_some_and(|video| video.interlaced)
        }
        (_, field::EDGE_PULL) => design.edge_rounds == 0,
        _ => false,
    }
}

/// For a field that some block reads or shows.
pub fn bits_built(design: &Design, f: &Field) -> u32 {
    let narrowed = design.source_part().map_or(&[][..], |part| part.narrowed);
    if let Some((_, bits)) = narrowed.iter().find(|(own, _)| own == f) {
        return f.put(*bits);
    }
    let highest_format = design.formats.iter().map(|f| f.code()).max().unwrap_or(0);
    match *f {
        _ if is_left_out(design, f) => 0,
        field::IRQ_CLEAR | field::IRQ_ENABLE => design.events(),
        field::SOURCE_LAST_PIXEL if whole_rasters(design) => {
            f.put(any_standard(|r| r.width - 1) & any_standard(|r| !(r.width - 1)))
        }
        field::SOURCE_LINES | field::CAPTURE_LINES0 | field::CAPTURE_LINES1
            if whole_rasters(design) =>
        {
            f.put(any_standard(|r| r.height / 2))
        }
        // Two lines of 720 pixels, at up to four bytes each.
        field::CAPTURE_STRIDE_WORDS if whole_rasters(design) => f.put(2047),
        field::SCALE_WHOLE if !design.any_size => f.put(1),
        field::CAPTURE_FORMAT | field::DISPLAY_FORMAT => {
            f.put((highest_format + 1).next_power_of_two() - 1)
        }
        field::LCD_TURNED if !design.sink.lcd.is_some_and(|chip| chip.can_turn) => 0,
        // An address.
        field::LCD_SHADOW_START => f.mask() & design.memory.part().decoded,
        _ if f.width == 30 => f.mask() & design.memory.part().decoded,
        _ => f.mask(),
    }
}
