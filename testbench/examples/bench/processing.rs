//! The sizes of the processing parts, what planes ask of the bus, and what smoothing gains.

use crate::{command, row};
use lartvio::extras::Extra;
use lartvio::synth::{luts_by_block, measure, Target};
use lartvio_hdl::{Design, Source};
use lartvio_host::{CaptureFormat, DisplayFormat, Format, Size, Standard};
use lartvio_sim::Setup;
use lartvio_testbench::{folder_with, processing, run, Rig};
use std::path::Path;

const NOISE: f64 = 6.0;

pub fn sizes() {
    let mut smoothing = Extra::Edges.add_to(Design::lart());
    smoothing.edge_rounds = 4;
    let [luts, smoothing] = [processing::television(), smoothing]
        .map(|design| luts_by_block(&design, Target::Ice40).expect("synthesis"));
    for (what, block) in [
        ("Edges, without smoothing", "capture.edges"),
        ("Statistics", "capture.statistics"),
        ("HSV", "capture.hsv"),
        ("The key, with its channel", "display.overlay"),
        ("The adjuster, in place of the converter", "display.colours"),
    ] {
        row(what, format!("{} LUT4", luts[block]));
    }
    // What they add to a side's DMA.
    let [capture, display] = ["capture.dma", "display.dma"].map(|dma| luts[dma] - smoothing[dma]);
    row(
        "Planes, for capture and for display",
        format!("{capture} and {display} LUT4"),
    );
    let round = (smoothing["capture.edges"] - luts["capture.edges"]) / 4;
    row("A round of smoothing", format!("{round} LUT4"));
}

pub fn clocks() {
    let mut camera =
        Extra::Planar.add_to(Extra::Statistics.add_to(Design::with_source(Source::Ov7660)));
    camera.sink = None;
    for (what, design, target) in [
        (
            "`ov7660` to memory on LART, with planes and statistics",
            camera,
            Target::Ice40,
        ),
        (
            "`axi` with every processing part, on an ECP5",
            Extra::ALL
                .iter()
                .fold(Design::axi(), |design, extra| extra.add_to(design)),
            Target::Ecp5,
        ),
    ] {
        let figures = measure(
            &lartvio::synth::for_ice40(&design, &[]).0,
            target,
            folder_with(&[]).path(),
            Some(crate::SEEDS),
        )
        .expect("synthesis");
        let bus = figures.fmax_mhz["bus"];
        let measured = format!(
            "{} cells; bus {bus:.1}, capture {:.1} MHz",
            figures.logic_cells, figures.fmax_mhz["capture"]
        );
        row(what, measured);
    }
}

/// Of LART's bus at 110.592 MHz, both ways.
fn share(format: Format, size: Size) -> f64 {
    let design = Extra::Planar.add_to(Design::lart());
    let mut rig = Rig::without_wave(Setup::for_design(&design, Standard::Pal).expect("a design"));
    rig.start_capture(
        CaptureFormat::new(Standard::Pal)
            .with_format(format)
            .with_size(size),
        3,
    );
    rig.start_display(
        DisplayFormat::new(Standard::Pal)
            .with_format(format)
            .with_size(size),
    );
    rig.flip_to(0, 1);
    rig.play();
    rig.board().measure_occupancy();
    let frame = rig.frame_time();
    rig.board().run_for(frame + frame / 100);
    rig.board().occupancy().expect("a whole frame")
}

pub fn bus() {
    // 4:2:0 has the bytes of three quarters of the width.
    for (format, width) in [
        (Format::Yuv422p, 720),
        (Format::Yuv420p, 540),
        (Format::Nv12, 540),
    ] {
        let planar = share(format, Size::of(Standard::Pal));
        let packed = share(Format::Yuyv, Size::new(width, 576));
        row(
            &format!("Bus occupancy, `{format}` both ways, against the same bytes packed"),
            format!("{planar:.3} against {packed:.3}"),
        );
    }
}

/// Each pixel's two edges.
fn edges(folder: &Path, input: &str, options: &str) -> Vec<u8> {
    let words = format!("capture {input} --format edges --sink none {options} -o edges.raw");
    run(
        folder,
        command().to_str().expect("a path"),
        &Vec::from_iter(words.split_whitespace()),
    );
    std::fs::read(folder.join("edges.raw")).expect("edges")
}

pub fn smoothing() {
    let folder = folder_with(&[]);
    let clean = processing::photograph(Size::of(Standard::Pal));
    let (mut noisy, mut random) = (clean.clone(), fastrand::Rng::with_seed(1));
    for pixel in noisy.pixels_mut() {
        // Twelve even draws make a normal one. Y has 219 steps to RGB's 255.
        let noise = ((0..12).map(|_| random.f64()).sum::<f64>() - 6.0) * NOISE * 255.0 / 219.0;
        pixel.0 = pixel
            .0
            .map(|level| (f64::from(level) + noise).round() as u8);
    }
    for (name, picture) in [("clean.png", clean), ("noisy.png", noisy)] {
        picture.save(folder.path().join(name)).expect("a picture");
    }
    // Near the threshold, noise decides either way, so those edges count as neither.
    let [strong, any] = [24, 8].map(|threshold| {
        edges(
            folder.path(),
            "clean.png",
            &format!("--edge-threshold {threshold}"),
        )
    });
    let count = |bytes: &mut dyn Iterator<Item = u8>| bytes.map(u8::count_ones).sum::<u32>();
    println!("\n| Rounds | Filter | False edges | True edges kept |\n|---|---|---|---|");
    for (rounds, filter) in [
        (0, "none"),
        (0, "pattern"),
        (1, "none"),
        (4, "none"),
        (4, "pattern"),
    ] {
        let found = edges(
            folder.path(),
            "noisy.png",
            &format!("--edge-rounds {rounds} --edge-filter {filter}"),
        );
        let wrong = count(&mut found.iter().zip(&any).map(|(found, any)| found & !any));
        let kept = count(
            &mut found
                .iter()
                .zip(&strong)
                .map(|(found, strong)| found & strong),
        );
        let kept = 100.0 * f64::from(kept) / f64::from(count(&mut strong.iter().copied()));
        println!("| {rounds} | `{filter}` | {wrong} | {kept:.1}% |");
    }
}
