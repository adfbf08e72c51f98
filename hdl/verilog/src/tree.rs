//! Copies a circuit out of rust-hdl's visitor interface into a plain tree.

use crate::parcel::{unpack_docs, Link};
use rust_hdl_core::prelude::*;
use std::collections::BTreeMap;

/// The black-box name by which a flip-flop asks to be folded into its parent. Its code is its attributes.
pub const REGISTER: &str = "register";

/// A signal or constant. Interface members are named `interface$member`.
pub struct Member {
    pub name: String,
    pub kind: AtomKind,
    pub descriptor: TypeDescriptor,
    /// Hexadecimal digits of a constant's value.
    pub digits: String,
    pub link: Option<Link>,
}

impl Member {
    pub fn is_pin(&self) -> bool {
        self.name.starts_with("pins$") && self.kind != AtomKind::Constant
    }

    pub fn is_clock(&self) -> bool {
        self.descriptor.name == "clock"
    }

    /// A pin or a register's field goes by its own name alone.
    pub fn verilog_name(&self) -> String {
        let is_field = self.link.as_ref().is_some_and(|link| link.name != link.net);
        let alone = self.name.rsplit('$').next().filter(|_| is_field);
        plain(alone.unwrap_or(&self.name))
    }
}

pub fn plain(name: &str) -> String {
    name.trim_start_matches("pins$").replace('$', "_")
}

/// One Verilog signal: a plain Rust signal, or one field of a struct.
#[derive(Clone, Debug)]
pub struct Wire {
    pub name: String,
    pub width: usize,
    pub offset: usize,
    /// The labels of an enum, as `Type::Variant`.
    pub states: Vec<String>,
}

pub fn leaves(name: &str, descriptor: &TypeDescriptor) -> Vec<Wire> {
    let leaf = |width: usize, states: &[String]| Wire {
        name: plain(name),
        width,
        offset: 0,
        states: states.to_vec(),
    };
    match &descriptor.kind {
        TypeKind::Bits(width) | TypeKind::Signed(width) => vec![leaf(*width, &[])],
        TypeKind::Enum(states) => vec![leaf(clog2(states.len()), states)],
        TypeKind::Composite(fields) => {
            let parts = fields
                .iter()
                .flat_map(|f| leaves(&format!("{name}${}", f.fieldname), &f.kind));
            let mut offset = 0;
            let place = |leaf: Wire| {
                offset += leaf.width;
                Wire {
                    offset: offset - leaf.width,
                    ..leaf
                }
            };
            parts.map(place).collect()
        }
    }
}

pub struct Node {
    pub name: String,
    pub code: Verilog,
    pub members: Vec<Member>,
    pub children: Vec<Node>,
    /// Doc comments, by the field's name as a member's is written.
    pub docs: BTreeMap<String, String>,
}

impl Node {
    pub fn of(name: &str, block: &dyn Block) -> Node {
        let mut copier = Copier {
            open: vec![Node::new("", Verilog::Empty)],
            interfaces: Vec::new(),
        };
        block.accept(name, &mut copier);
        let root = copier.open.pop().and_then(|mut n| n.children.pop());
        root.unwrap_or_else(|| Node::new(name, Verilog::Empty))
    }

    fn new(name: &str, code: Verilog) -> Node {
        Node {
            name: name.to_owned(),
            code,
            members: Vec::new(),
            children: Vec::new(),
            docs: BTreeMap::new(),
        }
    }

    /// Itself, and every block below it that is not left out.
    pub fn present(&self) -> Vec<&Node> {
        let below = self.children.iter().filter(|child| !child.is_absent());
        [self]
            .into_iter()
            .chain(below.flat_map(Node::present))
            .collect()
    }

    /// The block at this instance path, whose parts are joined by dots.
    pub fn into_descendant(self, path: &str) -> Option<Node> {
        path.split('.').try_fold(self, |node, name| {
            node.children
                .into_iter()
                .find(|child| plain(&child.name) == name && !child.is_absent())
        })
    }

    /// Its only signal of the type `Clock` is called `clock`.
    pub fn has_one_clock(&self) -> bool {
        let clocks = self.members.iter().filter(|member| member.is_clock());
        clocks.map(|member| &member.name).eq(["clock"])
    }

    pub fn is_register(&self) -> bool {
        matches!(&self.code, Verilog::Blackbox(b) if b.name == REGISTER)
    }

    /// What a register's code holds.
    pub fn attributes(&self) -> &str {
        match &self.code {
            Verilog::Blackbox(register) => &register.code,
            _ => "",
        }
    }

    /// A block without logic is left out, and its outputs read as zero.
    pub fn is_absent(&self) -> bool {
        matches!(self.code, Verilog::Empty)
    }
}

/// The width and hexadecimal digits of a literal, whose fields are private.
pub fn split_literal(literal: &VerilogLiteral) -> (usize, String) {
    let text = format!("{literal:x}");
    let (width, digits) = text.split_once("'h").unwrap_or(("0", "0"));
    (width.parse().unwrap_or(0), digits.to_owned())
}

struct Copier {
    open: Vec<Node>,
    interfaces: Vec<String>,
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        self.open.push(Node::new(name, node.hdl()));
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        if let (Some(child), Some(parent)) = (self.open.pop(), self.open.last_mut()) {
            parent.children.push(child);
        }
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        if let Some(((field, text), node)) = unpack_docs(name).zip(self.open.last_mut()) {
            node.docs
                .insert(self.interfaces.concat() + field, text.into());
        }
        if let Some(((port, link), node)) = Link::unpack(name).zip(self.open.last_mut()) {
            let port = self.interfaces.concat() + port;
            let member = node.members.iter_mut().rfind(|member| member.name == port);
            member
                .into_iter()
                .for_each(|member| member.link = Some(link.clone()));
        }
        self.interfaces.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.interfaces.pop();
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let digits = match signal.kind() {
            AtomKind::Constant => split_literal(&signal.verilog()).1,
            _ => String::new(),
        };
        if let Some(node) = self.open.last_mut() {
            node.members.push(Member {
                name: self.interfaces.concat() + name,
                kind: signal.kind(),
                descriptor: signal.descriptor(),
                digits,
                link: None,
            });
        }
    }
}
