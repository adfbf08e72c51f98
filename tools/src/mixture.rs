//! From `--design`, `--source`, `--sink`, `--memory`, `--with` and the screen's options to a design.

use crate::extras::{self, Extra};
use crate::screens;
use crate::values::{self, Parsed, SinkChoice};
use crate::{Error, Result};
use clap::{value_parser, Args};
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::{Deinterlace, Enlarge, Filter, Standard, VideoMode};
use lartvio_host::{Format, Size};
use std::path::PathBuf;

/// Each upscaler's word in a name, and its longest line.
pub const ENLARGERS: [(&str, u32); 2] = [("enlarge", 1024), ("enlarge2048", 2048)];

/// What a command cannot do without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub source: bool,
    pub sink: bool,
}

/// Whether its raster is a mode.
pub fn takes_modes(source: Source) -> bool {
    source.part().is_some_and(|part| part.programmable_timing)
}

/// Whether its sink's is.
pub fn has_screen(design: &Design) -> bool {
    design.sink.is_some_and(|part| part.programmable_timing)
}

/// The mode of a design's parts, unless the user gives one.
pub fn usual_mode(design: &Design, standard: Standard) -> VideoMode {
    let lcd = design.sink.and_then(|sink| sink.lcd);
    lcd.map_or(VideoMode::of(standard), |chip| chip.mode_of(standard))
}

/// The sink whose pins a file with this extension records, unless the user chooses another.
pub fn recorded_sink(extension: &str) -> Option<Sink> {
    match extension {
        "tmds" => Some(Sink::Dvi),
        "lvds" => Some(Sink::Lvds),
        "8080" => Some(Sink::Ssd1963),
        _ => None,
    }
}

impl DesignOptions {
    /// Adds these parts, unless they were asked for.
    pub fn add(&mut self, extras: impl IntoIterator<Item = Extra>) {
        for extra in extras {
            if !self.with.contains(&extra) {
                self.with.push(extra);
            }
        }
    }

    /// All but the upscaler.
    fn parts(&self) -> Design {
        let mut design = self.design.clone().unwrap_or_else(Design::lart);
        if let Some(source) = self.source {
            design.set_source(source);
        }
        match self.sink {
            Some(SinkChoice(Some(sink))) => design = design.with_sink(sink.part()),
            Some(SinkChoice(None)) => design.sink = None,
            None => {}
        }
        design.memory = self
            .memory
            .or(self.axi_width.map(|_| Memory::Axi))
            .unwrap_or(design.memory);
        design.axi_width = self
            .axi_width
            .or(self.memory.filter(|port| *port != Memory::Axi).map(|_| 32))
            .unwrap_or(design.axi_width);
        // Another part starts afresh.
        design.max_source_hz = design.max_source_hz.filter(|_| self.source.is_none());
        design.max_sink_hz = self
            .max_pixel_clock
            .or(design.max_sink_hz.filter(|_| self.sink.is_none()));
        design.edge_rounds = if self.edge_rounds > 0 {
            self.edge_rounds
        } else {
            design.edge_rounds
        };
        design = self
            .with
            .iter()
            .fold(design, |design, extra| extra.add_to(design));
        // `lart` itself must fit its part.
        design.area_filter |= self.may_add_area() && describe(&design) != describe(&Design::lart());
        self.without
            .iter()
            .fold(design, |design, extra| extra.take_from(design))
    }

    /// Nothing has been said against the area filter.
    pub fn may_add_area(&self) -> bool {
        self.design.is_none() && !self.without.contains(&Extra::Area)
    }

    fn apply(&self) -> Design {
        let mut design = self.parts();
        // A mixture that is given by name has what its name says.
        let is_settled = self.sink.is_none() && self.design.as_ref().is_some_and(has_screen);
        if !is_settled {
            design.upscaler_width = 0;
        }
        // A television signal may turn out to be 240p, whose lines must be doubled.
        let is_television = design.source.is_some_and(|part| part.television);
        let is_usual =
            !is_settled && design.can_enlarge() && (self.enlarge.is_none() || is_television);
        match is_usual || self.asks_to_enlarge() {
            true => design.with_enlarger(),
            false => design,
        }
    }

    pub(crate) fn asks_to_enlarge(&self) -> bool {
        self.enlarge.is_some_and(|how| how != Enlarge::None)
            || self
                .deinterlace
                .is_some_and(|how| how != Deinterlace::Weave)
            || self.filter.is_some()
            || self.scanlines > 0
    }

    pub fn is_converter(&self) -> bool {
        self.parts().memory == Memory::Absent
    }

    /// Nothing has been said of the memory port.
    pub fn may_choose_memory(&self) -> bool {
        self.design.is_none() && self.memory.is_none() && self.axi_width.is_none()
    }

    fn wants_a_screen(&self) -> bool {
        self.edid.is_some()
            || self.max_pixel_clock.is_some()
            || self.asks_to_enlarge()
            || self.deinterlace.is_some()
    }

    /// With the part that a mode, a format or an upscaler needs, unless the user has chosen that side's.
    fn completed(&self, needs: Needs) -> Self {
        let mut options = self.clone();
        options.add((self.edge_rounds > 0).then_some(Extra::Edges));
        options.add(self.format.and_then(Extra::for_format));
        if self.source_mode.is_some() && self.design.is_none() {
            options.source.get_or_insert(Source::Rgb);
        }
        let parts = options.parts();
        // With a mode of its own for the source, `--mode` can only be the screen's.
        let has_free_mode = self.mode.is_some()
            && (!takes_modes(parts.source_kind()) || self.source_mode.is_some());
        if needs.source && !needs.sink && has_free_mode {
            options.source.get_or_insert(Source::Rgb);
        } else if (has_free_mode || self.wants_a_screen()) && !has_screen(&parts) {
            options.sink.get_or_insert(SinkChoice(Some(Sink::Dvi)));
        }
        options
    }

    fn why_refused(&self, needs: Needs) -> Option<String> {
        let design = self.apply();
        let has_screen = has_screen(&design) && (needs.sink || !needs.source);
        match design.validate().err() {
            Some(refusal) => Some(refusal.cause),
            None if needs.sink && design.sink.is_none() => {
                Some("this design has no display".into())
            }
            None if needs.source && design.source_kind() == Source::Absent => {
                Some("this design has no source".into())
            }
            None if design.source_kind() == Source::Absent
                && [Extra::Hsv, Extra::Edges]
                    .iter()
                    .any(|extra| extra.is_in(&design)) =>
            {
                Some("hsv and edges are for capture, and this design has no source".into())
            }
            None if self.wants_a_screen() && !has_screen => Some(
                "--edid, --deinterlace, --filter and --scanlines need a monitor or a panel".into(),
            ),
            None if self.mode.is_some()
                && !has_screen
                && (!takes_modes(design.source_kind()) || (needs.sink && !needs.source)) =>
            {
                Some("--mode needs a monitor, a panel or the rgb source, or a stream".into())
            }
            None if self.source_mode.is_some() && !takes_modes(design.source_kind()) => {
                Some("--source-mode is only for --source rgb or axis".into())
            }
            None => None,
        }
    }

    /// As they would be typed.
    fn words(&self) -> String {
        let width = self.axi_width.map(|bits| bits.to_string());
        let extras: Vec<&str> = self.with.iter().map(|extra| extra.name()).collect();
        let options = [
            ("design", self.design.as_ref().map(|design| design.name)),
            ("source", self.source.map(Source::name)),
            ("sink", self.sink.map(SinkChoice::name)),
            ("memory", self.memory.map(Memory::name)),
            ("axi-width", width.as_deref()),
            (
                "with",
                Some(&*extras.join(",")).filter(|list| !list.is_empty()),
            ),
        ]
        .map(|(option, value)| Some(format!("--{option} {}", value?)));
        Vec::from_iter(options.into_iter().flatten()).join(" ")
    }

    /// Those that differ in one choice. The parts that were asked for are given up last.
    fn neighbours(&self) -> Vec<Self> {
        let changed = |change: &dyn Fn(&mut Self)| {
            let mut other = self.clone();
            change(&mut other);
            other
        };
        let has_sink = self.apply().sink.is_some();
        let full_size = changed(&|other| {
            other.design = Some(Design::lart());
            other.sink = other.sink.or((!has_sink).then_some(SinkChoice(None)));
        });
        let mut all = vec![
            full_size,
            changed(&|other| other.design = Some(Design::lart())),
        ];
        all.retain(|_| self.design.is_some());
        all.extend(
            self.axi_width
                .map(|_| changed(&|other| other.memory = Some(Memory::Axi))),
        );
        all.extend(
            self.is_converter()
                .then(|| changed(&|other| other.memory = Some(Memory::Axi))),
        );
        // For a screen, a monitor is the likeliest.
        for sink in [Sink::Adv7171, Sink::Dvi] {
            all.push(changed(&|other| other.sink = Some(SinkChoice(Some(sink)))));
        }
        for source in Source::ALL {
            all.push(changed(&|other| other.source = Some(*source)));
        }
        all
    }
}

/// Its parts, in the order of the pixels' way.
fn describe(design: &Design) -> String {
    let sink = design.sink_name();
    let memory = match design.axi_width {
        32 => design.memory.name().to_owned(),
        bits => format!("{}{bits}", design.memory.name()),
    };
    let clocks = [("rx", design.max_source_hz), ("", design.max_sink_hz)]
        .map(|(side, hz)| Some(format!("{side}{}mhz", f64::from(hz?) / 1e6)));
    let mut words = vec![design.source_kind().name(), &memory, sink];
    // A converter's other parts follow from its settings.
    if design.memory == Memory::Absent {
        words.extend((design.upscaler_taps == 2).then_some("twotaps"));
        return words.join("-");
    }
    words.extend(
        Extra::ALL
            .into_iter()
            .filter_map(|extra| extra.word_in(design)),
    );
    let smoothing = ["smooth1", "smooth2", "smooth3", "smooth4"];
    words.extend(
        design
            .edge_rounds
            .checked_sub(1)
            .and_then(|n| smoothing.get(n as usize)),
    );
    words.extend(
        ENLARGERS
            .into_iter()
            .filter(|(_, width)| *width == design.upscaler_width)
            .map(|(word, _)| word),
    );
    words.extend(clocks.iter().flatten().map(String::as_str));
    words.extend(design.single_job.then_some("mini"));
    words.join("-")
}

/// Under its name if it has one, and otherwise called by its parts.
pub fn named(mut design: Design) -> Design {
    let parts = describe(&design);
    let named = Design::all()
        .into_iter()
        .find(|named| describe(named) == parts);
    design.name = named.map_or_else(|| &*parts.leak(), |named| named.name);
    design
}

pub fn axi_width(text: &str) -> Parsed<u32> {
    let bits = values::tidy(text);
    values::choose(
        bits.trim_end_matches(['-', ' ', 'b', 'i', 't', 's']),
        &[("32", 32), ("64", 64), ("128", 128)],
    )
}

/// For `--design`: a named one, or a mixture by what it is called.
pub fn design(text: &str) -> Parsed<Design> {
    let name = values::tidy(text);
    let mixed = |source: &Source| {
        let mut words = name
            .strip_prefix(source.name())?
            .strip_prefix('-')?
            .split('-');
        let lacks = |(_, word): &(Extra, &str)| name.split('-').any(|own| own == *word);
        let port = words.next()?;
        let (memory, width) = port.split_at(port.find(char::is_numeric).unwrap_or(port.len()));
        let options = DesignOptions {
            design: name.ends_with("-mini").then(Design::lart_mini),
            source: Some(*source),
            memory: values::memory_or_none(memory).ok(),
            axi_width: axi_width(width).ok(),
            sink: values::sink(words.next()?).ok(),
            with: words
                .clone()
                .filter_map(|word| extras::parse(word).ok())
                .chain([Extra::Area])
                .collect(),
            without: Vec::from_iter(
                Extra::USUAL
                    .into_iter()
                    .filter(lacks)
                    .map(|(extra, _)| extra),
            ),
            edge_rounds: words
                .clone()
                .find_map(|word| word.strip_prefix("smooth")?.parse().ok())
                .unwrap_or(0),
            ..DesignOptions::default()
        };
        let mut design = options.parts();
        design.upscaler_width = ENLARGERS
            .into_iter()
            .find(|(word, _)| words.clone().any(|own| own == *word))
            .map_or(0, |(_, width)| width);
        [design.max_source_hz, design.max_sink_hz] = ["rx", ""].map(|side| {
            let mut clocks = words.clone().filter(|word| word.ends_with("mhz"));
            clocks.find_map(|word| values::frequency(word.strip_prefix(side)?).ok())
        });
        (describe(&design) == name).then(|| named(design))
    };
    let all = Vec::from_iter(Design::all().into_iter().map(|one| (one.name, one)));
    values::choose(text, &all).or_else(|names| {
        let found = Source::ALL.iter().chain([&Source::Absent]).find_map(mixed);
        found.ok_or(format!("{names}, or a combination such as ov7660-axi-none"))
    })
}

/// The design. If it cannot work, the error gives the nearest that does.
pub fn choose(options: &DesignOptions, needs: Needs) -> Result<Design> {
    if let Some(both) = options
        .with
        .iter()
        .find(|extra| options.without.contains(extra))
    {
        return Err(Error::Usage(format!(
            "{} is in both --with and --without; leave one out",
            both.name()
        )));
    }
    let options = options.completed(needs);
    let Some(cause) = options.why_refused(needs) else {
        return Ok(named(options.apply()));
    };
    let works = |other: &DesignOptions| other.why_refused(needs).is_none();
    let mut near = options.neighbours();
    for _ in 0..2 {
        near.extend(Vec::from_iter(
            near.iter().flat_map(DesignOptions::neighbours),
        ));
    }
    let nearest = near.into_iter().find(works).map(|other| other.words());
    Err(Error::Usage(format!(
        "{cause}; the nearest design that works is {}",
        nearest.as_deref().unwrap_or("--design lart")
    )))
}

#[derive(Clone, Debug, Default, Args)]
pub struct DesignOptions {
    /// The design to start from: one of `lartvio designs`, or any name that a report has given [default: lart]
    #[arg(long, value_parser = crate::mixture::design, help_heading = "Design")]
    pub design: Option<Design>,
    /// Another source, such as ov7660, or none
    #[arg(long, value_parser = values::source, help_heading = "Design")]
    pub source: Option<Source>,
    /// Another sink: adv7171, rgb, lvds, dvi, hdmi, ssd1963, ssd1289, md050sd, axis or none
    #[arg(long, value_parser = values::sink, help_heading = "Design")]
    pub sink: Option<SinkChoice>,
    /// Another memory port: lart (the SA-1100's bus) or axi; or none, for a converter without memory or CPU [default: axi for a mode that LART's bus cannot feed, unless --design is given]
    #[arg(long, value_parser = values::memory_or_none, help_heading = "Design")]
    pub memory: Option<Memory>,
    /// The width of AXI's data bus: 32, 64 or 128 [default: 32, or without --design and --memory as wide as the mode needs]
    #[arg(long, value_name = "BITS", value_parser = axi_width, help_heading = "Design")]
    pub axi_width: Option<u32>,
    /// Optional blocks to add: pages, planar, rgb555, hsv, edges, statistics, key, adjuster, area, four-taps, deinterlacer
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = extras::parse, help_heading = "Design")]
    pub with: Vec<Extra>,
    /// Blocks to leave out, for a small FPGA: area, four-taps, deinterlacer
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = extras::parse_usual, help_heading = "Design")]
    pub without: Vec<Extra>,
    /// Rounds of smoothing before edges are found
    #[arg(long, value_name = "0-4", default_value_t = 0, value_parser = value_parser!(u32).range(0..=4), help_heading = "Design")]
    pub edge_rounds: u32,
    /// The video mode of a monitor, a panel, a stream or the rgb source: any CTA or VESA mode, like 720p, 1080i50 or 1024x768@60; a panel's 800x480, 480x272, 320x240 or 240x320; or an X11 modeline [default: 576p50, or 480p60 for NTSC, or an 8080 panel's own]
    #[arg(long, value_parser = screens::mode, help_heading = "Screen")]
    pub mode: Option<VideoMode>,
    /// The fastest mode that the board's pins can send, up to 165; for dvi, hdmi and rgb. The drivers refuse any faster [default: 75, or a faster mode's own]
    #[arg(long, value_name = "MHZ", value_parser = values::frequency, help_heading = "Screen")]
    pub max_pixel_clock: Option<u32>,
    /// Choose the best mode from this EDID, binary or a hex dump
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "mode",
        help_heading = "Screen"
    )]
    pub edid: Option<PathBuf>,
    /// How to scale the picture for the screen: fit fills it and keeps the aspect ratio; integer repeats whole lines; none does not scale [default: fit]
    #[arg(long, value_name = "HOW", value_parser = screens::enlarge, help_heading = "Screen")]
    pub enlarge: Option<Enlarge>,
    /// The upscaler's filter: cubic, lanczos, linear, sharp or nearest [default: cubic, or with two taps linear]
    #[arg(long, value_parser = screens::filter, help_heading = "Screen")]
    pub filter: Option<Filter>,
    /// Darken the lower part of each source line, in percent
    #[arg(long, value_name = "0-100", default_value_t = 0, value_parser = screens::percent, help_heading = "Screen")]
    pub scanlines: u8,
    /// adaptive makes a frame of each field; bob shows each field alone; weave shows both at once [default: for interlaced video, adaptive, or else bob]
    #[arg(long, value_name = "HOW", value_parser = screens::deinterlace, help_heading = "Screen")]
    pub deinterlace: Option<Deinterlace>,
    /// The rgb or axis source's mode, if it is not the screen's
    #[arg(long, value_name = "MODE", value_parser = screens::mode, help_heading = "Screen")]
    pub source_mode: Option<VideoMode>,
    /// The pixel format in memory: rgb24, bgr24, rgb565, rgb555, xbgr32, yuyv, uyvy, yuv422p, yuv420p, nv12, grey; for capture, hsv24 and edges; y16 from an analogue source; sbggr8 from the camera [default: rgb24, or uyvy for a capture to .y4m or .uyvy and for the deinterlacer]
    #[arg(long, value_parser = values::format, help_heading = "Memory")]
    pub format: Option<Format>,
    /// Frame size in memory [default: unscaled]
    #[arg(long, value_name = "WxH", value_parser = values::size, help_heading = "Memory")]
    pub size: Option<Size>,
    /// The bus clock [default: the fastest that the memory port is built for; in a Linux guest without a mode 50, which simulates faster]
    #[arg(long, value_name = "MHZ", value_parser = values::frequency, help_heading = "Memory")]
    pub bus_clock: Option<u32>,
    /// The buffers will lie on scattered pages.
    #[arg(skip)]
    pub paged: bool,
    /// A console will fill the screen, so a wider bus is taken if that needs one.
    #[arg(skip)]
    pub has_console: bool,
}
