//! The page that says how to use one design.

use super::{instance, ports};
use crate::choice::Choice;
use crate::mixture::has_screen;
use lartvio_hdl::{Design, Direction, Domain, Emitted, Memory, Purpose, Sink};

/// By the ends of their names. The first that fits counts.
const FILES: [(&str, &str); 20] = [
    (
        "serialisers/",
        "Serialisers on the ECP5's, Gowin's and AMD's own cells, with their constraints",
    ),
    ("_serialiser.v", "The serialiser"),
    (".v", "The core, in Verilog-2001"),
    ("_inst.veo", "Its instance, to paste into your top level"),
    (
        "main.c",
        "A first program. Its head lists what your board must give it.",
    ),
    ("_driver.c", "The C driver"),
    ("_driver.h", "The C driver's calls, and what each does"),
    (".h", "The registers, for C"),
    (
        ".json",
        "The source, the sink, the ports and the clocks, for scripts",
    ),
    (".svd", "The registers, for debuggers"),
    (
        "_crossings.sdc",
        "Quartus's bound on the crossings, for the core within your design",
    ),
    (
        ".sdc",
        "Clocks, crossings and pin timing, for the core as the top level",
    ),
    (
        ".xdc",
        "Vivado's constraints, scoped to the module. Its head says how to read it.",
    ),
    ("_scope.tcl", "Scopes the XDC file, for FuseSoC"),
    (".core", "For FuseSoC"),
    ("_hw.tcl", "For Platform Designer"),
    (".pcf", "A legal placement on an iCE40 HX8K, for measuring"),
    (
        "_pins.tcl",
        "Your pins, for Quartus. Once you have changed it, it is left alone.",
    ),
    ("linux/", "The kernel module"),
    ("", "Quartus II's project, for an ACEX 1K"),
];

fn summary(choice: &Choice) -> String {
    let design = &choice.design;
    let sink = design.sink_kind();
    let formats = Vec::from_iter(design.formats.iter().map(|format| format.name()));
    let mut rows = vec![
        ("Source", design.source_kind().about().to_owned()),
        ("Memory", design.memory.about().to_owned()),
        (
            "Sink",
            sink.map_or(
                if design.sink.is_some() {
                    design.sink_name()
                } else {
                    "No display."
                },
                |sink| sink.about(),
            )
            .to_owned(),
        ),
    ];
    let plan = (design.memory == Memory::Absent)
        .then(|| design.converter_plan().ok())
        .flatten();
    if let Some(plan) = &plan {
        let modes = plan.profiles.iter().filter_map(|one| one.display.mode);
        rows.push(("Ring", format!("{} lines", plan.ring_lines)));
        rows.extend(modes.map(|mode| ("Mode", mode.to_string())));
    } else {
        rows.extend([
            ("Pixel formats", formats.join(", ")),
            ("FIFOs", format!("{} words", design.fifo_words())),
        ]);
    }
    rows.extend((design.upscaler_width > 0).then(|| {
        (
            "Upscaler",
            format!(
                "{} taps, for lines of up to {} pixels{}",
                design.upscaler_taps,
                design.upscaler_width,
                if design.has_deinterlacer() {
                    ", with the deinterlacer"
                } else {
                    ""
                }
            ),
        )
    }));
    rows.extend((has_screen(design) && plan.is_none()).then(|| {
        (
            "Mode",
            format!("{}; the driver can set any other", choice.mode),
        )
    }));
    "| Block | Choice |\n|---|---|\n".to_owned()
        + &String::from_iter(
            rows.iter()
                .map(|(part, choice)| format!("| {part} | {choice} |\n")),
        )
}

fn clocks(design: &Design, verilog: &Emitted) -> String {
    let mut text = "## Clocks\n\n| Port | Clocks | Constrained to |\n|---|---|---|\n".to_owned();
    for role in verilog.roles.with(Purpose::Clock) {
        let what = match role.domain {
            Domain::Capture => "Capture, at the source's own rate",
            Domain::Display => "The display, at the sink's rate",
            _ if design.memory == Memory::Lart => {
                "Memory and the registers, from 54 to 110.592 MHz"
            }
            _ if design.memory == Memory::Absent => "The scripts, whose waits count on this rate",
            _ => "Memory and the registers",
        };
        let mhz = f64::from(design.clock_hz(role.domain).unwrap_or(0)) / 1e6;
        text += &format!("| `{}` | {what} | {mhz} MHz |\n", role.port);
    }
    text + "\nThey need not be related. Do not declare them asynchronous groups: that would override the constraints' bound\n\
            on the crossings. Registers and RAM must power up as zero.\n"
}

fn port_table(verilog: &Emitted) -> String {
    let mut text =
        "## Ports\n\n| Port | Direction | Purpose | If it is not used |\n|---|---|---|---|\n"
            .to_owned();
    for port in &verilog.ports {
        let split = port
            .name
            .rsplit_once('_')
            .filter(|(pin, _)| verilog.ports_of(pin).len() == 3);
        let (purpose, unused) = match split {
            Some((pin, "o")) => (format!("What `{pin}` is driven to"), "As for its level"),
            Some((pin, "t")) => (
                format!("High while `{pin}` is to float"),
                "As for its level",
            ),
            _ => {
                let about = ports::about(split.map_or(&port.name, |(pin, _)| pin));
                let (purpose, unused) = about.unwrap_or(("Of your own source or sink", ""));
                (
                    split.map_or(purpose.to_owned(), |(pin, _)| {
                        format!("The level of `{pin}`. {purpose}")
                    }),
                    unused,
                )
            }
        };
        let way = match port.direction {
            Direction::Input => "in",
            Direction::Output => "out",
            Direction::InOut => "both",
        };
        let range = if port.width > 1 {
            format!("[{}:0]", port.width - 1)
        } else {
            String::new()
        };
        text += &format!(
            "| `{}{range}` | {way} | {purpose} | {unused} |\n",
            port.name
        );
    }
    text
}

fn serialiser_section(choice: &Choice, core: &Emitted, serialiser: &Emitted) -> String {
    let lanes = instance::lanes(core, serialiser);
    // Ten bits go out on both edges, and seven on one.
    let factor = if lanes.len() == 4 { 5 } else { 7 };
    let mhz = f64::from(choice.mode.pixel_hz) * f64::from(factor) / 1e6;
    let mut text = format!(
        "## The serialiser\n\nGive `{}` the core's `pixel_clock`, and a `bit_clock` of {factor} times that ({mhz} MHz in this mode) from the same PLL,\n\
         in any phase. It has no vendor's cell, and has not been timed: at a high rate, use one on your device's own cells.\n\n\
         | The core's | To its | And a differential pair to its |\n|---|---|---|\n",
        serialiser.root
    );
    text.extend(lanes.iter().map(|(word, port)| {
        format!(
            "| `{port}` | `{word}` | `{}` |\n",
            word.replace("word", "serial")
        )
    }));
    if super::serialisers::has_tmds(&choice.design) {
        text += VENDORS;
    }
    text
}

const VENDORS: &str = "
Those in the folder of serialisers take the same words and clocks:

| Ending | Cells | Also needs |
|---|---|---|
| `_ecp5` | ODDRX1F, at any pin, up to 50 MHz | |
| `_ecp5_x2` | ODDRX2F, at the left or right edge | The PLL's lock at `reset_n` |
| `_gowin` | OSER10, TLVDS_OBUF | That too, and clocks that rise together |
| `_xc7` | OSERDESE2, OBUFDS | The same |

An ECP5's pins are rated for a pixel clock of 62 to 80 MHz, by speed grade, so they cannot send 1080p60.
";

pub fn page(
    choice: &Choice,
    verilog: &Emitted,
    serialiser: Option<&Emitted>,
    files: &[&str],
) -> String {
    let design = &choice.design;
    let head = format!(
        "\n# `{}`: the lartvio design `{}`\n\nIt has been simulated, but has not run on a board or been through Quartus or Vivado.\n",
        verilog.root, design.name
    );
    let row = |name: &&str| {
        let (_, about) = FILES.iter().find(|(end, _)| name.ends_with(end))?;
        Some(format!("| `{name}` | {about} |\n"))
    };
    let files = "## Files\n\n| File | Holds |\n|---|---|\n".to_owned()
        + &String::from_iter(files.iter().filter_map(row));
    let mut sections = vec![
        head,
        summary(choice),
        files,
        clocks(design, verilog),
        port_table(verilog),
    ];
    if design.sink_kind() == Some(Sink::Md050sd) {
        sections.push("Tie the MD050SD's LED-A pin high. Otherwise its backlight stays dark, whatever it is told.\n".into());
    }
    sections.extend(serialiser.map(|serialiser| serialiser_section(choice, verilog, serialiser)));
    sections.join("\n")
}
