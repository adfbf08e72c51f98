//! Copies a circuit out of rust-hdl's visitor interface into a plain tree.

use crate::REGISTER;
use rust_hdl_core::prelude::*;
use std::collections::BTreeMap;

/// A signal or constant. Interface members are named `interface$member`.
pub struct Member {
    pub name: String,
    pub kind: AtomKind,
    pub descriptor: TypeDescriptor,
    /// Hexadecimal digits of a constant's value.
    pub digits: String,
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
        if let Some(((field, text), node)) = crate::docs::unpack(name).zip(self.open.last_mut()) {
            node.docs
                .insert(self.interfaces.concat() + field, text.into());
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
            });
        }
    }
}
