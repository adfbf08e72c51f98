//! Each part's pin timings, as SDC or XDC.

use lartvio_hdl::{Design, Direction, Domain, Emitted, Limit, PinTiming};

/// What the two say differently.
pub struct Dialect<'a> {
    /// A domain's clock, and its period.
    pub clock: &'a dyn Fn(Domain) -> String,
    pub period: &'a dyn Fn(Domain) -> String,
    /// A port may stand for a pin of the hierarchy, where no path begins or ends.
    pub is_scoped: bool,
}

pub fn limits(design: &Design, verilog: &Emitted, dialect: &Dialect<'_>) -> String {
    let mut text = String::new();
    for (domain, timing) in design.pin_timings() {
        if !timing.reason.is_empty() {
            text += &format!("\n# {}\n", timing.reason);
        }
        text += &limit(domain, timing, verilog, dialect);
    }
    text
}

/// Of a split pin, only the ports that point this way.
fn get_ports(verilog: &Emitted, pins: &[&str], way: Direction) -> String {
    let patterns = pins.iter().flat_map(|pin| {
        let mut ports = verilog.ports_of(pin);
        ports.retain(|port| port.name == *pin || port.direction == way);
        ports.into_iter().map(|port| match port.width {
            1 => port.name.clone(),
            _ => format!("{}[*]", port.name),
        })
    });
    format!("[get_ports {{{}}}]", Vec::from_iter(patterns).join(" "))
}

fn limit(domain: Domain, timing: PinTiming, verilog: &Emitted, dialect: &Dialect<'_>) -> String {
    let clock = (dialect.clock)(domain);
    // An inout is always the chip's own, and `-through` would name its paths both ways.
    let ends = |pins: &[&str], end: &str, way: Direction| {
        let is_inout = |pin: &&str| {
            verilog
                .ports_of(pin)
                .iter()
                .any(|p| p.direction == Direction::InOut)
        };
        let (own, inner): (Vec<&str>, Vec<&str>) = pins
            .iter()
            .partition(|pin| !dialect.is_scoped || is_inout(pin));
        let groups = [(end, own), ("-through", inner)].into_iter();
        let named = groups.filter(|(_, pins)| !pins.is_empty());
        Vec::from_iter(named.map(|(end, pins)| format!("{end} {}", get_ports(verilog, &pins, way))))
    };
    let from = ends(timing.ports, "-from", Direction::Input);
    let false_paths = |ends: Vec<String>| {
        String::from_iter(ends.iter().map(|end| format!("set_false_path {end}\n")))
    };
    let [inputs, outputs] =
        [Direction::Input, Direction::Output].map(|way| get_ports(verilog, timing.ports, way));
    let delays = |way: &str, ports: &str, min: f64, max: String| {
        format!(
            "set_{way}_delay -clock {clock} -max {max} {ports}\nset_{way}_delay -clock {clock} -min {min:.1} {ports}\n"
        )
    };
    let input = |min: f64, max: String| delays("input", &inputs, min, max);
    let output = |min: f64, max: String| delays("output", &outputs, min, max);
    // It follows the period, which the user may change.
    let before_edge = |ns: f64| format!("[expr {{{} - {ns:.1}}}]", (dialect.period)(domain));
    match timing.limit {
        Limit::ValidAfter(hold, valid) => input(hold, format!("{valid:.1}")),
        Limit::HoldAndSetup(hold, setup) => input(hold, before_edge(setup)),
        Limit::OtherHoldAndSetup(hold, setup) => output(-hold, format!("{setup:.1}")),
        Limit::ClockToPin(least, most) => output(-least, before_edge(most)),
        Limit::AroundClock(port, skew) => {
            let (name, roles) = (format!("{}_{port}", verilog.root), verilog.roles.clone());
            let source = roles.clock(domain).unwrap_or_default();
            let window = format!("{} / 2.0 - {skew:.1}", (dialect.period)(domain));
            // It rises as its source falls, midway between the changes of data.
            format!(
                "create_generated_clock -name {name} -source [get_ports {source}] -edges {{2 3 4}} [get_ports {port}]\n\
                 set_output_delay -clock {name} -max [expr {{{window}}}] {outputs}\n\
                 set_output_delay -clock {name} -min [expr {{-({window})}}] {outputs}\n"
            )
        }
        Limit::FreeInput => false_paths(from),
        Limit::FreeOutput => false_paths(ends(timing.ports, "-to", Direction::Output)),
        Limit::Releases(port, ns) => {
            let to = ends(&[port], "-to", Direction::Output).concat();
            String::from_iter(from.iter().map(|from| {
                format!("set_false_path {from} -to [get_clocks {clock}]\nset_max_delay {ns:.1} {from} {to}\n")
            }))
        }
        other => format!("# This format cannot say {other:?} of {inputs}\n"),
    }
}
