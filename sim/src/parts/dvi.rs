//! A DVI monitor's TMDS receiver.

use crate::screen::{Ddc, Link, Sample, Screen, Socket};
use crate::verilator::Pin;
use crate::{Log, Setup, SinkModel, Time};
use lartvio_host::{edid, VideoMode};

const PINS: &[&str] = &[
    "pixel_clock_enable",
    "hot_plug",
    "ddc_scl_oe",
    "ddc_scl_in",
    "ddc_sda_oe",
    "ddc_sda_in",
    "tmds_0",
    "tmds_1",
    "tmds_2",
    "tmds_clock",
];
/// For the control values 0 to 3.
const CONTROL_WORDS: [u32; 4] = [0x354, 0x0AB, 0x154, 0x2AB];
const CLOCK_WORD: u32 = 0b00000_11111;
/// Of the ones less the zeros since blanking.
const MOST_IMBALANCE: i32 = 8;

/// Its EDID offers the mode that it demands, or else the standard's.
pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    let edid = edid::write(setup.screen_mode.unwrap_or(VideoMode::of(setup.standard)));
    let ddc = Ddc::new(edid.map(Vec::from).unwrap_or_default());
    Screen::fitted(
        setup,
        PINS,
        Socket::Monitor(Box::new(ddc)),
        Receiver::default(),
    )
}

#[derive(Default)]
struct Receiver {
    /// Of each lane, once it has seen blanking.
    balances: [Option<i32>; 3],
    /// The last control value, which holds through the picture.
    syncs: usize,
}

/// The byte, if the word is one that an encoder may choose for it.
#[inline]
fn decode(word: u32) -> Option<u8> {
    let plain = if word & 0x200 == 0 { word } else { !word } as u8;
    let by_xor = word & 0x100 != 0;
    let byte = plain ^ plain << 1 ^ if by_xor { 0 } else { 0xFE };
    let needs_xnor = byte.count_ones() > 4 || (byte.count_ones() == 4 && byte & 1 == 0);
    (needs_xnor != by_xor).then_some(byte)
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
        match pins[3].get() {
            0 => return None,
            CLOCK_WORD => {}
            other => log.report(
                "TMDS clock",
                now,
                format_args!("{other:010b}"),
                "0000011111",
            ),
        }
        let words = [0, 1, 2].map(|lane| pins[lane].get());
        let controls = words.map(|word| CONTROL_WORDS.iter().position(|own| *own == word));
        let mut sample = Sample {
            enable: controls[0].is_none(),
            ..Sample::default()
        };
        match controls {
            [Some(syncs), Some(0), Some(0)] => (self.syncs, self.balances) = (syncs, [Some(0); 3]),
            [None, None, None] => {
                for (lane, word) in words.into_iter().enumerate() {
                    let balance = &mut self.balances[lane];
                    *balance = balance.map(|sum| sum + 2 * word.count_ones() as i32 - 10);
                    if let Some(sum) = balance.take_if(|sum| sum.abs() > MOST_IMBALANCE) {
                        log.report(
                            "TMDS balance",
                            now,
                            format_args!("{sum} on lane {lane}"),
                            "-8 to 8",
                        );
                    }
                    match decode(word) {
                        Some(byte) => sample.rgb[2 - lane] = byte,
                        None => log.report(
                            "TMDS code",
                            now,
                            format_args!("{word:#05x} on lane {lane}"),
                            "the fewest transitions",
                        ),
                    }
                }
            }
            _ => log.report(
                "TMDS blanking",
                now,
                format_args!("{words:03x?}"),
                "all lanes at once, with syncs on lane 0 alone",
            ),
        }
        (sample.hsync, sample.vsync) = (self.syncs & 1 == 1, self.syncs & 2 == 2);
        recording.extend(
            words
                .into_iter()
                .flat_map(|word| (word as u16).to_le_bytes()),
        );
        Some(sample)
    }

    fn forget(&mut self) {
        self.balances = [None; 3];
    }
}
