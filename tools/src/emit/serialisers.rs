//! The serialisers on the vendors' cells, and their constraints.

use crate::Result;
use lartvio_hdl::{emit, Design, Domain, Sink, VendorCells};

/// The folder's name.
pub const FOLDER: &str = "serialisers";

/// The fastest pixel clock that Lattice rates an ECP5's own pins for: 800 Mbit/s, at speed grade 8.
pub const ECP5_MAX_HZ: u32 = 80_000_000;

const OSER10: &str = "
// Yosys 0.23 does not know this cell. One that does replaces the declaration.
`ifdef YOSYS
(* blackbox *) module OSER10 (
  input wire D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, PCLK, FCLK, RESET,
  output wire Q
);
endmodule
`endif
";

/// Whether its sink's ports are TMDS words.
pub fn has_tmds(design: &Design) -> bool {
    matches!(design.sink_kind(), Some(Sink::Dvi | Sink::Hdmi))
}

/// A line for each lane, with its number for `#`.
fn for_lanes(line: &str) -> String {
    String::from_iter((0..4).map(|lane| line.replace('#', &lane.to_string()) + "\n"))
}

/// Each file's ending and text. They name the serialiser's ports as if those were the top level's.
fn constraints(cells: VendorCells, pixel_hz: u32) -> Vec<(&'static str, String)> {
    let mhz = f64::from(pixel_hz) / 1e6;
    let head = "The ports are named as the serialiser's. Put in your own names, and your pins.";
    let (period, bit_period) = (1e3 / mhz, 200.0 / mhz);
    match cells {
        VendorCells::Gowin => vec![
            ("cst", format!("// {head}\n{}{}",
                for_lanes("// IO_LOC \"serial_p_#\" P,N;"),
                for_lanes("IO_PORT \"serial_p_#\" IO_TYPE=LVDS25 DRIVE=3.5 PULL_MODE=NONE;"))),
            ("sdc", format!(
                "create_clock -name bit_clock -period {bit_period:.3} [get_ports {{bit_clock}}]\n\
                 create_generated_clock -name pixel_clock -source [get_ports {{bit_clock}}] -divide_by 5 [get_ports {{pixel_clock}}]\n\
                 set_false_path -from [get_ports {{reset_n}}]\n")),
        ],
        VendorCells::Xc7 => vec![("xdc", format!(
            "# {head}\n# Vivado derives both clocks from your MMCM. Only without one do you need the next two lines.\n\
             create_clock -name pixel_clock -period {period:.3} [get_ports pixel_clock]\n\
             create_generated_clock -name bit_clock -source [get_ports pixel_clock] -multiply_by 5 [get_ports bit_clock]\n\
             set_false_path -from [get_ports reset_n]\n{}{}",
            for_lanes("set_property IOSTANDARD TMDS_33 [get_ports {serial_p_# serial_n_#}]"),
            for_lanes("set_property PACKAGE_PIN ? [get_ports serial_p_#]").replace("set_", "# set_")))],
        _ => {
            let half = (cells == VendorCells::Ecp5X2).then(|| format!("FREQUENCY NET \"half_clock\" {} MHZ;\n", 2.5 * mhz));
            let rated = if half.is_some() { "62 to 80 MHz, by speed grade" } else { "50 MHz" };
            vec![("lpf", format!(
                "# {head}\n# These cells are rated for a pixel clock of up to {rated}.\n# Each is the true pin of a pair, and the buffer drives both.\n\
                 FREQUENCY PORT \"pixel_clock\" {mhz} MHZ;\nFREQUENCY PORT \"bit_clock\" {} MHZ;\n{}{}{}",
                5.0 * mhz,
                half.unwrap_or_default(),
                for_lanes("IOBUF PORT \"serial_#\" IO_TYPE=LVCMOS33D DRIVE=4 SLEWRATE=FAST;"),
                for_lanes("LOCATE COMP \"serial_#\" SITE \"?\";").replace("LOCATE", "# LOCATE")))]
        }
    }
}

/// By their names within the folder.
pub fn files(design: &Design, stem: &str) -> Result<Vec<(String, String)>> {
    let Some(hz) = design
        .clock_hz(Domain::Display)
        .filter(|_| has_tmds(design))
    else {
        return Ok(Vec::new());
    };
    let mut files = Vec::new();
    for cells in VendorCells::ALL {
        let name = format!("{stem}_serialiser_{}", cells.name());
        let mut verilog = emit(&name, cells.serialiser().as_ref())?.text;
        if cells == VendorCells::Gowin {
            verilog += OSER10;
        }
        let own = [("v", verilog)].into_iter().chain(constraints(cells, hz));
        files.extend(own.map(|(ending, text)| (format!("{name}.{ending}"), text)));
    }
    Ok(files)
}
