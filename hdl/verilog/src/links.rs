//! Ports that are joined by name, wherever their blocks stand: register fields and DMA channels.
//!
//! Each is carried up to the root, which has a net for each name.

use crate::parcel::Link;
use crate::tree::{leaves, Node};
use rust_hdl_core::prelude::{AtomKind, Block};
use std::collections::BTreeMap;

/// A port that has a link.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkedPort {
    /// What it is joined to.
    pub link: Link,
    /// Bits.
    pub width: usize,
    /// It is an output.
    pub drives: bool,
}

impl Node {
    /// Its own, by their names in its module.
    pub fn linked_ports(&self) -> Vec<(String, LinkedPort)> {
        let mut all = Vec::new();
        for member in &self.members {
            let Some(link) = &member.link else { continue };
            let whole = member.verilog_name();
            for leaf in leaves(&whole, &member.descriptor) {
                let part = &leaf.name[whole.len()..];
                let link = Link {
                    name: link.name.clone() + part,
                    net: link.net.clone() + part,
                    ..*link
                };
                let drives = member.kind == AtomKind::OutputParameter;
                all.push((
                    leaf.name,
                    LinkedPort {
                        link,
                        width: leaf.width,
                        drives,
                    },
                ));
            }
        }
        all
    }
}

/// Those of a block, and of all that it holds.
pub fn linked_ports(block: &dyn Block) -> Vec<LinkedPort> {
    let tree = Node::of("", block);
    let ports = tree.present().into_iter().flat_map(Node::linked_ports);
    ports.map(|(_, port)| port).collect()
}

/// Adds a port to those that a module carries, by name. Many blocks may read one.
pub(crate) fn carry(
    port: &LinkedPort,
    carried: &mut BTreeMap<String, LinkedPort>,
) -> Result<(), String> {
    let name = &port.link.name;
    match carried.get_mut(name) {
        None => drop(carried.insert(name.clone(), port.clone())),
        Some(known) if known.drives || port.drives || known.link != port.link => {
            return Err(format!("two blocks differ on `{name}`, or both drive it"))
        }
        Some(known) => known.width = known.width.max(port.width),
    }
    Ok(())
}

/// `width` bits of a wire of `whole` bits.
pub(crate) fn slice(wire: &str, whole: usize, shift: usize, width: usize) -> String {
    match width {
        _ if width == whole => wire.to_owned(),
        1 => format!("{wire}[{shift}]"),
        _ => format!("{wire}[{}:{shift}]", shift + width - 1),
    }
}

/// The root's nets, each with its width, and the values of the bits that no block drives.
pub(crate) fn nets<'a>(
    ports: impl Iterator<Item = &'a LinkedPort>,
) -> Result<(BTreeMap<String, usize>, String), String> {
    let mut driven: BTreeMap<String, Vec<bool>> = BTreeMap::new();
    for LinkedPort {
        link,
        width,
        drives,
    } in ports
    {
        let bits = driven.entry(link.net.clone()).or_default();
        bits.resize(bits.len().max(link.shift + width), false);
        let own = &mut bits[link.shift..][..*width];
        if *drives && own.contains(&true) {
            return Err(format!("two blocks drive `{}`", link.name));
        }
        own.iter_mut().for_each(|bit| *bit |= drives);
    }
    let mut zeros = String::new();
    for (net, bits) in &driven {
        let mut shift = 0;
        for run in bits.chunk_by(PartialEq::eq) {
            if !run[0] {
                zeros += &format!(
                    "  assign {} = {}'d0;\n",
                    slice(net, bits.len(), shift, run.len()),
                    run.len()
                );
            }
            shift += run.len();
        }
    }
    Ok((
        driven
            .into_iter()
            .map(|(net, bits)| (net, bits.len()))
            .collect(),
        zeros,
    ))
}
