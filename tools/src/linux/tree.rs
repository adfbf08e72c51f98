//! The ARM guest's device tree: the board, the chips of the design, and what the user adds.

use super::plan::Plan;
use crate::{Error, Result};
use lartvio_hdl::{Sink, Source};
use std::io::{self, Seek, Write};
use std::os::fd::RawFd;
use std::path::Path;
use std::process::Command;

const ON_PLL: &str = "&video { clocks = <&clkc 15>, <&clkc 48>; };\n";

/// Within a monitor's 0.5%. For any other mode a real board would have a PLL too.
fn zynq_can_make(hz: u32) -> bool {
    (1..64_u32).any(|divisor| (1_000_000_000 / divisor).abs_diff(hz) <= hz / 200)
}

/// Its source.
pub struct Tree(Vec<u8>);

fn panel(plan: &Plan) -> String {
    let timing = String::from_iter(
        plan.panel_timing()
            .map(|(name, value)| format!("{name} = <{value}>; ")),
    );
    let jeida = if plan.panel.jeida {
        "lartvio,jeida;"
    } else {
        ""
    };
    format!(
        "&video {{ bus-width = <{}>; {jeida} panel-timing {{ {timing} }}; }};\n",
        plan.bus_width()
    )
}

impl Tree {
    pub fn new(plan: &Plan, users: Option<&Path>) -> Result<Self> {
        let mut text = include_str!("guest/board.dts").to_owned();
        text += match plan.design.source_kind() {
            Source::Tvp5150 => include_str!("guest/tvp5150.dtsi"),
            Source::Ov7670 => include_str!("guest/ov7670.dtsi"),
            _ => "",
        };
        if plan.has_bridge {
            text += include_str!("guest/sii9022.dtsi");
            if !zynq_can_make(plan.screen_mode.pixel_hz) {
                text += ON_PLL;
            }
        } else if plan.has_sink(Sink::Dvi) || plan.has_sink(Sink::Hdmi) {
            text += ON_PLL;
        } else if plan.design.sink.is_some() && !plan.has_sink(Sink::Adv7171) {
            text += &panel(plan);
        }
        let mut text = text.into_bytes();
        if let Some(path) = users {
            let bytes = std::fs::read(path).map_err(Error::reading(path))?;
            // So that dtc's messages have the user's own line numbers.
            text.extend(b"# 1 \"--dts\"\n");
            text.extend(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes));
        }
        Ok(Self(text))
    }

    /// With the numbers of the pipes on which `guest/arm.c` asks and is answered.
    pub fn compile(&self, [requests, answers]: [RawFd; 2]) -> io::Result<Vec<u8>> {
        let mut source = tempfile::tempfile()?;
        source.write_all(&self.0)?;
        writeln!(
            source,
            "\n&clkc {{ pipes = \"/proc/self/fd/{requests}\", \"/proc/self/fd/{answers}\"; }};"
        )?;
        source.rewind()?;
        let output = Command::new("dtc")
            .args(["-q", "-I", "dts", "-O", "dtb"])
            .stdin(source)
            .output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        match output.status.success() {
            true => Ok(output.stdout),
            false => Err(io::Error::other(format!(
                "dtc says: {}",
                log.lines().next().unwrap_or_default()
            ))),
        }
    }
}
