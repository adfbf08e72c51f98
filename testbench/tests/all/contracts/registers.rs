//! The register file, time and the interrupt.

use super::kept;
use lartvio_hdl::Design;
use lartvio_regmap::{offset, Access, Bank, FURTHER_REGISTERS, REGISTERS};
use lartvio_testbench::{blocks::*, designs, Block};

/// Up to the clock that acts on it.
fn begin_access(file: &mut Block, offset: u32, data: Option<u32>) {
    file.set("access_active", true)
        .set("access_index", offset / 4);
    file.set("access_data", data.unwrap_or(u32::MAX)).tick();
    file.set("access_write", data.is_some())
        .tick()
        .set("access_write", false);
}

fn check_file(design: &Design, mut file: Block) {
    let mut kept = [0; 64];
    for register in REGISTERS {
        kept[register.offset as usize / 4] = kept::written(design, register);
    }
    let mut fixed = [0; 64];
    if design.lean {
        fixed[offset::CAPTURE_SOURCE as usize / 4] = 719 & 95;
    }
    file.pulse("reset").pulse("reset_pin");
    let (mut held, mut random) = ([0; 64], file.random.fork());
    let check_fields = |file: &mut Block, held: &[u32; 64]| {
        let fields = REGISTERS.iter().flat_map(|register| register.fields);
        for f in fields.filter(|f| f.access != Access::ReadOnly) {
            let at = f.offset as usize / 4;
            assert_eq!(
                file.get(f.name),
                f.get(held[at] | fixed[at]),
                "{}: {}",
                design.name,
                f.name
            );
        }
    };
    for _ in 0..3_000 {
        let (at, data) = (
            random.usize(..64),
            (random.u8(..4) > 0).then(|| random.u32(..)),
        );
        let register = REGISTERS.iter().find(|r| r.offset as usize == 4 * at);
        let (locked, reset, reset_pin) = (
            random.u32(..) & random.u32(..),
            random.u8(..5) == 0,
            random.u8(..30) == 0,
        );
        let mut shown = 0;
        for f in register
            .iter()
            .flat_map(|r| r.fields)
            .filter(|f| f.access == Access::ReadOnly)
        {
            let level = file.set(f.name, random.u32(..)).get(f.name);
            shown |= register.map_or(0, |r| f.put(level) & kept::shown(design, r, f));
        }
        begin_access(file.set("locked", locked), 4 * at as u32, data);
        file.set("reset", reset)
            .set("reset_pin", reset_pin)
            .tick()
            .clear("reset");
        if let Some(data) =
            data.filter(|_| register.is_some_and(|r| locked >> r.bank as u32 & 1 == 0))
        {
            held[at] = data & kept[at];
        }
        for r in REGISTERS.iter().filter(|r| {
            if r.bank == Bank::General {
                reset
            } else {
                reset_pin
            }
        }) {
            held[r.offset as usize / 4] = 0;
        }
        check_fields(&mut file, &held);
        held[at] &= !register.map_or(0, |r| r.mask(Access::Strobe));
        check_fields(file.tick(), &held);

        let is_job =
            register.is_some_and(|r| [Bank::CaptureJob, Bank::DisplayJob].contains(&r.bank));
        let expected = if design.lean && is_job {
            0
        } else {
            held[at] | shown | design.constant_register(4 * at as u32)
        };
        assert_eq!(
            file.get("read_data"),
            expected,
            "{}: word {at}",
            design.name
        );
        file.set("access_active", false)
            .scramble("access_index")
            .scramble("access_data")
            .ticks(2);
        assert!(is_job || file.get("read_data") == expected);
    }
}

#[test]
fn each_field_shows_what_was_written_and_reads_back_unless_locked_or_reset() {
    let files = [
        &REGISTERS_0,
        &REGISTERS_1,
        &REGISTERS_2,
        &REGISTERS_3,
        &REGISTERS_4,
        &REGISTERS_5,
        &REGISTERS_6,
        &REGISTERS_7,
        &REGISTERS_8,
        &REGISTERS_9,
        &REGISTERS_10,
        &REGISTERS_11,
        &REGISTERS_12,
    ];
    assert_eq!(files.len(), designs::all().len());
    for (design, file) in designs::all().iter().zip(files) {
        check_file(design, Block::new(file, 1));
    }
}

#[test]
fn a_further_register_takes_a_write_only_while_it_is_chosen_and_not_locked() {
    for (design, file) in [
        (designs::television_processing(), &FURTHER_REGISTERS_1),
        (designs::monitor_processing(), &FURTHER_REGISTERS_2),
        (designs::colour(), &FURTHER_REGISTERS_3),
    ] {
        let (mut file, mut held) = (Block::new(file, 1), [0; 64]);
        let mut random = file.random.fork();
        for _ in 0..2_000 {
            let (chosen, data) = (random.u32(..64), random.u32(..));
            let (writes, locked) = (random.u8(..8) > 0, random.u32(..) & random.u32(..));
            let at = [offset::FURTHER, 4 * random.u32(..64)][usize::from(random.u8(..4) == 0)];
            file.set("FURTHER_INDEX", chosen).set("locked", locked);
            begin_access(&mut file, at, writes.then_some(data));
            let reset = random.u8(..100) == 0;
            file.set("reset_pin", reset).tick().clear("reset");
            file.clear("access").tick();
            for register in FURTHER_REGISTERS {
                let place = register.offset / 4 - 64;
                let (word, is_open) = (
                    &mut held[place as usize],
                    locked >> register.bank as u32 & 1 == 0,
                );
                if reset {
                    *word = 0;
                } else if writes && at == offset::FURTHER && place == chosen && is_open {
                    *word = data & kept::written(&design, register);
                }
                for f in register.fields {
                    assert_eq!(
                        file.get(f.name),
                        f.get(*word),
                        "{}: {}",
                        design.name,
                        f.name
                    );
                }
            }
        }
    }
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
                .set("reset", clock % 7 == 0)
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
        for clock in 0..2_000 {
            let [events, clear, mask] = [possible, 15, 15]
                .map(|bits| bits & general.random.u32(..) & general.random.u32(..));
            general.set_all("", &[("events", events), ("clear", clear), ("mask", mask)]);
            general.set("reset", clock % 50 == 0).tick();
            assert_eq!(general.high("irq"), waiting & mask != 0);
            waiting = if clock % 50 == 0 {
                0
            } else {
                waiting & !clear | events
            };
            assert_eq!(general.get("raised"), waiting);
        }
    }
}

#[test]
fn the_i2c_pins_only_pull_low_and_are_read_as_they_are() {
    let mut general = Block::new(&GENERAL, 1);
    for _ in 0..30 {
        general.scramble("s").ticks(2);
        for pin in ["scl", "sda"] {
            let [low, outside, oe, out, level] =
                ["low", "in", "oe", "out", "level"].map(|end| general.get(&format!("{pin}_{end}")));
            assert_eq!((oe, out, level), (low, 0, outside & !low));
        }
    }
}
