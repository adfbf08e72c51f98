//! `lartvio designs`.

use crate::extras::Extra;
use crate::values::SinkChoice;
use lartvio_hdl::{Design, Memory, Sink, Source};

pub fn table() -> String {
    named() + "\nOptions that change any of these:\n" + &parts()
}

fn parts() -> String {
    let sources = Source::ALL.iter().chain([&Source::Absent]);
    let sinks = SinkChoice::all().map(|sink| {
        [
            "sink",
            sink.name(),
            sink.0.map_or("No display.", Sink::about),
        ]
    });
    sources
        .map(|source| ["source", source.name(), source.about()])
        .chain(sinks)
        .chain(
            Memory::ALL
                .iter()
                .chain([&Memory::Absent])
                .map(|port| ["memory", port.name(), port.about()]),
        )
        .chain(Extra::ALL.map(|extra| ["with", extra.name(), extra.about()]))
        .map(|[option, name, about]| format!("  --{option:<7}{name:<10} {about}\n"))
        .collect()
}

fn named() -> String {
    let describe = |design: Design| {
        let formats: Vec<_> = design.formats.iter().map(|format| format.name()).collect();
        format!(
            "{}\n  source   {:?}\n  memory   {:?}, up to {} MHz, FIFOs of {} words\n  capture  {}{}\n  display  {}\n  pages    {}\n  formats  {}\n",
            design.name,
            design.source_kind(),
            design.memory,
            f64::from(design.bus_hz()) / 1e6,
            design.fifo_words(),
            match (design.crop_and_scale, design.area_filter) {
                (true, true) => "any window and scale, by an area filter",
                (true, false) => "any window and scale",
                _ => "full and half size",
            },
            if design.single_job { ", one job at a time" } else { "" },
            if design.sink.is_some() { "yes" } else { "no" },
            if design.page_tables { "scattered or contiguous" } else { "contiguous" },
            formats.join(" "),
        )
    };
    Design::all()
        .into_iter()
        .map(describe)
        .collect::<Vec<_>>()
        .join("\n")
}
