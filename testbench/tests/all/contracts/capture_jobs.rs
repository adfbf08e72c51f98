//! The life of a capture job, with the video side and the channel played by the test.

use lartvio_sim::verilator::Compiled;
use lartvio_testbench::{blocks::*, Block};

/// Each input that ends a job, by its bit in `FAULTS`.
const CAUSES: [&str; 10] = [
    "flags_bad_code",
    "flags_bad_line",
    "flags_bad_field",
    "flags_bad_order",
    "flags_no_signal",
    "source_overflow",
    "CAPTURE_ENABLE",
    "channel_faults_limit",
    "channel_faults_memory",
    "channel_faults_page",
];

struct Bench {
    control: Block,
    /// The field of each start, and the events.
    starts: Vec<u32>,
    began: u32,
    ended: u32,
}

impl Bench {
    fn new(compiled: &'static Compiled) -> Self {
        let mut control = Block::new(compiled, 1);
        control.set_all(
            "",
            &[
                ("CAPTURE_ENABLE", 1),
                ("CAPTURE_AWAKE", 1),
                ("source_signal", 1),
                ("idle", 1),
            ],
        );
        Self {
            control,
            starts: Vec::new(),
            began: 0,
            ended: 0,
        }
    }

    fn run(&mut self, clocks: u32) -> &mut Block {
        for _ in 0..clocks {
            let [start, load, field, idle, cancel, began, ended] = self.control.all([
                "command_start",
                "command_load",
                "command_field",
                "idle",
                "command_cancel",
                "status_began",
                "status_ended",
            ]);
            assert!(start + load == 0 || (idle, cancel) == (1, 0));
            self.starts.extend((start == 1).then_some(field));
            (self.began, self.ended) = (self.began + began, self.ended + ended);
            self.control.tick().set("idle", idle & !start);
        }
        &mut self.control
    }

    fn toggle(&mut self, name: &str) {
        let level = self.control.high(name);
        self.control.set(name, !level);
        self.run(3);
    }

    /// The video side's flags mean nothing until it has left its reset.
    fn arm(&mut self) {
        (self.starts, self.began, self.ended) = (Vec::new(), 0, 0);
        self.control
            .scramble("flags")
            .scramble("source_overflow")
            .set("running", true)
            .pulse("CAPTURE_QUEUE");
        // Neither the video side nor the channel has finished with the last job yet.
        assert_eq!(
            self.run(3).all(["status_pending", "status_busy", "run"]),
            [1, 0, 0]
        );
        self.control.set("running", false).set("idle", false);
        assert!(!self.run(3).high("run"));
        self.control.set("idle", true);
        assert_eq!(
            self.run(2).all(["run", "command_load", "status_pending"]),
            [1; 3]
        );
        self.run(3)
            .clear("flags")
            .set("source_overflow", false)
            .set("running", true);
        assert_eq!(self.run(1).all(["status_busy", "command_load"]), [1, 0]);
    }

    fn outcome(&mut self, slot: u32) -> [u32; 4] {
        ["FAULTS", "FIELD", "SEQUENCE", "TICKS"]
            .map(|name| self.control.get(&format!("{name}{slot}")))
    }

    /// The job ends, but not before the channel is idle. Gives its result.
    fn finish(&mut self) -> [u32; 4] {
        let done = self.control.set("idle", false).get("status_done");
        assert_eq!(
            self.run(6)
                .all(["command_cancel", "status_busy", "status_done"]),
            [1, 1, done]
        );
        self.control
            .scramble("flags")
            .scramble("source_overflow")
            .set("idle", true);
        assert_eq!(
            self.run(2).all(["run", "status_done", "status_ended"]),
            [0, (done + 1) % 4, 1]
        );
        assert_eq!(
            self.run(1)
                .all(["status_busy", "status_pending", "command_cancel"]),
            [0; 3]
        );
        self.run(3).set("CAPTURE_ENABLE", true);
        assert_eq!(self.ended, 1);
        self.outcome(done % 2)
    }
}

#[test]
fn a_job_runs_its_fields_in_turn_and_the_first_fault_ends_it_with_its_cause() {
    for (compiled, single_job) in [(&CONTROL, false), (&CONTROL_3, true)] {
        let mut bench = Bench::new(compiled);
        for round in 0..200 {
            let (two_fields, cause, strikes_in) = (round / 100, round % 10, round / 10 % 5);
            let other = 1 - bench
                .control
                .set("two_fields", two_fields)
                .get("status_done")
                % 2;
            let before = bench.outcome(other);
            bench.arm();
            assert_eq!(bench.control.high("status_pending"), single_job);
            let field = bench.control.random.u32(..2);
            bench.toggle(["source_first_fields", "source_second_fields"][field as usize]);
            let [number, ticks] = bench
                .control
                .scramble("ticks")
                .all(["status_frames", "ticks"]);
            for phase in 0..strikes_in {
                match phase {
                    0 => bench.control.set("flags_started", true),
                    1 => bench.control.set("idle", true).scramble("ticks"),
                    2 => bench.control.set("idle", true),
                    _ => bench.control.set("flags_finished", true).set("idle", false),
                };
                assert_eq!(bench.run(1).high("status_began"), phase == 0);
                assert!(phase == 3 || !bench.run(6).high("command_cancel"));
                bench.toggle(if phase == 3 {
                    "source_lines"
                } else {
                    "source_first_fields"
                });
            }
            let name = CAUSES[cause as usize];
            if strikes_in < 4 {
                bench.control.set(name, name != "CAPTURE_ENABLE");
                bench.run(1).set(name, name == "CAPTURE_ENABLE");
            }
            let outcome = bench.finish();
            assert_eq!(
                outcome,
                [u32::from(strikes_in < 4) << cause, field, number, ticks],
                "round {round}"
            );
            assert_eq!(
                bench.outcome(other),
                if single_job { outcome } else { before }
            );
            assert_eq!(
                bench.starts,
                [0, 1][..strikes_in.min(1 + two_fields) as usize]
            );
            assert_eq!(bench.began, strikes_in.min(1));
        }
    }
}

#[test]
fn each_warning_has_its_own_bit_in_the_result() {
    let mut bench = Bench::new(&CONTROL);
    let notes = ["not_interlaced", "field_length", "line_timing", "dropout"];
    for (bit, note) in notes.into_iter().enumerate() {
        bench.arm();
        bench.control.set(&format!("flags_{note}"), true);
        bench.run(3).set("flags_bad_line", true);
        bench.run(1);
        bench.finish();
        let result = format!("ODDITIES{}", bit % 2);
        assert_eq!(bench.control.get(&result), 1 << bit);
    }
}

#[test]
fn the_watchdog_ends_a_begun_frame_after_128_ticks_without_progress() {
    // Lines stop in mid-frame; or the frame is over while the channel still waits for words.
    for (started, finished, waiting, faults) in [
        (1, 0, 0, 1 << 4),
        (1, 0, 1, 1 << 4),
        (1, 1, 1, 1 << 10),
        (1, 1, 0, 0),
        (0, 0, 1, 0),
    ] {
        let mut bench = Bench::new(&CONTROL);
        bench.arm();
        (0..100).for_each(|_| _ = bench.control.pulse("tick"));
        bench.toggle("source_lines");
        bench.control.set_all(
            "",
            &[
                ("flags_started", started),
                ("flags_finished", finished),
                ("waiting", waiting),
            ],
        );
        for ticks in 0..300 {
            let (silent, stopped) = (
                ticks >= 32 && finished <= waiting,
                ticks >= 128 && faults != 0,
            );
            assert_eq!(
                bench.run(6).all(["SOURCE_SIGNAL", "command_cancel"]),
                [!silent, stopped].map(u32::from),
                "{ticks}"
            );
            if stopped {
                assert_eq!(bench.finish()[0], faults);
                break;
            }
            if finished == 1 {
                bench.toggle("source_lines");
            }
            bench.control.pulse("tick");
        }
        // Between jobs the alarm only says that the source is silent.
        if faults != 0 {
            bench.arm();
            assert!(!bench.run(9).high("command_cancel"));
        }
    }
}

#[test]
fn frames_are_counted_by_their_first_field_or_by_a_second_that_has_none() {
    let (mut bench, mut frames, mut last_was_second) = (Bench::new(&CONTROL), 0, false);
    for _ in 0..7_000 {
        let random = &mut bench.control.random;
        let (second, any_field, enable) = (random.bool(), random.u8(..4) == 0, random.u8(..8) > 0);
        bench
            .control
            .set("any_field", any_field)
            .set("CAPTURE_ENABLE", enable);
        bench.toggle(if second {
            "source_second_fields"
        } else {
            "source_first_fields"
        });
        frames += u32::from(enable && (!second || any_field || last_was_second));
        last_was_second = second && enable;
        assert_eq!(bench.control.get("status_frames"), frames % 4096);
    }
}

#[test]
fn a_job_that_has_not_been_taken_is_dropped_without_a_result_when_capture_is_turned_off() {
    for wait in 0..4 {
        let mut bench = Bench::new(&CONTROL);
        bench.control.pulse("CAPTURE_QUEUE");
        bench.run(wait).set("CAPTURE_ENABLE", false);
        bench.run(1).set("CAPTURE_ENABLE", true);
        assert_eq!(
            bench
                .run(3)
                .all(["status_pending", "status_busy", "run", "command_load"]),
            [0; 4]
        );
        bench.arm();
        assert_eq!(bench.control.get("status_done"), 0);
    }
}

#[test]
fn one_clock_of_reset_clears_the_status_and_both_results() {
    let status = [
        "status_pending",
        "status_busy",
        "status_done",
        "status_frames",
        "status_began",
        "status_ended",
    ];
    for compiled in [&CONTROL, &CONTROL_3] {
        let mut bench = Bench::new(compiled);
        for _ in 0..1_000 {
            bench.control.abuse().scramble("").pulse("reset");
            assert_eq!(
                (
                    bench.control.all(status),
                    bench.outcome(0),
                    bench.outcome(1)
                ),
                ([0; 6], [0; 4], [0; 4])
            );
            assert_eq!(
                bench
                    .control
                    .clear("")
                    .tick()
                    .all(["run", "status_busy", "command_cancel"]),
                [0; 3]
            );
        }
    }
}
