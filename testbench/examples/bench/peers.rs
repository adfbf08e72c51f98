//! Single blocks, as open cores are compared: each alone, at a pixel a clock.

use crate::figure::{read_json, row, SEEDS};
use lartvio_colorconv::full_rate;
use lartvio_hdl::emit;
use lartvio_host::ColourMatrix;
use lartvio_sim::matrix;
use lartvio_testbench::netlist::{synthesise, top_of};
use lartvio_testbench::{blocks, colour, designs, folder_with, in_venv, run};

const LITEX_ENCODER: &str = "
from migen.fhdl.verilog import convert
from litex.soc.cores.code_tmds import TMDSEncoder
lane = TMDSEncoder()
convert(lane, {lane.d, lane.c, lane.de, lane.out}, name='block').write('block.v')";

/// Its size and its median clock. Only paths between its own registers are timed.
fn placed(verilog: &str) -> String {
    let json = synthesise(verilog, "block");
    let top = top_of(&json);
    let cells = top["cells"].as_object().expect("cells").values();
    let luts = cells.filter(|cell| cell["type"] == "SB_LUT4").count();
    let folder = folder_with(&[("block.json", &json)]);
    let place = |seed: u32| {
        let arguments = format!("--hx8k --package ct256 --json block.json --freq 150 --timing-allow-fail -q --seed {seed} --report r.json");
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
    format!("{luts} LUT4 in {cells} cells, {mhz:.1} MHz")
}

fn tmds_encoders() {
    let own = designs::monitor().emit_block("block", "display.sink.link.lanes_0");
    row("One TMDS lane", placed(&own.expect("Verilog").text));
    let folder = folder_with(&[]);
    run(folder.path(), &in_venv("python"), &["-c", LITEX_ENCODER]);
    let theirs = std::fs::read_to_string(folder.path().join("block.v"));
    row("LiteX's", placed(&theirs.expect("Verilog")));
}

fn colour_converters() {
    let to_rgb = [false, true].map(|hd| emit("block", &full_rate::ycbcr_to_rgb(hd)));
    let to_ycbcr = [false, true].map(|hd| emit("block", &full_rate::rgb_to_ycbcr(hd)));
    for (what, verilog, model, exact) in [
        (
            "YCbCr to RGB",
            to_rgb,
            &blocks::FULL_RATE_TO_RGB,
            matrix::to_rgb as fn(_, _) -> _,
        ),
        (
            "RGB to YCbCr",
            to_ycbcr,
            &blocks::FULL_RATE_TO_YCBCR,
            matrix::to_ycbcr,
        ),
    ] {
        let [one, both] = verilog.map(|emitted| placed(&emitted.expect("Verilog").text));
        let (error, _) = colour::worst_error(1, model, ColourMatrix::Bt601, exact);
        row(
            what,
            format!("{one}, error {error:.2}; with BT.709 too, {both}"),
        );
    }
}

pub fn measure() {
    tmds_encoders();
    colour_converters();
}
