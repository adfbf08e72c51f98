//! What a block tells the emitter beyond its circuit: doc comments, and links.
//!
//! rust-hdl's visitor has no call for these, so each travels as the name of an empty interface.

use rust_hdl_core::prelude::{Block, Probe};

const DOCS: &str = "///";
const LINK: &str = "->";

/// Gives a probe the lines of each field's doc comment. The block's own are under the empty name.
pub fn tell_docs(probe: &mut dyn Probe, block: &dyn Block, docs: &[(&str, &[&str])]) {
    for (field, lines) in docs.iter().filter(|(_, lines)| !lines.is_empty()) {
        let parcel = format!("{DOCS}{field}\n{}", lines.join("\n"));
        probe.visit_start_namespace(&parcel, block);
        probe.visit_end_namespace(&parcel, block);
    }
}

/// The field and the text, if this name is from [`tell_docs`].
pub(crate) fn unpack_docs(name: &str) -> Option<(&str, &str)> {
    name.strip_prefix(DOCS)?.split_once('\n')
}

/// What a port is joined to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The port's name in the blocks above its own.
    pub name: String,
    /// The root's net. A struct has one for each field.
    pub net: String,
    /// The port's lowest bit in the net.
    pub shift: usize,
    /// For whoever builds the other end.
    pub tag: u32,
}

impl Link {
    /// To a whole net.
    pub fn to(net: impl Into<String>, tag: u32) -> Self {
        let net = net.into();
        Self {
            name: net.clone(),
            net,
            shift: 0,
            tag,
        }
    }

    /// Says that the port `member`, of the block or interface being visited, has this link.
    pub fn tell(&self, member: &str, block: &dyn Block, probe: &mut dyn Probe) {
        let Self {
            name,
            net,
            shift,
            tag,
        } = self;
        let parcel = format!("{LINK}{member} {name} {net} {shift} {tag}");
        probe.visit_start_namespace(&parcel, block);
        probe.visit_end_namespace(&parcel, block);
    }

    pub(crate) fn unpack(parcel: &str) -> Option<(&str, Self)> {
        let [member, name, net, shift, tag] =
            Vec::from_iter(parcel.strip_prefix(LINK)?.split(' '))[..]
        else {
            return None;
        };
        Some((
            member,
            Self {
                name: name.into(),
                net: net.into(),
                shift: shift.parse().ok()?,
                tag: tag.parse().ok()?,
            },
        ))
    }
}
