//! The designs that, with the named ones, hold every block.

use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_regmap::Format::*;

pub fn mixed(name: &'static str, source: Source, memory: Memory, sink: Sink) -> Design {
    let mut design = Design::with_source(source).with_sink(sink.part());
    (design.name, design.memory) = (name, memory);
    design
}

/// On AXI, with page tables.
pub fn paged(name: &'static str, source: Source, sink: Sink) -> Design {
    let mut design = mixed(name, source, Memory::Axi, sink);
    design.page_tables = true;
    design
}

/// With every processing part.
pub fn with_all(name: &'static str, design: Design, edge_rounds: u32) -> Design {
    let mut design = design.with_formats(&[Yuv422p, Yuv420p, Nv12, Rgb555, Hsv24, Edges]);
    (design.statistics, design.key, design.adjuster) = (true, true, true);
    (design.name, design.edge_rounds) = (name, edge_rounds);
    design
}

/// From a computer to a monitor, with an upscaler.
pub fn monitor() -> Design {
    paged("rgb-axi-dvi-pages-enlarge", Source::Rgb, Sink::Dvi).with_enlarger()
}

/// The same as an iCE40 can hold it, without capture.
pub fn small_monitor() -> Design {
    let mut design = mixed(
        "none-axi-dvi-twotaps-nodeinterlacer-enlarge",
        Source::Absent,
        Memory::Axi,
        Sink::Dvi,
    )
    .with_enlarger();
    (design.upscaler_taps, design.deinterlacer) = (2, false);
    design
}

/// Schlegel's board, on LART, with only what an iCE40 can hold.
pub fn lvds_panel() -> Design {
    let mut design = mixed(
        "rgb-lart-lvds-noarea-twotaps-nodeinterlacer-enlarge",
        Source::Rgb,
        Memory::Lart,
        Sink::Lvds,
    )
    .with_enlarger();
    (
        design.area_filter,
        design.upscaler_taps,
        design.deinterlacer,
    ) = (false, 2, false);
    design
}

/// From a computer to a television at up to 165 MHz, on 64 bits.
pub fn fast_hdmi() -> Design {
    let mut design = paged(
        "rgb-axi64-hdmi-pages-enlarge-rx165mhz-165mhz",
        Source::Rgb,
        Sink::Hdmi,
    )
    .with_enlarger();
    (design.axi_width, design.max_source_hz, design.max_sink_hz) =
        (64, Some(165_000_000), Some(165_000_000));
    design
}

/// The same clocks on 128 bits, to a transmitter chip, with planes, the key and two taps.
pub fn widest() -> Design {
    let mut design = fast_hdmi()
        .with_sink(Sink::Rgb.part())
        .with_formats(&[Yuv422p, Nv12]);
    (design.name, design.axi_width, design.key) = ("widest", 128, true);
    (
        design.upscaler_taps,
        design.deinterlacer,
        design.area_filter,
    ) = (2, false, false);
    design
}

/// AXI4-Stream in and out.
pub fn streams() -> Design {
    paged("axis-axi-axis-pages", Source::Axis, Sink::Axis)
}

/// An 8080 panel, and no capture.
pub fn ssd1963() -> Design {
    paged("none-axi-ssd1963-pages", Source::Absent, Sink::Ssd1963)
}

/// From a computer to an 8080 panel, on LART.
pub fn ssd1289() -> Design {
    mixed("rgb-lart-ssd1289", Source::Rgb, Memory::Lart, Sink::Ssd1289)
}

/// From a computer to an 8080 panel, on AXI, with page tables.
pub fn md050sd() -> Design {
    let name = "rgb-axi-md050sd-pages";
    let mut design = mixed(name, Source::Rgb, Memory::Axi, Sink::Md050sd);
    design.page_tables = true;
    design
}

/// Interlaced and at half rate, on LART.
pub fn television_processing() -> Design {
    with_all("lart-processing", Design::lart(), 0)
}

/// Progressive and at full rate, with the most smoothing.
pub fn monitor_processing() -> Design {
    with_all("monitor-processing", monitor(), 4)
}

/// The colour decoder, and no display.
pub fn colour() -> Design {
    let mut design = Design::with_source(Source::CompositeColour);
    (design.name, design.sink) = ("composite-colour-lart-none", None);
    design
}

/// The named designs, and enough of these to have every register.
pub fn all() -> Vec<Design> {
    let others = [
        monitor(),
        small_monitor(),
        streams(),
        ssd1963(),
        television_processing(),
        monitor_processing(),
        colour(),
        fast_hdmi(),
    ];
    Design::all().into_iter().chain(others).collect()
}

/// What the driver finds in it.
pub fn features_of(design: &Design) -> lartvio_host::Features {
    let bus = lartvio::dry_bus::DryBus {
        design,
        clock_hz: design.bus_hz(),
    };
    lartvio_host::Lartvio::open(bus)
        .expect("a design")
        .features()
}
