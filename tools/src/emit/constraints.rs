//! Constraints: a pin file for the iCE40 HX8K, and a Quartus project for the ACEX 1K.

use super::ROOT;
use lartvio_hdl::{Design, Memory, Port};
use lartvio_host::chips::SensorClock;
use lartvio_host::Standard;

/// The HX8K's CT256 balls that have a global clock buffer.
const CLOCK_BALLS: &str = "C8 F7 G1 H11 H16 J3 K9 R9";
/// The others in order round the die, without those for configuration.
const BALLS: &str =
    "N4 R1 M5 P2 M4 P1 N3 L5 M3 M6 N2 L7 M2 K5 L3 L6 M1 K4 L1 L4 K3 K1 J1 J2 H1 J5 H2 J4 G2 H4 F1 \
    H6 F2 H3 F3 G3 E2 H5 E3 G4 D1 G5 D2 F4 C2 C1 B1 F5 B2 E4 C3 D3 E5 D4 B3 C4 C5 A1 D5 A2 B4 E6 \
    B5 A5 D6 A6 D7 C6 B6 B7 C7 A7 B8 D8 B9 F9 A9 D9 E9 C9 D10 A11 A10 C10 B11 B10 B12 D11 C11 \
    E10 B13 A15 A16 C13 E11 C12 B14 D13 B15 C14 D14 B16 E13 C16 F13 E14 D15 F11 F14 F12 D16 G12 \
    E16 G13 F15 G14 F16 G11 G15 G10 G16 H12 H14 H13 J13 J16 J12 K16 J14 K15 K14 J15 L16 K13 J11 \
    M15 M16 J10 L14 K12 N16 L13 M14 L12 P16 M13 P14 P15 R14 R15 K11 P13 R16 T16 M12 N12 L11 T13 \
    T14 M11 T15 T10 T11 P10 N10 R10 L10 P9 M9 N9 T9 T8 P7 L9 T7 P8 T6 R6 M8 T5 N7 P6 M7 R4 R5 T3 \
    P5 R3 N5 T2 P4 R2 N6 T1";

/// Video clocks are placed and routed for twice their 27 MHz.
pub const VIDEO_MHZ: f64 = 54.0;

/// The key of a clock port in reports, if the port is a clock.
pub fn clock_key(port: &str) -> Option<&'static str> {
    match port {
        "bus_clock" | "aclk" => Some("bus"),
        "dec_clock" | "adc_clock" | "cam_pclk" => Some("capture"),
        "enc_clock" => Some("display"),
        _ => None,
    }
}

/// What a clock must reach.
pub fn target_mhz(design: &Design, key: &str) -> f64 {
    match key {
        "bus" => (f64::from(design.bus_hz()) / 1e5).ceil() / 10.0,
        _ => VIDEO_MHZ,
    }
}

/// The fastest that a clock port runs.
fn clock_hz(design: &Design, port: &str) -> f64 {
    f64::from(match (clock_key(port), port) {
        (Some("bus"), _) => design.bus_hz(),
        (_, "cam_pclk") => SensorClock::MAX_HZ,
        _ => Standard::CLOCK_HZ,
    })
}

/// Each file's extension and text.
pub fn files(design: &Design, ports: &[Port]) -> Vec<(&'static str, String)> {
    let mut files = vec![("sdc", sdc(design, ports))];
    if design.memory == Memory::Lart {
        let project = format!("PROJECT_REVISION = \"{ROOT}\"\n");
        files.extend([
            ("pcf", pcf(design, ports)),
            ("qsf", qsf(design, ports)),
            ("qpf", project),
        ]);
    }
    files
}

fn heading(design: &Design, what: &str) -> String {
    format!(
        "# {what}, for the design `{}`. Written by `lartvio emit`.\n",
        design.name
    )
}

fn bits(port: &Port) -> Vec<String> {
    match port.width {
        1 => vec![port.name.clone()],
        width => (0..width)
            .map(|bit| format!("{}[{bit}]", port.name))
            .collect(),
    }
}

pub fn pcf(design: &Design, ports: &[Port]) -> String {
    let mut text = heading(design, "iCE40 HX8K (CT256) pins and clocks");
    text += "# The pins are a legal placement for measuring size and speed. They are no board's.\n";
    let (mut clock_balls, mut balls) = (CLOCK_BALLS.split_whitespace(), BALLS.split_whitespace());
    for port in ports {
        let key = clock_key(&port.name);
        for (bit, ball) in bits(port).iter().zip(if key.is_some() {
            &mut clock_balls
        } else {
            &mut balls
        }) {
            text += &format!("set_io {bit} {ball}\n");
        }
        if let Some(key) = key {
            text += &format!("set_frequency {} {}\n", port.name, target_mhz(design, key));
        }
    }
    text
}

fn qsf(design: &Design, ports: &[Port]) -> String {
    let device = if design.lean {
        "EP1K30QC208-2"
    } else {
        "EP1K100QC208-2"
    };
    let mut text =
        heading(design, "Quartus II 9.0 settings") + "# They have not been through Quartus.\n";
    for (name, value) in [
        ("FAMILY", "ACEX1K"),
        ("DEVICE", device),
        ("TOP_LEVEL_ENTITY", ROOT),
        ("VERILOG_FILE", &format!("{ROOT}.v")),
        ("VERILOG_INPUT_VERSION", "VERILOG_2001"),
        ("SDC_FILE", &format!("{ROOT}.sdc")),
        ("SAFE_STATE_MACHINE", "ON"),
        ("ALLOW_POWER_UP_DONT_CARE", "OFF"),
        ("RESERVE_ALL_UNUSED_PINS", "\"AS INPUT TRI-STATED\""),
    ] {
        text += &format!("set_global_assignment -name {name} {value}\n");
    }
    text += "\n# The SDC file's clocks and pin limits, for the classic timing analyser. Its crossing limits are not here.\n";
    for port in ports.iter().filter(|port| clock_key(&port.name).is_some()) {
        let (name, mhz) = (&port.name, clock_hz(design, &port.name) / 1e6);
        text += &format!(
            "set_global_assignment -name FMAX_REQUIREMENT \"{mhz} MHz\" -section_id {name}\n"
        );
        text += &format!("set_instance_assignment -name CLOCK_SETTINGS {name} -to {name}\n");
    }
    text += "set_global_assignment -name TCO_REQUIREMENT \"7 ns\"\nset_global_assignment -name TSU_REQUIREMENT \"3 ns\"\n";
    text +=
        "\n# The original board's pin numbers are unknown. Put yours here, and remove each `#`.\n";
    text + &ports
        .iter()
        .flat_map(bits)
        .map(|bit| format!("# set_location_assignment PIN_? -to {bit}\n"))
        .collect::<String>()
}

fn sdc(design: &Design, ports: &[Port]) -> String {
    let has = |name: &str| ports.iter().any(|port| port.name == name);
    let mut text = heading(design, "Timing constraints");
    let mut groups = String::new();
    for port in ports {
        let Some(key) = clock_key(&port.name) else {
            continue;
        };
        let hz = clock_hz(design, &port.name);
        text += &format!(
            "create_clock -name {key} -period {:.3} [get_ports {}]\n",
            1e9 / hz,
            port.name
        );
        groups += &format!(" {key}");
    }
    text += &format!(
        "\n# The clocks are unrelated. Everything that crosses ends in a cdc_ register or in the FIFO's RAM.\n\
         # A bound, unlike a false path, keeps the bits of a Gray-coded count within a clock of each other.\n\
         foreach from {{{0}}} {{\n  foreach to {{{0}}} {{\n    if {{$from ne $to}} {{\n      \
         set_max_delay 9.0 -from [get_clocks $from] -to [get_clocks $to]\n      \
         set_false_path -hold -from [get_clocks $from] -to [get_clocks $to]\n    }}\n  }}\n}}\n",
        groups.trim()
    );
    text += "set_false_path -from [get_ports {scl sda}]\nset_false_path -to [get_ports {scl sda irq dec_*_enable dec_reset_n}]\n";
    if design.memory == Memory::Lart {
        text += "\n# The DRAM timing is worked out for 2 to 7 ns from clock to pin, and 3 ns of setup.\n\
                 set dram [get_ports {a[*] d[*] nras[*] ncas[*] nwe noe ncs2 ncs3 mbreq}]\n\
                 set period [get_clock_info -period bus]\n\
                 set_output_delay -clock bus -max [expr {$period - 7.0}] $dram\n\
                 set_output_delay -clock bus -min -2.0 $dram\n\
                 set_input_delay -clock bus -max [expr {$period - 3.0}] [get_ports {d[*]}]\n\
                 set_input_delay -clock bus -min 0.0 [get_ports {d[*]}]\n\
                 # These are synchronised, or steady for clocks before they are used.\n\
                 set_false_path -from [get_ports {reset_n mbgnt a[*] nwe}]\n\
                 set_false_path -from [get_ports {noe ncs2}] -to [get_clocks bus]\n\
                 # D must float within 13 ns of the end of a register read.\n\
                 set_max_delay 13.0 -from [get_ports {noe ncs2}] -to [get_ports {d[*]}]\n";
    }
    let inputs: Vec<_> = [
        "dec_data",
        "dec_lock",
        "adc_data",
        "cam_data",
        "cam_href",
        "cam_vsync",
    ]
    .into_iter()
    .filter(|name| has(name))
    .map(|name| format!("{name}*"))
    .collect();
    text += &format!(
        "\n# No data sheet figure was at hand for the source's outputs; this leaves 12 ns of setup.\n\
         set_input_delay -clock capture -max {1:.1} [get_ports {{{0}}}]\nset_input_delay -clock capture -min 2.0 [get_ports {{{0}}}]\n",
        inputs.join(" "),
        1e9 / clock_hz(design, if has("cam_pclk") { "cam_pclk" } else { "" }) - 12.0
    );
    if design.display {
        text += "\n# ADV7171: data setup 3.5 ns and hold 4 ns; its sync outputs are valid within 16 ns.\n\
                 set_output_delay -clock display -max 3.5 [get_ports {enc_data[*]}]\n\
                 set_output_delay -clock display -min -4.0 [get_ports {enc_data[*]}]\n\
                 set_input_delay -clock display -max 16.0 [get_ports {enc_?sync_n}]\n\
                 set_input_delay -clock display -min 0.0 [get_ports {enc_?sync_n}]\n\
                 set_false_path -to [get_ports {enc_?sync_n enc_clock_enable enc_reset_n}]\n";
    }
    text
}
