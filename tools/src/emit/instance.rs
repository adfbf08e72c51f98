//! A template that instantiates the core, and its serialiser.

use lartvio_hdl::{Emitted, Port};

fn wire(port: &Port) -> String {
    match port.width {
        1 => format!("wire {};\n", port.name),
        width => format!("wire [{}:0] {};\n", width - 1, port.name),
    }
}

fn instance(module: &Emitted) -> String {
    let joined = module
        .ports
        .iter()
        .map(|port| format!("  .{0}({0})", port.name));
    format!(
        "\n{0} {0}_0 (\n{1}\n);\n",
        module.root,
        Vec::from_iter(joined).join(",\n")
    )
}

/// Each word of the serialiser's, and the core's port that gives it. The clock's lane is the last of both.
pub fn lanes<'a>(core: &'a Emitted, serialiser: &'a Emitted) -> Vec<(&'a str, &'a str)> {
    let named = |module: &'a Emitted, starts: &'static [&str]| {
        let names = module.ports.iter().map(|port| port.name.as_str());
        names.filter(move |name| starts.iter().any(|start| name.starts_with(start)))
    };
    named(serialiser, &["word_"])
        .zip(named(core, &["tmds_", "lvds_"]))
        .collect()
}

pub fn template(core: &Emitted, serialiser: Option<&Emitted>) -> String {
    let mut text =
        "// Paste this into your top level. Where a net is a pin of yours, leave its `wire` out.\n"
            .to_owned();
    text.extend(core.ports.iter().map(wire));
    text += &instance(core);
    if let Some(serialiser) = serialiser {
        let lanes = lanes(core, serialiser);
        let own = serialiser
            .ports
            .iter()
            .filter(|port| port.name == "bit_clock" || port.name.starts_with("serial_"));
        text += "\n";
        text.extend(own.map(wire));
        let joined = instance(serialiser);
        text += &lanes.iter().fold(joined, |text, (word, net)| {
            text.replace(&format!("({word})"), &format!("({net})"))
        });
    }
    text
}
