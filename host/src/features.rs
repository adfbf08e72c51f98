//! What the design in the FPGA holds, by its feature registers.

use crate::{Bus, ColourMatrix, Error, Format, SinkKind, Size, SourceKind};
use lartvio_regmap::limit::{MAX_RASTER, NARROW_LINES, NARROW_WIDTH, PIXEL_CLOCK_STEP_HZ};
use lartvio_regmap::wait::{LEAD_ROWS, LONG_LEAD_ROWS};
use lartvio_regmap::{field, offset, Field, LcdChip};

/// What one side of a design can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Side {
    /// Its frames are two fields.
    pub interlaced: bool,
    /// Its counters reach 2048x2048.
    pub wide: bool,
    /// A pixel on every clock, not only on every second.
    pub full_rate: bool,
    /// It reaches HD, and has that matrix beside BT.601.
    pub bt709: bool,
    /// The fastest mode that it is built for; 0 if its part has no pixel clock of a mode.
    pub max_pixel_hz: u32,
}

impl Side {
    /// The largest raster that its counters hold.
    pub fn largest(self) -> Size {
        match self.wide {
            true => Size::new(MAX_RASTER, MAX_RASTER),
            false => Size::new(NARROW_WIDTH, NARROW_LINES << u32::from(self.interlaced)),
        }
    }

    /// The matrix that was asked for, or else that of a picture of this size, as far as it has it.
    pub(crate) fn matrix(
        self,
        asked: Option<ColourMatrix>,
        size: Size,
    ) -> Result<ColourMatrix, Error> {
        match (asked, self.bt709) {
            (Some(ColourMatrix::Bt709), false) => Err(Error::NotBuilt(
                "BT.709 on a side that takes only standard definition; choose BT.601",
            )),
            (_, false) => Ok(ColourMatrix::Bt601),
            _ => Ok(asked.unwrap_or(ColourMatrix::for_size(size.width, size.height))),
        }
    }
}

/// What the design in the FPGA holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Features {
    /// Its source.
    pub source: SourceKind,
    /// Video output.
    pub display: bool,
    /// Where that goes.
    pub sink: Option<SinkKind>,
    /// The sink takes RGB, not YCbCr.
    pub sink_takes_rgb: bool,
    /// It waits for slow memory.
    pub sink_can_wait: bool,
    /// What capture can carry.
    pub capture_side: Side,
    /// What the display can.
    pub display_side: Side,
    /// Pixel stages after the scaler.
    pub stages: u32,
    /// Cropping and any scale, not just full and half size.
    pub any_size: bool,
    /// It scales by the mean over each pixel's area, down to 1/32. Otherwise it picks rows, down to 1/8.
    pub area_filter: bool,
    /// Capture holds one job, not two, so its interrupt must be served within vertical blanking.
    pub lean: bool,
    /// Buffers on scattered pages.
    pub page_tables: bool,
    /// AXI4 in place of LART's bus.
    pub axi: bool,
    /// The bits of memory's data.
    pub axi_width: u32,
    /// The longest line in memory that the display can enlarge; 0 without an upscaler.
    pub enlarger_width: u32,
    /// The upscaler has every [`Filter`](crate::Filter) and scanlines, and can shrink by up to two. Otherwise it has two taps.
    pub four_taps: bool,
    /// The display has the motion-adaptive deinterlacer.
    pub deinterlacer: bool,
    /// Words in each FIFO.
    pub fifo_depth: u32,
    /// Rounds of smoothing before edges are found.
    pub edge_rounds: u32,
    /// Capture has block sums.
    pub statistics: bool,
    /// The display can show keyed video.
    pub key: bool,
    /// It has brightness, contrast and saturation.
    pub adjuster: bool,
    formats: u32,
}

impl Features {
    pub(crate) fn read(bus: &mut impl Bus) -> Result<Self, Error> {
        let words = [
            offset::FEATURES,
            offset::FORMATS,
            offset::PIXEL_CLOCKS,
            offset::CAPTURE_FEATURES,
            offset::DISPLAY_FEATURES,
        ]
        .map(|offset| (offset, bus.read(offset)));
        let word = |at: u32| words.iter().find(|(offset, _)| *offset == at);
        let get = |field: Field| word(field.offset).map_or(0, |(_, word)| field.get(*word));
        let has = |flag: Field| get(flag) == 1;
        let side = |[progressive, wide, full_rate, bt709, clock]: [Field; 5]| Side {
            interlaced: !has(progressive),
            wide: has(wide),
            full_rate: has(full_rate),
            bt709: has(bt709),
            max_pixel_hz: get(clock) * PIXEL_CLOCK_STEP_HZ,
        };
        let sink = SinkKind::from_code(get(field::SINK_KIND))
            .ok_or(Error::NotBuilt("sink that this driver knows"));
        Ok(Self {
            source: SourceKind::from_code(get(field::SOURCE_KIND))
                .ok_or(Error::NotBuilt("source that this driver knows"))?,
            display: has(field::HAS_DISPLAY),
            sink: has(field::HAS_DISPLAY).then_some(sink).transpose()?,
            sink_takes_rgb: has(field::SINK_TAKES_RGB),
            sink_can_wait: has(field::SINK_CAN_WAIT),
            capture_side: side([
                field::SOURCE_IS_PROGRESSIVE,
                field::CAPTURE_IS_WIDE,
                field::CAPTURE_IS_FULL_RATE,
                field::CAPTURE_HAS_BT709,
                field::MAX_SOURCE_CLOCK,
            ]),
            display_side: side([
                field::SINK_IS_PROGRESSIVE,
                field::DISPLAY_IS_WIDE,
                field::DISPLAY_IS_FULL_RATE,
                field::DISPLAY_HAS_BT709,
                field::MAX_SINK_CLOCK,
            ]),
            stages: get(field::STAGE_COUNT),
            any_size: has(field::HAS_ANY_SIZE),
            area_filter: has(field::HAS_AREA_FILTER),
            four_taps: has(field::HAS_FOUR_TAPS),
            deinterlacer: has(field::HAS_DEINTERLACER),
            lean: has(field::IS_LEAN),
            page_tables: has(field::HAS_PAGE_TABLES),
            axi: has(field::HAS_AXI),
            axi_width: 32 << get(field::BEAT_WORDS_LOG2),
            enlarger_width: (1 << get(field::ENLARGER_WIDTH_LOG2)) & !1,
            fifo_depth: 1 << get(field::FIFO_DEPTH_LOG2),
            edge_rounds: get(field::EDGE_ROUNDS),
            statistics: has(field::HAS_STATISTICS),
            key: has(field::HAS_KEY),
            adjuster: has(field::HAS_ADJUSTER),
            formats: get(field::FORMAT_MASK),
        })
    }

    /// Whether a format is built.
    pub fn has(&self, format: Format) -> bool {
        self.formats >> format.code() & 1 == 1
    }

    /// Whether the display can show a format. An 8080 panel's takes no planes.
    pub fn shows(&self, format: Format) -> bool {
        let takes = |sink: SinkKind| !format.is_planar() || sink.lcd().is_none();
        self.has(format) && format.can_be_shown() && self.sink.is_some_and(takes)
    }

    /// Whether the source has samples of that kind to give.
    pub(crate) fn captures(&self, format: Format) -> bool {
        self.has(format)
            && match format {
                Format::Y16 => self.source.is_analogue(),
                Format::Sbggr8 => self.source.is_camera(),
                _ => true,
            }
    }

    /// The upscaler's, if there is one.
    pub(crate) fn taps(&self) -> u32 {
        2 << u32::from(self.four_taps)
    }

    /// The rows from the display's first read to its picture, in a mode with so many blank ones.
    pub(crate) fn lead_rows(&self, blanking: u32) -> u32 {
        let usual = if self.four_taps || self.deinterlacer {
            LONG_LEAD_ROWS
        } else {
            LEAD_ROWS
        };
        usual.min(blanking - 2)
    }

    pub(crate) fn lcd(&self) -> Option<LcdChip> {
        self.sink?.lcd()
    }
}
