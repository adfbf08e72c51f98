//! From `--design`, `--source`, `--sink`, `--memory`, `--with` and the screen's options to a design.

use crate::args::DesignOptions;
use crate::extras::Extra;
use crate::values::SinkChoice;
use crate::{edid, Error, Result};
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::{Deinterlace, Enlarge, Format, Standard, VideoMode};

/// What a command cannot do without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub source: bool,
    pub sink: bool,
}

/// Whether its raster is a mode.
pub fn takes_modes(source: Source) -> bool {
    source.part().is_some_and(|part| part.takes_modes)
}

/// The mode of a design's parts, unless the user gives one.
pub fn usual_mode(design: &Design, standard: Standard) -> VideoMode {
    let lcd = design.sink_part().and_then(|sink| sink.lcd());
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

    fn apply(&self) -> Design {
        let mut design = self.design.clone().unwrap_or_else(Design::lart);
        if let Some(source) = self.source {
            design.set_source(source);
        }
        match self.sink {
            Some(SinkChoice(Some(sink))) => design = design.with_sink(sink.part()),
            Some(SinkChoice(None)) => design.display = false,
            None => {}
        }
        design.memory = self.memory.unwrap_or(design.memory);
        design = self
            .with
            .iter()
            .fold(design, |design, extra| extra.add_to(design));
        design.edge_rounds = self.edge_rounds;
        if design.page_tables && design.sink.takes_modes && design.sink.lcd().is_none() {
            // The stream pauses for each page's entry.
            design.fifo_depth = 2048;
        }
        match self.enlarge != Enlarge::None || self.deinterlace == Some(Deinterlace::Bob) {
            true => design.with_enlarger(),
            false => design,
        }
    }

    fn wants_a_screen(&self) -> bool {
        self.edid.is_some() || self.enlarge != Enlarge::None || self.deinterlace.is_some()
    }

    /// With the part that a mode or an enlarger needs, unless the user has chosen that side's.
    fn completed(&self, needs: Needs) -> Self {
        let mut options = self.clone();
        options.add((self.edge_rounds > 0).then_some(Extra::Edges));
        let has_free_mode = self.mode.is_some() && !self.source.is_some_and(takes_modes);
        if needs.source && !needs.sink && has_free_mode {
            options.source.get_or_insert(Source::Rgb);
        } else if has_free_mode || self.wants_a_screen() {
            options.sink.get_or_insert(SinkChoice(Some(Sink::Dvi)));
        }
        options
    }

    fn objection(&self, needs: Needs) -> Option<String> {
        let design = self.apply();
        let has_screen = design.sink_part().is_some_and(|part| part.takes_modes)
            && (needs.sink || !needs.source);
        match design.objection() {
            Some(cause) => cause.split(';').next().map(str::to_owned),
            None if needs.sink && !design.display => Some("this design has no display".into()),
            None if needs.source && design.source == Source::Absent => {
                Some("this design has no source".into())
            }
            None if design.source == Source::Absent
                && [Extra::Hsv, Extra::Edges]
                    .iter()
                    .any(|extra| extra.is_in(&design)) =>
            {
                Some("hsv and edges are for capture, and this design has no source".into())
            }
            None if self.wants_a_screen() && !has_screen => {
                Some("--edid and --deinterlace need a monitor or a panel".into())
            }
            None if self.mode.is_some()
                && !has_screen
                && (!takes_modes(design.source) || (needs.sink && !needs.source)) =>
            {
                Some("--mode needs a monitor, a panel or the rgb source, or a stream".into())
            }
            None => None,
        }
    }

    /// As they would be typed.
    pub(crate) fn words(&self) -> String {
        let extras: Vec<&str> = self.with.iter().map(|extra| extra.name()).collect();
        let options = [
            ("design", self.design.as_ref().map(|design| design.name)),
            ("source", self.source.map(Source::name)),
            ("sink", self.sink.map(SinkChoice::name)),
            ("memory", self.memory.map(Memory::name)),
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
        let has_sink = self.apply().display;
        let full_size = changed(&|other| {
            other.design = Some(Design::lart());
            other.sink = other.sink.or((!has_sink).then_some(SinkChoice(None)));
        });
        let mut all = vec![
            full_size,
            changed(&|other| other.design = Some(Design::lart())),
        ];
        all.retain(|_| self.design.is_some());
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
    let sink = design.sink_part().map_or("none", |sink| sink.name);
    let mut words = vec![design.source.name(), design.memory.name(), sink];
    let extras = Extra::ALL.into_iter().filter(|extra| extra.is_in(design));
    words.extend(extras.map(Extra::name));
    let smoothing = ["smooth1", "smooth2", "smooth3", "smooth4"];
    words.extend(
        design
            .edge_rounds
            .checked_sub(1)
            .and_then(|n| smoothing.get(n as usize)),
    );
    words.extend((design.enlarger_width > 0).then_some("enlarge"));
    words.extend(design.lean.then_some("mini"));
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

/// For `emit` and `synth`. A screen's mode becomes the clock that its constraints ask for.
pub fn choose_to_build(options: &DesignOptions) -> Result<Design> {
    let mut design = choose(options, Needs::default())?;
    let possible = |mode| {
        edid::refusal(&design, Format::Rgb24, mode).map_or(Ok(mode), |cause| Err(cause.into()))
    };
    let from_edid = options
        .edid
        .as_ref()
        .map(|path| edid::choose(path, possible));
    if let Some(mode) = from_edid
        .transpose()?
        .or(options.mode)
        .filter(|_| design.sink.takes_modes)
    {
        if let Some(why) = design.sink.lcd().and_then(|chip| chip.objection(mode)) {
            return Err(lartvio_host::Error::Mode { mode, why }.into());
        }
        design.sink.video.clock_hz = mode.pixel_hz;
    }
    Ok(design)
}

/// The design. If it cannot work, the error gives the nearest that does.
pub fn choose(options: &DesignOptions, needs: Needs) -> Result<Design> {
    let options = options.completed(needs);
    let Some(cause) = options.objection(needs) else {
        return Ok(named(options.apply()));
    };
    let works = |other: &DesignOptions| other.objection(needs).is_none();
    let mut near = options.neighbours();
    for _ in 0..2 {
        near.extend(Vec::from_iter(
            near.iter().flat_map(DesignOptions::neighbours),
        ));
    }
    let nearest = near.into_iter().find(works).map(|other| other.words());
    Err(Error::Usage(format!(
        "{cause}; the nearest mixture that works is {}",
        nearest.as_deref().unwrap_or("--design lart")
    )))
}
