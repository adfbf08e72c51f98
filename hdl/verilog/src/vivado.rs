//! The attributes by which Vivado infers interfaces, clocks and resets.

use crate::{Interface, Protocol, Roles};
use std::collections::BTreeMap;

/// Its bus definition and its parameters, unless it is only pins.
fn definition(
    interface: &Interface,
    roles: &Roles,
    is_wide: bool,
) -> Option<(&'static str, String)> {
    let (kind, parameters) = match interface.protocol {
        Protocol::Clock => return Some(("signal:clock", associations(interface, roles))),
        Protocol::Reset => ("signal:reset", "POLARITY ACTIVE_LOW"),
        Protocol::Interrupt => ("signal:interrupt", "SENSITIVITY LEVEL_HIGH"),
        Protocol::AxiMaster => {
            // Unless it is told, an interconnect leaves out the logic for transfers of less than a beat.
            let parameters = format!(
                "PROTOCOL AXI4, MAX_BURST_LENGTH 256, SUPPORTS_NARROW_BURST {}, \
                 NUM_READ_OUTSTANDING 5, NUM_WRITE_OUTSTANDING 4",
                u8::from(is_wide)
            );
            return Some(("interface:aximm", parameters));
        }
        Protocol::AxiLiteSlave => ("interface:aximm", "PROTOCOL AXI4LITE"),
        Protocol::StreamIn | Protocol::StreamOut => ("interface:axis", ""),
        Protocol::I2c => ("interface:iic", ""),
        Protocol::Pins => return None,
    };
    Some((kind, parameters.into()))
}

fn associations(clock: &Interface, roles: &Roles) -> String {
    let mut buses = roles.interfaces();
    buses.retain(|bus| bus.protocol.is_bus() && bus.domain == clock.domain);
    let names = Vec::from_iter(buses.into_iter().map(|bus| bus.name)).join(":");
    let buses = (!names.is_empty()).then(|| format!("ASSOCIATED_BUSIF {names}"));
    let reset = roles.reset(clock.domain);
    let reset = reset.map(|port| format!("ASSOCIATED_RESET {port}"));
    Vec::from_iter(buses.into_iter().chain(reset)).join(", ")
}

/// By port. An interface's parameters stand on its first.
fn attributes(roles: &Roles, is_wide: bool) -> BTreeMap<String, String> {
    let mut all = BTreeMap::new();
    for interface in roles.interfaces() {
        let Some((kind, mut parameters)) = definition(&interface, roles, is_wide) else {
            continue;
        };
        for (port, signal) in &interface.ports {
            let (name, signal) = (&interface.name, signal.to_uppercase());
            let mut text = format!("X_INTERFACE_INFO = \"xilinx.com:{kind}:1.0 {name} {signal}\"");
            if !parameters.is_empty() {
                let once = std::mem::take(&mut parameters);
                text += &format!(", X_INTERFACE_PARAMETER = \"{once}\"");
            }
            all.insert(port.clone(), text);
        }
    }
    all
}

/// `text`, with a line of attributes above each port of the module `root` that has any. It `is_wide` if AXI has over 32 bits.
pub fn annotate(text: &str, root: &str, roles: &Roles, is_wide: bool) -> String {
    let (mut attributes, heading) = (attributes(roles, is_wide), format!("module {root} ("));
    let (mut annotated, mut in_root) = (String::new(), false);
    for line in text.lines() {
        in_root = line == heading || (in_root && line != ");");
        let is_port = in_root && !line.trim_start().starts_with("//");
        let port = line.trim_end_matches(',').rsplit(' ').next();
        if let Some(found) = port.filter(|_| is_port).and_then(|p| attributes.remove(p)) {
            annotated += &format!("  (* {found} *)\n");
        }
        annotated.extend([line, "\n"]);
    }
    annotated
}
