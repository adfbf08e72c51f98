//! A converter on a board: the top level, its pins and its clocks.

use super::board::{Board, Fpga};
use super::pll;
use crate::emit::ROOT;
use crate::{Error, Result};
use lartvio_hdl::{emit, Design, Direction, Domain, Port, Purpose, VendorCells};

/// One bit of a port, on the board's header.
pub struct Wire {
    pub signal: String,
    pub direction: Direction,
    pub pin: String,
    pub label: String,
}

pub struct Top {
    /// The core, the serialiser, and the module `top`.
    pub verilog: String,
    pub wires: Vec<Wire>,
    /// Each net, with its key in reports and its rate.
    pub clocks: Vec<(&'static str, &'static str, u32)>,
}

/// The ports that go to the header, in its order. The source's clock is first.
fn wired(ports: &[Port], source_clock: &str) -> Vec<Port> {
    let rank = |port: &Port| match port.name.as_str() {
        name if name == source_clock => Some(0),
        name if name.ends_with("_data") && port.width > 1 => Some(1),
        "scl" | "sda" => Some(2),
        "dec_reset_n" if !source_clock.starts_with("adc_") => Some(3),
        name if name.starts_with("i2s_") => Some(5),
        name if name == "dec_lock" || name.starts_with("cam_") || name.starts_with("sep_") => {
            Some(4)
        }
        _ => None,
    };
    let mut wired = Vec::from_iter(ports.iter().filter(|port| rank(port).is_some()).cloned());
    wired.sort_by_key(rank);
    // A bare ADC has no clock of its own.
    wired
        .iter_mut()
        .filter(|port| port.name == "adc_clock")
        .for_each(|port| port.direction = Direction::Output);
    wired
}

fn declaration(port: &Port) -> String {
    let range = (port.width > 1).then(|| format!("[{}:0] ", port.width - 1));
    format!(
        "  {} wire {}{}",
        format!("{:?}", port.direction).to_lowercase(),
        range.unwrap_or_default(),
        port.name
    )
}

impl Top {
    /// If it `is_line_locked`, a decoder's clock makes the pixel clock once the chip has been set up.
    pub fn new(design: &Design, board: &Board, is_line_locked: bool) -> Result<Self> {
        let (core, cells) = (
            design.emit(ROOT)?,
            board.cells().unwrap_or(VendorCells::Ecp5),
        );
        let serialiser = emit("serialiser", cells.serialiser().as_ref())?;
        let source_clock = core.roles.clock(Domain::Capture).unwrap_or_default();
        let ports = wired(&core.ports, source_clock);
        let bits = ports.iter().flat_map(|port| {
            (0..port.width).map(move |bit| {
                (
                    if port.width > 1 {
                        format!("{}[{bit}]", port.name)
                    } else {
                        port.name.clone()
                    },
                    port.direction,
                )
            })
        });
        let (needed, has) = (bits.clone().count(), board.header.len());
        if needed > has {
            return Err(Error::Usage(format!("this design needs {needed} pins of the header, and the board's table has {has}; use --sink dvi, which has no sound, or another source")));
        }
        let wires = bits
            .zip(board.header.clone())
            .map(|((signal, direction), (pin, label))| Wire {
                signal,
                direction,
                pin,
                label,
            });

        let plan = design
            .converter_plan()
            .map_err(|refusal| Error::Usage(refusal.to_string()))?;
        let (own_hz, pixel_hz) = (
            design.bus_hz(),
            plan.profiles[0]
                .display
                .mode
                .map_or(0, |mode| mode.pixel_hz),
        );
        let no_pll = |hz: u32| {
            Error::Usage(format!(
                "the board's PLL cannot make {} MHz; choose another --mode",
                f64::from(hz) / 1e6
            ))
        };
        let mut body = match board.crystal.hz == own_hz {
            true => "  wire clk = crystal, clk_locked = 1'b1;\n".to_owned(),
            false => pll::instance(
                &board.fpga,
                ("crystal", board.crystal.hz),
                ("clk", own_hz),
                None,
            )
            .ok_or_else(|| no_pll(own_hz))?,
        };
        body += "  wire source_ready, locked;\n";
        let reference = match is_line_locked && design.source_kind().kind().is_decoder() {
            true => "  // The decoder's clock is locked to its lines. Until it runs, the crystal stands in.\n  wire pll_input = source_ready ? dec_clock : clk;\n",
            false => "  wire pll_input = clk;\n",
        };
        body += reference;
        body += &pll::instance(
            &board.fpga,
            ("pll_input", own_hz),
            ("bit_clock", 5 * pixel_hz),
            Some("pixel_clock"),
        )
        .ok_or_else(|| no_pll(pixel_hz))?;
        if source_clock == "adc_clock" {
            body += "  assign adc_clock = clk;\n";
        }
        let connection = |port: &Port| {
            let (name, role) = (port.name.as_str(), core.roles.of(&port.name));
            let net = match name {
                "reset_n" => "clk_locked",
                "adc_clock" => "clk",
                "hot_plug" => "1'b1",
                "source_ready" | "locked" => name,
                _ if name.starts_with("tmds_")
                    || ports.iter().any(|own| own.name == name)
                    || role.is_some_and(|role| role.purpose == Purpose::Clock) =>
                {
                    name
                }
                _ => "",
            };
            format!("\n    .{name}({net})")
        };
        let connections = Vec::from_iter(core.ports.iter().map(connection)).join(",");
        let has_pairs = cells == VendorCells::Gowin;
        let lanes = ["0", "1", "2", "clock"].into_iter().enumerate().map(|(n, word)| match has_pairs {
            true => format!(",\n    .word_{n}(tmds_{word}), .serial_p_{n}(tmds_p[{n}]), .serial_n_{n}(tmds_n[{n}])"),
            false => format!(",\n    .word_{n}(tmds_{word}), .serial_{n}(tmds_p[{n}])"),
        });
        body += &format!(
            "\n  wire [9:0] tmds_0, tmds_1, tmds_2, tmds_clock;\n  {ROOT} core ({connections}\n  );\n  \
             serialiser lanes (\n    .pixel_clock(pixel_clock), .bit_clock(bit_clock){}{}\n  );\n  \
             assign led = {}{{locked, source_ready, bit_clock_locked}};\n",
            if cells == VendorCells::Ecp5 { "" } else { ", .reset_n(bit_clock_locked)" },
            String::from_iter(lanes),
            if board.leds_are_active_low { "~" } else { "" },
        );
        let mut declared = [
            "input wire crystal",
            "output wire [2:0] led",
            "output wire [3:0] tmds_p",
        ]
        .map(|port| format!("  {port}"))
        .to_vec();
        declared.extend(has_pairs.then(|| "  output wire [3:0] tmds_n".to_owned()));
        for n in 0..board.held_high.len() {
            declared.push(format!("  output wire held_{n}"));
            body += &format!("  assign held_{n} = 1'b1;\n");
        }
        declared.extend(ports.iter().map(declaration));

        // On an ECP5, a net that goes to a pin takes the pin's name.
        let own = if source_clock == "adc_clock" && !has_pairs {
            "adc_clock"
        } else {
            "clk"
        };
        let mut clocks = vec![(own, "bus", own_hz), ("pixel_clock", "display", pixel_hz)];
        // Yosys puts a buffer behind each of Gowin's pins, so the net there is the core's.
        let source = [
            ["dec_clock", "core.dec_clock"],
            ["cam_pclk", "core.cam_pclk"],
        ]
        .into_iter()
        .find(|[pin, _]| *pin == source_clock);
        let source = source.map(|nets| nets[usize::from(has_pairs)]);
        clocks.extend(
            source
                .zip(design.clock_hz(Domain::Capture))
                .map(|(net, hz)| (net, "capture", hz)),
        );
        match cells {
            VendorCells::Ecp5 => clocks.push(("bit_clock", "serialiser", 5 * pixel_hz)),
            VendorCells::Ecp5X2 => {
                clocks.push(("lanes.half_clock", "serialiser", 5 * pixel_hz / 2))
            }
            _ => {}
        }
        Ok(Self {
            verilog: format!(
                "{}{}\nmodule top (\n{}\n);\n{body}endmodule\n",
                core.text,
                serialiser.text,
                declared.join(",\n")
            ),
            wires: wires.collect(),
            clocks,
        })
    }

    /// The files of pins and clocks, by name.
    pub fn constraints(&self, board: &Board) -> Vec<(&'static str, String)> {
        let numbered = |stem: &'static str, pins: &[String]| {
            Vec::from_iter(
                pins.iter()
                    .enumerate()
                    .map(|(n, pin)| (stem.replace('#', &n.to_string()), pin.clone(), None)),
            )
        };
        let mut plain = vec![("crystal".to_owned(), board.crystal.pin.clone(), None)];
        plain.extend(
            [
                numbered("led[#]", &board.leds),
                numbered("held_#", &board.held_high),
            ]
            .concat(),
        );
        // An input that is not wired must not float.
        plain.extend(self.wires.iter().map(|wire| {
            let pull = match wire.direction {
                Direction::Input => Some("DOWN"),
                Direction::InOut => Some("UP"),
                Direction::Output => None,
            };
            (wire.signal.clone(), wire.pin.clone(), pull)
        }));
        let (pairs, mhz) = (numbered("tmds_p[#]", &board.tmds), |hz: u32| {
            f64::from(hz) / 1e6
        });
        let lines = |line: &dyn Fn(&str, &str, &str) -> String,
                     all: &[(String, String, Option<&str>)]| {
            String::from_iter(
                all.iter()
                    .map(|(port, pin, pull)| line(port, pin, pull.unwrap_or("NONE"))),
            )
        };
        match board.fpga {
            Fpga::Ecp5 { .. } => {
                let place = |port: &str, pin: &str, kind: &str| {
                    format!(
                        "LOCATE COMP \"{port}\" SITE \"{pin}\";\nIOBUF PORT \"{port}\" {kind};\n"
                    )
                };
                let mut text = lines(
                    &|port, pin, pull| {
                        place(port, pin, &format!("IO_TYPE=LVCMOS33 PULLMODE={pull}"))
                    },
                    &plain,
                );
                text += &lines(
                    &|port, pin, _| place(port, pin, "IO_TYPE=LVCMOS33D DRIVE=4"),
                    &pairs,
                );
                text.extend(
                    self.clocks
                        .iter()
                        .map(|(net, _, hz)| format!("FREQUENCY NET \"{net}\" {} MHZ;\n", mhz(*hz))),
                );
                text += &format!(
                    "FREQUENCY PORT \"crystal\" {} MHZ;\n",
                    mhz(board.crystal.hz)
                );
                vec![("top.lpf", text)]
            }
            Fpga::Gowin { .. } => {
                let place = |port: &str, pin: &str, kind: &str| {
                    format!("IO_LOC \"{port}\" {pin};\nIO_PORT \"{port}\" {kind};\n")
                };
                let mut text = lines(
                    &|port, pin, pull| {
                        place(port, pin, &format!("IO_TYPE=LVCMOS33 PULL_MODE={pull}"))
                    },
                    &plain,
                );
                text += &lines(
                    &|port, pins, _| {
                        let (p, n) = pins.split_once(',').unwrap_or((pins, ""));
                        place(port, p, "PULL_MODE=NONE")
                            + &place(&port.replace("_p", "_n"), n, "PULL_MODE=NONE")
                    },
                    &pairs,
                );
                let clock = |(net, _, hz): &(&str, &str, u32)| {
                    format!(
                        "create_clock -name {net} -period {:.3} [get_nets {{{net}}}]\n",
                        1e3 / mhz(*hz)
                    )
                };
                vec![
                    ("top.cst", text),
                    ("top.sdc", self.clocks.iter().map(clock).collect()),
                ]
            }
        }
    }
}
