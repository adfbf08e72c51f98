//! A timing analyser finds that every pin's constraints can be met.

use lartvio_hdl::{Design, Memory, Sink, Source};
use lartvio_host::Format;
use lartvio_testbench::pin_timing::Netlist;
use lartvio_testbench::{constraints, designs};

/// Formats and scaling reach no pin.
fn bare(source: Source, memory: Memory, sink: Sink) -> Design {
    let mut design = designs::mixed("bare", source, memory, sink);
    design.formats = vec![Format::Rgb24];
    design
}

/// Gives the netlist, and its SDC file.
fn assert_can_be_met(design: &Design, least_pins: usize) -> (Netlist, String) {
    let [(verilog, sdc), (_, xdc)] =
        [".sdc", ".xdc"].map(|ending| constraints::emitted(design, ending));
    let netlist = Netlist::of(&verilog);
    for text in [&sdc, &xdc] {
        let (timed, faults) = netlist.judge(text);
        assert!(
            faults.is_empty() && timed >= least_pins,
            "{timed} pins, {faults:#?}\n{text}"
        );
    }
    (netlist, sdc)
}

#[test]
#[ignore = "long: make test-all"]
fn every_parts_pins_can_be_met() {
    for (source, memory, sink, pins) in [
        (Source::Saa7113, Memory::Lart, Sink::Adv7171, 120),
        (Source::Videc, Memory::Axi, Sink::Ssd1963, 31),
        (Source::Ov7660, Memory::Axi, Sink::Lvds, 10),
        (Source::Rgb, Memory::Axi, Sink::Dvi, 28),
    ] {
        assert_can_be_met(&bare(source, memory, sink), pins);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_panels_pins_can_be_met_at_any_clock_and_what_cannot_is_caught() {
    let mut design = bare(Source::Absent, Memory::Axi, Sink::Rgb);
    assert_can_be_met(&design, 27);
    design.sink.as_mut().unwrap().video.clock_hz = 33_260_000;
    let (netlist, sdc) = assert_can_be_met(&design, 27);
    let (others, _) = sdc.split_once("create_generated_clock").unwrap();
    for (before, planted, pin) in [
        // This pin changes as the clock falls, half a period after the edge that it is timed from.
        (
            others,
            "set_output_delay -clock display -max 23.0 [get_ports panel_clock]",
            "panel_clock",
        ),
        // It would have to be both early and late.
        (
            &sdc,
            "set_output_delay -clock lartvio_panel_clock -min -25.0 [get_ports panel_de]",
            "panel_de",
        ),
        (
            &sdc,
            "set_output_delay -clock display 1.0 [get_ports panel_dee]",
            "panel_dee",
        ),
    ] {
        let (_, faults) = netlist.judge(&format!("{before}\n{planted}\n"));
        assert!(
            faults.len() == 1 && faults[0].contains(pin),
            "{planted}: {faults:?}"
        );
    }
}
