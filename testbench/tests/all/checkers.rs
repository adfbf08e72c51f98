//! Each rule in a chip model fires when it is broken.

use crate::MINI;
use lartvio_sim::i2c::{Registers, Slave};
use lartvio_sim::lart::{Dram, Driver, Line, Sa1100, Wires};
use lartvio_sim::video::{Adv7171, Decoder, Lines, Picture, Sensor};
use lartvio_sim::wave::Waves;
use lartvio_sim::{Log, Setup, NS, US};

fn rules(log: &Log) -> Vec<&'static str> {
    log.first().iter().map(|violation| violation.rule).collect()
}

/// Plays `letter@ns` steps after power-up: `R C W O` make a strobe active, `r c w o` end it, and `a d` change a bus.
fn play(dram: &mut Dram, script: &str, from: u64, log: &mut Log) {
    for step in script.split_whitespace() {
        let (letter, time) = step.split_once('@').unwrap();
        let (now, active) = (
            from + time.parse::<u64>().unwrap() * NS,
            letter == letter.to_uppercase(),
        );
        match letter.to_lowercase().as_str() {
            "r" => dram.set_ras(now, active, log),
            "c" => drop(dram.set_cas(now, 15 * u8::from(active), log)),
            "w" => dram.set_we(now, active, log),
            "o" => dram.set_oe(now, active),
            "a" => dram.set_address(now, 1, log),
            _ => dram.set_data(now, 0x1234, log),
        }
    }
}

fn dram_after(script: &str) -> (Dram, Log) {
    let (mut dram, mut log) = (Dram::new(), Log::default());
    (0..8).for_each(|n| play(&mut dram, "C@0 R@10 r@80 c@80", (101 + n) * US, &mut log));
    play(&mut dram, script, 200 * US, &mut log);
    (dram, log)
}

#[test]
fn every_dram_timing_rule_fires_alone() {
    assert!(dram_after(
        "W@0 R@0 a@9 C@11 a@38 c@40 C@48 d@56 c@56 w@56 r@70 R@100 r@150 C@155 R@184 c@194 r@234"
    )
    .1
    .is_empty());
    for (rule, script) in [
        ("tRC", "R@0 r@50 R@83"),
        ("tRAS", "R@0 r@49"),
        ("tRAS", "R@0 r@10001"),
        ("tRASP", "R@0 C@20 c@40 C@60 c@80 r@125001"),
        ("tRP", "R@0 r@60 R@89"),
        ("tRCD", "R@0 C@10"),
        ("tRAH/tRAD", "R@0 a@8"),
        ("tCAS", "R@0 C@40 c@47"),
        ("tCAS", "R@0 C@40 c@10041"),
        ("tCP", "R@0 C@20 c@40 C@47"),
        ("tHPC", "R@0 C@40 c@48 C@59"),
        ("tCSH", "R@0 C@20 c@39"),
        ("tRSH", "R@0 C@40 r@52"),
        ("tRHCP", "R@0 C@20 c@40 C@48 r@69"),
        ("tCRP", "C@0 c@20 R@24"),
        ("tCAH", "R@0 C@40 a@47"),
        ("tAR", "R@0 C@20 a@37"),
        ("tDH", "W@0 R@0 C@20 d@27"),
        ("tWCH", "W@0 R@0 C@20 w@27"),
        ("tWCS", "R@0 C@20 W@21"),
        ("tCSR", "C@0 R@4"),
        ("tCHR", "C@0 R@5 c@14"),
        ("tRPC", "R@0 r@60 C@64"),
        ("tREF", "R@64000000"),
    ] {
        assert_eq!(
            rules(&dram_after(script).1),
            [format!("DRAM {rule}")],
            "{script}"
        );
    }
    let (mut cold, mut log) = (Dram::new(), Log::default());
    play(&mut cold, "R@99000", 0, &mut log);
    assert_eq!(rules(&log), ["DRAM power-up pause", "DRAM power-up cycles"]);
}

#[test]
fn a_violation_names_the_rule_the_time_and_both_values() {
    let text = dram_after("R@0 C@10").1.first()[0].to_string();
    assert_eq!(
        text,
        "DRAM tRCD at 200010.000 ns: measured 10.000 ns, allowed at least 11 ns"
    );
}

#[test]
fn dram_data_is_garbage_outside_its_access_and_hold_times() {
    let written = "a@0 d@0 W@0 R@0 C@20 c@40 r@60 w@60 ";
    for (read, from, until) in [
        ("O@100 R@100 C@111", 150, 999),             // tRAC
        ("O@100 R@100 C@160", 173, 999),             // tCAC
        ("O@100 R@100 a@150 C@150", 175, 999),       // tAA
        ("O@100 R@100 C@111 c@140 C@148", 168, 999), // tCPA
        ("R@100 C@111 O@160", 173, 999),             // tOEA
        ("O@100 R@100 C@111 c@160 C@170", 150, 173), // tCOH
        ("O@100 R@100 C@111 c@160 r@170", 150, 170), // tOFF
    ] {
        let (dram, log) = dram_after(&(written.to_owned() + read));
        let good = |ns: u64| dram.sample(200 * US + ns * NS, 200 * US + ns * NS) == 0x1234;
        assert!(
            log.is_empty()
                && !good(from - 1)
                && good(from)
                && good(until)
                && (until == 999 || !good(until + 1)),
            "{read}"
        );
    }
}

struct Bench {
    cpu: Sa1100,
    wires: Wires,
    log: Log,
    waves: Waves,
}

/// A CPU at 300 us that has, or has not, granted the bus.
fn bench(granted: bool) -> Bench {
    let (mut log, mut waves) = (Log::default(), Waves::default());
    let mut wires = Wires::new(&mut waves);
    let mut cpu = Sa1100::new(&Setup::new(MINI), &mut wires, &mut log, &mut waves);
    cpu.may_grant = true;
    cpu.run_until(298 * US, &mut wires, &mut log, &mut waves);
    cpu.set_request(298 * US, granted, &wires, &mut log);
    cpu.run_until(300 * US, &mut wires, &mut log, &mut waves);
    assert!(cpu.granted() == granted && log.is_empty());
    Bench {
        cpu,
        wires,
        log,
        waves,
    }
}

impl Bench {
    fn drive(
        &mut self,
        ns: u64,
        driver: Driver,
        line: Line,
        value: impl Into<Option<u32>>,
    ) -> &mut Self {
        self.wires.drive(
            300 * US + ns * NS,
            driver,
            line,
            value.into(),
            &mut self.log,
            &mut self.waves,
        );
        self
    }

    fn request(&mut self, ns: u64, level: bool) -> &mut Self {
        self.cpu
            .set_request(300 * US + ns * NS, level, &self.wires, &mut self.log);
        self
    }

    fn wait(&mut self, us: u64) -> &mut Self {
        self.cpu.run_until(
            (300 + us) * US,
            &mut self.wires,
            &mut self.log,
            &mut self.waves,
        );
        self
    }

    fn first(&self) -> &'static str {
        rules(&self.log).first().copied().unwrap_or("none")
    }
}

#[test]
fn every_bus_rule_fires() {
    use {Driver::*, Line::*};
    const TWO: &str = "two drivers on one pin";
    assert_eq!(
        bench(false).drive(0, Fpga, Ncs3, 1).first(),
        "pins driven only while granted"
    );
    assert_eq!(
        bench(true).drive(0, Fpga, A, 0).drive(1, Cpu, A, 0).first(),
        TWO
    );
    assert_eq!(
        bench(true)
            .drive(0, Fpga, D, 1)
            .drive(0, Fpga, Noe, 0)
            .drive(0, Fpga, Nras, 14)
            .drive(20, Fpga, Ncas, 0)
            .first(),
        TWO
    );
    assert_eq!(
        bench(true)
            .drive(0, Fpga, Noe, 0)
            .drive(0, Fpga, Nras, 14)
            .drive(20, Fpga, Ncas, 0)
            .drive(70, Fpga, Noe, 1)
            .drive(82, Fpga, D, 0)
            .first(),
        TWO
    );
    assert_eq!(
        bench(true).drive(0, Fpga, D, 1).drive(9, Cpu, D, 2).first(),
        TWO
    );
    assert_eq!(
        bench(true)
            .drive(0, Fpga, D, 1)
            .drive(9, Cpu, D, 1)
            .drive(23, Fpga, D, None)
            .first(),
        "D released after a register read"
    );
    assert_eq!(
        bench(true).drive(0, Fpga, A, 0).request(9, false).first(),
        "MBREQ dropped while driving"
    );
    assert_eq!(
        bench(true).request(0, false).request(9, true).first(),
        "MBREQ raised before MBGNT fell"
    );
    assert_eq!(
        bench(true).wait(13).request(13_000, false).wait(99).first(),
        "none"
    );
    assert_eq!(
        bench(true).wait(40).first(),
        "bus held past a refresh interval"
    );
    let mut trampled = bench(false);
    (0..1024).for_each(|n| *trampled.wires.word(0xC000_0000 + 4 * n) ^= 1);
    assert_eq!(trampled.wait(99).first(), "the CPU's own memory is intact");
}

#[test]
fn every_i2c_timing_rule_fires() {
    for (rule, script) in [
        (
            "none",
            "d@2000 c@2600 D@3000 C@3900 c@4500 d@4600 C@5800 D@6400 d@7700",
        ),
        ("I2C tHD;STA", "d@2000 c@2599"),
        ("I2C tLOW", "d@2000 c@2600 C@3899"),
        ("I2C tHIGH", "d@2000 c@2600 C@3900 c@4499"),
        ("I2C tSU;DAT", "d@2000 c@2600 D@3801 C@3900"),
        ("I2C tSU;STO", "d@2000 c@2600 C@3900 D@4499"),
        ("I2C tSU;STA", "d@2000 c@2600 D@3000 C@3900 d@4499"),
        ("I2C tBUF", "d@2000 c@2600 C@3900 D@4500 d@5799"),
    ] {
        let (mut slave, mut chip, mut log, mut levels) = (
            Slave::new(0x2A),
            Adv7171::new(true),
            Log::default(),
            [true; 2],
        );
        for (letter, time) in script
            .split_whitespace()
            .filter_map(|step| step.split_once('@'))
        {
            levels[usize::from(letter.eq_ignore_ascii_case("d"))] = letter == letter.to_uppercase();
            slave.watch(
                time.parse::<u64>().unwrap() * NS,
                levels[0],
                levels[1],
                Some(&mut chip),
                &mut log,
            );
        }
        assert_eq!(rules(&log).first().copied().unwrap_or("none"), rule);
    }
}

/// Frames taken and rules broken, by a slave encoder with one register changed and one byte spoilt.
fn encode(change: (u8, u8), spoil: (usize, u8)) -> (usize, Vec<&'static str>) {
    let (mut encoder, mut log, lines, mut line) = (
        Adv7171::new(true),
        Log::default(),
        Lines::of(MINI),
        Vec::new(),
    );
    let set_up = [
        (0, 5),
        (1, 0x38),
        (9, 0xCB),
        (10, 0x8A),
        (11, 0x09),
        (12, 0x2A),
        change,
        (7, 0x88),
        (7, 0x08),
    ];
    set_up
        .into_iter()
        .for_each(|(index, value)| encoder.write(index, value, 0));
    for n in 0..2 * lines.count {
        lines.black_line(n % lines.count + 1, &mut line);
        if n == lines.count + 9 {
            line[spoil.0] = spoil.1;
        }
        line.iter()
            .for_each(|byte| _ = encoder.clock(0, *byte, &mut log));
    }
    (
        std::iter::from_fn(|| encoder.take_frame()).count(),
        rules(&log),
    )
}

#[test]
fn the_encoder_needs_its_set_up_and_checks_its_bytes() {
    assert_eq!(encode((3, 0), (100, 0x80)), (1, vec![]));
    for wrong in [(0, 0), (1, 0x58), (2, 0x0E), (4, 0x40), (9, 0x16)] {
        assert_eq!(encode(wrong, (100, 0x80)).0, 0);
    }
    assert_eq!(encode((3, 0), (100, 0)).1, ["ADV7171 picture data"]);
    assert_eq!(encode((3, 0), (101, 0xFF)).1, ["ADV7171 picture data"]);
    assert_eq!(encode((3, 0), (95, 0x81)).1, ["ADV7171 timing code"]);
}

#[test]
fn the_decoder_is_silent_until_it_is_set_up() {
    let speaks = |skipped: u8, change: (u8, u8)| {
        let mut decoder = Decoder::saa7113(Lines::of(MINI), 0);
        let all = (1..=0x17)
            .map(|index| (index, 0))
            .chain([(0x11, 0x0C), (0x12, 0x44), change]);
        all.filter(|(index, _)| *index != skipped)
            .for_each(|(index, value)| decoder.write(index, value, 0));
        (0..600).any(|_| decoder.clock(0).0 != 0xFF)
    };
    assert!(speaks(0, (1, 8)));
    assert!(
        !speaks(5, (1, 8))
            && !speaks(0, (0x11, 4))
            && !speaks(0, (0x10, 0x40))
            && !speaks(0, (0x12, 4))
    );
}

#[test]
fn the_decoder_spells_its_name_as_linux_asks_for_it() {
    let mut decoder = Decoder::saa7113(Lines::of(MINI), 0);
    let digits = [0, 1, 2, 3, 4, 5].map(|place| {
        decoder.write(0, place, 0);
        decoder.read(0) & 15
    });
    assert_eq!(digits, [0x1, 0xF, 0x7, 0x1, 0x1, 0x3]);
}

/// The first picture line that a sensor sends after these writes, and the master clocks up to its end.
fn first_line(writes: &[(u8, u8)]) -> (Vec<u8>, usize) {
    let mut sensor = Sensor::ov7660(0);
    writes
        .iter()
        .for_each(|(index, value)| sensor.write(*index, *value, 0));
    sensor.play(Box::new(|| {
        Some(Picture::filled(640, 480, [150, 100, 160]))
    }));
    let sent: Vec<_> = (0..150_000)
        .filter_map(|n| Some((n, sensor.master_clock(0)?)))
        .collect();
    let line = sent
        .iter()
        .skip_while(|(_, pins)| !pins.1)
        .take_while(|(_, pins)| pins.1);
    (
        line.clone().map(|(_, pins)| pins.0).collect(),
        line.last().map_or(0, |(n, _)| *n),
    )
}

#[test]
fn the_sensor_needs_every_part_of_its_set_up() {
    let all = [
        (0x12, 0x80),
        (0x3A, 0),
        (0x3D, 0x98),
        (0x11, 0x80),
        (0x18, 0x01),
        (0x32, 0x92),
        (0x1A, 0x7A),
    ];
    let matrix = (0x4F..)
        .zip([102, 107, 5, 25, 64, 89])
        .chain([(0x58, 0x0D)]);
    let all = Vec::from_iter(all.into_iter().chain(matrix));
    let with = |write| first_line(&[&all[..], &[write]].concat());
    let (line, clocks) = first_line(&all);
    // The picture's studio codes, at full range.
    assert_eq!(line, [156, 96, 156, 164].repeat(320));
    assert!(first_line(&all[1..]).0.is_empty());
    assert_eq!(with((0x3D, 0)).0[..2], [95, 128]);
    assert_eq!(with((0x11, 0)).1 / clocks, 2);
    assert!(with((0x18, 0x59)).0.len() < line.len());
    assert!(with((0x12, 0x05)).0[0] > 0 && with((0x12, 0x01)).0[0] == 0);
}

#[test]
fn the_sensor_checks_the_duty_of_its_clock() {
    for (phases, broken) in [
        ([18, 18, 18], false),
        ([18, 22, 18], false),
        ([18, 36, 36], true),
        ([27, 18, 18], true),
    ] {
        let (mut sensor, mut log, mut now) = (Sensor::ov7660(0), Log::default(), 10 * US);
        sensor.watch_clock(now, false, &mut log);
        for (phase, rises) in phases.into_iter().zip([true, false, true]) {
            now += phase * NS;
            sensor.watch_clock(now, rises, &mut log);
        }
        assert_eq!(rules(&log) == ["OV7660 clock duty"], broken, "{phases:?}");
    }
}
