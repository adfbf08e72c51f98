//! Timing constraints, from the ports' roles and each part's timings.

use lartvio_hdl::{Design, Domain, Emitted, Limit, PinTiming, Purpose};

pub fn constraints(design: &Design, verilog: &Emitted) -> String {
    let (mut text, mut clocks) = (String::new(), Vec::new());
    for role in verilog.roles().with(Purpose::Clock) {
        let (name, port) = (role.domain.name(), &role.port);
        let period = 1e9 / f64::from(design.clock_hz(role.domain).unwrap_or(1));
        text += &format!("create_clock -name {name} -period {period:.3} [get_ports {port}]\n");
        clocks.push(name);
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
    for (domain, timing) in design.pin_timings() {
        if !timing.reason.is_empty() {
            text += &format!("\n# {}\n", timing.reason);
        }
        text += &limit(domain.name(), timing, verilog);
    }
    text
}

/// Within the fastest clock's period, and LART's.
fn crossing_ns(design: &Design) -> f64 {
    let rates = [Domain::Bus, Domain::Capture, Domain::Display].map(|one| design.clock_hz(one));
    let fastest = rates.into_iter().flatten().max().unwrap_or(1);
    ((1e10 / f64::from(fastest)).floor() / 10.0).min(9.0)
}

fn limit(clock: &str, timing: PinTiming, verilog: &Emitted) -> String {
    let get = |names: &[&str]| {
        let pattern =
            |name: &&str| match verilog.ports.iter().any(|p| p.name == *name && p.width > 1) {
                true => format!("{name}[*]"),
                false => name.to_string(),
            };
        format!(
            "[get_ports {{{}}}]",
            Vec::from_iter(names.iter().map(pattern)).join(" ")
        )
    };
    let ports = get(timing.ports);
    let delays = |way: &str, min: f64, max: String| {
        format!(
            "set_{way}_delay -clock {clock} -max {max} {ports}\nset_{way}_delay -clock {clock} -min {min:.1} {ports}\n"
        )
    };
    // It follows the period, which the user may change above.
    let before_edge = |ns: f64| format!("[expr {{[get_clock_info -period {clock}] - {ns:.1}}}]");
    match timing.limit {
        Limit::ValidAfter(hold, valid) => delays("input", hold, format!("{valid:.1}")),
        Limit::HoldAndSetup(hold, setup) => delays("input", hold, before_edge(setup)),
        Limit::OtherHoldAndSetup(hold, setup) => delays("output", -hold, format!("{setup:.1}")),
        Limit::ClockToPin(least, most) => delays("output", -least, before_edge(most)),
        Limit::FreeInput => format!("set_false_path -from {ports}\n"),
        Limit::FreeOutput => format!("set_false_path -to {ports}\n"),
        Limit::Releases(port, ns) => format!(
            "set_false_path -from {ports} -to [get_clocks {clock}]\nset_max_delay {ns:.1} -from {ports} -to {}\n",
            get(&[port])
        ),
        other => format!("# SDC cannot say {other:?} of {ports}\n"),
    }
}
