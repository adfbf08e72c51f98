//! Vivado's constraints, scoped to the module.

use super::pin_limits::{self, Dialect};
use lartvio_hdl::{Design, Domain, Emitted, Purpose};

/// Where every crossing ends, by the names that Vivado gives to flip-flops.
const CROSSINGS: [(&str, &str); 3] = [
    ("Synchronisers.", "*/cdc_first*_reg*/D"),
    (
        "Settings, which stand still while they are copied.",
        "*/cdc_held*_reg*/D",
    ),
    ("Resets.", "*/cdc_release/cleared_reg*/CLR"),
];

pub fn constraints(design: &Design, verilog: &Emitted) -> String {
    let (name, roles) = (&verilog.root, verilog.roles.clone());
    let mut text = format!(
        "# They have not been through Vivado. Read them after your clocks:\n\
         #   read_xdc -ref {name} {name}.xdc\n\
         #   set_property PROCESSING_ORDER LATE [get_files {name}.xdc]\n\
         # Out of context, make the clocks first:\n"
    );
    for role in roles.with(Purpose::Clock) {
        text += &format!("#   {}", super::sdc::create_clock(design, role));
    }
    let variable = |domain: Domain| format!("{name}_{}", domain.name());
    let mut clocks = Vec::new();
    text += "\n";
    for role in roles.with(Purpose::Clock) {
        let (clock, port) = (variable(role.domain), &role.port);
        text += &format!("set {clock} [get_clocks -of_objects [get_ports {port}]]\n");
        clocks.push(port.as_str());
    }
    text += &format!(
        "set {name}_clocks [get_clocks -of_objects [get_ports {{{}}}]]\n\n\
         # The clocks are unrelated, but do not call them asynchronous groups. That would override this\n\
         # bound, which keeps the bits of a Gray-coded count within a clock of each other.\n\
         set {name}_bound [get_property -min PERIOD ${name}_clocks]\n",
        clocks.join(" ")
    );
    for (what, pattern) in CROSSINGS {
        text += &format!(
            "# {what}\nset_max_delay -datapath_only -from ${name}_clocks \
             -to [get_pins -hierarchical -filter {{NAME =~ {pattern}}}] ${name}_bound\n"
        );
    }
    text += "\n# A delay below holds only for a port that goes straight to a pin. Remove it for any other.\n";
    let dialect = Dialect {
        clock: &|domain| format!("${}", variable(domain)),
        period: &|domain| format!("[get_property -min PERIOD ${}]", variable(domain)),
        is_scoped: true,
    };
    text + &pin_limits::limits(design, verilog, &dialect)
}
