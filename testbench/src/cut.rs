//! Cuts one block, with all that it holds, out of a design's Verilog.

use lartvio_hdl::{Direction, Emitted, Port};

/// The module `block` of `design`, as a root named `name`.
pub fn cut(design: &Emitted, block: &str, name: &str) -> Emitted {
    let (prefix, root) = (
        format!("{}_", design.root),
        format!("{}_{block}", design.root),
    );
    let mut text = String::new();
    // A module comes after those that it holds.
    for module in design.text.rsplit("\nmodule ") {
        let own = module.split(' ').next().unwrap_or_default();
        if own == root || (own.starts_with(&prefix) && text.contains(&format!("\n  {own} "))) {
            text = format!("\nmodule {module}{text}");
        }
    }
    let header = format!("module {root} (");
    let (_, body) = text.split_once(&header).expect("a block of the design");
    let declarations = body.lines().take_while(|line| *line != ");");
    Emitted {
        root: name.to_owned(),
        ports: declarations.filter_map(port).collect(),
        registers: Vec::new(),
        text: text
            .replace(&header, &format!("module {name} ("))
            .replace(&prefix, &format!("{name}_")),
    }
}

fn port(line: &str) -> Option<Port> {
    let words: Vec<&str> = line.trim().trim_end_matches(',').split(' ').collect();
    let direction = match words[0] {
        "input" => Direction::Input,
        "output" => Direction::Output,
        "inout" => Direction::InOut,
        _ => return None,
    };
    let name = words.last()?.to_string();
    let top = |range: &str| range.strip_prefix('[')?.strip_suffix(":0]")?.parse().ok();
    Some(Port {
        width: top(words[2]).map_or(1, |top: usize| top + 1),
        owner: format!("pad_{name}."),
        direction,
        name,
    })
}
