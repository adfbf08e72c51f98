//! The figures of monitors and panels.

use super::{command, row, SEEDS};
use lartvio::synth::Target;
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_testbench::netlist::{synthesise, top_of};
use lartvio_testbench::{folder_with, run};
use serde_json::Value;

fn read_json(path: std::path::PathBuf) -> Value {
    serde_json::from_slice(&std::fs::read(path).expect("a report")).expect("JSON")
}

/// Its inputs and outputs are registers, so every path within it is timed.
fn tmds_lane() {
    let verilog = lartvio_testbench::designs::monitor()
        .emit_block("lane", "display.sink.link.lanes_0")
        .expect("Verilog");
    let json = synthesise(&verilog.text, "lane");
    let top = top_of(&json);
    let cells = top["cells"].as_object().expect("cells").values();
    let luts = cells.filter(|cell| cell["type"] == "SB_LUT4").count();
    let folder = folder_with(&[("lane.json", &json)]);
    let place = |seed: u32| {
        let arguments = format!("--hx8k --package ct256 --json lane.json --freq 150 --timing-allow-fail -q --seed {seed} --report r.json");
        run(
            folder.path(),
            "nextpnr-ice40",
            &Vec::from_iter(arguments.split(' ')),
        );
        let report = read_json(folder.path().join("r.json"));
        let mhz = report["fmax"]
            .as_object()
            .and_then(|clocks| clocks.values().next()?["achieved"].as_f64());
        (
            mhz.expect("a clock"),
            report["utilization"]["ICESTORM_LC"]["used"].clone(),
        )
    };
    let mut runs = Vec::from_iter((1..=SEEDS).map(place));
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mhz, cells) = &runs[runs.len() / 2];
    row(
        "One TMDS lane",
        "at most 100 LUT4, at least 150 MHz",
        format!("{luts} LUT4 in {cells} cells, {mhz:.1} MHz"),
        luts <= 100 && *mhz >= 150.0,
    );
}

fn whole_designs() {
    let mut monitor = Design::lart().with_sink(Sink::Dvi.part()).with_enlarger();
    (monitor.name, monitor.memory) = ("monitor", Memory::Axi);
    let mut panel = Design::with_source(Source::Rgb).with_sink(Sink::Lvds.part());
    panel.name = "panel";
    let build = |design: &Design| {
        lartvio::synth::measure(
            &lartvio::synth::for_ice40(design, &[]).0,
            Target::Ice40,
            folder_with(&[]).path(),
            Some(SEEDS),
        )
        .expect("synthesis")
    };
    let designs = [
        ("`saa7113` to `dvi` on AXI, with two taps", &monitor),
        ("`rgb` to `lvds` on LART", &panel),
    ];
    let built = std::thread::scope(|scope| {
        let threads = designs.map(|(_, design)| scope.spawn(move || build(design)));
        threads.map(|thread| thread.join().expect("figures"))
    });
    for ((what, design), figures) in designs.into_iter().zip(built) {
        let [bus, capture, display] =
            ["bus", "capture", "display"].map(|clock| figures.fmax_mhz[clock]);
        row(
            what,
            "fits the HX8K, and meets its clocks",
            format!(
                "{} cells, {} RAM blocks; bus {bus:.1}, capture {capture:.1}, display {display:.1} MHz",
                figures.logic_cells,
                figures.ram_bits / 4096
            ),
            lartvio::synth::shortfalls(design, Target::Ice40, &figures).is_empty(),
        );
    }
}

fn on_an_ecp5(options: &str) -> Value {
    let folder = folder_with(&[]);
    let arguments = format!("synth --target ecp5 {options} -o out --report r.json");
    // A design that misses a clock has its report too.
    let ran = std::process::Command::new(command())
        .args(arguments.split(' '))
        .current_dir(folder.path())
        .output();
    assert!(ran.is_ok_and(|output| output.status.code() < Some(2)));
    read_json(folder.path().join("r.json"))
}

pub fn ecp5() {
    let [dvi, hdmi] = ["dvi", "hdmi"].map(|sink| {
        let options =
            format!("--source none --memory axi --enlarge none --mode 720p60 --sink {sink}");
        on_an_ecp5(&options)["logic_cells"]
            .as_u64()
            .expect("a size")
    });
    row(
        "The `hdmi` sink with sound, over `dvi`",
        "aim: 600 LUT4",
        format!("{} LUT4", hdmi - dvi),
        hdmi - dvi <= 600,
    );
    for (what, options) in [
        (
            "`hdmi` from 64 bits, without the upscaler",
            "--source none --sink hdmi --axi-width 64 --enlarge none",
        ),
        (
            "`rgb` from 32 bits, with the upscaler",
            "--source none --sink rgb --memory axi --without deinterlacer",
        ),
        (
            "`saa7113` to `hdmi` on 64 bits, with all scalers and page tables",
            "--design axi --sink hdmi --axi-width 64",
        ),
    ] {
        let report = on_an_ecp5(&format!("--mode 1080p60 {options}"));
        let [bus, display] =
            ["bus", "display"].map(|clock| report["fmax_mhz"][clock].as_f64().expect("a clock"));
        let blocks = report["ram_bits"].as_u64().expect("a size") / 18_432;
        row(
            what,
            "bus 100, display 148.5 MHz",
            format!(
                "{} LUT4, {blocks} RAM blocks; bus {bus:.1}, display {display:.1} MHz",
                report["logic_cells"]
            ),
            bus >= 100.0 && display >= 148.5,
        );
    }
}

/// At 60 Hz, PAL's frames meet the screen's in five phases, 3.3 ms apart.
fn delay() {
    for (how, frames) in [("weave", 5), ("bob", 6), ("adaptive", 6)] {
        let folder = folder_with(&[]);
        let arguments = format!("loopback --memory axi --mode 720p60 --enlarge fit --deinterlace {how} --frames {frames} -o out.y4m --report r.json");
        run(
            folder.path(),
            command().to_str().expect("a path"),
            &Vec::from_iter(arguments.split(' ')),
        );
        let report = read_json(folder.path().join("r.json"));
        let [least, most] = [0, 1].map(|end| report["delay_ms"][end].as_f64().expect("a delay"));
        let what = format!("Delay from PAL to 720p60, with `{how}`");
        row(&what, "none", format!("{least:.1} to {most:.1} ms"), true);
    }
}

pub fn measure() {
    tmds_lane();
    delay();
    whole_designs();
}
