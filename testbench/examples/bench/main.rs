//! `make bench`: measures the figures of `docs/performance.md`, and prints them as its table.

mod composite;
mod converter;
mod figure;
mod lcd;
mod peers;
mod processing;
mod scaling;
mod scenes;
mod screens;

use figure::{command, row, SEEDS};
use lartvio::synth::{for_ice40, luts_by_block, measure, Figures, Target};
use lartvio_hdl::Design;
use lartvio_host::{CaptureFormat, ColourMatrix, DisplayFormat, Standard};
use lartvio_sim::lart::PadDelays;
use lartvio_sim::{matrix, Board, Clocks, Setup};
use lartvio_testbench::netlist::axi_paths;
use lartvio_testbench::{blocks, colour, folder_with, run, Rig};
use std::time::Instant;

/// A board on which full-size RGB24 has just begun to stream. It panics if a rule is broken.
fn streaming(setup: Setup, both_ways: bool) -> Rig {
    let mut rig = Rig::without_wave(setup);
    rig.start_capture(CaptureFormat::new(Standard::Pal), 3);
    if both_ways {
        rig.start_display(DisplayFormat::new(Standard::Pal));
        rig.flip_to(0, 1);
    }
    rig.play();
    rig
}

/// The higher of the two ends of the pad delays.
fn occupancy(design: &str, bus_hz: u32, both_ways: bool) -> f64 {
    let at = |pads: PadDelays| {
        let mut setup = Setup::of(design, Standard::Pal).expect("a design");
        (setup.bus_hz, setup.pads) = (bus_hz, pads);
        let mut rig = streaming(setup, both_ways);
        rig.board().measure_occupancy();
        let frame = rig.frame_time();
        rig.board().run_for(frame + frame / 100);
        rig.board().occupancy().expect("a whole frame")
    };
    at(PadDelays::FAST).max(at(PadDelays::SLOW))
}

fn bus() {
    for (what, hz, both_ways) in [
        (
            "Bus occupancy, 720x576 RGB24 both ways, 110.592 MHz",
            110_592_000,
            true,
        ),
        ("The same at 55.296 MHz", 55_296_000, true),
        ("Capture only, 110.592 MHz", 110_592_000, false),
    ] {
        let share = occupancy("lart", hz, both_ways);
        row(what, format!("{share:.3}"));
    }
}

fn synthesis() {
    let build = |name: &str| {
        measure(
            &for_ice40(&Design::named(name).expect("a design"), &[]).0,
            Target::Ice40,
            folder_with(&[]).path(),
            Some(SEEDS),
        )
        .expect("synthesis")
    };
    let [lart, mini, axi]: [Figures; 3] = std::thread::scope(|scope| {
        ["lart", "lart-mini", "axi"]
            .map(|name| scope.spawn(move || build(name)))
            .map(|thread| thread.join().expect("figures"))
    });
    let video = lart.fmax_mhz["capture"].min(lart.fmax_mhz["display"]);
    row(
        "Fmax of `lart`, bus clock",
        format!("{:.1}", lart.fmax_mhz["bus"]),
    );
    row(
        "Fmax of `lart`, the slower video clock",
        format!("{video:.1}"),
    );
    row("Fmax of `axi`", format!("{:.1}", axi.fmax_mhz["bus"]));
    for (name, figures) in [("lart", &lart), ("lart-mini", &mini)] {
        let (used, ram) = (figures.logic_cells, figures.ram_bits / 4096);
        row(
            &format!("Size of `{name}`"),
            format!("{used} cells, {ram} blocks"),
        );
    }

    let luts = luts_by_block(&for_ice40(&Design::axi(), &[]).0, Target::Ice40).expect("synthesis");
    for (what, block, model, exact) in [
        (
            "YCbCr to RGB, at a pixel every second clock",
            "capture.ycbcr_to_rgb",
            &blocks::YCBCR_TO_RGB,
            matrix::to_rgb as fn(_, _) -> _,
        ),
        (
            "RGB to YCbCr, likewise",
            "display.colours",
            &blocks::RGB_TO_YCBCR,
            matrix::to_ycbcr,
        ),
    ] {
        let (size, error) = (
            luts[block],
            colour::worst_error(2, model, ColourMatrix::Bt601, exact).0,
        );
        row(what, format!("{size} LUT4, error {error:.2}"));
    }
    for (what, total) in ["AXI write path", "AXI read path"]
        .into_iter()
        .zip(axi_paths(&luts))
    {
        row(what, total.to_string());
    }
}

/// Times a frame on the whole board, and the same frame's evaluations on the bare model.
fn speed() {
    let setup = Setup::new(Standard::Pal);
    let mut rig = streaming(setup.clone(), true);
    let frame = rig.frame_time();
    // They take turns, so that a machine whose speed drifts treats both alike.
    let (mut board, mut bare) = (f64::MAX, f64::MAX);
    for _ in 0..5 {
        let began = Instant::now();
        rig.next_frame();
        board = board.min(began.elapsed().as_secs_f64());
        bare = bare.min(bare_frame(
            streaming(setup.clone(), true).board(),
            &setup,
            frame,
        ));
    }
    row(
        "Simulation, both ways, against the bare model",
        format!("{:.2} times", board / bare),
    );
    row("Wall time for a PAL frame", format!("{board:.2} s"));
}

/// Keeps a running core's streams going with no chip models: a loop of BT.656, a grant that
/// follows the request, and the raster's own flywheel.
fn bare_frame(board: &mut Board, setup: &Setup, frame: u64) -> f64 {
    let lines = lartvio_sim::video::Lines::of(Standard::Pal);
    let (mut stream, mut line) = (Vec::new(), Vec::new());
    for number in 1..=lines.count {
        lines.black_line(number, &mut line);
        fastrand::Rng::with_seed(number as u64).fill(&mut line[lines.picture_at()..]);
        line[lines.picture_at()..]
            .iter_mut()
            .for_each(|code| *code = (*code).clamp(1, 254));
        stream.extend(&line);
    }
    let model = board.model();
    let mut clocks = Clocks::new(model, setup.periods().expect("clocks"));
    (0..3).for_each(|clock| clocks.run(clock, true, 0));
    let [data, lock, request, grant, word] =
        ["dec_data", "dec_lock", "mbreq", "mbgnt", "d_in"].map(|name| model.pin(name));
    let (mut bytes, mut edges, mut granted) = (stream.iter().cycle(), 0_u32, 0_u32);
    lock.set(true);
    let began = Instant::now();
    loop {
        let (clock, at) = clocks.next();
        if at > frame {
            break;
        } else if clock == 0 {
            grant.set(request.get());
            word.set(edges.wrapping_mul(0x9E37_79B9));
            (edges, granted) = (edges + 1, granted + request.get());
        } else if clock == 1 {
            data.set(*bytes.next().unwrap_or(&0));
        }
        clocks.rise(clock, model);
    }
    assert!(granted > edges / 10 * 4, "the streams were not running");
    began.elapsed().as_secs_f64()
}

fn memory() {
    let program = command();
    let peak = |frames: &str| -> f64 {
        let arguments = [
            "-f",
            "%M",
            program.to_str().expect("a path"),
            "loopback",
            "--frames",
            frames,
            "--bus-clock",
            "55.296",
            "-o",
            "out.y4m",
        ];
        run(folder_with(&[]).path(), "/usr/bin/time", &arguments)
            .lines()
            .last()
            .and_then(|kb| kb.parse::<f64>().ok())
            .expect("kilobytes")
            / 1e3
    };
    let (short, long) = (peak("10"), peak("100"));
    row(
        "Simulator memory, 10 and 100 frames",
        format!("{short:.0} and {long:.0} MB"),
    );
}

/// Names on the command line choose parts; without any, all run.
fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    println!("| What | Measured |\n|---|---|");
    for (name, part) in [
        ("bus", bus as fn()),
        ("synthesis", synthesis),
        ("peers", peers::measure),
        ("screens", screens::measure),
        ("ecp5", screens::ecp5),
        ("scaling", scaling::quality),
        ("scaling-size", scaling::size),
        ("lcd", lcd::measure),
        ("lcd-size", lcd::size),
        ("processing-size", processing::sizes),
        ("processing-clocks", processing::clocks),
        ("processing-bus", processing::bus),
        ("colour", composite::quality),
        ("colour-size", composite::size),
        ("converter", converter::delay),
        ("bitstreams", converter::bitstreams),
        ("speed", speed),
        ("memory", memory),
        ("smoothing", processing::smoothing),
    ] {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part();
        }
    }
}
