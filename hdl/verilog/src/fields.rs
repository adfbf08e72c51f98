//! Joins each block's `fields` to the register file, by name.

use crate::expression::Expr;
use crate::module::Module;
use crate::scope::{Role, Scope};
use crate::{Direction, Port};

/// The root's instance that has a port for every field.
pub const FILE: &str = "registers";
/// The one that has those of the further registers, if the design has any.
const FURTHER_FILE: &str = "further_registers";

/// The file that has this field.
pub fn file_of(children: &[(String, Module)], field: &str) -> &'static str {
    let holds = |file: &Module| {
        !file.fields.contains(field) && file.ports.iter().any(|port| port.name == field)
    };
    let mut further = children.iter().filter(|(name, _)| name == FURTHER_FILE);
    match further.any(|(_, file)| holds(file)) {
        true => FURTHER_FILE,
        false => FILE,
    }
}

fn fields_of(module: &Module) -> impl Iterator<Item = &Port> {
    let ports = module.ports.iter();
    ports.filter(|port| module.fields.contains(&port.name))
}

/// Makes a child's fields its parent's too. Many blocks may read one field.
pub fn carry(child: &Module, parent: &mut Module) -> Result<(), String> {
    for port in fields_of(child) {
        if parent.fields.insert(port.name.clone()) {
            parent.ports.push(port.clone());
        }
        let is_read = |other: &Port| other.direction == Direction::Input;
        let known = parent.ports.iter().find(|known| known.name == port.name);
        if known.is_some_and(|known| known.width != port.width || is_read(known) != is_read(port)) {
            return Err(format!("two blocks differ on the field `{}`", port.name));
        }
    }
    Ok(())
}

/// Takes the file's inputs that a block drives out of the root's hands. Gives a zero for each other.
pub fn join(
    children: &[(String, Module)],
    scope: &mut Scope,
) -> Result<Vec<(String, Expr)>, String> {
    let file = children.iter().filter(|(name, _)| name == FILE);
    let mut offered: Vec<&Port> = file.flat_map(|(_, file)| &file.ports).collect();
    let mut undriven: Vec<&Port> = offered.clone();
    undriven.retain(|port| port.direction == Direction::Input);
    let further = children.iter().filter(|(name, _)| name == FURTHER_FILE);
    offered.extend(further.flat_map(|(_, file)| &file.ports));
    let blocks = children.iter().map(|(_, block)| block);
    // The file's wires are declared with its instance, and Verilog knows no wire before that.
    let early = children.iter().take_while(|(name, _)| name != FILE);
    if let Some((name, _)) = early
        .into_iter()
        .find(|(_, block)| !block.fields.is_empty())
    {
        return Err(format!(
            "`{name}` has fields, so it must come after `{FILE}`"
        ));
    }
    for port in blocks.flat_map(fields_of) {
        let name = &port.name;
        let field = offered.iter().find(|field| field.name == *name);
        let field = field.ok_or(format!("the register map has no field `{name}`"))?;
        if field.width != port.width || field.direction == port.direction {
            let way = match field.direction {
                Direction::Input => "output",
                _ => "input",
            };
            let width = field.width;
            return Err(format!(
                "the field `{name}` must be an {way} of {width} bits"
            ));
        }
        if port.direction == Direction::Output {
            undriven.retain(|field| field.name != *name);
            let leaves = scope.signals.get_mut(&format!("{FILE}${name}"));
            for leaf in leaves.into_iter().flatten() {
                leaf.role = Role::Source;
            }
        }
    }
    // Only fields are named in capitals. The file's other inputs are the root's to drive.
    undriven.retain(|port| port.name == port.name.to_uppercase());
    let zero = |port: &&Port| {
        let wire = format!("{FILE}_{}", port.name);
        (wire, Expr::literal(0, Some(port.width)))
    };
    Ok(undriven.iter().map(zero).collect())
}
