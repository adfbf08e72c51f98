//! What can be built.

use crate::controller::Controller;
use crate::{Emitted, Error, Memory, Sink, SinkPart, Source, SourcePart, StagePart, Video};
use lartvio_dma_master::{sizing, ChannelOptions, DmaOf, PlanesOf};
use lartvio_primitives::prelude::{Block, Slot};
use lartvio_processing::MOST_ROUNDS;
use lartvio_regmap::{field, Format, MAX_RASTER};
use lartvio_verilog::outlets;

/// A choice of parts. What it leaves out costs no logic.
///
/// Start from a named design and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The name on the command line.
    pub name: &'static str,
    /// Where pictures come from.
    pub source: Source,
    /// The source, if that is [`Source::Own`].
    pub own_source: Option<SourcePart>,
    /// How memory and the registers are reached.
    pub memory: Memory,
    /// Video output.
    pub display: bool,
    /// Where that goes.
    pub sink: SinkPart,
    /// Cropping and any scale, not just full and half size. A progressive source needs it.
    pub any_size: bool,
    /// Spends less logic on the host: capture has one job at a time, so the next must be queued
    /// within vertical blanking, and the job registers read as zero. For capture only, on LART's bus.
    pub lean: bool,
    /// Buffers on scattered pages.
    pub page_tables: bool,
    /// The pixel formats that have logic.
    pub formats: Vec<Format>,
    /// Words in each FIFO, at least: 512, 1,024 or 2,048. See [`Self::fifo_words`].
    pub fifo_depth: u32,
    /// Makes the user's own pixel stage, which sees YCbCr after the scaler. It must have the
    /// ports of [`Stage`](lartvio_primitives::prelude::Stage).
    pub stage: Option<fn() -> Box<dyn Block>>,
    /// More stages, which follow that one in this order.
    pub stages: Vec<StagePart>,
    /// The longest line in memory that the display can enlarge: 1,024 or 2,048 pixels, or 0 for no enlarger.
    pub enlarger_width: u32,
    /// For [`Format::Edges`]: rounds of smoothing, up to 4.
    pub edge_rounds: u32,
    /// Capture sums colours and focus over a grid of blocks.
    pub statistics: bool,
    /// The display can show live video where its picture holds a key colour.
    pub key: bool,
    /// The display has brightness, contrast and saturation.
    pub adjuster: bool,
    /// The bus clock that its constraints ask for, if that is not the memory port's usual one.
    pub bus_clock_hz: Option<u32>,
}

impl Design {
    /// The LartVIO with everything but page tables, for an EP1K100.
    pub fn lart() -> Self {
        Self {
            name: "lart",
            source: Source::Saa7113,
            memory: Memory::Lart,
            own_source: None,
            display: true,
            sink: Sink::Adv7171.part(),
            any_size: true,
            lean: false,
            page_tables: false,
            formats: Format::ALL[..=Format::Grey as usize].to_vec(),
            fifo_depth: sizing::design_depth(),
            stage: None,
            stages: Vec::new(),
            enlarger_width: 0,
            edge_rounds: 0,
            statistics: false,
            key: false,
            adjuster: false,
            bus_clock_hz: None,
        }
    }

    /// Capture only, at full and half size, for an EP1K30.
    pub fn lart_mini() -> Self {
        Self {
            name: "lart-mini",
            display: false,
            any_size: false,
            lean: true,
            formats: vec![Format::Rgb24, Format::Uyvy],
            ..Self::lart()
        }
    }

    /// `lart` with page tables.
    pub fn lart_paged() -> Self {
        Self {
            name: "lart-paged",
            page_tables: true,
            ..Self::lart()
        }
    }

    /// `lart` with page tables, for an AXI system.
    pub fn axi() -> Self {
        Self {
            name: "axi",
            memory: Memory::Axi,
            ..Self::lart_paged()
        }
    }

    /// `lart` with another source, and that source's own format.
    pub fn with_source(source: Source) -> Self {
        let mut design = Self::lart();
        if design.source != source {
            design.name = source.name();
            design.set_source(source);
        }
        design
    }

    /// Changes the source, and with it the format that only a source has.
    pub fn set_source(&mut self, source: Source) {
        let own_format = |design: &Self| design.source_part().and_then(|part| part.own_format);
        let old = own_format(self);
        self.source = source;
        let new = own_format(self);
        self.formats
            .retain(|format| ![old, new].contains(&Some(*format)));
        self.formats.extend(new);
        self.deepen_fifos(self.source_part().is_some_and(|part| part.takes_modes));
    }

    /// The named designs' FIFOs are sized for standard definition.
    fn deepen_fifos(&mut self, takes_modes: bool) {
        if takes_modes {
            self.fifo_depth = self.fifo_depth.max(sizing::MODE_DEPTH);
        }
    }

    /// With a source of the user's own.
    pub fn with_own_source(mut self, source: SourcePart) -> Self {
        self.set_source(Source::Absent);
        self.own_source = Some(source);
        self.set_source(Source::Own);
        self
    }

    /// With a display that goes to this sink.
    pub fn with_sink(mut self, sink: SinkPart) -> Self {
        self.deepen_fifos(sink.takes_modes);
        Self {
            display: true,
            sink,
            ..self
        }
    }

    /// With an enlarger for lines of up to 1,024 pixels, unless it has one.
    pub fn with_enlarger(mut self) -> Self {
        self.enlarger_width = self.enlarger_width.max(1024);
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
        self.bus_clock_hz.unwrap_or(self.memory.part().clock_hz)
    }

    /// Words in each FIFO. A stream pauses for each entry of a page table, which at a mode's rate takes the deepest.
    pub fn fifo_words(&self) -> u32 {
        let has_screen = |sink: SinkPart| sink.takes_modes && sink.lcd.is_none();
        match self.page_tables && self.sink_part().is_some_and(has_screen) {
            true => self.fifo_depth.max(2048),
            false => self.fifo_depth,
        }
    }

    /// Whether its sink can have an enlarger: a progressive one at full rate, that keeps its own time.
    pub fn can_enlarge(&self) -> bool {
        self.sink_part()
            .is_some_and(|part| part.video.full_rate && !part.video.interlaced && !part.can_wait)
    }

    /// Its source, if it captures.
    pub fn source_part(&self) -> Option<SourcePart> {
        match self.source {
            Source::Own => self.own_source,
            source => source.part(),
        }
    }

    /// Its sink, if it has a display.
    pub fn sink_part(&self) -> Option<SinkPart> {
        self.display.then_some(self.sink)
    }

    pub(crate) fn all_stages(&self) -> Vec<StagePart> {
        let first = self.stage.map(StagePart::new);
        first.into_iter().chain(self.stages.clone()).collect()
    }

    pub(crate) fn dma<const X: usize, const Y: usize, const X1: usize>(
        &self,
        write: bool,
    ) -> DmaOf<X, Y, X1> {
        let options = ChannelOptions {
            copies_job: !self.lean && !self.has_planes(),
            ..self.channel(write)
        };
        DmaOf::new(options, self.page_tables)
    }

    pub(crate) fn planes<const X: usize, const Y: usize>(
        &self,
        write: bool,
        video: Video,
    ) -> Slot<PlanesOf<X, Y>> {
        let planes =
            PlanesOf::<X, Y>::new(self.channel(write), &self.formats, video.longest_line());
        Slot::optional(self.has_planes(), planes)
    }

    pub(crate) fn channel(&self, write: bool) -> ChannelOptions {
        ChannelOptions {
            write,
            address_bits: self.memory.part().address_bits,
            fifo_depth: self.fifo_words(),
            overlap: self.memory.part().overlap,
            copies_job: !self.lean,
        }
    }

    /// Why it cannot work, and then after a semicolon what to change.
    pub fn objection(&self) -> Option<String> {
        let (source, sink, stages) = (self.source_part(), self.sink_part(), self.all_stages());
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
        let rules = [
            (
                ![512, 1024, 2048].contains(&self.fifo_depth),
                format!("a FIFO holds 512, 1024 or 2048 words, not {}", self.fifo_depth),
            ),
            (
                self.source == Source::Own && source.is_none(),
                "the source is the user's own, but none is given; set `own_source`".into(),
            ),
            (
                source.is_none() && sink.is_none(),
                "a design needs a source or a sink; set `source` or `display`".into(),
            ),
            (
                self.lean && (self.display || self.memory != Memory::Lart),
                "a lean design has no display, and needs LART's bus; set `lean` to false".into(),
            ),
            (
                source.is_some_and(|part| !part.video.interlaced) && !self.any_size,
                "a camera, or any progressive source, has no fields to halve its height by; set `any_size` to true".into(),
            ),
            (
                self.formats.is_empty(),
                "a design needs a pixel format; add one to `formats`".into(),
            ),
            (
                parts().any(|(_, video)| video.width.max(video.height) > MAX_RASTER),
                format!("a raster is at most {MAX_RASTER}x{MAX_RASTER}; set the part's `video` within that"),
            ),
            (
                !parts().all(|(name, _)| is_one_word(name)),
                "a part's name is one word; set its `name` so".into(),
            ),
            (
                ![0, 1024, 2048].contains(&self.enlarger_width),
                format!("an enlarger takes lines of 1024 or 2048 pixels, not {}", self.enlarger_width),
            ),
            (
                self.enlarger_width > 0 && !self.can_enlarge(),
                "enlarging and deinterlacing need a monitor or a panel; set a progressive `sink` at full rate \
                 that keeps its own time, or `enlarger_width` to 0".into(),
            ),
            (
                source.is_none() && !stages.is_empty(),
                "stages are part of capture; set `source`, or leave them out".into(),
            ),
            (
                stages.len() > field::STAGE_COUNT.max() as usize,
                format!("a design has at most {} stages; join some into one", field::STAGE_COUNT.max()),
            ),
            (
                source.is_some_and(|part| part.video.full_rate) && !stages.iter().all(|stage| stage.full_rate),
                "the source gives a pixel on every clock, which a stage does not say that it can take; \
                 set that stage's `full_rate` in `stages`, if it can".into(),
            ),
            (
                (self.lean || !self.any_size) && (self.has_planes() || has_edges || self.statistics || self.key),
                "a design that is lean, or has only two sizes, has no planes, edges, statistics or key; \
                 set `lean` to false and `any_size` to true".into(),
            ),
            (
                self.edge_rounds > MOST_ROUNDS * u32::from(has_edges),
                format!("smoothing is for edges, and has at most {MOST_ROUNDS} rounds; add `Format::Edges`, or lower `edge_rounds`"),
            ),
            (
                source.is_none() && (self.statistics || self.key),
                "statistics and keyed video need a source; set `source`, or leave them out".into(),
            ),
            (
                (self.key || self.adjuster) && !has_raster,
                "keyed video and the adjuster need a display, and not an 8080 panel; set another `sink`, or leave them out".into(),
            ),
        ];
        rules
            .into_iter()
            .find_map(|(broken, why)| broken.then_some(why))
    }

    /// The Verilog, with `root` as its top module, and the [roles](Emitted::roles) of its ports.
    pub fn emit(&self, root: &str) -> Result<Emitted, Error> {
        self.emit_by(lartvio_verilog::emit, root)
    }

    /// The same with `_i`, `_o` and `_t` ports in place of each `inout`. A high `_t` floats the pin.
    pub fn emit_with_split_pads(&self, root: &str) -> Result<Emitted, Error> {
        self.emit_by(lartvio_verilog::emit_with_split_pads, root)
    }

    fn emit_by(
        &self,
        print: fn(&str, &dyn Block) -> Result<Emitted, Error>,
        root: &str,
    ) -> Result<Emitted, Error> {
        let refusal = |cause: String| Error {
            block: self.name.to_owned(),
            cause,
        };
        if let Some(cause) = self.objection() {
            return Err(refusal(cause));
        }
        let controller = Controller::new(self);
        let emitted = print(root, &controller)?;
        let roles = self
            .roles(&emitted, &outlets(&controller))
            .map_err(refusal)?;
        Ok(emitted.with_roles(&roles))
    }

    /// The Verilog of its sink's generic serialiser, if the sink's ports are words.
    pub fn emit_serialiser(&self, root: &str) -> Option<Result<Emitted, Error>> {
        let block = self.sink_part()?.serialiser?();
        Some(lartvio_verilog::emit(root, block.as_ref()))
    }
}
