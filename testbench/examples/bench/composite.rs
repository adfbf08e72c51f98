//! The composite source in colour: its quality and its size.

use crate::{row, SEEDS};
use lartvio::synth::{for_ice40, luts_by_block, measure, Target};
use lartvio_hdl::Source;
use lartvio_host::Size;
use lartvio_testbench::composite::{self, Recording, NTSC, PAL};
use lartvio_testbench::{folder_with, processing};

pub fn quality() {
    let sharp = processing::photograph(Size::new(640, 480));
    let smooth = image::imageops::blur(&sharp, 1.5);
    for (name, mode) in [("PAL", PAL), ("NTSC", NTSC)] {
        let bars = Recording::of(mode, None);
        let errors =
            [-200, 0, 200].map(|ppm| composite::bar_errors(&composite::first_frame(&bars, ppm), 3));
        let (worst, mean) = errors
            .into_iter()
            .fold((0.0_f64, 0.0_f64), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        let measured = format!("{worst} in the worst pixel, {mean:.1} in a bar's mean");
        row(&format!("75% bars in {name}"), measured);
        for (kind, picture) in [("sharp", &sharp), ("smooth", &smooth)] {
            let (own, exact) = composite::scores(mode, picture, 200);
            let what = format!("A {kind} photograph in {name}");
            row(&what, format!("{own:.1} dB against {exact:.1}"));
        }
    }
}

pub fn size() {
    let (design, _) = for_ice40(&composite::design(), &[]);
    let mut grey = design.clone();
    grey.set_source(Source::Composite);
    let [own, other] = [&design, &grey].map(|design| {
        let luts = luts_by_block(design, Target::Ice40).expect("synthesis");
        luts.iter()
            .filter(|(path, _)| !path.contains('.'))
            .map(|(_, luts)| luts)
            .sum::<u32>()
    });
    row(
        "Size, over that of `composite`",
        format!("{} LUT4", own - other),
    );
    let figures =
        measure(&design, Target::Ice40, folder_with(&[]).path(), Some(SEEDS)).expect("synthesis");
    let [bus, capture] = ["bus", "capture"].map(|clock| figures.fmax_mhz[clock]);
    row(
        "Capture alone, on LART",
        format!(
            "{} cells, {} RAM blocks; bus {bus:.1}, capture {capture:.1} MHz",
            figures.logic_cells,
            figures.ram_bits / 4096
        ),
    );
}
