//! Checks on the synthesised designs, and the other simulator.

use crate::MINI;
use lartvio::synth::{for_ice40, shortfalls, Target};
use lartvio_hdl::{Design, Direction, Port};
use lartvio_host::*;
use lartvio_sim::{Board, Setup, US};
use lartvio_testbench::netlist::{axi_paths, built, synthesise, top_of};
use lartvio_testbench::{
    constraints, crossings, folder_with, pattern, replay, run, screens, TimeScaledBus,
};
use std::time::Duration;

/// The netlist's cells are empty boxes, to be replaced by their models.
const CELLS: &str =
    "delete =SB_* =ICESTORM_*; read_verilog -D NO_ICE40_DEFAULT_ASSIGNMENTS -defer +/ice40/cells_sim.v";

fn check_design(name: &str) {
    let (design, _) = for_ice40(&Design::named(name).unwrap(), &[]);
    let built = built(&design);
    let verdict = crossings::check(&top_of(&built.json));
    assert!(
        verdict.faults.is_empty() && verdict.allowed > 40,
        "{:#?}",
        verdict.faults
    );
    constraints::assert_covered(&design, &verdict);
    assert_states_recover(&design, &built.json);
    assert_eq!(shortfalls(&design, Target::Ice40, &built.figures), [""; 0]);
}

/// From any values in all flip-flops, one clock leaves no state machine in a spare encoding.
fn assert_states_recover(design: &Design, json: &str) {
    let top = top_of(json);
    let [mut cones, mut wires, mut questions] = [const { String::new() }; 3];
    let mut spare = 0;
    for register in design
        .emit("lartvio")
        .unwrap()
        .registers
        .iter()
        .filter(|r| !r.states.is_empty() && !r.states.len().is_power_of_two())
    {
        let wire = top["netnames"]
            .as_object()
            .unwrap()
            .keys()
            .find(|name| name.ends_with(&register.path))
            .expect(&register.path);
        cones += &format!(" w:{wire} %a %ci1 %ci*:-[Q,RDATA] %d");
        wires += &format!(" w:{wire}");
        let sat = |code: usize, verdict: &str| {
            format!("; sat -seq 2 -set-at 2 {wire} {code} {verdict} w:{wire} %a %ci2 %ci*:-$dff")
        };
        questions += &sat(register.states.len() - 1, "-verify");
        for code in register.states.len()..1 << register.width {
            questions += &sat(code, "-falsify");
            spare += 1;
        }
    }
    // Only the logic in front of the state registers is kept, so every other flip-flop is free.
    let script = format!(
        "read_json netlist.json; delete t:*{cones}; delete t:$_TBUF_; setattr -set keep 1{wires}; opt_clean; {CELLS}; hierarchy -auto-top; proc; \
         flatten -wb; async2sync; setattr -unset init; opt_clean{questions}"
    );
    assert!(spare > 0);
    run(
        folder_with(&[("netlist.json", json)]).path(),
        "yosys",
        &["-q", "-p", &script],
    );
}

macro_rules! designs {
    ($($test:ident: $name:literal),*) => {
        mod fits_crosses_cleanly_and_recovers {
            $(#[test] #[ignore = "long: make test-all"] fn $test() { super::check_design($name); })*
        }

        #[test]
        fn every_design_is_synthesised_here() {
            assert_eq!(Design::all().iter().map(|d| d.name).collect::<Vec<_>>(), [$($name),*]);
        }
    };
}

designs!(
    lart: "lart",
    lart_mini: "lart-mini",
    lart_paged: "lart-paged",
    axi: "axi",
    videc: "videc",
    composite: "composite",
    ov7660: "ov7660"
);

fn assert_crosses_cleanly(verilog: lartvio_hdl::Emitted, least_crossings: usize) -> String {
    let json = synthesise(&verilog.text, &verilog.root);
    let verdict = crossings::check(&top_of(&json));
    assert!(
        verdict.faults.is_empty() && verdict.allowed >= least_crossings,
        "{:#?}",
        verdict.faults
    );
    json
}

#[test]
#[ignore = "long: make test-all"]
fn the_wide_path_and_a_sink_that_waits_cross_cleanly() {
    assert_crosses_cleanly(
        lartvio_testbench::bench_parts::waiting()
            .emit("lartvio")
            .unwrap(),
        41,
    );
}

#[test]
#[ignore = "long: make test-all"]
fn the_screens_the_streams_the_rgb_source_and_the_serialisers_cross_cleanly() {
    for mut design in screens::designs().into_iter().chain([screens::streams()]) {
        // The monitor's design has the source and the upscaler, and formats cross nothing.
        let is_whole = ["dvi", "axis"].contains(&design.sink_name());
        if !is_whole {
            design.set_source(lartvio_hdl::Source::Absent);
            design.upscaler_width = 0;
        }
        design.formats = vec![Format::Rgb24];
        let json = assert_crosses_cleanly(design.emit("lartvio").unwrap(), 31);
        constraints::assert_covered(&design, &crossings::check(&top_of(&json)));
        if is_whole {
            assert_states_recover(&design, &json);
        }
        if let Some(serialiser) = design.emit_serialiser("serialiser") {
            // Its words come from pins here, so only the pixel clock's toggle crosses.
            assert_crosses_cleanly(serialiser.unwrap(), 1);
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_converter_crosses_cleanly() {
    use lartvio_testbench::converter::{settings, small};
    let to_encoder = settings(lartvio_host::Standard::Pal, None);
    let mut monitor = small(lartvio_hdl::Source::Tvp5150);
    monitor.upscaler_taps = 2;
    for design in [
        monitor,
        Design::converter(
            lartvio_hdl::Source::Saa7113,
            lartvio_hdl::Sink::Adv7171,
            to_encoder,
        ),
    ] {
        let json = assert_crosses_cleanly(design.emit("lartvio").unwrap(), 15);
        constraints::assert_covered(&design, &crossings::check(&top_of(&json)));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn hdmi_a_wide_bus_and_the_fast_display_cross_cleanly_and_their_states_recover() {
    let mut design = screens::fast_hdmi();
    (design.formats, design.page_tables, design.area_filter) = (vec![Format::Rgb24], false, false);
    (design.upscaler_taps, design.deinterlacer) = (2, false);
    let json = assert_crosses_cleanly(design.emit("lartvio").unwrap(), 31);
    constraints::assert_covered(&design, &crossings::check(&top_of(&json)));
    assert_states_recover(&design, &json);
}

#[test]
#[ignore = "long: make test-all"]
fn an_8080_panel_adds_no_crossing_and_its_states_recover() {
    let mut design = Design::lart().with_sink(lartvio_hdl::Sink::Ssd1963.part());
    (design.formats, design.crop_and_scale) = (vec![Format::Uyvy], false);
    let json = assert_crosses_cleanly(design.emit("lartvio").unwrap(), 31);
    constraints::assert_covered(&design, &crossings::check(&top_of(&json)));
    assert_states_recover(&design, &json);
}

#[test]
#[ignore = "long: make test-all"]
fn the_processing_parts_and_the_colour_decoder_cross_cleanly_and_their_states_recover() {
    let mut design = lartvio_testbench::processing::television();
    design.set_source(lartvio_hdl::Source::CompositeColour);
    design.formats = vec![Format::Nv12, Format::Edges];
    let json = assert_crosses_cleanly(design.emit("lartvio").unwrap(), 31);
    constraints::assert_covered(&design, &crossings::check(&top_of(&json)));
    assert_states_recover(&design, &json);
}

#[test]
#[ignore = "long: make test-all"]
fn blocks_are_counted_alone_and_the_converters_and_the_axi_paths_are_small() {
    let luts =
        lartvio::synth::luts_by_block(&for_ice40(&Design::axi(), &[]).0, Target::Ice40).unwrap();
    assert!(
        axi_paths(&luts)
            .iter()
            .all(|path| (500..=700).contains(path)),
        "{luts:?}"
    );
    assert!(
        (100..=270).contains(&luts["capture.ycbcr_to_rgb"]),
        "{luts:?}"
    );
    assert!(
        luts["port"] < 400 && luts["capture"] > luts["capture.dma"] + luts["capture.ycbcr_to_rgb"]
    );
    let other_way = lartvio_hdl::emit("alone", &lartvio_colorconv::rgb_to_ycbcr(false)).unwrap();
    let top = top_of(&synthesise(&other_way.text, "alone"));
    let cells = top["cells"].as_object().unwrap().values();
    assert!((100..=300).contains(&cells.filter(|cell| cell["type"] == "SB_LUT4").count()));
}

#[test]
#[ignore = "long: make test-all"]
fn a_planted_crossing_and_planted_logic_before_a_synchroniser_are_caught() {
    let text = lartvio_hdl::emit(
        "bench",
        &lartvio_testbench::fifo_bench::FifoBench::new(
            lartvio_primitives::prelude::Fifo::new(8),
            true,
        ),
    )
    .unwrap()
    .text;
    let faults = |from: &str, to: &str| {
        assert!(text.contains(from), "{from}");
        crossings::check(&top_of(&synthesise(&text.replace(from, to), "bench")))
            .faults
            .join("\n")
    };
    assert_eq!(
        faults("assign crossed_d = gray;", "assign crossed_d = gray;"),
        ""
    );
    assert!(
        faults("r_count == r_pushed", "r_count == w_count").is_empty(),
        "a path to a pin crosses nothing"
    );
    assert!(faults(
        "assign r_following = (r_count",
        "assign r_following = (w_count"
    )
    .contains("from another clock"));
    assert!(faults(
        "assign crossed_d = gray;",
        "assign crossed_d = count_in ^ (count_in >> 1);"
    )
    .contains("logic in front"));
}

#[test]
#[ignore = "long: make test-all"]
fn a_bound_that_is_missing_or_matches_nothing_and_control_flow_are_caught() {
    let design = Design::lart_mini();
    let verdict = crossings::check(&top_of(&built(&design).json));
    let (verilog, xdc) = constraints::emitted(&design, ".xdc");
    for (from, to, fault) in [
        ("cdc_held*", "cdc_kept*", "matches nothing"),
        ("cdc_first*", "cdc_first_lines*", "has no bound"),
        ("{bus_clock dec_clock}", "bus_clock", "has no bound"),
        ("# Resets.", "if 1 {}", "XDC has no `if`"),
    ] {
        let faults = constraints::faults_of(&xdc.replace(from, to), &verilog, &verdict);
        assert!(faults.concat().contains(fault), "{from}: {faults:?}");
    }
}

/// `lart` with split pads, joined again as a user's top level would.
fn rejoined() -> String {
    let (whole, split) = (
        Design::lart().emit("lartvio").unwrap(),
        Design::lart().emit_with_split_pads("core").unwrap(),
    );
    let (mut header, mut body) = (Vec::new(), String::new());
    for Port {
        name,
        width,
        direction,
        ..
    } in &whole.ports
    {
        let (way, range) = (
            format!("{direction:?}").to_lowercase(),
            format!("[{}:0]", width - 1),
        );
        header.push(format!("{way} {range} {name}"));
        if *direction == Direction::InOut {
            body += &format!("wire {range} {name}_o, {name}_t;\nwire {range} {name}_i = {name};\nbufif0 {name}_pad {range} ({name}, {name}_o, {name}_t);\n");
        }
    }
    let joints = Vec::from_iter(
        split
            .ports
            .iter()
            .map(|port| format!(".{0}({0})", port.name)),
    );
    format!(
        "{}module lartvio ({});\n{body}core core ({});\nendmodule\n",
        split.text,
        header.join(", "),
        joints.join(", ")
    )
}

/// Captures a frame and shows another, from power-on, and replays that on `sources`.
fn assert_same_pins(sources: &[(&str, &str)]) {
    let mut setup = Setup::new(MINI);
    (setup.bus_hz, setup.decoder_deaf, setup.decoder_lock) = (55_296_000, 10 * US, 10 * US);
    let columns = setup.model.pins();
    let mut board = Board::unconfigured(setup).unwrap();
    board.model().start_trace();
    board.boot();
    // The chips' rules do not matter to a comparison of simulators, so long waits are skipped.
    let hasty = |ns| if ns > 1_000 { ns / 1_000 } else { ns };
    let mut device = Lartvio::open(TimeScaledBus::new(board).with_delays(hasty)).unwrap();
    let (picture, size) = (pattern(Size::of(MINI), 0), Size::new(60, 16));
    let layout = device
        .set_capture_format(CaptureFormat::new(MINI).with_size(size))
        .unwrap();
    device
        .set_display_format(DisplayFormat::new(MINI).with_size(size))
        .unwrap();
    let [empty, mut full] = [(); 2].map(|()| device.request_buffer(layout.bytes()).unwrap());
    device
        .write_buffer(&mut full, 0, &picture.uyvy[..layout.bytes() as usize])
        .unwrap();
    device.queue_capture(empty).unwrap();
    device.flip(full).unwrap();
    device.capture_on().unwrap();
    device.display_on().unwrap();
    device.bus_mut().board.show(picture);
    assert_eq!(
        device
            .dequeue_capture(Duration::from_millis(1))
            .unwrap()
            .info
            .damage,
        None
    );
    assert_eq!(device.display_counters().processed, 1);

    let trace = device.bus_mut().board.model().take_trace();
    let design = Design::lart().emit("lartvio").unwrap();
    assert_eq!(
        replay::in_icarus(sources, &design, columns, &trace).trim(),
        format!("same {}", trace.len())
    );
}

#[test]
#[ignore = "long: make test-all"]
fn icarus_sees_the_same_pins_and_no_x() {
    assert_same_pins(&[("lartvio.v", &Design::lart().emit("lartvio").unwrap().text)]);
}

#[test]
#[ignore = "long: make test-all"]
fn split_pads_give_the_same_pins() {
    assert_same_pins(&[("lartvio.v", &rejoined())]);
}

#[test]
#[ignore = "long: make test-all"]
fn the_netlist_gives_the_same_pins() {
    let folder = folder_with(&[("netlist.json", &built(&Design::lart()).json)]);
    let script = "read_json netlist.json; splitnets; opt_clean -purge; write_verilog -noattr netlist.v; write_file cells.v +/ice40/cells_sim.v; write_file -a cells.v +/simcells.v";
    run(folder.path(), "yosys", &["-q", "-p", script]);
    let [netlist, cells] = ["netlist.v", "cells.v"]
        .map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    assert_same_pins(&[("netlist.v", &netlist), ("cells.v", &cells)]);
}
