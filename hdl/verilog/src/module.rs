//! Writes each block as a module, and keeps one copy of identical ones.

use crate::docs::comment;
use crate::links::{self, LinkedPort};
use crate::scope::{check_name, Role, Scope};
use crate::statement::{self, Logic, Step};
use crate::tree::{leaves, plain, Node};
use crate::{Direction, Error, Port, Register};
use rust_hdl_core::prelude::{AtomKind, Verilog};
use std::collections::{BTreeMap, BTreeSet};

/// Stops Yosys and Quartus from recoding a state machine and dropping its catch-all branch.
const KEEP_ENCODING: &str = "(* fsm_encoding = \"none\", syn_encoding = \"safe, user\" *) ";

/// A root that holds this instance is a whole design, and has the nets of the links. A lone block has them as ports.
const REGISTER_FILE: &str = "registers";

/// A source need give only the events that it has.
const OPTIONAL: &str = "slot_events_";

pub struct Module {
    name: String,
    pub ports: Vec<Port>,
    /// The ports that go on up to the root.
    pins: BTreeSet<String>,
    /// Those that go up to the root's nets.
    links: BTreeMap<String, LinkedPort>,
    /// The comments above its ports, and the one above its instance.
    comments: BTreeMap<String, String>,
    instance_comment: String,
}

pub struct Library {
    root: String,
    /// Module name by everything that follows the name.
    bodies: BTreeMap<String, String>,
    pub text: String,
    pub registers: Vec<Register>,
}

/// The declarations and instances of the module being written.
#[derive(Default)]
struct Body {
    names: BTreeSet<String>,
    text: String,
}

impl Body {
    fn claim(&mut self, name: &str) -> Result<(), String> {
        check_name(name)?;
        match self.names.insert(name.to_owned()) {
            true => Ok(()),
            false => Err(format!("two signals would both be named `{name}`")),
        }
    }

    fn declare(&mut self, kind: &str, width: usize, name: &str, tail: &str) -> Result<(), String> {
        self.text += &format!("  {kind} {}{name}{tail};\n", range(width));
        self.claim(name)
    }
}

impl Library {
    pub fn new(root: &str) -> Library {
        Library {
            root: root.to_owned(),
            bodies: BTreeMap::new(),
            text: String::new(),
            registers: Vec::new(),
        }
    }

    /// `path` is the instance path below the root, each part followed by a dot.
    pub fn add(&mut self, node: &Node, path: &str) -> Result<Module, Error> {
        let mut children = Vec::new();
        for child in node
            .children
            .iter()
            .filter(|c| !c.is_register() && !c.is_absent())
        {
            let instance = plain(&child.name);
            let mut module = self.add(child, &format!("{path}{instance}."))?;
            module.instance_comment = node.child_comment(child);
            children.push((instance, module));
        }
        self.write(node, path, &children).map_err(|cause| Error {
            block: format!("{}.{path}", self.root)
                .trim_end_matches('.')
                .to_owned(),
            cause,
        })
    }

    fn write(
        &mut self,
        node: &Node,
        path: &str,
        children: &[(String, Module)],
    ) -> Result<Module, String> {
        let has_nets = path.is_empty() && children.iter().any(|(name, _)| name == REGISTER_FILE);
        let mut module = interface(node, path, children, has_nets)?;
        let mut body = Body::default();
        let mut header = Vec::new();
        for port in &module.ports {
            body.claim(&port.name)?;
            let direction = format!("{:?}", port.direction).to_lowercase();
            header.push(format!(
                "{}  {direction} wire {}{}",
                module.comments.get(&port.name).map_or("", String::as_str),
                range(port.width),
                port.name
            ));
        }
        let wanted = match &node.code {
            Verilog::Blackbox(primitive) => {
                body.text
                    .extend(primitive.code.lines().map(|line| format!("  {line}\n")));
                Some(primitive.name.clone())
            }
            Verilog::Combinatorial(code) => {
                let scope = Scope::of(node);
                let mut logic = statement::run(&scope, code)?;
                if node.has_one_clock() {
                    logic.clock_the_rest(&scope, node);
                }
                self.declarations(node, path, &scope, &logic, &mut body)?;
                instances(children, (!has_nets).then_some(&module.links), &mut body)?;
                assignments(&scope, &logic, &mut body)?;
                constants(&scope, &mut body)?;
                logic.module_name
            }
            _ => return Err("its `update` lacks #[hdl_gen]".into()),
        };
        let text = format!(" (\n{}\n);\n{}endmodule\n", header.join(",\n"), body.text);
        let instance = node.name.split('$').next().unwrap_or_default();
        let wanted = match path {
            "" => self.root.clone(),
            _ => format!("{}_{}", self.root, wanted.as_deref().unwrap_or(instance)),
        };
        module.name = self.keep(wanted, node.doc(""), text);
        Ok(module)
    }

    fn keep(&mut self, wanted: String, doc: &str, text: String) -> String {
        if let Some(known) = self.bodies.get(&text) {
            return known.clone();
        }
        let (mut name, mut variant) = (wanted.clone(), 1);
        while self.bodies.values().any(|taken| *taken == name) {
            variant += 1;
            name = format!("{wanted}_{variant}");
        }
        self.text += &format!("\n{}module {name}{text}", comment(doc, ""));
        self.bodies.insert(text, name.clone());
        name
    }

    fn declarations(
        &mut self,
        node: &Node,
        path: &str,
        scope: &Scope,
        logic: &Logic,
        body: &mut Body,
    ) -> Result<(), String> {
        for register in node.children.iter().filter(|c| c.is_register()) {
            if !logic.clocks.contains_key(&register.name) {
                return Err(format!(
                    "`{}` has no clock; name it in dff_setup!",
                    register.name
                ));
            }
            body.text += &node.child_comment(register);
            for leaf in &scope.signals[&format!("{}$q", register.name)] {
                let attributes = match leaf.states.is_empty() {
                    true => register.attributes(),
                    false => KEEP_ENCODING,
                };
                // Newer Verilators warn of a value in the declaration, and older ones refuse the waiver.
                let tail = format!("; initial {} = {}'d0", leaf.name, leaf.width);
                body.declare(&format!("{attributes}reg"), leaf.width, &leaf.name, &tail)?;
                let variant = |label: &String| label.rsplit(':').next().map(str::to_owned);
                self.registers.push(Register {
                    path: format!("{path}{}", leaf.name),
                    width: leaf.width,
                    states: leaf.states.iter().filter_map(variant).collect(),
                });
            }
        }
        for local in node
            .members
            .iter()
            .filter(|m| m.kind == AtomKind::LocalSignal)
        {
            body.text += &node.member_comment(local);
            for leaf in &scope.signals[&local.name] {
                body.declare("wire", leaf.width, &leaf.name, "")?;
            }
        }
        for (index, value) in logic.temporaries.iter().enumerate() {
            body.declare("wire", value.bits(), &format!("t{index}"), "")?;
        }
        Ok(())
    }
}

/// Puts in front of the body those that it names.
fn constants(scope: &Scope, body: &mut Body) -> Result<(), String> {
    let rest = std::mem::take(&mut body.text);
    let code = rest
        .lines()
        .filter(|line| !line.trim_start().starts_with(['/', '.']));
    let words = BTreeSet::from_iter(
        code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_')),
    );
    for leaf in scope.signals.values().flatten() {
        if let (Role::Constant(digits), true) = (&leaf.role, words.contains(leaf.name.as_str())) {
            let tail = format!(" = {}'h{digits}", leaf.width);
            body.declare("localparam", leaf.width, &leaf.name, &tail)?;
        }
    }
    body.text += &rest;
    Ok(())
}

fn interface(
    node: &Node,
    path: &str,
    children: &[(String, Module)],
    has_nets: bool,
) -> Result<Module, String> {
    let mut module = Module {
        name: String::new(),
        ports: Vec::new(),
        pins: BTreeSet::new(),
        links: node.linked_ports().into_iter().collect(),
        comments: BTreeMap::new(),
        instance_comment: String::new(),
    };
    let port = |name: &str, width: usize, direction: Direction| Port {
        name: name.to_owned(),
        width,
        direction,
        owner: path.to_owned(),
    };
    for member in node.members.iter().filter(|m| m.kind.is_parameter()) {
        let mut comment = Some(node.member_comment(member));
        let direction = match member.kind {
            AtomKind::InputParameter => Direction::Input,
            AtomKind::InOutParameter => Direction::InOut,
            _ => Direction::Output,
        };
        for leaf in leaves(&member.verilog_name(), &member.descriptor) {
            module
                .comments
                .extend(comment.take().map(|text| (leaf.name.clone(), text)));
            module
                .pins
                .extend(member.is_pin().then(|| leaf.name.clone()));
            module.ports.push(port(&leaf.name, leaf.width, direction));
        }
    }
    let mut carried = BTreeMap::new();
    for (_, child) in children {
        let pins = child.ports.iter().filter(|p| child.pins.contains(&p.name));
        module.ports.extend(pins.cloned());
        module.pins.extend(child.pins.iter().cloned());
        let mut comments = child.comments.clone();
        comments.retain(|port, _| child.pins.contains(port));
        module.comments.extend(comments);
        for linked in child.links.values().filter(|_| !has_nets) {
            links::carry(linked, &mut carried)?;
        }
    }
    for (name, linked) in carried {
        // It may read a field that a child reads too.
        if module
            .links
            .get(&name)
            .is_none_or(|own| own.width < linked.width || own.drives)
        {
            let direction = if linked.drives {
                Direction::Output
            } else {
                Direction::Input
            };
            module.ports.push(port(&name, linked.width, direction));
            module.links.insert(name, linked);
        }
    }
    Ok(module)
}

/// Links go to the `carried` ports, or without any to nets that are declared here.
fn instances(
    children: &[(String, Module)],
    carried: Option<&BTreeMap<String, LinkedPort>>,
    body: &mut Body,
) -> Result<(), String> {
    let joined = children.iter().filter(|_| carried.is_none());
    let (nets, zeros) = links::nets(joined.flat_map(|(_, child)| child.links.values()))?;
    for (net, width) in &nets {
        body.declare("wire", *width, net, "")?;
    }
    body.text += &zeros;
    for (instance, child) in children {
        body.text += "\n";
        let mut connections = Vec::new();
        for port in &child.ports {
            let wire = match (
                child.links.get(&port.name).map(|linked| &linked.link),
                carried,
            ) {
                (Some(link), Some(ports)) => {
                    links::slice(&link.name, ports[&link.name].width, 0, port.width)
                }
                (Some(link), None) => {
                    links::slice(&link.net, nets[&link.net], link.shift, port.width)
                }
                _ if child.pins.contains(&port.name) => port.name.clone(),
                _ => {
                    let wire = format!("{instance}_{}", port.name);
                    body.declare("wire", port.width, &wire, "")?;
                    wire
                }
            };
            connections.push(format!("    .{}({wire})", port.name));
        }
        body.claim(instance)?;
        body.text += &format!(
            "{}  {} {instance} (\n{}\n  );\n",
            child.instance_comment,
            child.name,
            connections.join(",\n")
        );
    }
    Ok(())
}

fn assignments(scope: &Scope, logic: &Logic, body: &mut Body) -> Result<(), String> {
    body.text += "\n";
    for (index, value) in logic.temporaries.iter().enumerate() {
        body.text += &format!("  assign t{index} = {};\n", value.text);
    }
    for leaf in scope
        .signals
        .values()
        .flatten()
        .filter(|l| l.role == Role::Wire)
    {
        match logic.wires.get(&leaf.name) {
            Some(Some(value)) => {
                body.text += &format!("  assign {} = {};\n", leaf.name, value.text)
            }
            Some(None) => {
                return Err(format!(
                    "`{}` is not assigned on every path: a latch",
                    leaf.name
                ))
            }
            None if leaf.name.starts_with(OPTIONAL) => {
                body.text += &format!("  assign {} = 1'b0;\n", leaf.name)
            }
            None => return Err(format!("`{}` is never assigned", leaf.name)),
        }
    }
    for clock in logic.clocks.values().collect::<BTreeSet<_>>() {
        let ours = |register: &str| logic.clocks.get(register) == Some(clock);
        let statements = clocked(&logic.steps, &ours, 2);
        body.text += &format!("\n  always @(posedge {clock}) begin\n{statements}  end\n");
    }
    Ok(())
}

/// The steps that touch the registers of one clock.
fn clocked(steps: &[Step], ours: &dyn Fn(&str) -> bool, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let mut text = String::new();
    for step in steps {
        match step {
            Step::Load {
                register,
                target,
                value,
            } if ours(register) => {
                text += &format!("{indent}{target} <= {value};\n");
            }
            Step::Load { .. } => {}
            Step::Choice { subject, arms } => {
                let bodies: Vec<String> = arms
                    .iter()
                    .map(|(_, steps)| clocked(steps, ours, depth + 2))
                    .collect();
                if bodies.iter().all(String::is_empty) {
                    continue;
                }
                text += &format!("{indent}case ({subject})\n");
                for ((label, _), body) in arms.iter().zip(bodies) {
                    text += &format!("{indent}  {label}: begin\n{body}{indent}  end\n");
                }
                text += &format!("{indent}endcase\n");
            }
            Step::Branch { test, yes, no } => {
                let (yes, nested) = (clocked(yes, ours, depth + 1), clocked(no, ours, depth + 1));
                let tail = match no.as_slice() {
                    _ if nested.is_empty() && yes.is_empty() => continue,
                    _ if nested.is_empty() => "end\n".to_owned(),
                    [Step::Branch { .. }] => {
                        format!("end else {}", clocked(no, ours, depth).trim_start())
                    }
                    _ => format!("end else begin\n{nested}{indent}end\n"),
                };
                text += &format!("{indent}if ({test}) begin\n{yes}{indent}{tail}");
            }
        }
    }
    text
}

fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}
