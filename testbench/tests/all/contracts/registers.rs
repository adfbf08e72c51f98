//! The register file, time and the interrupt.

use super::kept;
use lartvio_hdl::Design;
use lartvio_regmap::{field, offset, registers, Access, Bank, Channel};
use lartvio_testbench::{blocks, blocks::*, designs, Block};

/// Up to the clock that acts on it.
fn begin_access(file: &mut Block, offset: u32, data: Option<u32>) {
    file.set("access_active", true)
        .set("access_index", offset / 4);
    file.set("access_data", data.unwrap_or(u32::MAX)).tick();
    file.set("access_write", data.is_some())
        .tick()
        .set("access_write", false);
}

/// A register of the map, as a design should have it.
struct Word {
    name: String,
    offset: u32,
    words: u32,
    bank: Bank,
    strobes: u32,
    /// The bits that a write changes, and those that a block shows.
    built: [u32; 2],
    held: u32,
}

fn words_of(design: &Design) -> Vec<Word> {
    let mut all = Vec::new();
    for register in registers() {
        let owners = match Channel::at(register.offset) {
            Some(_) => Vec::from_iter(Channel::all().map(Some)),
            None => vec![None],
        };
        all.extend(owners.into_iter().map(|channel| {
            Word {
                name: register
                    .name
                    .replace("CHANNEL", channel.map_or("", Channel::name)),
                offset: channel.map_or(register.offset, |channel| channel.offset(register.offset)),
                words: register.words,
                bank: channel.map_or(register.bank, Channel::bank),
                strobes: register.mask(Access::Strobe),
                built: kept::built(design, register, channel),
                held: 0,
            }
        }));
    }
    all
}

fn check_values(file: &mut Block, design: &Design, words: &[Word]) {
    for word in words.iter().filter(|word| word.built[0] != 0) {
        let fixed =
            (719 & 95) * u32::from(design.single_job && word.offset == offset::CAPTURE_SOURCE);
        assert_eq!(
            file.get(&format!("value_{}", word.name)),
            word.held | fixed,
            "{}: {}",
            design.name,
            word.name
        );
    }
}

fn check_file(design: &Design) {
    let (mut file, mut words) = (Block::new(blocks::registers(design), 1), words_of(design));
    let channels = Channel::all().filter(|channel| kept::has_channel(design, *channel));
    let channels = field::CHANNEL_MASK.put(channels.map(|channel| 1 << channel.0).sum());
    let mut random = file.pulse("reset").pulse("reset_pin").random.fork();
    for _ in 0..3_000 {
        // A register of the map, or one that differs from it in one bit of the offset.
        let near = &words[random.usize(..words.len())];
        let at = (near.offset + 4 * random.u32(..near.words)) ^ ((4 << random.u32(..24)) & 0xFFC);
        let found = words
            .iter()
            .position(|word| (word.offset..word.offset + 4 * word.words).contains(&at));
        let data = (random.u8(..4) > 0).then(|| random.u32(..));
        let (locked, reset, reset_pin) = (
            random.u32(..) & random.u32(..),
            random.u8(..5) == 0,
            random.u8(..100) == 0,
        );
        let mut expected =
            design.constant_register(at) | (channels * u32::from(at == offset::FEATURES));
        if let Some(word) = found.map(|n| &words[n]) {
            let port = format!("shown_{}", word.name);
            if file.has(&port) || word.built[1] != 0 {
                expected |= file.set(&port, random.u32(..)).get(&port) & word.built[1];
            }
        }

        begin_access(file.set("locked", locked), at, data);
        file.set("reset", reset)
            .set("reset_pin", reset_pin)
            .tick()
            .clear("reset");
        for (n, word) in words.iter_mut().enumerate() {
            if (word.bank == Bank::General && reset) || (word.bank != Bank::General && reset_pin) {
                word.held = 0;
            } else if let Some(data) =
                data.filter(|_| found == Some(n) && locked >> word.bank as u32 & 1 == 0)
            {
                word.held = data & word.built[0];
            }
        }
        check_values(&mut file, design, &words);
        words.iter_mut().for_each(|word| word.held &= !word.strobes);
        check_values(file.tick(), design, &words);

        let is_job =
            found.is_some_and(|n| [Bank::CaptureJob, Bank::DisplayJob].contains(&words[n].bank));
        expected |= found
            .filter(|_| !(is_job && design.single_job))
            .map_or(0, |n| words[n].held);
        assert_eq!(file.get("read_data"), expected, "{}: {at:#x}", design.name);
        file.set("access_active", false)
            .scramble("access_index")
            .scramble("access_data")
            .ticks(2);
        assert!(is_job || file.get("read_data") == expected);
    }
}

#[test]
fn each_field_shows_what_was_written_and_reads_back_unless_locked_or_reset() {
    designs::all().iter().for_each(check_file);
}

#[test]
fn time_steps_every_1024_clocks_from_the_reset_pin_on() {
    let mut general = Block::new(&GENERAL, 1);
    for length in [3_000, 1_024, 5_000] {
        for clock in 0..length {
            let due = clock > 0 && clock % 1024 == 0;
            assert_eq!(
                general.all(["tick", "ticks"]),
                [due.into(), (clock - u32::from(due)) / 1024]
            );
            general
                .scramble("events")
                .set("RESET", clock % 7 == 0)
                .tick();
        }
        general.pulse("reset_pin");
    }
}

#[test]
fn an_event_waits_until_it_is_cleared_and_interrupts_only_if_enabled() {
    // A design without a display has only capture's two events.
    for (block, possible) in [(&GENERAL, 0b1111), (&GENERAL_2, 0b11)] {
        let (mut general, mut waiting) = (Block::new(block, 1), 0);
        for clock in 1..2_000 {
            let [events, clear, mask] = [possible, 15, 15]
                .map(|bits| bits & general.random.u32(..) & general.random.u32(..));
            general.set_all(
                "",
                &[
                    ("events", events),
                    ("IRQ_CLEAR", clear),
                    ("IRQ_ENABLE", mask),
                ],
            );
            general.set("RESET", clock % 50 == 49).tick();
            assert_eq!(general.high("irq"), waiting & mask != 0);
            waiting = if clock % 50 == 0 {
                0
            } else {
                waiting & !clear | events
            };
            assert_eq!(general.get("IRQ_RAISED"), waiting);
        }
    }
}

#[test]
fn the_i2c_pins_only_pull_low_and_are_read_as_they_are() {
    let mut general = Block::new(&GENERAL, 1);
    for _ in 0..30 {
        general.scramble("s").scramble("S").ticks(2);
        for pin in ["scl", "sda"] {
            let [outside, oe, out] =
                ["in", "oe", "out"].map(|end| general.get(&format!("{pin}_{end}")));
            let [low, level] =
                ["LOW", "LEVEL"].map(|end| general.get(&format!("{}_{end}", pin.to_uppercase())));
            assert_eq!((oe, out, level), (low, 0, outside & !low));
        }
    }
}
