//! A core for FuseSoC.

use lartvio_hdl::Design;

/// The core file, the script by which it scopes the XDC file, and Quartus's constraints. Each has its name's ending.
pub fn files(design: &Design, name: &str, has_serialiser: bool) -> [(&'static str, String); 3] {
    let serialiser = match has_serialiser {
        true => format!(", {name}_serialiser.v"),
        false => String::new(),
    };
    let core = format!(
        "CAPI=2:
name: \"::{name}:{}\"
description: The lartvio video core, as the design {}

filesets:
  rtl:
    file_type: verilogSource
    files: [{name}.v{serialiser}]
  vivado:
    files:
      - {name}.xdc: {{file_type: xdc}}
      - {name}_scope.tcl: {{file_type: tclSource}}
  quartus:
    files:
      - {name}_crossings.sdc: {{file_type: SDC}}

targets:
  default:
    filesets: [rtl, \"tool_vivado ? (vivado)\", \"tool_quartus ? (quartus)\"]
    toplevel: \"{name}\"
  lint:
    filesets: [rtl]
    toplevel: \"{name}\"
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
",
        env!("CARGO_PKG_VERSION"),
        design.name
    );
    let scope = format!(
        "# For Vivado, once the project has {name}.xdc.
set_property SCOPED_TO_REF {name} [get_files {name}.xdc]
set_property PROCESSING_ORDER LATE [get_files {name}.xdc]
"
    );
    [
        (".core", core),
        ("_scope.tcl", scope),
        ("_crossings.sdc", super::sdc::crossings(design, name)),
    ]
}
