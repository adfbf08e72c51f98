//! What a design says of itself in its registers.

use crate::{Design, LineCare, Memory};
use lartvio_colorconv::Layouts;
use lartvio_regmap::{field, offset, Format, SIGNATURE};

impl Design {
    /// What `ID`, `FEATURES` and `PARTS` read, by their offsets. Any other gives 0.
    pub fn constant_register(&self, offset: u32) -> u32 {
        match offset {
            offset::ID => SIGNATURE,
            offset::FEATURES => self.features(),
            offset::PARTS => self.source_traits() | self.sink_traits(),
            _ => 0,
        }
    }

    fn features(&self) -> u32 {
        field::HAS_DISPLAY.put(self.display.into())
            | field::HAS_ANY_SIZE.put(self.any_size.into())
            | field::HAS_PAGE_TABLES.put(self.page_tables.into())
            | field::HAS_AXI.put((self.memory == Memory::Axi).into())
            | field::IS_LEAN.put(self.lean.into())
            | field::SOURCE_KIND.put(self.source as u32)
            | field::FIFO_DEPTH_LOG2.put(self.fifo_words().checked_ilog2().unwrap_or(0))
            | field::FORMAT_MASK.put(Layouts::mask(&self.formats))
    }

    fn source_traits(&self) -> u32 {
        self.source_part().map_or(0, |source| {
            field::SOURCE_IS_PROGRESSIVE.put((!source.video.interlaced).into())
                | field::CAPTURE_IS_WIDE.put(source.video.is_wide().into())
                | field::CAPTURE_IS_FULL_RATE.put(source.video.full_rate.into())
                | field::CAPTURE_HAS_BT709.put(source.video.has_bt709().into())
                | field::HAS_STATISTICS.put(self.statistics.into())
                | field::EDGE_ROUNDS.put(self.edge_rounds)
                | field::STAGE_COUNT.put(self.all_stages().len() as u32)
        })
    }

    fn sink_traits(&self) -> u32 {
        self.sink_part().map_or(0, |sink| {
            field::SINK_KIND.put(sink.code)
                | field::SINK_IS_PROGRESSIVE.put((!sink.video.interlaced).into())
                | field::SINK_TAKES_RGB.put(sink.takes_rgb.into())
                | field::SINK_CAN_WAIT.put(sink.can_wait.into())
                | field::DISPLAY_IS_WIDE.put(sink.video.is_wide().into())
                | field::DISPLAY_IS_FULL_RATE.put(sink.video.full_rate.into())
                | field::DISPLAY_HAS_BT709.put(sink.video.has_bt709().into())
                | field::HAS_KEY.put(self.key.into())
                | field::HAS_ADJUSTER.put(self.adjuster.into())
                | field::ENLARGER_WIDTH_LOG2.put(self.enlarger_width.checked_ilog2().unwrap_or(0))
        })
    }

    pub(crate) fn has_planes(&self) -> bool {
        self.formats.iter().any(|format| format.is_planar())
    }

    /// Those of its formats that its display has logic for.
    pub(crate) fn shown_formats(&self) -> Vec<Format> {
        let is_left_out = |format: &Format| match format {
            Format::Hsv24 | Format::Edges => true,
            _ => format.is_planar() && self.sink.lcd.is_some(),
        };
        Vec::from_iter(self.formats.iter().copied().filter(|f| !is_left_out(f)))
    }

    /// Whether `CAPTURE_TOLERANT` is built.
    pub(crate) fn is_tolerant(&self) -> bool {
        self.source_part().is_some_and(|part| part.television)
    }

    /// A lean design has no room to mend lines.
    pub(crate) fn line_care(&self) -> LineCare {
        let part = self.source_part().filter(|_| !self.lean);
        part.map_or(LineCare::None, |part| part.lines)
    }

    /// The bits of `IRQ_RAISED` that it has: two for each side.
    pub(crate) fn events(&self) -> u32 {
        (0b11 * u32::from(self.source_part().is_some())) | (0b1100 * u32::from(self.display))
    }
}
