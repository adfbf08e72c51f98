//! The names that one block's logic can use, and what each is in Verilog.

use crate::tree::{Member, Node};
use rust_hdl_core::prelude::{AtomKind, TypeDescriptor, TypeKind};
use std::collections::BTreeMap;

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
    if KEYWORDS.split_whitespace().any(|word| word == name) {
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

/// One Verilog signal: a plain Rust signal, or one field of a struct.
#[derive(Clone, Debug)]
pub struct Leaf {
    pub name: String,
    pub width: usize,
    pub offset: usize,
    pub role: Role,
    /// The labels of an enum, as `Type::Variant`.
    pub states: Vec<String>,
}

pub fn is_field(member: &Member) -> bool {
    member.name.starts_with("fields$")
}

/// It passes through the blocks above its own, whose logic does not see it.
pub fn is_carried(member: &Member) -> bool {
    member.name.starts_with("pins$") || is_field(member)
}

pub fn plain(name: &str) -> String {
    let name = name.trim_start_matches("pins$");
    name.trim_start_matches("fields$").replace('$', "_")
}

pub fn leaves(name: &str, descriptor: &TypeDescriptor, role: &Role) -> Vec<Leaf> {
    let leaf = |width: usize, states: &[String]| Leaf {
        name: plain(name),
        width,
        offset: 0,
        role: role.clone(),
        states: states.to_vec(),
    };
    match &descriptor.kind {
        TypeKind::Bits(width) | TypeKind::Signed(width) => vec![leaf(*width, &[])],
        TypeKind::Enum(states) => vec![leaf(rust_hdl_core::bits::clog2(states.len()), states)],
        TypeKind::Composite(fields) => {
            let mut all: Vec<Leaf> = fields
                .iter()
                .flat_map(|f| leaves(&format!("{name}${}", f.fieldname), &f.kind, role))
                .collect();
            let mut offset = 0;
            for leaf in &mut all {
                leaf.offset = offset;
                offset += leaf.width;
            }
            all
        }
    }
}

pub fn width(descriptor: &TypeDescriptor) -> usize {
    let all = leaves("", descriptor, &Role::Source);
    all.iter().map(|leaf| leaf.width).sum()
}

/// Signals by their Rust path, with `$` for each dot.
pub struct Scope {
    pub signals: BTreeMap<String, Vec<Leaf>>,
}

impl Scope {
    pub fn of(node: &Node) -> Scope {
        let mut scope = Scope {
            signals: BTreeMap::new(),
        };
        for member in &node.members {
            let role = match member.kind {
                AtomKind::Constant => Role::Constant(member.digits.clone()),
                AtomKind::InputParameter | AtomKind::InOutParameter => Role::Source,
                _ => Role::Wire,
            };
            scope.add(&member.name, &member.name, &member.descriptor, &role);
        }
        for child in &node.children {
            let ports = child.members.iter().filter(|m| m.kind.is_parameter());
            for port in ports.filter(|m| !is_carried(m)) {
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
        let mut parts = leaves(name, descriptor, role);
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
