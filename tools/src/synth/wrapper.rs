//! Fits a design whose ports are nets to the package's pins, for measuring only.

use lartvio_hdl::{Direction, Domain, Emitted, Port, Purpose, Roles};

/// Feeds one clock's nets from a shift register, and folds its outputs through one LUT each into
/// another. So nothing can be optimised away, and the paths to and from the ports are timed.
///
/// Gives that logic and the core's connections.
fn chains(nets: &[&Port], domain: &str, clock: &str) -> (String, Vec<String>) {
    let (mut inputs, mut outputs, mut connections) = (0, 0, Vec::new());
    for port in nets {
        let (bus, used) = match port.direction {
            Direction::Input => ("fed", &mut inputs),
            _ => ("given", &mut outputs),
        };
        let (name, width) = (&port.name, port.width);
        connections.push(format!(".{name}({domain}_{bus}[{used} +: {width}])"));
        *used += width;
    }
    // The bits left over are tied low: one that floats would make the whole chain undefined.
    let third = outputs / 3 + 1;
    let [fed, given, folded] = ["fed", "given", "folded"].map(|name| format!("{domain}_{name}"));
    let logic = format!(
        "  reg [{inputs}:0] {fed};\n  wire [3 * {third} - 1:0] {given};\n  reg [{third} - 1:0] {folded};\n  \
         assign {given}[3 * {third} - 1:{outputs}] = 0;\n  \
         always @(posedge {clock}) begin\n    {fed} <= {{{fed}, {domain}_in}};\n    \
         {folded} <= ({folded} << 1) ^ {given} ^ ({given} >> {third}) ^ ({given} >> 2 * {third});\n  end\n  \
         assign {domain}_out = {folded}[{third} - 1];\n"
    );
    (logic, connections)
}

/// Gives the new top module's name, all the Verilog, and its ports.
pub fn wrap(core: Emitted, roles: &Roles) -> (&'static str, String, Vec<Port>) {
    let net_of = |port: &Port| {
        let role = roles
            .of(&port.name)
            .filter(|role| role.purpose == Purpose::Net);
        role.map(|role| role.domain)
    };
    let mut ports = core.ports.clone();
    ports.retain(|port| net_of(port).is_none());
    let mut connections = Vec::from_iter(ports.iter().map(|port| format!(".{0}({0})", port.name)));
    let mut body = String::new();
    for domain in [Domain::Bus, Domain::Capture, Domain::Display] {
        let nets = Vec::from_iter(core.ports.iter().filter(|p| net_of(p) == Some(domain)));
        let Some(clock) = roles.clock(domain).filter(|_| !nets.is_empty()) else {
            continue;
        };
        let (logic, joined) = chains(&nets, domain.name(), clock);
        body += &logic;
        connections.extend(joined);
        let pins = [("in", Direction::Input), ("out", Direction::Output)];
        ports.extend(pins.map(|(end, direction)| Port {
            name: format!("{}_{end}", domain.name()),
            width: 1,
            direction,
            owner: String::new(),
        }));
    }
    let declare = |port: &Port| {
        let way = format!("{:?}", port.direction).to_lowercase();
        format!("{way} wire [{}:0] {}", port.width - 1, port.name)
    };
    let text = format!(
        "{}module wrapped ({});\n{body}  {} core ({});\nendmodule\n",
        core.text,
        Vec::from_iter(ports.iter().map(declare)).join(", "),
        core.root,
        connections.join(", ")
    );
    ("wrapped", text, ports)
}
