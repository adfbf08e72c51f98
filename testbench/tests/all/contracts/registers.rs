//! The register file, time and the interrupt.

use lartvio_hdl::Design;
use lartvio_regmap::{field, offset, Access, Bank, Field, Register, REGISTERS};
use lartvio_testbench::{blocks::*, Block};

/// Up to the clock that acts on it.
fn begin_access(file: &mut Block, offset: u32, data: Option<u32>) {
    file.set("access_active", true)
        .set("access_index", offset / 4);
    file.set("access_data", data.unwrap_or(u32::MAX)).tick();
    file.set("access_write", data.is_some())
        .tick()
        .set("access_write", false);
}

/// What `lart-mini` keeps of a field, since it cannot be asked.
fn kept_by_mini(register: &Register, f: &Field) -> u32 {
    let absent = [
        "DISPLAY",
        "ENCODER",
        "TABLE",
        "COLUMNS",
        "ROWS",
        "ANALOGUE",
        "CAMERA",
        "SOURCE_MODE",
        "OWN",
        "ENLARGE",
        "SCREEN",
        "BACKLIGHT",
        "PANEL",
        "DDC",
        "EDID",
        "RECEIVER",
        "_HIGH",
        "KEEP",
        "HALF_LINE",
        "LCD",
        "CHOICE",
        "FURTHER",
    ];
    match *f {
        _ if absent
            .iter()
            .any(|word| register.name.contains(word) || f.name.contains(word)) =>
        {
            0
        }
        field::SCALE_WIDTH | field::SCALE_REMAINDER => 0,
        field::SCALE_WHOLE | field::CAPTURE_FORMAT => 1,
        field::IRQ_ENABLE | field::IRQ_CLEAR => 3,
        field::SOURCE_LAST_PIXEL => 719 ^ 95,
        field::SOURCE_LINES | field::CAPTURE_LINES0 | field::CAPTURE_LINES1 => 288 | 240 | 16,
        field::CAPTURE_STRIDE_WORDS => 2047,
        _ if f.width == 30 => 0x09FF_FFFF >> 2,
        _ => f.max(),
    }
}

/// Whether a named design has a block behind a read-only field.
fn is_shown(design: &Design, register: &Register, f: &Field) -> bool {
    let absent =
        ["ID", "FEATURES", "PARTS", "DDC", "RECEIVER", "LCD_WRITE"].contains(&register.name);
    let is_the_displays = f.name.starts_with("DISPLAY") || *f == field::PIXEL_CLOCK_STOPPED;
    let is_a_parts = ["WRONG_ENDS", "SUM_"]
        .iter()
        .any(|word| f.name.starts_with(word));
    !absent && !is_a_parts && (design.display || !is_the_displays)
}

/// The bits that take a write: those that read back, and the strobes.
fn bits_kept(file: &mut Block, design: &Design, register: &Register) -> u32 {
    let writable = register
        .fields
        .iter()
        .filter(|f| f.access != Access::ReadOnly);
    if design.lean {
        return writable.map(|f| f.put(kept_by_mini(register, f))).sum();
    }
    begin_access(file, register.offset, Some(u32::MAX));
    // None of these designs has the RGB source, an 8080 panel, or further registers.
    let strobes: u32 = writable
        .filter(|f| f.access == Access::Strobe)
        .filter(|f| {
            ![offset::EDID, offset::FURTHER].contains(&register.offset)
                && !f.name.starts_with("LCD")
        })
        .map(Field::mask)
        .sum();
    file.ticks(3).get("read_data") | strobes
}

fn check_file(design: &Design, mut file: Block) {
    let mut kept = [0; 64];
    for register in REGISTERS {
        kept[register.offset as usize / 4] = bits_kept(&mut file, design, register);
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
            shown |= register.map_or(0, |r| f.put(level) * u32::from(is_shown(design, r, f)));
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
    ];
    assert_eq!(files.len(), Design::all().len());
    for (design, file) in Design::all().iter().zip(files) {
        check_file(design, Block::new(file, 1));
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
