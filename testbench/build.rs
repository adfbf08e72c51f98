//! Compiles single blocks with Verilator, and the C driver.

#[path = "src/cut.rs"]
mod cut;
#[path = "src/designs.rs"]
mod designs;
#[path = "src/fifo_bench.rs"]
mod fifo_bench;

use fifo_bench::FifoBench;
use lartvio_colorconv::{full_rate, rgb_to_ycbcr, ycbcr_to_rgb, Packer, Unpacker};
use lartvio_dma_master::AddressGenerator;
use lartvio_encoder_border::Placement;
use lartvio_hdl::{emit, Error};
use lartvio_primitives::prelude::Fifo;
use lartvio_processing::{EdgeFilter, EdgeFinder, RgbToHsv};
use lartvio_regmap::Format;

/// The blocks that are cut out of each design. `make mutants` knows a block by its name, so a
/// variant differs only by its number.
const CUTS: [(&str, &str); 11] = [
    (
        "lart",
        "master bank codes bt656_source namer framer window scaler raster border",
    ),
    ("axi", "general control control_2 dma dma_2 axi_port"),
    ("lart-mini", "general:2 control:3 dma:3 scaler:2"),
    (
        "composite",
        "notch slicer flywheel gain digitiser composite_source",
    ),
    ("ov7660", "camera_source"),
    (
        "rgb-axi-dvi-pages-enlarge",
        "receiver raster_meter edid_server screen_raster",
    ),
    (
        "axis-axi-axis-pages",
        "stream_in stream_out waiting_raster headroom supply",
    ),
    (
        "none-axi-ssd1963-pages",
        "backlight lcd_jobs lcd_update lcd_bus pace survey seeker comparer line_banks shadow_mover",
    ),
    (
        "lart-processing",
        "further_registers:1 mender sharer keyer statistics adjuster",
    ),
    (
        "monitor-processing",
        "further_registers:2 adjuster:2 plane_walk plane_walk_2 line_store",
    ),
    (
        "composite-colour-lart-none",
        "aligner oscillator demodulator burst_meter burst_lock comb chroma_gain luma_controls \
         further_registers:3",
    ),
];
/// Only these blocks' tests run for long enough to repay the optimiser.
const LONG_RUNNING: &str = "raster digitiser camera_source control composite_source flywheel";

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-changed=src/cut.rs");
    println!("cargo::rerun-if-changed=src/designs.rs");
    println!("cargo::rerun-if-changed=src/fifo_bench.rs");
    println!("cargo::rerun-if-changed=../c");
    cc::Build::new()
        .file("../c/lartvio_driver.c")
        .std("c99")
        .flags(["-ffreestanding", "-pedantic", "-Wall", "-Werror"])
        // Undefined behaviour stops the test.
        .flags(["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"])
        .opt_level(0)
        .compile("lartvio_driver");
    let mut build = lartvio_verilate::Build::default();
    for (number, design) in designs::all().iter().enumerate() {
        let whole = design.emit("lartvio")?;
        build = build.unoptimised_model(cut::cut(
            &whole,
            "registers",
            &format!("registers_{number}"),
        ));
        let own = CUTS.iter().filter(|(name, _)| *name == design.name);
        for variant in own.flat_map(|(_, blocks)| blocks.split(' ')) {
            let block = variant.split(':').next().unwrap_or(variant);
            let model = cut::cut(&whole, block, &variant.replace(':', "_"));
            build = match LONG_RUNNING.split(' ').any(|name| name == block) {
                true => build.model(model),
                false => build.unoptimised_model(model),
            };
        }
    }
    build
        .model(emit("ycbcr_to_rgb", &ycbcr_to_rgb(true))?)
        .model(emit("rgb_to_ycbcr", &rgb_to_ycbcr(true))?)
        .model(emit("full_rate_to_rgb", &full_rate::ycbcr_to_rgb(true))?)
        .model(emit("full_rate_to_ycbcr", &full_rate::rgb_to_ycbcr(true))?)
        .model(emit("placement", &Placement::new(4))?)
        .model(emit("packer", &Packer::new(Format::ALL))?)
        .unoptimised_model(emit(
            "full_rate_packer",
            &full_rate::Packer::new(Format::ALL),
        )?)
        .model(emit("unpacker", &Unpacker::new(Format::ALL))?)
        .model(emit(
            "full_rate_unpacker",
            &full_rate::Unpacker::new(Format::ALL),
        )?)
        .model(emit("rgb_to_hsv", &RgbToHsv::default())?)
        .model(emit("edge_filter", &EdgeFilter::default())?)
        .model(emit(
            "edge_finder",
            &EdgeFinder::<10, 9>::new(64, false, 0),
        )?)
        .model(emit(
            "edge_finder_2",
            &EdgeFinder::<12, 12>::new(1024, true, 4),
        )?)
        .model(emit("address_generator", &AddressGenerator::new(32))?)
        .model(emit("fifo_8", &FifoBench::new(Fifo::new(8), true))?)
        .model(emit("fifo_512", &FifoBench::new(Fifo::new(512), false))?)
        .model(emit("fifo_lean", &FifoBench::new(Fifo::lean(512), false))?)
        .finish();
    Ok(())
}
