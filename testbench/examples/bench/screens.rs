//! The figures of monitors and panels.

use crate::figure::{command, read_json, row, SEEDS};
use lartvio::synth::Target;
use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_testbench::{folder_with, run};
use serde_json::Value;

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
    for ((what, _), figures) in designs.into_iter().zip(built) {
        let [bus, capture, display] =
            ["bus", "capture", "display"].map(|clock| figures.fmax_mhz[clock]);
        row(what, format!(
                "{} cells, {} RAM blocks; bus {bus:.1}, capture {capture:.1}, display {display:.1} MHz",
                figures.logic_cells,
                figures.ram_bits / 4096
            ));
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
        format!("{} LUT4", hdmi - dvi),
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
            format!(
                "{} LUT4, {blocks} RAM blocks; bus {bus:.1}, display {display:.1} MHz",
                report["logic_cells"]
            ),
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
        row(&what, format!("{least:.1} to {most:.1} ms"));
    }
}

pub fn measure() {
    delay();
    whole_designs();
}
