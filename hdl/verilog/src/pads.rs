//! Splits three-state pins into plain ports, for a design that is not a whole chip.

use crate::tree::{Member, Node};
use rust_hdl_core::prelude::{AtomKind, Verilog};

/// What a split pin's name gets: for its level, for what is driven, and for floating it.
pub const PAD_SUFFIXES: [&str; 3] = ["_i", "_o", "_t"];

/// Rewrites every pad below `node`.
pub fn split(node: &mut Node) -> Result<(), String> {
    node.children.iter_mut().try_for_each(split)?;
    let is_pin = |member: &Member| member.kind == AtomKind::InOutParameter;
    let Some(at) = node.members.iter().position(is_pin) else {
        return Ok(());
    };
    let pin = node.members.remove(at);
    let name = pin.verilog_name();
    let pad = match &mut node.code {
        Verilog::Blackbox(pad) if pad.name == format!("pad_{name}") => pad,
        _ => return Err(format!("`{name}` cannot be split; make it a `Pad`")),
    };
    let width = crate::scope::width(&pin.descriptor);
    pad.code = format!(
        "assign {name}_o = drive;\nassign {name}_t = {{{width}{{!enable}}}};\nassign sense = {name}_i;"
    );
    let ways = [
        (AtomKind::InputParameter, "The pin's level."),
        (AtomKind::OutputParameter, "What to drive it with."),
        (AtomKind::OutputParameter, "High to float it."),
    ];
    for (suffix, (kind, about)) in PAD_SUFFIXES.into_iter().zip(ways) {
        let name = format!("{}{suffix}", pin.name);
        node.docs.insert(name.clone(), about.into());
        node.members.push(Member {
            name,
            kind,
            descriptor: pin.descriptor.clone(),
            digits: String::new(),
            link: None,
        });
    }
    Ok(())
}
