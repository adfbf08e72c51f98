//! The command that made a file, at its head.

use crate::args::{DesignOptions, PictureOptions};
use crate::choice::Choice;
use crate::screens::mode_as_typed;
use lartvio_host::Enlarge;

/// It leaves the folder out, calls the design by its name and gives an EDID's mode, so the same design gives the same bytes.
pub fn command(
    name: &str,
    asked: &DesignOptions,
    picture: &PictureOptions,
    choice: &Choice,
) -> String {
    let has_mode = asked.mode.is_some() || asked.edid.is_some();
    // With memory, it matters only to whether the bus can feed that size.
    let is_converter = asked.is_converter();
    let enlarge = match asked
        .enlarge
        .filter(|_| is_converter || asked.size.is_some())
    {
        Some(Enlarge::None) => Some("none"),
        Some(Enlarge::Integer) => Some("integer"),
        _ => None,
    };
    let values = [
        ("design", Some(choice.design.name.to_owned())),
        ("mode", has_mode.then(|| mode_as_typed(choice.mode))),
        ("source-mode", asked.source_mode.map(mode_as_typed)),
        ("format", asked.format.map(|format| format.to_string())),
        ("size", asked.size.map(|size| size.to_string())),
        ("enlarge", enlarge.map(str::to_owned)),
        (
            "bus-clock",
            asked
                .bus_clock
                .map(|hz| format!("{}M", f64::from(hz) / 1e6)),
        ),
    ];
    let built_in = [
        (
            "filter",
            asked
                .filter
                .map(|filter| format!("{filter:?}").to_lowercase()),
        ),
        (
            "scanlines",
            (asked.scanlines > 0).then(|| asked.scanlines.to_string()),
        ),
    ];
    let built_in = built_in.into_iter().filter(|_| is_converter).chain(
        picture
            .words()
            .into_iter()
            .map(|(name, value)| (name, Some(value))),
    );
    let option = |(option, value): (&str, Option<String>)| match value? {
        value if value.contains(' ') => Some(format!(" --{option} '{value}'")),
        value => Some(format!(" --{option} {value}")),
    };
    format!(
        "lartvio {name}{}",
        String::from_iter(values.into_iter().chain(built_in).filter_map(option))
    )
}

/// As the first line, or after those that a format wants first.
pub fn stamp(file: &str, text: &str, command: &str) -> String {
    let line = match file.rsplit('.').next() {
        Some("v" | "veo" | "cst") => format!("// {command}\n"),
        Some("c" | "h") => format!("/* {command} */\n"),
        // An XML comment cannot hold two hyphens.
        Some("svd") => format!("<?{command}?>\n"),
        // JSON has no comments.
        Some("json") => format!("{{ \"origin\": {},\n", serde_json::Value::from(command)),
        Some("md") => format!("[//]: # ({command})\n"),
        _ => format!("# {command}\n"),
    };
    let must_lead = |line: &&str| {
        ["CAPI=", "<?xml"].iter().any(|mark| line.starts_with(mark))
            || (file.contains('/') && line.contains("SPDX-License-Identifier"))
    };
    let lead = text.split_inclusive('\n').next().filter(must_lead);
    let (head, rest) = text.split_at(lead.map_or(0, str::len));
    let rest = rest.strip_prefix("{\n").unwrap_or(rest);
    [head, &line, rest].concat()
}
