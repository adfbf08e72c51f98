//! The RGB source: its lines, the meter of its raster, and its EDID.

use super::seen::{marks, step, without, Seen};
use lartvio_regmap::offset;
use lartvio_testbench::{blocks::*, Block};

const DE: u32 = 1;
const VSYNC: u32 = 4;
const DETECT: u32 = 8;

/// Holds the controls for some clocks, and gives the data that went with them.
fn hold(receiver: &mut Block, seen: &mut Vec<Seen>, controls: u32, clocks: usize) -> Vec<u32> {
    let clock = |_| {
        let data = receiver
            .scramble("data")
            .set("controls", controls)
            .get("data");
        step(receiver, seen);
        data
    };
    (0..clocks).map(clock).collect()
}

#[test]
fn a_receiver_gives_each_line_its_pixels_and_ends_a_frame_at_either_edge_of_vsync() {
    let mut receiver = Block::new(&RECEIVER, 1);
    let mut random = receiver.random.fork();
    for round in 0..60 {
        let width = random.usize(3..9) << (8 * usize::from(round == 0));
        let (mut idle, mut seen) = (DETECT | (random.u32(..2) * VSYNC), Vec::new());
        receiver.abuse().set("last_pixel", width as u32 - 1);
        // A reset and a lost signal both end a frame without a word, and lines before VSYNC are not given.
        receiver.set("reset", round % 2 == 0);
        hold(
            &mut receiver,
            &mut seen,
            idle & !(round % 2 * DETECT),
            width + 20,
        );
        assert!(receiver.high("events_no_signal"));
        receiver.clear("reset");
        seen.clear();
        for (controls, clocks) in [(idle, 9), (idle | DE, width), (idle, 20)] {
            hold(&mut receiver, &mut seen, controls, clocks);
        }
        assert!(!receiver.high("events_no_signal"));
        let (mut expected, mut wrong_clocks) = (Vec::new(), 0);
        for frame in 0..3 {
            for _ in 0..random.u32(1..4) {
                idle ^= VSYNC;
                hold(&mut receiver, &mut seen, idle, 40);
            }
            expected.extend((frame > 0).then_some(Seen::End));
            expected.push(Seen::Begin(0));
            for y in 0..random.usize(1..4) {
                let length = [width, random.usize(2..width + 4)][random.usize(..2)];
                let data = hold(&mut receiver, &mut seen, idle | DE, length);
                hold(
                    &mut receiver,
                    &mut seen,
                    idle,
                    width.saturating_sub(length) + 12,
                );
                // One sample of anything is a spike.
                hold(&mut receiver, &mut seen, random.u32(..16), 1);
                hold(&mut receiver, &mut seen, idle, 2);
                wrong_clocks += length.abs_diff(width);
                expected.extend((0..width).map(|x| {
                    let [_, r, g, b] = data.get(x).unwrap_or(&0).to_be_bytes().map(u32::from);
                    Seen::Pixel([r, g, b], marks(y == 0, x, width, 0))
                }));
            }
        }
        assert_eq!(
            seen.iter().filter(|event| **event == Seen::BadLine).count(),
            wrong_clocks
        );
        assert_eq!(without(seen, &[Seen::Line, Seen::BadLine]), expected);
        assert_eq!(receiver.count("events_line", 96), 3);
    }
}

#[test]
fn a_receiver_rests_15_clocks_after_a_line_and_after_a_frames_end() {
    let mut receiver = Block::new(&RECEIVER, 1);
    assert_eq!(receiver.until("events_line", true, 99), Some(33));
    receiver
        .set("last_pixel", 3_u32)
        .set("controls", DETECT)
        .ticks(9);
    receiver.set("controls", DETECT | VSYNC).ticks(40);
    for (gap, lines) in [(14, 1), (15, 2)] {
        let mut seen = Vec::new();
        for (enable, clocks) in [(DE, 4), (0, gap), (DE, 4), (0, 30)] {
            hold(&mut receiver, &mut seen, DETECT | VSYNC | enable, clocks);
        }
        assert_eq!(without(seen, &[Seen::Line, Seen::BadLine]).len(), 4 * lines);
    }
    receiver
        .set("controls", DETECT | DE)
        .ticks(4)
        .set("controls", DETECT)
        .ticks(3);
    assert!(receiver.high("marks_line_end"));
    assert_eq!(receiver.until("events_field_end", true, 99), Some(16));
    assert_eq!(receiver.until("events_field_begin", true, 99), Some(16));
}

#[test]
fn the_meter_gives_each_stretch_of_a_raster_its_polarities_and_its_length() {
    let mut meter = Block::new(&RASTER_METER, 1);
    let mut random = meter.random.fork();
    for round in 0..12 {
        // Where sync, back porch, picture and front porch end.
        let [across, down] = [round == 0, round == 1].map(|is_long| {
            let mut sum = 0;
            [(); 4].map(|()| {
                sum += random.u32(2..5) + 600 * u32::from(is_long);
                sum
            })
        });
        let (high, mut frames) = ([random.bool(), random.bool()], Vec::new());
        for _ in 0..4 {
            for (y, x) in (0..down[3]).flat_map(|y| (0..across[3]).map(move |x| (y, x))) {
                meter.set("levels_hsync", (x < across[0]) == high[0]);
                // VSYNC changes with HSYNC, or a clock before or after it.
                let row = (across[3] * (down[3] + y) + x + round % 3 - 1) / across[3] % down[3];
                meter.set("levels_vsync", (row < down[0]) == high[1]);
                let inside = (across[1]..across[2]).contains(&x) && (down[1]..down[2]).contains(&y);
                meter
                    .set("levels_enable", inside)
                    .tick_on("clock")
                    .tick_on("bus_clock");
            }
            frames.push(meter.get("MEASURE_COUNT"));
        }
        assert_eq!(frames[3], (frames[2] + 1) % 4);
        let mut found = |name: &str| meter.get(&format!("FOUND_{name}"));
        assert_eq!(
            ["HSYNC_HIGH", "VSYNC_HIGH"].map(&mut found),
            high.map(u32::from)
        );
        assert_eq!(
            ["LAST_HSYNC", "BEFORE_PIXELS", "LAST_PIXEL", "LAST_COLUMN"].map(&mut found),
            across.map(|end| end - 1)
        );
        assert_eq!(
            ["LAST_VSYNC", "BEFORE_LINES", "LAST_LINE", "LAST_ROW"].map(&mut found),
            down.map(|end| end - 1)
        );
        assert_eq!(found("PERIOD"), across[3] * down[3]);
    }
}

/// A master whose wires ring, and whose SDA moves before SCL is seen to fall.
struct Master(Block);

impl Master {
    fn drive(&mut self, scl: bool, sda: bool, clocks: u32) -> bool {
        let server = &mut self.0;
        let spiked = server.random.usize(..6);
        for clock in 0..clocks {
            let mut wires = [scl, sda && !server.high("pull_sda")];
            if let Some(wire) = wires.get_mut(spiked).filter(|_| (22..29).contains(&clock)) {
                *wire ^= true;
            }
            server.set("scl", wires[0]).set("sda", wires[1]).tick();
        }
        sda && !server.high("pull_sda")
    }

    /// A start, or else a stop.
    fn condition(&mut self, is_start: bool) {
        for (scl, sda) in [(false, is_start), (true, is_start), (true, !is_start)] {
            self.drive(scl, sda, 44);
        }
    }

    /// Eight bits and the acknowledge: what was on the wire.
    fn transfer(&mut self, byte: u8, acknowledges: bool) -> (u8, bool) {
        let sent = u16::from(byte) << 1 | u16::from(!acknowledges);
        let seen = (0..9).rev().fold(0, |seen, bit| {
            let level = sent >> bit & 1 == 1;
            self.drive(true, level, if bit < 8 { 21 } else { 0 });
            self.drive(false, level, 40);
            seen << 1 | u16::from(self.drive(true, level, 40))
        });
        ((seen >> 1) as u8, seen & 1 == 0)
    }
}

#[test]
fn the_edid_is_served_at_its_own_address_from_any_offset_and_cannot_be_written() {
    let mut server = Block::new(&EDID_SERVER, 1);
    let mut random = server.random.fork();
    let bytes: Vec<u8> = (0..256).map(|_| random.u8(..)).collect();
    let words = (offset::EDID / 4..).zip(
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|word| u32::from_le_bytes(*word)),
    );
    // A write to any other page is none to the window.
    for (index, word) in words
        .clone()
        .chain([(offset::SUMS / 4, 0), (offset::SOURCE_MODE / 4, 0)])
    {
        server.set_all(
            "access_",
            &[("active", 1), ("index", index), ("data", word)],
        );
        server.tick().pulse("access_write");
    }
    for (index, word) in words {
        assert_eq!(
            server.set("access_index", index).tick().get("EDID_BYTES"),
            word
        );
    }
    server.scramble("access_data").clear("access_active");
    let mut master = Master(server);
    for round in 0..24 {
        let (serves, offset) = (round % 8 != 7, [random.u8(..), 254][round % 2]);
        master.0.set("serve", serves);
        for (address, offset) in [(0xA0, offset), (0xA0 ^ 2 << (round % 7), 0xA1)] {
            let is_ours = serves && address == 0xA0;
            master.condition(true);
            assert_eq!(master.transfer(address, false), (address, is_ours));
            assert_eq!(master.transfer(offset, false), (offset, is_ours));
            assert_eq!(master.transfer(0xA0, false), (0xA0, false));
        }
        // After a stop, bits mean nothing.
        master.condition(true);
        master.transfer(0xA0, false);
        master.condition(false);
        assert_eq!(master.transfer(0xFF, false), (0xFF, false));
        master.condition(true);
        assert_eq!(master.transfer(0xA1, false), (0xA1, serves));
        for n in 0..4 {
            let byte = bytes[usize::from(offset.wrapping_add(n))];
            let expected = if serves && n < 3 { byte } else { 255 };
            assert_eq!(master.transfer(255, n < 2), (expected, n < 2));
        }
        master.condition(false);
    }
}
