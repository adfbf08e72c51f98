//! Timing constraints, from the ports' roles and each part's timings.

use super::pin_limits::{self, Dialect};
use lartvio_hdl::{Design, Domain, Emitted, Purpose, Role};

pub fn create_clock(design: &Design, role: &Role) -> String {
    let (name, port) = (role.domain.name(), &role.port);
    let period = 1e9 / f64::from(design.clock_hz(role.domain).unwrap_or(1));
    format!("create_clock -name {name} -period {period:.3} [get_ports {port}]\n")
}

pub fn constraints(design: &Design, verilog: &Emitted) -> String {
    let (mut text, mut clocks) = (String::new(), Vec::new());
    for role in verilog.roles.with(Purpose::Clock) {
        text += &create_clock(design, role);
        clocks.push(role.domain.name());
    }
    text += &format!(
        "\n# The clocks are unrelated. Everything that crosses ends in a cdc_ register or in the FIFO's RAM.\n\
         # A bound, unlike a false path, keeps the bits of a Gray-coded count within a clock of each other.\n\
         foreach from {{{0}}} {{\n  foreach to {{{0}}} {{\n    if {{$from ne $to}} {{\n      \
         set_max_delay {1:.1} -from [get_clocks $from] -to [get_clocks $to]\n      \
         set_false_path -hold -from [get_clocks $from] -to [get_clocks $to]\n    }}\n  }}\n}}\n",
        clocks.join(" "),
        crossing_ns(design)
    );
    let dialect = Dialect {
        clock: &|domain| domain.name().into(),
        period: &|domain| format!("[get_clock_info -period {}]", domain.name()),
        is_scoped: false,
    };
    text + &pin_limits::limits(design, verilog, &dialect)
}

/// For Quartus, where the core is a part of a design that makes its own clocks.
pub fn crossings(design: &Design, root: &str) -> String {
    let ends = format!("-to [get_registers {{*{root}:*|*cdc_*}}]");
    format!(
        "# Bounds the core's crossings, and no other module's. It has not been through Quartus.\n\
         set_max_delay {:.1} {ends}\nset_false_path -hold {ends}\n",
        crossing_ns(design)
    )
}

/// Within the fastest clock's period, and LART's.
fn crossing_ns(design: &Design) -> f64 {
    let rates = [Domain::Bus, Domain::Capture, Domain::Display].map(|one| design.clock_hz(one));
    let fastest = rates.into_iter().flatten().max().unwrap_or(1);
    ((1e10 / f64::from(fastest)).floor() / 10.0).min(9.0)
}
