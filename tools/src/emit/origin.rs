//! The command that made a file, at its head.

use super::ROOT;
use crate::args::EmitOptions;
use crate::screens;
use lartvio_hdl::Design;
use lartvio_host::{Deinterlace, Enlarge};

/// For a shell. What could end a comment or its line becomes `?`.
fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+./".contains(c);
    let safe = |c: char| if is_plain(c) || c == ' ' { c } else { '?' };
    match word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", String::from_iter(word.chars().map(safe))),
    }
}

/// It leaves the folder out, and calls a named design by its name, so the same design gives the same bytes.
pub fn command(options: &EmitOptions, design: &Design) -> String {
    let asked = &options.design;
    let enlarge = match asked.enlarge {
        Enlarge::None => None,
        Enlarge::Integer => Some("integer"),
        _ => Some("fit"),
    };
    let deinterlace = asked.deinterlace.map(|how| match how {
        Deinterlace::Bob => "bob",
        _ => "weave",
    });
    let valued = [
        ("mode", asked.mode.map(screens::mode_as_typed)),
        ("edid", asked.edid.as_ref().map(|p| p.display().to_string())),
        ("enlarge", enlarge.map(str::to_owned)),
        ("deinterlace", deinterlace.map(str::to_owned)),
        ("name", Some(options.name.clone()).filter(|n| n != ROOT)),
    ]
    .map(|(option, value)| Some(format!("--{option} {}", quoted(&value?))));
    let mut words = vec!["lartvio emit".to_owned()];
    words.push(match Design::named(design.name) {
        Some(named) => format!("--design {}", named.name),
        None => asked.words(),
    });
    words.extend(valued.into_iter().flatten());
    words.extend(options.split_pads.then(|| "--split-pads".to_owned()));
    words.retain(|word| !word.is_empty());
    words.join(" ")
}

/// As the first line, or after those that a format wants first.
pub fn stamp(file: &str, text: &str, command: &str) -> String {
    let line = match file.rsplit('.').next() {
        Some("v") => format!("// {command}\n"),
        Some("c" | "h") => format!("/* {command} */\n"),
        // An XML comment cannot hold two hyphens.
        Some("svd") => format!("<?{command}?>\n"),
        _ => format!("# {command}\n"),
    };
    let must_lead = |line: &&str| {
        ["CAPI=", "<?xml"].iter().any(|mark| line.starts_with(mark))
            || (file.contains('/') && line.contains("SPDX-License-Identifier"))
    };
    let lead = text.split_inclusive('\n').next().filter(must_lead);
    let (head, rest) = text.split_at(lead.map_or(0, str::len));
    [head, &line, rest].concat()
}
