//! As much of the emitter's Verilog as it takes to change one line of it.

use std::collections::HashMap;
use std::ops::Range;

/// One module of a file.
pub struct Module<'a> {
    pub name: &'a str,
    /// Its block's name: without the root's prefix, or the number of a variant.
    pub block: &'a str,
    /// From `module` to `endmodule`.
    pub text: &'a str,
}

/// The block of a whole design's root.
pub const TOP: &str = "top";

pub fn modules<'a>(file: &'a str, root: &str) -> impl Iterator<Item = Module<'a>> {
    let root = root.to_owned();
    file.match_indices("\nmodule ").filter_map(move |(at, _)| {
        let rest = &file[at + 1..];
        let text = &rest[..rest.find("endmodule\n")? + "endmodule\n".len()];
        let name = text.split(' ').nth(1)?;
        let block = match name.strip_prefix(&root)? {
            "" if root == "lartvio" || root.starts_with("design_") => TOP,
            "" => name,
            suffix => &suffix[1..],
        };
        let block = block
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .trim_end_matches('_');
        Some(Module { name, block, text })
    })
}

impl<'a> Module<'a> {
    /// Each line without its indent, and how often the same has come before.
    pub fn lines(&self) -> impl Iterator<Item = (&'a str, usize)> {
        let mut seen: HashMap<&str, usize> = HashMap::new();
        self.text.lines().map(str::trim).map(move |line| {
            let before = seen.entry(line).or_default();
            *before += 1;
            (line, *before - 1)
        })
    }

    /// It and all that it holds, children first.
    pub fn family<'b>(&self, all: &'b [Module<'a>]) -> Vec<&'b Module<'a>> {
        let mut family: Vec<&Module<'a>> = Vec::new();
        for module in all.iter().rev() {
            if module.name == self.name || family.iter().any(|m| m.instantiates(module.name)) {
                family.insert(0, module);
            }
        }
        family
    }

    pub fn instantiates(&self, other: &str) -> bool {
        self.text.contains(&format!("\n  {other} "))
    }
}

/// What a line is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Wire,
    Register,
    Test,
    Parameter,
}

/// The line's form and the place of its expression, if it has one.
pub fn statement(line: &str) -> Option<(Form, Range<usize>)> {
    let after = |mark: &str| Some(line.find(mark)? + mark.len());
    let test = line.strip_prefix("end else ").unwrap_or(line);
    if test.starts_with("if (") {
        return Some((
            Form::Test,
            after("if (")?..line.strip_suffix(") begin")?.len(),
        ));
    }
    let end = line.strip_suffix(';')?.len();
    match line.split(' ').take(2).collect::<Vec<_>>()[..] {
        ["assign", _] => Some((Form::Wire, after(" = ")?..end)),
        ["localparam", _] => Some((Form::Parameter, after(" = ")?..end)),
        [_, "<="] => Some((Form::Register, after(" <= ")?..end)),
        _ => None,
    }
}

/// The bytes of the operand that `bytes` begin with. The emitter brackets all but the simplest.
pub fn operand_length(bytes: impl Iterator<Item = u8>, opening: &[u8], closing: &[u8]) -> usize {
    let mut depth = 0_u32;
    let within = |byte: &u8| {
        let ends = depth == 0 && (closing.contains(byte) || b" ,".contains(byte));
        depth += u32::from(opening.contains(byte));
        depth = depth.saturating_sub(closing.contains(byte).into());
        !ends
    };
    bytes.take_while(within).count()
}
