//! Waveforms, read back from VCD files.

use crate::MINI;
use lartvio_host::*;
use lartvio_regmap::offset;
use lartvio_sim::wave::{Span, Trigger, VcdFile};
use lartvio_sim::{Setup, Time, NS, US};
use lartvio_testbench::{folder_with, pattern, run, Rig};
use std::collections::HashMap;
use std::fs::File;

/// Each signal's changes. `None` is X or Z.
struct Wave(HashMap<String, Vec<(Time, Option<u32>)>>);

fn record(rig: &mut Rig, group: &str, action: impl FnOnce(&mut Rig)) -> String {
    let folder = folder_with(&[]);
    let (path, now) = (folder.path().join("wave.vcd"), rig.board().now());
    let span = Span {
        trigger: Trigger::At(now),
        before: 0,
        after: lartvio_sim::NEVER,
    };
    rig.board().waves().record(
        now,
        span,
        |signal| signal.group == group,
        Box::new(VcdFile::new(File::create(&path).unwrap())),
    );
    action(rig);
    let now = rig.board().now();
    rig.board()
        .waves()
        .finish(now)
        .into_iter()
        .for_each(|result| assert!(result.unwrap().is_some()));
    std::fs::read_to_string(path).unwrap()
}

impl Wave {
    fn parse(text: &str) -> Self {
        let mut parser = vcd::Parser::new(text.as_bytes());
        let header = parser.parse_header().unwrap();
        assert_eq!(header.timescale, Some((1, vcd::TimescaleUnit::PS)));
        let variables = header.find_scope(&["board", "bus"]).unwrap().items.iter();
        let names: HashMap<_, _> = variables
            .filter_map(|item| {
                if let vcd::ScopeItem::Var(v) = item {
                    Some((v.code, v.reference.clone()))
                } else {
                    None
                }
            })
            .collect();
        let bit = |value: vcd::Value| {
            [vcd::Value::V0, vcd::Value::V1]
                .iter()
                .position(|known| *known == value)
                .map(|bit| bit as u32)
        };
        let (mut wave, mut now) = (Wave(HashMap::new()), 0);
        for command in parser {
            let (code, value) = match command.unwrap() {
                vcd::Command::Timestamp(time) => {
                    now = time;
                    continue;
                }
                vcd::Command::ChangeScalar(code, value) => (code, bit(value)),
                vcd::Command::ChangeVector(code, bits) => (
                    code,
                    bits.iter()
                        .try_fold(0, |word, value| Some(word << 1 | bit(value)?)),
                ),
                _ => continue,
            };
            wave.0
                .entry(names[&code].clone())
                .or_default()
                .push((now, value));
        }
        wave
    }

    fn at(&self, name: &str, time: Time) -> Option<u32> {
        self.0[name]
            .iter()
            .take_while(|(at, _)| *at <= time)
            .last()
            .unwrap()
            .1
    }

    /// When a signal next takes a value, after a time.
    fn next(&self, name: &str, value: impl Into<Option<u32>> + Copy, after: Time) -> Time {
        self.0[name]
            .iter()
            .find(|(at, new)| *at > after && *new == value.into())
            .unwrap_or_else(|| panic!("no such edge of {name}"))
            .0
    }

    /// The first tenure's handshake and row cycle, checked; and the times at which nCAS fell in it.
    fn first_burst(&self, address: u32) -> Vec<Time> {
        let request = self.next("mbreq", 1, 0);
        let grant = self.next("mbgnt", 1, request);
        let (driven, ras) = (
            self.next("nras", 15, grant),
            self.next("nras", 0b1110, grant),
        );
        let closed = self.next("nras", 15, ras);
        let (floated, released) = (
            self.next("nras", None, closed),
            self.next("mbreq", 0, grant),
        );
        assert!(self.at("nras", grant).is_none() && self.at("a", grant).is_none());
        assert!(
            grant < driven && driven < ras && closed + 30 * NS <= floated && floated < released
        );
        assert!(
            self.next("mbgnt", 0, grant) > released
                && self.next("mbreq", 1, released) > self.next("mbgnt", 0, grant)
        );
        assert_eq!(
            (
                self.at("a", ras),
                self.at("ncs2", ras),
                self.at("ncs3", ras)
            ),
            (Some(address & 0x3FF_FFFF), Some(1), Some(1))
        );
        let strobes: Vec<_> = self.0["ncas"]
            .iter()
            .filter(|(at, level)| (ras..closed).contains(at) && *level == Some(0))
            .map(|(at, _)| *at)
            .collect();
        for (n, strobe) in (0..).zip(&strobes) {
            // A[17:10] carry IA[9:2], and A18 and A19 carry IA21 and IA22.
            assert_eq!(
                self.at("a", *strobe).unwrap() >> 10 & 0x3FF,
                ((address >> 2 & 0xFF) + n) | (address >> 21 & 3) << 8
            );
        }
        assert!(strobes
            .windows(2)
            .all(|pair| pair[1] - pair[0] == 3 * 9_042));
        strobes
    }
}

/// Ten words before the end of a row.
const ADDRESS: u32 = 0xC050_0400 - 40;

fn rig_and_buffer() -> (Rig, Buffer) {
    (Rig::without_wave(Setup::new(MINI)), unsafe {
        Buffer::from_segment(Segment {
            address: ADDRESS,
            bytes: 6144,
        })
    })
}

fn words(bytes: &[u8]) -> Vec<Option<u32>> {
    bytes[..40]
        .chunks(4)
        .map(|word| Some(u32::from_le_bytes(word.try_into().unwrap())))
        .collect()
}

#[test]
fn a_write_burst_follows_the_handshake_and_stops_at_its_row() {
    let (mut rig, buffer) = rig_and_buffer();
    rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 0);
    rig.queue(buffer);
    rig.play();
    let wave = Wave::parse(&record(&mut rig, "bus", |rig| rig.board().run_for(90 * US)));
    let strobes = wave.first_burst(ADDRESS);
    assert_eq!(
        strobes
            .iter()
            .map(|at| wave.at("d", *at))
            .collect::<Vec<_>>(),
        words(&pattern(Size::of(MINI), 0).uyvy)
    );
    assert!(strobes
        .iter()
        .all(|at| wave.at("nwe", *at) == Some(0) && wave.at("noe", *at) == Some(1)));
}

#[test]
fn a_read_burst_has_valid_data_only_after_the_access_time() {
    let (mut rig, mut buffer) = rig_and_buffer();
    let bytes = pattern(Size::of(MINI), 0).uyvy;
    rig.write_buffer(&mut buffer, 0, &bytes).unwrap();
    rig.start_display(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    rig.flip(buffer).unwrap();
    let wave = Wave::parse(&record(&mut rig, "bus", |rig| rig.board().run_for(90 * US)));
    let strobes = wave.first_burst(ADDRESS);
    assert_eq!(
        strobes
            .iter()
            .map(|at| wave.at("d", at + 17 * NS))
            .collect::<Vec<_>>(),
        words(&bytes)
    );
    assert!(strobes.iter().all(|at| wave.at("d", at + 12 * NS).is_none()
        && wave.at("nwe", *at) == Some(1)
        && wave.at("noe", *at) == Some(0)));
}

#[test]
fn a_register_is_written_and_read_in_static_bank_cycles() {
    let (mut rig, _) = rig_and_buffer();
    let wave = Wave::parse(&record(&mut rig, "bus", |rig| {
        rig.board().run_for(10 * NS);
        rig.board().write(offset::DISPLAY_BORDER, 0xFFAB_CDEF);
        rig.board().read(offset::DISPLAY_BORDER);
    }));
    let selected = wave.next("ncs2", 0, 0);
    let (write, written) = (wave.next("nwe", 0, selected), wave.next("nwe", 1, selected));
    assert!(selected < write && written < wave.next("ncs2", 1, selected));
    assert_eq!(
        (wave.at("a", write), wave.at("d", write)),
        (Some(offset::DISPLAY_BORDER), Some(0xFFAB_CDEF))
    );
    let read = wave.next("noe", 0, written);
    assert_eq!((wave.at("ncs2", read), wave.at("d", read)), (Some(0), None));
    assert_eq!(
        wave.at("d", wave.next("noe", 1, read) - 100 * NS),
        Some(0x00AB_CDEF)
    );
}

#[test]
fn sigrok_reads_the_set_up_bytes_from_the_i2c_wires() {
    let (mut rig, _) = rig_and_buffer();
    let wave = record(&mut rig, "i2c", |rig| {
        rig.wake_capture().unwrap();
        rig.start_display(DisplayFormat::new(Standard::Pal));
    });
    let arguments = [
        "-I",
        "vcd:downsample=50000",
        "-i",
        "i2c.vcd",
        "-P",
        "i2c:scl=scl:sda=sda",
        "-A",
        "i2c=address-write:data-write:nack",
    ];
    let decoded = run(
        folder_with(&[("i2c.vcd", &wave)]).path(),
        "sigrok-cli",
        &arguments,
    );
    let bytes: Vec<_> = decoded
        .lines()
        .filter_map(|line| line.rsplit(": ").next())
        .filter(|word| *word != "Write")
        .collect();
    let bytes = bytes.join(" ");
    // The decoder is deaf at first, at both its addresses.
    let heard = bytes.strip_prefix("25 NACK 24 NACK ");
    assert!(heard.is_some_and(|rest| !rest.contains("NACK")), "{bytes}");
    assert!(
        bytes
            .contains("25 01 08 C0 33 00 00 E9 0D 98 01 80 47 40 00 01 2A 00 0C 44 00 00 00 00 00"),
        "{bytes}"
    );
    assert!(
        bytes.ends_with("2A 00 05 38 00 00 00 00 00 2A 07 85 2A 08 00 CB 8A 09 2A 2A 07 05"),
        "{bytes}"
    );
}

#[test]
fn a_failing_board_test_leaves_a_wave_and_prints_its_path() {
    if std::env::var_os("LARTVIO_FAIL").is_some() {
        let mut rig = Rig::miniature();
        rig.start_capture(CaptureFormat::new(MINI), 1);
        rig.board().allow_writes(Vec::new());
        rig.play();
        return rig.board().run_for(200 * US);
    }
    let folder = folder_with(&[]);
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again
        .args(["a_failing_board_test", "--nocapture"])
        .env("LARTVIO_FAIL", "1")
        .env("TMPDIR", folder.path())
        .output()
        .unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(
        !output.status.success() && log.contains("write outside the queued buffers"),
        "{log}"
    );
    let save = log
        .lines()
        .find_map(|line| line.strip_prefix("the last microseconds: gtkwave "))
        .unwrap();
    assert!(
        std::fs::read_to_string(save.replace(".gtkw", ".vcd"))
            .unwrap()
            .lines()
            .count()
            > 5_000
    );
}
