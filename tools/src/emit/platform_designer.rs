//! A component for Quartus's Platform Designer.

use lartvio_hdl::{Design, Direction, Emitted, Interface, Protocol, Roles};

/// Its type and its end.
fn kind(protocol: Protocol) -> &'static str {
    match protocol {
        Protocol::Clock => "clock end",
        Protocol::Reset => "reset end",
        Protocol::Interrupt => "interrupt end",
        Protocol::AxiMaster => "axi4 start",
        Protocol::AxiLiteSlave => "axi4lite end",
        Protocol::StreamIn => "axi4stream end",
        Protocol::StreamOut => "axi4stream start",
        _ => "conduit end",
    }
}

fn properties(interface: &Interface, roles: &Roles) -> Vec<(&'static str, String)> {
    let named = |key: &'static str, port: Option<&str>| Some((key, port?.to_owned()));
    let clock = named("associatedClock", roles.clock(interface.domain));
    let reset = named("associatedReset", roles.reset(interface.domain));
    let mut all = roles.interfaces().into_iter();
    let registers = all.find(|one| one.protocol == Protocol::AxiLiteSlave);
    let registers = registers.map(|one| ("associatedAddressablePoint", one.name));
    let list = match interface.protocol {
        Protocol::Reset => vec![clock, named("synchronousEdges", Some("BOTH"))],
        Protocol::Interrupt => vec![clock, reset, registers],
        Protocol::AxiMaster => vec![
            clock,
            reset,
            // The display's four, and an entry of capture's page table.
            named("readIssuingCapability", Some("5")),
            named("writeIssuingCapability", Some("4")),
            named("combinedIssuingCapability", Some("8")),
        ],
        bus if bus.is_bus() => vec![clock, reset],
        _ => Vec::new(),
    };
    list.into_iter().flatten().collect()
}

pub fn component(design: &Design, verilog: &Emitted) -> String {
    let (name, roles) = (&verilog.root, verilog.roles.clone());
    let mut text = format!(
        "# It has not been through Quartus. It brings no timing constraints: add {name}_crossings.sdc.\n\
         package require -exact qsys 16.1\n\n\
         set_module_property NAME {name}\n\
         set_module_property VERSION {}\n\
         set_module_property DISPLAY_NAME {name}\n\
         set_module_property GROUP Video\n\
         set_module_property DESCRIPTION \"The lartvio video core, as the design {}\"\n\
         set_module_property EDITABLE false\n",
        env!("CARGO_PKG_VERSION"),
        design.name
    );
    for set in ["QUARTUS_SYNTH", "SIM_VERILOG"] {
        text += &format!(
            "\nadd_fileset {set} {set} \"\" \"\"\nset_fileset_property {set} TOP_LEVEL {name}\n\
             add_fileset_file {name}.v VERILOG PATH {name}.v TOP_LEVEL_FILE\n"
        );
    }
    for interface in roles.interfaces() {
        let own = &interface.name;
        text += &format!("\nadd_interface {own} {}\n", kind(interface.protocol));
        for (key, value) in properties(&interface, &roles) {
            text += &format!("set_interface_property {own} {key} {value}\n");
        }
        for (port, signal) in &interface.ports {
            let signal = match interface.protocol {
                Protocol::Reset => "reset_n",
                Protocol::Interrupt => "irq",
                _ => signal,
            };
            for found in verilog.ports_of(port) {
                let way = match found.direction {
                    Direction::Input => "Input",
                    Direction::Output => "Output",
                    Direction::InOut => "Bidir",
                };
                let width = found.width;
                text += &format!("add_interface_port {own} {port} {signal} {way} {width}\n");
                if signal == "tdata" {
                    // The core has AMD's R, B and G from the top down, and Intel's video has R, G and B.
                    text += &format!("set_port_property {port} fragment_list \"{port}(23:16) {port}(7:0) {port}(15:8)\"\n");
                }
            }
        }
    }
    text
}
