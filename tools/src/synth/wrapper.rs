//! Fits an AXI design's ports to the package's pins, for measuring only.

use lartvio_hdl::{Direction, Domain, Emitted, Port, Purpose, Roles};

/// Gives the new top module's name, all the Verilog, and its ports.
///
/// Each AXI input comes from a shift register. Each output goes through one LUT into another, so
/// nothing can be optimised away, and the paths to and from the ports are timed.
pub fn wrap(core: Emitted, roles: &Roles) -> (&'static str, String, Vec<Port>) {
    let (inner, mut ports): (Vec<Port>, Vec<Port>) = core
        .ports
        .into_iter()
        .partition(|p| roles.with(Purpose::Net).any(|role| role.port == p.name));
    let mut connections: Vec<String> = ports
        .iter()
        .map(|port| format!(".{0}({0})", port.name))
        .collect();
    let (mut inputs, mut outputs) = (0, 0);
    for Port {
        name,
        width,
        direction,
        ..
    } in &inner
    {
        let (bus, used) = if *direction == Direction::Input {
            ("fed", &mut inputs)
        } else {
            ("given", &mut outputs)
        };
        connections.push(format!(".{name}({bus}[{used} +: {width}])"));
        *used += width;
    }
    let pin = |name: &str, direction: Direction| Port {
        name: name.into(),
        width: 1,
        direction,
        owner: String::new(),
    };
    ports.extend([
        pin("serial_in", Direction::Input),
        pin("serial_out", Direction::Output),
    ]);
    let header: Vec<_> = ports
        .iter()
        .map(|p| {
            format!(
                "{} wire [{}:0] {}",
                format!("{:?}", p.direction).to_lowercase(),
                p.width - 1,
                p.name
            )
        })
        .collect();
    let clock = roles.clock(Domain::Bus).unwrap_or_default();
    let third = outputs.div_ceil(3);
    let text = format!(
        "{}module wrapped ({});\n  reg [{inputs}:0] fed;\n  wire [3 * {third} - 1:0] given;\n  reg [{third} - 1:0] folded;\n  \
         always @(posedge {clock}) begin\n    fed <= {{fed, serial_in}};\n    \
         folded <= (folded << 1) ^ given ^ (given >> {third}) ^ (given >> 2 * {third});\n  end\n  \
         assign serial_out = folded[{third} - 1];\n  {} core ({});\nendmodule\n",
        core.text,
        header.join(", "),
        core.root,
        connections.join(", ")
    );
    ("wrapped", text, ports)
}
