//! The design's parts and ports as data, for scripts that wrap it.

use lartvio_hdl::{Design, Emitted, Port, Purpose};
use serde_json::{json, Value};

pub fn json(design: &Design, verilog: &Emitted) -> String {
    let described = |port: &Port| -> Value {
        let role = verilog.roles.of(&port.name);
        let clock = role.filter(|role| role.purpose == Purpose::Clock);
        json!({
            "name": port.name,
            "direction": format!("{:?}", port.direction).to_lowercase(),
            "width": port.width,
            "purpose": role.map(|role| role.purpose.name()),
            "domain": role.map(|role| role.domain.name()),
            "max_mhz": clock.and_then(|role| design.clock_hz(role.domain)).map(|hz| f64::from(hz) / 1e6),
        })
    };
    let all = json!({
        "version": 1,
        "module": verilog.root,
        "source": verilog.roles.part("source"),
        "sink": verilog.roles.part("sink"),
        "memory": verilog.roles.part("memory"),
        "ports": Vec::from_iter(verilog.ports.iter().map(described)),
    });
    format!("{all:#}\n")
}
