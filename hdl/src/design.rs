//! What can be built.

use crate::parts::{Memory, Sink, Source};
use lartvio_converter::Converter;
use lartvio_dma_master::{sizing, ChannelOptions};
use lartvio_pipeline::MOST_ROUNDS;
use lartvio_primitives::prelude::Block;
use lartvio_primitives::{SinkPart, SourcePart, StagePart};
use lartvio_regmap::limit::{MAX_PIXEL_HZ, MIN_PIXEL_HZ, USUAL_PIXEL_HZ};
use lartvio_regmap::{field, Format, Standard, VideoMode, MAX_RASTER};

/// Makes a block with DMA channels of its own, given the options of the first spare one.
///
/// The block has the inputs `clock` and `reset`, and may have `pins` and `regs`.
pub type MakeCustomBlock = fn(ChannelOptions) -> Box<dyn Block>;

/// Why a design cannot work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}; {remedy}")]
pub struct Refusal {
    /// What is wrong.
    pub cause: String,
    /// Which fields to change.
    pub remedy: &'static str,
}

/// A choice of parts. What it leaves out costs no logic.
///
/// Start from a named design and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The name on the command line.
    pub name: &'static str,
    /// Where pictures come from, if it captures. [`Self::set_source`] also brings a source's own format.
    pub source: Option<SourcePart>,
    /// How memory and the registers are reached.
    pub memory: Memory,
    /// The bits of AXI's data: 32, 64 or 128.
    pub axi_width: u32,
    /// Where they go, if it has a display.
    pub sink: Option<SinkPart>,
    /// Cropping and any scale, not just full and half size. A progressive source needs it.
    pub crop_and_scale: bool,
    /// With that, capture scales by the mean over each pixel's area, down to 1/32. Otherwise it picks rows, down to 1/8.
    pub area_filter: bool,
    /// Spends less logic on the host: capture has one job at a time, so the next must be queued
    /// within vertical blanking, and the job registers read as zero. For capture only, on LART's bus.
    pub single_job: bool,
    /// Buffers on scattered pages.
    pub page_tables: bool,
    /// The pixel formats that have logic.
    pub formats: Vec<Format>,
    /// Words in each FIFO, at least: 512, 1,024 or 2,048. See [`Self::fifo_words`].
    pub fifo_depth: u32,
    /// The user's own pixel stages, which see YCbCr after the downscaler, in this order.
    pub stages: Vec<StagePart>,
    /// The longest line in memory that the display can enlarge: 1,024 or 2,048 pixels, or 0 for no upscaler.
    pub upscaler_width: u32,
    /// The upscaler's taps on each axis. Four take 24 multipliers, and bring the host's filters and shrinking; two take none.
    pub upscaler_taps: u32,
    /// The upscaler has a motion-adaptive deinterlacer beside it, unless the source cannot be interlaced.
    pub deinterlacer: bool,
    /// For [`Format::Edges`]: rounds of smoothing, up to 4.
    pub edge_rounds: u32,
    /// Capture sums colours and focus over a grid of blocks.
    pub statistics: bool,
    /// The display can show live video where its picture holds a key colour.
    pub key: bool,
    /// The display has brightness, contrast and saturation.
    pub adjuster: bool,
    /// A block of the user's own on the bus clock, with channels to memory.
    pub custom_block: Option<MakeCustomBlock>,
    /// The bus clock that its constraints ask for, if that is not the memory port's usual one.
    pub bus_clock_hz: Option<u32>,
    /// The fastest mode of the `rgb` source, if that is not 75 MHz: up to 165. The drivers refuse any faster.
    pub max_source_hz: Option<u32>,
    /// The same for the `dvi`, `hdmi` and `rgb` sinks. Above 75 MHz the display gets a deeper pipeline.
    pub max_sink_hz: Option<u32>,
    /// With [`Memory::Absent`]: its settings. It then builds the scalers that those need, and no format.
    pub converter: Converter,
}

impl Design {
    /// The LartVIO with everything but page tables and the area filter, for an EP1K100.
    pub fn lart() -> Self {
        Self {
            name: "lart",
            source: Source::Saa7113.part(),
            memory: Memory::Lart,
            axi_width: 32,
            sink: Some(Sink::Adv7171.part()),
            crop_and_scale: true,
            area_filter: false,
            single_job: false,
            page_tables: false,
            formats: Format::ALL[..=Format::Grey as usize].to_vec(),
            fifo_depth: sizing::design_depth(),

            stages: Vec::new(),
            upscaler_width: 0,
            upscaler_taps: 4,
            deinterlacer: true,
            edge_rounds: 0,
            statistics: false,
            key: false,
            adjuster: false,
            custom_block: None,
            bus_clock_hz: None,
            max_source_hz: None,
            max_sink_hz: None,
            converter: Converter::new(Standard::Pal, None),
        }
    }

    /// A source and a sink without memory or host.
    pub fn converter(source: Source, sink: Sink, settings: Converter) -> Self {
        let is_fast = |mode: Option<VideoMode>| {
            mode.map(|mode| mode.pixel_hz)
                .filter(|hz| *hz > USUAL_PIXEL_HZ)
        };
        let shown = settings.display.mode.or(settings.capture.mode);
        Self {
            name: "converter",
            memory: Memory::Absent,
            converter: settings,
            max_source_hz: is_fast(settings.capture.mode),
            max_sink_hz: is_fast(shown).filter(|_| sink.part().has_fast_modes),
            ..Self::with_source(source).with_sink(sink.part())
        }
    }

    /// Capture only, at full and half size, for an EP1K30.
    pub fn lart_mini() -> Self {
        Self {
            name: "lart-mini",
            sink: None,
            crop_and_scale: false,
            single_job: true,
            formats: vec![Format::Rgb24, Format::Uyvy],
            ..Self::lart()
        }
    }

    /// `lart` with page tables and the area filter.
    pub fn lart_paged() -> Self {
        Self {
            name: "lart-paged",
            page_tables: true,
            area_filter: true,
            ..Self::lart()
        }
    }

    /// `lart-paged` for an AXI system.
    pub fn axi() -> Self {
        Self {
            name: "axi",
            memory: Memory::Axi,
            ..Self::lart_paged()
        }
    }

    /// `lart` with another source, that source's own format, and the area filter.
    pub fn with_source(source: Source) -> Self {
        let mut design = Self::lart();
        if design.source_kind() != source {
            (design.name, design.area_filter) = (source.name(), true);
            design.set_source(source);
        }
        design
    }

    /// Changes the source, and with it the format that only a source has.
    pub fn set_source(&mut self, source: Source) {
        self.replace_source(source.part());
    }

    fn replace_source(&mut self, source: Option<SourcePart>) {
        let [old, new] = [self.source, source].map(|part| part.and_then(|part| part.own_format));
        self.source = source;
        self.formats
            .retain(|format| ![old, new].contains(&Some(*format)));
        self.formats.extend(new);
        self.deepen_fifos(source.is_some_and(|part| part.programmable_timing));
    }

    /// Which source it has.
    pub fn source_kind(&self) -> Source {
        self.source.map_or(Source::Absent, |part| {
            let mut all = Source::ALL.iter().copied();
            all.find(|kind| *kind as u32 == part.code)
                .unwrap_or(Source::Own)
        })
    }

    /// Which sink it has, if that is one of lartvio's.
    pub fn sink_kind(&self) -> Option<Sink> {
        let code = self.sink?.code;
        Sink::ALL.iter().copied().find(|kind| *kind as u32 == code)
    }

    /// The name of its sink, or `none`.
    pub fn sink_name(&self) -> &'static str {
        self.sink.map_or("none", |part| part.name)
    }

    /// The named designs' FIFOs are sized for standard definition.
    fn deepen_fifos(&mut self, programmable_timing: bool) {
        if programmable_timing {
            self.fifo_depth = self.fifo_depth.max(sizing::MODE_DEPTH);
        }
    }

    /// With a source of the user's own.
    pub fn with_own_source(mut self, source: SourcePart) -> Self {
        self.replace_source(Some(source));
        self
    }

    /// With a display that goes to this sink.
    pub fn with_sink(mut self, sink: SinkPart) -> Self {
        self.deepen_fifos(sink.programmable_timing);
        self.sink = Some(sink);
        self
    }

    /// With an upscaler for lines of up to 1,024 pixels, unless it has one.
    pub fn with_enlarger(mut self) -> Self {
        self.upscaler_width = self.upscaler_width.max(1024);
        self
    }

    /// With logic for these formats too.
    pub fn with_formats(mut self, formats: &[Format]) -> Self {
        self.formats.retain(|format| !formats.contains(format));
        self.formats.extend(formats);
        self
    }

    /// With one more stage, after the others.
    pub fn with_stage(mut self, stage: StagePart) -> Self {
        self.stages.push(stage);
        self
    }

    /// Every named design.
    pub fn all() -> Vec<Self> {
        let sources = [Source::Videc, Source::Composite, Source::Ov7660].map(Self::with_source);
        [
            Self::lart(),
            Self::lart_mini(),
            Self::lart_paged(),
            Self::axi(),
        ]
        .into_iter()
        .chain(sources)
        .collect()
    }

    /// The design of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|design| design.name == name)
    }

    /// The fastest bus clock that it is built for.
    pub fn bus_hz(&self) -> u32 {
        // A camera's clock is half of it.
        let has_camera = self.memory == Memory::Absent && self.source_kind().kind().is_camera();
        let own = has_camera.then_some(2 * lartvio_regmap::chips::ov7660::HZ);
        self.bus_clock_hz
            .or(own)
            .unwrap_or(self.memory.part().clock_hz)
    }

    /// Words in each FIFO. A stream pauses for each entry of a page table, which at a mode's rate takes the deepest.
    pub fn fifo_words(&self) -> u32 {
        let has_screen = |sink: SinkPart| sink.programmable_timing && sink.lcd.is_none();
        match self.page_tables && self.sink.is_some_and(has_screen) {
            true => self.fifo_depth.max(2048),
            false => self.fifo_depth,
        }
    }

    /// Whether its sink can have an upscaler: a progressive one at full rate, that keeps its own time.
    pub fn can_enlarge(&self) -> bool {
        self.sink
            .is_some_and(|part| part.video.full_rate && !part.video.interlaced && !part.can_wait)
    }

    /// Whether the area filter is built.
    pub fn has_area_filter(&self) -> bool {
        self.area_filter && self.crop_and_scale && self.source.is_some()
    }

    /// Whether the polyphase upscaler and the shrinker are.
    pub fn has_four_taps(&self) -> bool {
        self.upscaler_width > 0 && self.upscaler_taps == 4
    }

    /// Whether the deinterlacer is.
    pub fn has_deinterlacer(&self) -> bool {
        let is_progressive = self.source.is_some_and(|part| !part.video.interlaced)
            && self.source_kind() != Source::Rgb;
        self.upscaler_width > 0 && self.deinterlacer && !is_progressive
    }

    /// Whether the display is pipelined for more than 75 MHz.
    pub fn has_fast_display(&self) -> bool {
        self.max_sink_hz.is_some_and(|hz| hz > USUAL_PIXEL_HZ)
    }

    pub(crate) fn beat_words(&self) -> u32 {
        self.axi_width / 32
    }

    pub(crate) fn has_planes(&self) -> bool {
        self.formats.iter().any(|format| format.is_planar())
    }

    /// Refuses it if it cannot work.
    pub fn validate(&self) -> Result<(), Refusal> {
        let (source, sink, stages) = (self.source, self.sink, &self.stages);
        let parts = || {
            let sink = sink.map(|part| (part.name, part.video));
            source
                .map(|part| (part.name, part.video))
                .into_iter()
                .chain(sink)
        };
        let is_one_word = |name: &str| !name.is_empty() && !name.contains(char::is_whitespace);
        let has_edges = self.formats.contains(&Format::Edges);
        let has_raster = sink.is_some_and(|part| part.lcd.is_none());
        let refuse = |is_broken: bool, cause: &str, remedy: &'static str| match is_broken {
            true => Err(Refusal {
                cause: cause.to_owned(),
                remedy,
            }),
            false => Ok(()),
        };
        refuse(
            ![512, 1024, 2048].contains(&self.fifo_depth),
            &format!(
                "a FIFO holds 512, 1024 or 2048 words, not {}",
                self.fifo_depth
            ),
            "set `fifo_depth` to one of those",
        )?;
        refuse(
            ![32, 64, 128].contains(&self.axi_width),
            &format!("AXI has 32, 64 or 128 bits of data, not {}", self.axi_width),
            "set `axi_width` to one of those",
        )?;
        refuse(
            self.axi_width != 32 && self.memory != Memory::Axi,
            "only AXI has more than 32 bits",
            "set `memory` to AXI, or `axi_width` to 32",
        )?;
        for (limit, has_fast_modes) in [
            (
                self.max_source_hz,
                source.is_some_and(|part| part.has_fast_modes),
            ),
            (
                self.max_sink_hz,
                sink.is_some_and(|part| part.has_fast_modes),
            ),
        ] {
            refuse(
                limit.is_some_and(|hz| !(MIN_PIXEL_HZ..=MAX_PIXEL_HZ).contains(&hz)),
                "a pixel clock is from 1 to 165 MHz",
                "set `max_source_hz` and `max_sink_hz` within that",
            )?;
            refuse(
                limit.is_some() && !has_fast_modes,
                "only the dvi, hdmi and rgb sinks and the rgb source can be built for another pixel clock than 75 MHz",
                "set `max_source_hz` or `max_sink_hz` to `None`",
            )?;
        }
        refuse(
            source.is_none() && sink.is_none(),
            "a design needs a source or a sink",
            "set `source` or `sink`",
        )?;
        refuse(
            self.single_job && (sink.is_some() || self.memory != Memory::Lart),
            "a single-job design has no display, and needs LART's bus",
            "set `single_job` to false",
        )?;
        refuse(
            source.is_some_and(|part| !part.video.interlaced) && !self.crop_and_scale,
            "a camera, or any progressive source, has no fields to halve its height by",
            "set `crop_and_scale` to true",
        )?;
        refuse(
            self.formats.is_empty(),
            "a design needs a pixel format",
            "add one to `formats`",
        )?;
        refuse(
            parts().any(|(_, video)| video.width.max(video.height) > MAX_RASTER),
            &format!("a raster is at most {MAX_RASTER}x{MAX_RASTER}"),
            "set the source's or sink's `video` within that",
        )?;
        refuse(
            !parts().all(|(name, _)| is_one_word(name)),
            "a source's or a sink's name is one word",
            "set its `name` so",
        )?;
        refuse(
            ![0, 1024, 2048].contains(&self.upscaler_width),
            &format!(
                "an upscaler takes lines of 1024 or 2048 pixels, not {}",
                self.upscaler_width
            ),
            "set `upscaler_width` to one of those, or 0",
        )?;
        refuse(
            ![2, 4].contains(&self.upscaler_taps),
            &format!("an upscaler has 2 or 4 taps, not {}", self.upscaler_taps),
            "set `upscaler_taps` to one of those",
        )?;
        refuse(
            self.upscaler_width > 0 && !self.can_enlarge(),
            "enlarging and deinterlacing need a monitor or a panel",
            "set a progressive `sink` at full rate that keeps its own time, or `upscaler_width` to 0",
        )?;
        refuse(
            source.is_none() && !stages.is_empty(),
            "stages are part of capture",
            "set `source`, or leave them out",
        )?;
        refuse(
            stages.len() > field::STAGE_COUNT.max() as usize,
            &format!("a design has at most {} stages", field::STAGE_COUNT.max()),
            "join some into one",
        )?;
        refuse(
            source.is_some_and(|part| part.video.full_rate)
                && !stages.iter().all(|stage| stage.full_rate),
            "the source gives a pixel on every clock, which a stage does not say that it can take",
            "set that stage's `full_rate` in `stages`, if it can",
        )?;
        refuse(
            (self.single_job || !self.crop_and_scale) && (self.has_planes() || has_edges || self.statistics || self.key),
            "a design that has a single job, or only two sizes, has no planes, edges, statistics or key",
            "set `single_job` to false and `crop_and_scale` to true",
        )?;
        refuse(
            self.edge_rounds > MOST_ROUNDS * u32::from(has_edges),
            &format!("smoothing is for edges, and has at most {MOST_ROUNDS} rounds"),
            "add `Format::Edges`, or lower `edge_rounds`",
        )?;
        refuse(
            source.is_none() && (self.statistics || self.key),
            "statistics and keyed video need a source",
            "set `source`, or leave them out",
        )?;
        if self.memory == Memory::Absent {
            refuse(
                source.is_none() || sink.is_none(),
                "a design without memory needs both a source and a sink",
                "set `source` and `sink`, or `memory`",
            )?;
            refuse(
                source.is_some_and(|part| part.can_wait) || self.source_kind() == Source::Own,
                "without memory the screen keeps the source's time, and this source has none that is known",
                "set another `source`, or `memory`",
            )?;
            refuse(
                sink.is_some_and(|part| part.locked_logic.is_none()),
                "without memory the sink must take each line as it comes, and this one takes them in its own time",
                "set another `sink`, or `memory`",
            )?;
            refuse(
                self.has_planes() || has_edges || self.statistics || self.key || self.adjuster || self.custom_block.is_some(),
                "planes, edges, statistics, keyed video, the adjuster and a block with channels need memory and a host",
                "set `memory`, or leave them out",
            )?;
            refuse(
                !(10_000_000..=200_000_000).contains(&self.bus_hz()),
                "a converter's own clock is from 10 to 200 MHz",
                "set `bus_clock_hz` within that",
            )?;
        }
        refuse(
            (self.key || self.adjuster) && !has_raster,
            "keyed video and the adjuster need a display, and not an 8080 panel",
            "set another `sink`, or leave them out",
        )
    }
}
