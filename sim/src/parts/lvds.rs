//! A panel's 7:1 LVDS receiver.

use crate::screen::{widen, Link, PanelSupply, Sample, Screen, Socket};
use crate::verilator::Pin;
use crate::{Log, Setup, SinkModel, Time};
use lartvio_host::PanelOptions;

const PINS: &[&str] = &[
    "pixel_clock_enable",
    "panel_power",
    "panel_backlight",
    "lvds_0",
    "lvds_1",
    "lvds_2",
    "lvds_3",
    "lvds_clock",
];
/// What each lane's slots hold, in the order of sending.
const VESA: &str =
    "G0 R5 R4 R3 R2 R1 R0  B1 B0 G5 G4 G3 G2 G1  DE VS HS B5 B4 B3 B2  -- B7 B6 G7 G6 R7 R6";
const JEIDA: &str =
    "G2 R7 R6 R5 R4 R3 R2  B3 B2 G7 G6 G5 G4 G3  DE VS HS B7 B6 B5 B4  -- B1 B0 G1 G0 R1 R0";
const CLOCK_WORD: u32 = 0b110_0011;
/// Where each slot goes: red, green and blue from bit 0, and then these.
const FLAGS: [&str; 4] = ["DE", "HS", "VS", "--"];

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    let supply = Socket::Panel(PanelSupply::new(setup.panel.waits));
    Screen::fitted(setup, PINS, supply, Receiver::new(setup.panel))
}

struct Receiver {
    /// For each lane and word, its bits in their places.
    places: [[u32; 128]; 4],
    bits_18: bool,
}

impl Receiver {
    fn new(panel: PanelOptions) -> Self {
        // Three lanes carry the top six bits, as JEIDA's first three do.
        let order = if panel.jeida || panel.bits_18 {
            JEIDA
        } else {
            VESA
        };
        let place = |name: &str| match (
            FLAGS.iter().position(|flag| *flag == name),
            "RGB".find(&name[..1]),
        ) {
            (Some(flag), _) => 24 + flag,
            (None, colour) => 8 * colour.unwrap_or(0) + usize::from(name.as_bytes()[1] - b'0'),
        };
        let slots: Vec<usize> = order.split_whitespace().map(place).collect();
        let spread = |lane: usize, word: usize| {
            (0..7)
                .map(|slot| (word as u32 >> slot & 1) << slots[7 * lane + slot])
                .sum()
        };
        Self {
            places: std::array::from_fn(|lane| std::array::from_fn(|word| spread(lane, word))),
            bits_18: panel.bits_18,
        }
    }
}

impl Link for Receiver {
    #[inline]
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        recording: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample> {
        let words = [0, 1, 2, 3].map(|lane| pins[lane].get() as u8);
        match pins[4].get() {
            0 if words == [0; 4] => return None,
            CLOCK_WORD => {}
            other => log.report("LVDS clock", now, format_args!("{other:07b}"), "1100011"),
        }
        let bits: u32 = (0..4)
            .map(|lane| self.places[lane][usize::from(words[lane])])
            .sum();
        let [r, g, b, flags] = bits.to_le_bytes();
        if flags & 8 != 0 || (self.bits_18 && words[3] != 0) {
            log.report(
                "LVDS lane 3",
                now,
                format_args!("{:07b}", words[3]),
                "unused slots low",
            );
        }
        recording.extend(words.map(|word| word.reverse_bits() >> 1));
        Some(Sample {
            rgb: widen([r, g, b], self.bits_18),
            enable: flags & 1 != 0,
            hsync: flags & 2 != 0,
            vsync: flags & 4 != 0,
        })
    }
}
