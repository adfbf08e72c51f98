//! Prints a rust-hdl circuit as Verilog-2001.
//!
//! rust-hdl's own printer leaves literals 32 bits wide and keeps Rust's bracketing, so its
//! Verilog can compute something other than the Rust says. This one reads the same syntax tree
//! and gives every operation the width of its Rust type. It also
//!
//! - folds registers into their parent's clocked block, and makes every other signal an `assign`;
//! - in a block with one clock, `clock`, gives that to every register and child that is given none;
//! - splits a struct into one signal a field;
//! - prints identical modules once, with their doc comments;
//! - carries the ports of any interface field named `pins` up to the root;
//! - joins ports that have a [`Link`] to each other at the root, where a bit that nothing drives is zero;
//! - refuses latches, keywords as names, and signals read before they are written.
#![warn(missing_docs)]

mod docs;
mod emitted;
mod expression;
mod interfaces;
mod links;
mod module;
mod pads;
mod parcel;
mod roles;
mod scope;
mod statement;
mod tree;
mod vivado;

use emitted::NOTICE;
pub use emitted::{Direction, Emitted, Error, Port, Register};
pub use interfaces::{Interface, Protocol};
pub use links::{linked_ports, LinkedPort};
pub use pads::PAD_SUFFIXES;
pub use parcel::{tell_docs, Link};
pub use roles::{Domain, Peer, Purpose, Role, Roles};
pub use tree::REGISTER;

use rust_hdl_core::prelude::{AtomKind, Block};

/// A port in a block's interface `pins`.
#[derive(Clone, Debug)]
pub struct Pin {
    /// Its name, which it keeps all the way up.
    pub name: String,
    /// It is an input of the type `Clock`.
    pub is_clock: bool,
    /// It is a three-state pin.
    pub is_pad: bool,
}

/// The `pins` of a block and of all that it holds.
pub fn pins(block: &dyn Block) -> Vec<Pin> {
    let tree = tree::Node::of("", block);
    let members = tree.present().into_iter().flat_map(|node| &node.members);
    let pin = |member: &tree::Member| Pin {
        name: member.verilog_name(),
        is_clock: member.is_clock() && member.kind == AtomKind::InputParameter,
        is_pad: member.kind == AtomKind::InOutParameter,
    };
    members.filter(|member| member.is_pin()).map(pin).collect()
}

const WAIVERS: &str = "\
//
// Lint waivers:
// All modules share one file.
/* verilator lint_off DECLFILENAME */
// Blocks share interfaces of which each uses a part, and sums drop their fraction bits.
/* verilator lint_off UNUSED */
// The synchronised reset pin clears the bus enables at once, and all else on a clock.
/* verilator lint_off SYNCASYNCNET */
`default_nettype none
";

/// Why this cannot be a root module's name, if it cannot.
pub fn check_name(name: &str) -> Option<String> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    match is_plain {
        true => scope::check_name(name).err(),
        false => Some("a name is a letter, and then letters, digits and underscores".into()),
    }
}

/// Prints `block` with `root` as the name of its top module.
pub fn emit(root: &str, block: &dyn Block) -> Result<Emitted, Error> {
    print(root, tree::Node::of(root, block))
}

/// The same for the block at an instance path within it, such as `capture.framer`.
pub fn emit_part(root: &str, block: &dyn Block, path: &str) -> Result<Emitted, Error> {
    let part = tree::Node::of(root, block).into_descendant(path);
    print(
        root,
        part.ok_or_else(|| Error {
            block: path.to_owned(),
            cause: "there is no such block".into(),
        })?,
    )
}

/// The same with three ports for each three-state pin, named by [`PAD_SUFFIXES`] and each as wide as the pin.
pub fn emit_with_split_pads(root: &str, block: &dyn Block) -> Result<Emitted, Error> {
    let mut tree = tree::Node::of(root, block);
    pads::split(&mut tree).map_err(|cause| Error {
        block: root.to_owned(),
        cause,
    })?;
    print(root, tree)
}

fn print(root: &str, tree: tree::Node) -> Result<Emitted, Error> {
    let mut library = module::Library::new(root);
    let top = library.add(&tree, "")?;
    Ok(Emitted {
        roles: Roles::default(),
        root: root.to_owned(),
        text: format!("{NOTICE}{WAIVERS}{}\n`default_nettype wire\n", library.text),
        ports: top.ports,
        registers: library.registers,
    })
}
