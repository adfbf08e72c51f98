//! A board, as its table describes it.

use crate::text::text_of;
use crate::{values, Error, Result};
use lartvio_hdl::VendorCells;
use serde::Deserialize;
use std::path::Path;

const ULX3S: &str = include_str!("../../boards/ulx3s.toml");
/// Each with its table, and its ECP5's size if that is not the table's.
const KNOWN: [(&str, &str, Option<&str>); 6] = [
    (
        "tang-nano-20k",
        include_str!("../../boards/tang-nano-20k.toml"),
        None,
    ),
    (
        "icepi-zero",
        include_str!("../../boards/icepi-zero.toml"),
        None,
    ),
    ("ulx3s-12f", ULX3S, Some("12k")),
    ("ulx3s-25f", ULX3S, Some("25k")),
    ("ulx3s-45f", ULX3S, Some("45k")),
    ("ulx3s-85f", ULX3S, Some("85k")),
];

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "family", rename_all = "lowercase", deny_unknown_fields)]
pub enum Fpga {
    Ecp5 {
        device: String,
        package: String,
        speed: u32,
    },
    Gowin {
        device: String,
        series: String,
    },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crystal {
    pub pin: String,
    pub hz: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    /// As `--board` has it, or its file's stem.
    #[serde(skip)]
    pub key: String,
    pub name: String,
    pub fpga: Fpga,
    serialiser: String,
    pub loader: String,
    pub crystal: Crystal,
    pub leds: [String; 3],
    pub leds_are_active_low: bool,
    pub tmds: [String; 4],
    #[serde(default)]
    pub held_high: Vec<String>,
    pub header: Vec<(String, String)>,
}

impl Board {
    /// By its name, or from a `.toml` file.
    pub fn find(name: &str) -> Result<Self> {
        let path = Path::new(name);
        if crate::input::extension(path) == "toml" {
            let bytes = std::fs::read(path).map_err(Error::reading(path))?;
            let table = text_of(&bytes)
                .ok_or_else(|| Error::file(path, "it is not text; give a board's table"))?;
            let key = path.file_stem().unwrap_or_default().to_string_lossy();
            return Self::parse(&key, table.trim_start_matches('\u{feff}'))
                .map_err(|cause| Error::file(path, cause));
        }
        let (key, table, size) =
            values::choose(name, &KNOWN.map(|one| (one.0, one))).map_err(|names| {
                Error::Usage(format!(
                    "there is no board `{name}`; {names}, or a .toml file"
                ))
            })?;
        let mut board = Self::parse(key, table).map_err(Error::Usage)?;
        if let (Fpga::Ecp5 { device, .. }, Some(size)) = (&mut board.fpga, size) {
            *device = size.to_owned();
        }
        Ok(board)
    }

    fn parse(key: &str, table: &str) -> std::result::Result<Self, String> {
        let board: Self = toml::from_str(table).map_err(|cause| {
            format!(
                "{}; compare it with one of lartvio's own boards",
                cause.message()
            )
        })?;
        let is_gowin = matches!(board.fpga, Fpga::Gowin { .. });
        if board.cells().is_none_or(|cells| {
            cells == VendorCells::Xc7 || (cells == VendorCells::Gowin) != is_gowin
        }) {
            return Err(
                "its serialiser must be ecp5 or ecp5_x2 for an ECP5, or gowin for Gowin".into(),
            );
        }
        let lists = board
            .leds
            .iter()
            .chain(&board.tmds)
            .chain(&board.held_high)
            .chain([&board.crystal.pin]);
        let mut pins = Vec::from_iter(
            lists
                .chain(board.header.iter().map(|(pin, _)| pin))
                .flat_map(|pins| pins.split(',')),
        );
        pins.sort_unstable();
        if let Some(pin) = pins
            .iter()
            .find(|pin| pin.is_empty() || !pin.chars().all(|c| c.is_ascii_alphanumeric()))
        {
            return Err(format!(
                "`{pin}` is no pin; give letters and digits, as in the FPGA's data sheet"
            ));
        } else if let Some(pair) = pins.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("it has pin {} twice; leave one out", pair[0]));
        }
        Ok(Self {
            key: key.to_owned(),
            ..board
        })
    }

    pub fn cells(&self) -> Option<VendorCells> {
        VendorCells::ALL
            .into_iter()
            .find(|cells| cells.name() == self.serialiser)
    }
}
