//! Finds every path between clocks in an iCE40 netlist, and judges it.

use serde_json::Value;
use std::collections::{BTreeSet, HashMap};

type Net = u64;

/// The crossings that are allowed, counted, and a line for each that is not.
#[derive(Debug, Default)]
pub struct Verdict {
    pub allowed: usize,
    /// For each that is allowed: its flip-flop's names, and whether it ends at the clear.
    pub ends: Vec<(Vec<String>, bool)>,
    pub faults: Vec<String>,
}

enum Driver {
    /// A flip-flop or a RAM, with its clock.
    Clocked(Net),
    Logic(Vec<Net>),
}

fn nets(bits: &Value) -> Vec<Net> {
    bits.as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_u64)
        .collect()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

/// The clock that a cell's port belongs to, if the cell has clocks.
fn clock_of(cell: &Value, port: &str) -> Option<Net> {
    let clock = match cell["type"].as_str()? {
        "SB_RAM40_4K" if port.starts_with('R') => "RCLK",
        "SB_RAM40_4K" => "WCLK",
        kind if kind.starts_with("SB_DFF") => "C",
        _ => return None,
    };
    nets(&cell["connections"][clock]).pop()
}

/// The registers that a net depends on, each with its clock.
fn sources(
    net: Net,
    drivers: &HashMap<Net, Driver>,
    known: &mut HashMap<Net, BTreeSet<(Net, Net)>>,
) -> BTreeSet<(Net, Net)> {
    // The empty entry ends the loop through a three-state pin.
    if let Some(found) = known.get(&net) {
        return found.clone();
    }
    known.insert(net, BTreeSet::new());
    let found: BTreeSet<_> = match drivers.get(&net) {
        None => BTreeSet::new(),
        Some(Driver::Clocked(clock)) => [(net, *clock)].into(),
        Some(Driver::Logic(inputs)) => inputs
            .iter()
            .flat_map(|input| sources(*input, drivers, known))
            .collect(),
    };
    known.insert(net, found.clone());
    found
}

pub fn check(top: &Value) -> Verdict {
    let ports = |cell: &Value, direction: &str| -> Vec<(String, Net)> {
        let facing = entries(&cell["connections"])
            .filter(|(port, _)| cell["port_directions"][port] == direction);
        facing
            .flat_map(|(port, bits)| nets(bits).into_iter().map(|net| (port.clone(), net)))
            .collect()
    };
    let mut drivers = HashMap::new();
    // What comes in from a three-state pin is the outside's, whoever else may drive it.
    for (_, cell) in entries(&top["cells"]).filter(|(_, cell)| cell["type"] != "$_TBUF_") {
        for (port, net) in ports(cell, "output") {
            let logic = || {
                Driver::Logic(
                    ports(cell, "input")
                        .into_iter()
                        .map(|(_, net)| net)
                        .collect(),
                )
            };
            drivers.insert(
                net,
                clock_of(cell, &port).map_or_else(logic, Driver::Clocked),
            );
        }
    }
    let mut names: HashMap<Net, Vec<&str>> = HashMap::new();
    for (name, wire) in entries(&top["netnames"]).filter(|(name, _)| !name.contains("_SB_")) {
        nets(&wire["bits"])
            .into_iter()
            .for_each(|net| names.entry(net).or_default().push(name));
    }

    // Yosys drops the names of some bits of a reset synchroniser, so it is known by its clear and clock.
    let q_names = |cell: &Value| {
        nets(&cell["connections"]["Q"])
            .pop()
            .and_then(|net| names.get(&net))
            .cloned()
            .unwrap_or_default()
    };
    let clear_and_clock = |cell: &Value| ["R", "C"].map(|port| nets(&cell["connections"][port]));
    let named = entries(&top["cells"]).filter(|(_, cell)| {
        q_names(cell)
            .iter()
            .any(|name| name.contains(".cdc_release"))
    });
    let releases: Vec<_> = named.map(|(_, cell)| clear_and_clock(cell)).collect();

    let (mut verdict, mut known) = (Verdict::default(), HashMap::new());
    for (cell_name, cell) in entries(&top["cells"]) {
        let own = q_names(cell);
        let is = |primitive: &str| own.iter().any(|name| name.contains(primitive));
        let name = own.first().copied().unwrap_or(cell_name);
        for (port, net) in ports(cell, "input") {
            let Some(clock) = clock_of(cell, &port).filter(|clock| *clock != net) else {
                continue;
            };
            let from = sources(net, &drivers, &mut known);
            let direct = !matches!(drivers.get(&net), Some(Driver::Logic(_)));
            if is(".cdc_first") && !(direct && port == "D") {
                verdict
                    .faults
                    .push(format!("logic in front of the synchroniser {name}"));
            } else if from.iter().any(|(_, source_clock)| *source_clock != clock) {
                // An active-low clear comes through an inverter, from one register.
                let allowed = match port.as_str() {
                    "D" => direct && (is(".cdc_first") || is(".cdc_held")),
                    "R" => {
                        cell["type"] == "SB_DFFR"
                            && releases.contains(&clear_and_clock(cell))
                            && from.len() == 1
                    }
                    _ => false,
                };
                if allowed {
                    let peers = entries(&top["cells"]).filter(|(_, peer)| {
                        port == "R" && clear_and_clock(peer) == clear_and_clock(cell)
                    });
                    let names = peers.flat_map(|(_, peer)| q_names(peer)).chain(own.clone());
                    verdict
                        .ends
                        .push((names.map(str::to_owned).collect(), port == "R"));
                }
                match allowed {
                    true => verdict.allowed += 1,
                    false => verdict
                        .faults
                        .push(format!("{name} takes its {port} from another clock")),
                }
            }
        }
    }
    verdict
}
