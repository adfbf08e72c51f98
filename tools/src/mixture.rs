//! From `--design`, `--source`, `--sink`, `--memory` and `--with` to a design.

use crate::args::DesignOptions;
use crate::values::{Extra, SinkChoice};
use crate::{Error, Result};
use lartvio_hdl::{Design, Memory, Sink, Source};

/// What a command cannot do without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub source: bool,
    pub sink: bool,
}

impl DesignOptions {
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
        design.page_tables |= self.with.contains(&Extra::Pages);
        design
    }

    /// As they would be typed.
    fn words(&self) -> String {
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
        for sink in Sink::ALL {
            all.push(changed(&|other| other.sink = Some(SinkChoice(Some(*sink)))));
        }
        for source in Source::ALL {
            all.push(changed(&|other| other.source = Some(*source)));
        }
        all
    }
}

fn objection(design: &Design, needs: Needs) -> Option<String> {
    match design.objection() {
        Some(cause) => cause.split(';').next().map(str::to_owned),
        None if needs.sink && !design.display => Some("this design has no display".into()),
        None if needs.source && design.source == Source::Absent => {
            Some("this design has no source".into())
        }
        None => None,
    }
}

/// Its parts, in the order of the pixels' way.
fn describe(design: &Design) -> String {
    let sink = design.sink_part().map_or("none", |sink| sink.name);
    let mut words = vec![design.source.name(), design.memory.name(), sink];
    words.extend(design.page_tables.then_some(Extra::Pages.name()));
    words.extend(design.lean.then_some("mini"));
    words.join("-")
}

/// The design, under its name if it has one. If it cannot work, the error gives the nearest that does.
pub fn choose(options: &DesignOptions, needs: Needs) -> Result<Design> {
    let mut design = options.apply();
    let Some(cause) = objection(&design, needs) else {
        let parts = describe(&design);
        let named = Design::all()
            .into_iter()
            .find(|named| describe(named) == parts);
        design.name = named.map_or_else(|| &*parts.leak(), |named| named.name);
        return Ok(design);
    };
    let works = |other: &DesignOptions| objection(&other.apply(), needs).is_none();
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
