//! The names that one block's logic can use, and what each is in Verilog.

use crate::tree::{leaves, plain, Node, Wire};
use rust_hdl_core::prelude::{AtomKind, TypeDescriptor, TypeKind};
use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

/// The keywords of IEEE 1800-2017, which has all of Verilog's.
const KEYWORDS: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle \
    checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force \
    foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone \
    ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let \
    liblist library local localparam logic longint macromodule matches medium modport module \
    nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output \
    package packed parameter pmos posedge primitive priority program property protected pull0 \
    pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos \
    rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared \
    sequence shortint shortreal showcancelled signed small soft solve specify specparam static \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on \
    table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 \
    tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped \
    use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard \
    wire with within wor xnor xor";

pub fn check_name(name: &str) -> Result<(), String> {
    static SET: LazyLock<HashSet<&str>> = LazyLock::new(|| KEYWORDS.split_whitespace().collect());
    if SET.contains(name) {
        return Err(format!("`{name}` is a Verilog keyword; rename it"));
    }
    Ok(())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// Driven from elsewhere: an input, a child's output, a register's `q`.
    Source,
    /// Driven by this block's logic.
    Wire,
    /// A register's `d`; holds the register's Rust name.
    Next(String),
    /// A register's clock; holds the register's Rust name.
    Clock(String),
    /// A parameter with these hexadecimal digits.
    Constant(String),
    /// A port of a block that is left out, or a field of a constant.
    Fixed(u64),
}

/// A [`Wire`], and what it is to this block.
#[derive(Clone, Debug)]
pub struct Leaf {
    pub name: String,
    pub width: usize,
    pub offset: usize,
    pub role: Role,
    /// The labels of an enum, as `Type::Variant`.
    pub states: Vec<String>,
}

pub fn width(descriptor: &TypeDescriptor) -> usize {
    leaves("", descriptor).iter().map(|leaf| leaf.width).sum()
}

/// Signals by their Rust path, with `$` for each dot.
pub struct Scope {
    pub signals: BTreeMap<String, Vec<Leaf>>,
    /// The names of each row's elements, in order.
    pub rows: BTreeMap<String, Vec<String>>,
}

impl Scope {
    pub fn of(node: &Node) -> Scope {
        let mut scope = Scope {
            signals: BTreeMap::new(),
            rows: BTreeMap::new(),
        };
        let members = node.members.iter().map(|member| &member.name);
        for name in members.chain(node.children.iter().map(|child| &child.name)) {
            if let [row, element, ..] = Vec::from_iter(name.split('$'))[..] {
                let elements = scope.rows.entry(row.to_owned()).or_default();
                if elements.last().is_none_or(|last| last != element) {
                    elements.push(element.to_owned());
                }
            }
        }
        for member in &node.members {
            let role = match member.kind {
                AtomKind::Constant => Role::Constant(member.digits.clone()),
                AtomKind::InputParameter | AtomKind::InOutParameter => Role::Source,
                _ => Role::Wire,
            };
            scope.add(
                &member.name,
                &member.verilog_name(),
                &member.descriptor,
                &role,
            );
        }
        for child in &node.children {
            let ports = child.members.iter().filter(|m| m.kind.is_parameter());
            for port in ports.filter(|m| !m.is_pin() && m.link.is_none()) {
                let path = format!("{}${}", child.name, port.name);
                let (name, role) = match port.name.as_str() {
                    _ if child.is_absent() => (&path, Role::Fixed(0)),
                    "q" if child.is_register() => (&child.name, Role::Source),
                    "d" if child.is_register() => (&child.name, Role::Next(child.name.clone())),
                    _ if child.is_register() => (&path, Role::Clock(child.name.clone())),
                    _ if port.kind == AtomKind::InputParameter => (&path, Role::Wire),
                    _ => (&path, Role::Source),
                };
                scope.add(&path, name, &port.descriptor, &role);
            }
        }
        scope
    }

    fn add(&mut self, path: &str, name: &str, descriptor: &TypeDescriptor, role: &Role) {
        let with_role = |Wire {
                             name,
                             width,
                             offset,
                             states,
                         }| Leaf {
            name,
            width,
            offset,
            role: role.clone(),
            states,
        };
        let mut parts = Vec::from_iter(leaves(name, descriptor).into_iter().map(with_role));
        if let (Role::Constant(digits), TypeKind::Composite(_)) = (role, &descriptor.kind) {
            let bit = |n: usize| {
                let digit = digits.chars().rev().nth(n / 4).and_then(|c| c.to_digit(16));
                u64::from(digit.unwrap_or(0) >> (n % 4) & 1)
            };
            for leaf in &mut parts {
                let bits = 0..leaf.width.min(64);
                leaf.role = Role::Fixed(bits.map(|n| bit(leaf.offset + n) << n).sum());
            }
        }
        for leaf in &parts {
            for (code, label) in leaf.states.iter().enumerate() {
                let path = label.replace("::", "$");
                let constant = Leaf {
                    name: plain(&path),
                    width: leaf.width,
                    offset: 0,
                    role: Role::Constant(format!("{code:x}")),
                    states: Vec::new(),
                };
                self.signals.insert(path, vec![constant]);
            }
        }
        self.signals.insert(path.to_owned(), parts);
    }
}
