//! Which of a model's signals go into the waves, and under what names.

use crate::verilator::Model;
use crate::wave::Waves;
use lartvio_hdl::{Peer, Purpose, Role, Roles};

fn group(role: &Role) -> Option<&'static str> {
    match (role.peer, role.purpose) {
        // The clocks are drawn by the board, and LART's bus by its wires, with their delays.
        (_, Purpose::Clock | Purpose::Reset) | (Peer::Memory, Purpose::Data) => None,
        (Peer::Memory, _) => Some("bus"),
        (Peer::Sink, _) => Some("encoder"),
        (Peer::Host, _) => Some("states"),
        (peer, _) => Some(peer.name()),
    }
}

pub(crate) fn declare(model: &Model, roles: &Roles, waves: &mut Waves) {
    for (info, pin) in model.pins() {
        // Of a three-state pin, the level that comes in is drawn.
        let role = roles
            .of(info.name)
            .or(roles.of(info.name.trim_end_matches("_in")));
        let group = match info.states {
            [] => role.and_then(group),
            _ => Some("states"),
        };
        let Some(group) = group else { continue };
        let name = role.map_or(info.name, |role| &role.port);
        let name = name.trim_end_matches(".state").replace('.', "_");
        let signal = waves.declare(group, &name, info.width, info.states);
        waves.watch(signal, pin.clone());
    }
    let depth = roles
        .part("fifo_words")
        .and_then(|words| words.parse().ok());
    let depth: u32 = depth.unwrap_or(1);
    for side in ["capture", "display"] {
        if let [Some(pushed), Some(popped)] =
            ["w", "r"].map(|end| model.find(&format!("{side}.fifo.{end}_count")))
        {
            let signal = waves.declare("fifos", &format!("{side}_level"), 12, &[]);
            waves.watch_difference(signal, pushed, popped, 2 * depth);
        }
    }
}
