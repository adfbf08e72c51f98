//! Constraints: which files a design gets, those for nextpnr, and a Quartus project for the ACEX 1K.

use super::{sdc, xdc};
use lartvio_hdl::{Design, Direction, Domain, Emitted, Port, Purpose, Role, Roles};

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

/// The ending of the file for the user's pins.
pub const PINS: &str = "_pins.tcl";

/// Video clocks are placed and routed for at least twice their 27 MHz.
pub const VIDEO_MHZ: f64 = 54.0;

/// What a clock must reach, by its key in reports.
pub fn target_mhz(design: &Design, key: &str) -> f64 {
    let mhz =
        |domain: Domain| (f64::from(design.clock_hz(domain).unwrap_or(0)) / 1e4).ceil() / 100.0;
    let video = [Domain::Capture, Domain::Display]
        .into_iter()
        .find(|domain| domain.name() == key);
    video.map_or(mhz(Domain::Bus), |domain| mhz(domain).max(VIDEO_MHZ))
}

/// Each file's ending and text.
pub fn files(design: &Design, verilog: &Emitted) -> Vec<(&'static str, String)> {
    let mut files = vec![
        (
            ".sdc",
            heading(design, "Timing constraints") + &sdc::constraints(design, verilog),
        ),
        (
            ".xdc",
            heading(design, "Vivado's timing constraints") + &xdc::constraints(design, verilog),
        ),
    ];
    let (root, ports, roles) = (&verilog.root, &verilog.ports, verilog.roles.clone());
    // A design with nets or split pads for ports is a part of a chip, and has no project of its own.
    let has_pads = ports.iter().any(|port| port.direction == Direction::InOut);
    if has_pads && roles.with(Purpose::Net).next().is_none() {
        files.extend([
            (".pcf", pcf(design, ports, &roles)),
            (".qsf", qsf(design, root, &roles)),
            (PINS, pins(ports)),
            (".qpf", format!("PROJECT_REVISION = \"{root}\"\n")),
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

pub fn pcf(design: &Design, ports: &[Port], roles: &Roles) -> String {
    let mut text = heading(design, "iCE40 HX8K (CT256) pins and clocks");
    text += "# The pins are a legal placement for measuring size and speed. They are no board's.\n";
    let (mut clock_balls, mut balls) = (CLOCK_BALLS.split_whitespace(), BALLS.split_whitespace());
    for port in ports {
        let clock = roles
            .with(Purpose::Clock)
            .find(|role| role.port == port.name);
        let key = clock.map(|role| role.domain.name());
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

/// For the ECP5. It leaves the pins to nextpnr.
pub fn lpf(design: &Design, _: &[Port], roles: &Roles) -> String {
    let line = |role: &Role| {
        let mhz = target_mhz(design, role.domain.name());
        format!("FREQUENCY PORT \"{}\" {mhz} MHZ;\n", role.port)
    };
    heading(design, "ECP5 clocks") + &String::from_iter(roles.with(Purpose::Clock).map(line))
}

fn qsf(design: &Design, root: &str, roles: &Roles) -> String {
    let device = if design.name == Design::lart_mini().name {
        "EP1K30QC208-2"
    } else {
        "EP1K100QC208-2"
    };
    let mut text =
        heading(design, "Quartus II 9.0 settings") + "# They have not been through Quartus.\n";
    for (name, value) in [
        ("FAMILY", "ACEX1K"),
        ("DEVICE", device),
        ("TOP_LEVEL_ENTITY", root),
        ("VERILOG_FILE", &format!("{root}.v")),
        ("VERILOG_INPUT_VERSION", "VERILOG_2001"),
        ("SDC_FILE", &format!("{root}.sdc")),
        ("SAFE_STATE_MACHINE", "ON"),
        ("ALLOW_POWER_UP_DONT_CARE", "OFF"),
        ("RESERVE_ALL_UNUSED_PINS", "\"AS INPUT TRI-STATED\""),
    ] {
        text += &format!("set_global_assignment -name {name} {value}\n");
    }
    text += "\n# The SDC file's clocks and pin limits, for the classic timing analyser. Its crossing limits are not here.\n";
    for port in roles.with(Purpose::Clock) {
        let (name, mhz) = (
            &port.port,
            f64::from(design.clock_hz(port.domain).unwrap_or(0)) / 1e6,
        );
        text += &format!(
            "set_global_assignment -name FMAX_REQUIREMENT \"{mhz} MHz\" -section_id {name}\n"
        );
        text += &format!("set_instance_assignment -name CLOCK_SETTINGS {name} -to {name}\n");
    }
    text += "set_global_assignment -name TCO_REQUIREMENT \"7 ns\"\nset_global_assignment -name TSU_REQUIREMENT \"3 ns\"\n";
    text + &format!("\n# Your pins go in this file.\nsource {root}{PINS}\n")
}

fn pins(ports: &[Port]) -> String {
    let text = "# This file is yours: once you have changed it, `lartvio emit` leaves it alone.\n\
        # The original board's pin numbers are unknown. Put yours here, and remove each `#`.\n"
        .to_owned();
    text + &ports
        .iter()
        .flat_map(bits)
        .map(|bit| format!("# set_location_assignment PIN_? -to {bit}\n"))
        .collect::<String>()
}
