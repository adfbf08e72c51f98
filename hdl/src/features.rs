//! What follows from a design: its blocks' options, and what it says of itself in its registers.

use crate::design::{Design, Refusal};
use crate::parts::Memory;
use lartvio_converter::{Parts, Plan};
use lartvio_dma_master::{ChannelOptions, Way};
use lartvio_primitives::RepairKind;
use lartvio_regmap::limit::{PIXEL_CLOCK_STEP_HZ, USUAL_PIXEL_HZ};
use lartvio_regmap::{field, offset, Channel, Format, SinkKind, NO_SOURCE, SIGNATURE, VERSION};

impl Design {
    /// What the register at this offset reads that no block shows. It leaves out `CHANNEL_MASK`.
    pub fn constant_register(&self, offset: u32) -> u32 {
        match offset {
            offset::ID => SIGNATURE,
            offset::VERSION => {
                field::VERSION_MAJOR.put(VERSION[0]) | field::VERSION_MINOR.put(VERSION[1])
            }
            offset::FEATURES => self.features(),
            offset::FORMATS => Format::mask(self.formats.iter().copied()),
            offset::CAPTURE_FEATURES => self.source_traits(),
            offset::DISPLAY_FEATURES => self.sink_traits(),
            offset::PIXEL_CLOCKS => self.pixel_clocks(),
            _ => 0,
        }
    }

    /// What a design without memory makes of its settings, or why they cannot work.
    pub fn converter_plan(&self) -> Result<Plan, Refusal> {
        self.validate()?;
        let mut whole = self.clone();
        (whole.memory, whole.crop_and_scale, whole.area_filter) = (Memory::Axi, true, true);
        (whole.upscaler_width, whole.deinterlacer) = (2048 * u32::from(self.can_enlarge()), false);
        whole.formats = vec![Format::Rgb24, Format::Uyvy];
        let parts = Parts {
            source: self.source_kind().kind(),
            sink: self
                .sink
                .and_then(|part| SinkKind::from_code(part.code))
                .unwrap_or(SinkKind::Own),
            clock_hz: self.bus_hz(),
            constant_register: &|offset| whole.constant_register(offset),
        };
        let remedy = "set other settings in `converter`, or `memory`";
        Plan::new(&self.converter, parts).map_err(|cause| Refusal { cause, remedy })
    }

    fn pixel_clocks(&self) -> u32 {
        let steps = |has_modes: bool, hz: Option<u32>| {
            u32::from(has_modes) * hz.unwrap_or(USUAL_PIXEL_HZ).div_ceil(PIXEL_CLOCK_STEP_HZ)
        };
        let source = self.source.is_some_and(|part| part.programmable_timing);
        let sink = self
            .sink
            .is_some_and(|part| part.programmable_timing && part.lcd.is_none());
        field::MAX_SOURCE_CLOCK.put(steps(source, self.max_source_hz))
            | field::MAX_SINK_CLOCK.put(steps(sink, self.max_sink_hz))
    }

    fn features(&self) -> u32 {
        field::HAS_DISPLAY.put(self.sink.is_some().into())
            | field::HAS_ANY_SIZE.put(self.crop_and_scale.into())
            | field::HAS_PAGE_TABLES.put(self.page_tables.into())
            | field::HAS_AXI.put((self.memory == Memory::Axi).into())
            | field::BEAT_WORDS_LOG2.put(self.beat_words().checked_ilog2().unwrap_or(0))
            | field::IS_LEAN.put(self.single_job.into())
            | field::FIFO_DEPTH_LOG2.put(self.fifo_words().checked_ilog2().unwrap_or(0))
    }

    fn source_traits(&self) -> u32 {
        self.source
            .map_or(field::SOURCE_KIND.put(NO_SOURCE), |source| {
                field::SOURCE_KIND.put(source.code)
                    | field::SOURCE_IS_PROGRESSIVE.put((!source.video.interlaced).into())
                    | field::CAPTURE_IS_WIDE.put(source.video.is_wide().into())
                    | field::CAPTURE_IS_FULL_RATE.put(source.video.full_rate.into())
                    | field::CAPTURE_HAS_BT709.put(source.video.has_bt709().into())
                    | field::HAS_AREA_FILTER.put(self.has_area_filter().into())
                    | field::HAS_STATISTICS.put(self.statistics.into())
                    | field::EDGE_ROUNDS.put(self.edge_rounds)
                    | field::STAGE_COUNT.put(self.stages.len() as u32)
            })
    }

    fn sink_traits(&self) -> u32 {
        self.sink.map_or(0, |sink| {
            field::SINK_KIND.put(sink.code)
                | field::SINK_IS_PROGRESSIVE.put((!sink.video.interlaced).into())
                | field::SINK_TAKES_RGB.put(sink.takes_rgb.into())
                | field::SINK_CAN_WAIT.put(sink.can_wait.into())
                | field::DISPLAY_IS_WIDE.put(sink.video.is_wide().into())
                | field::DISPLAY_IS_FULL_RATE.put(sink.video.full_rate.into())
                | field::DISPLAY_HAS_BT709.put(sink.video.has_bt709().into())
                | field::HAS_KEY.put(self.key.into())
                | field::HAS_ADJUSTER.put(self.adjuster.into())
                | field::HAS_FOUR_TAPS.put(self.has_four_taps().into())
                | field::HAS_DEINTERLACER.put(self.has_deinterlacer().into())
                | field::ENLARGER_WIDTH_LOG2.put(self.upscaler_width.checked_ilog2().unwrap_or(0))
        })
    }

    pub(crate) fn channel(&self, channel: Channel, way: Way) -> ChannelOptions {
        ChannelOptions {
            channel,
            way,
            address_bits: self.memory.part().address_bits,
            fifo_depth: self.fifo_words(),
            overlap: self.memory.part().overlap,
            copies_job: !self.single_job,
            fields_in_order: false,
            page_table: self.page_tables,
        }
    }

    /// Those of its formats that its display has logic for.
    pub(crate) fn shown_formats(&self) -> Vec<Format> {
        let is_left_out = |format: &Format| match format {
            Format::Hsv24 | Format::Edges => true,
            _ => format.is_planar() && self.sink.is_some_and(|part| part.lcd.is_some()),
        };
        Vec::from_iter(self.formats.iter().copied().filter(|f| !is_left_out(f)))
    }

    /// Those, and that of the shrinker's pixels.
    pub(crate) fn unpacked_formats(&self) -> Vec<Format> {
        let mut formats = self.shown_formats();
        let is_lacking = self.has_four_taps() && !formats.contains(&Format::Xbgr32);
        formats.extend(is_lacking.then_some(Format::Xbgr32));
        formats
    }

    /// Whether `CAPTURE_TOLERANT` is built.
    pub(crate) fn is_tolerant(&self) -> bool {
        self.source.is_some_and(|part| part.television)
    }

    /// A single-job design has no room to repair lines.
    pub(crate) fn line_repair(&self) -> RepairKind {
        let part = self.source.filter(|_| !self.single_job);
        part.map_or(RepairKind::None, |part| part.lines)
    }

    /// The bits of `IRQ_RAISED` that it has: two for each side.
    pub(crate) fn events(&self) -> u32 {
        (0b11 * u32::from(self.source.is_some())) | (0b1100 * u32::from(self.sink.is_some()))
    }
}
