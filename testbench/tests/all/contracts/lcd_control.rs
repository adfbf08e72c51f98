//! What steers an 8080 panel: its jobs, the passes of an update, its timer and its bus.

use lartvio_testbench::{blocks::*, Block};

const FAULTS: [&str; 11] = [
    "code", "line", "field", "order", "signal", "fifo", "stopped", "limit", "memory", "page",
    "settings",
];

#[test]
fn a_panels_frame_takes_the_pending_job_and_is_whole_after_any_that_stopped() {
    let mut jobs = Block::new(&LCD_JOBS, 1);
    let mut random = jobs.random.fork();
    let mut sometimes = || random.u8(..4) == 0;
    for _ in 0..30 {
        jobs.abuse()
            .ticks(3)
            .set("DISPLAY_AWAKE", true)
            .scramble("in_frame")
            .tick();
        let status = [
            "pending", "busy", "taken", "frames", "damaged", "faults", "began", "ended",
        ];
        jobs.scramble("in_frame").pulse("reset");
        assert_eq!(
            status.map(|name| jobs.get(&format!("status_{name}"))),
            [0; 8]
        );
        assert!(jobs.clear("").ticks(3).pulse("reset").high("darken"));
        jobs.set("DISPLAY_AWAKE", true).set("DISPLAY_ENABLE", true);
        let (mut has_job, mut had_job, mut stale) = (false, jobs.high("duty_has_job"), true);
        let [mut taken, mut damaged, mut faults] = [0; 3];
        for frame in 1..20 {
            let [queues, withdraws, is_late, refreshes] = [(); 4].map(|()| sometimes());
            jobs.set("DISPLAY_QUEUE", queues)
                .set("LCD_REFRESH", refreshes)
                .tick();
            jobs.clear("DISPLAY_QUEUE").clear("LCD_REFRESH");
            stale |= refreshes;
            assert_eq!(
                jobs.all(["DISPLAY_PENDING", "LCD_STALE", "LCD_UPDATING"]),
                [queues, stale, false].map(u32::from)
            );
            // A job can be withdrawn up to the clock on which the frame begins.
            jobs.set("DISPLAY_WITHDRAW", withdraws)
                .ticks((!is_late).into());
            jobs.set("in_frame", true).tick().clear("DISPLAY_WITHDRAW");
            let loads = queues && !withdraws;
            (has_job, taken) = (has_job || loads, taken ^ u32::from(loads));
            assert_eq!(
                jobs.all(["status_began", "load", "blank", "darken"]),
                [true, loads, !has_job, false].map(u32::from)
            );
            let duty = jobs
                .tick()
                .all(["duty_whole", "duty_has_job", "duty_is_new", "duty_stop"]);
            assert_eq!(
                duty,
                [stale, has_job, loads || had_job && !has_job, false].map(u32::from)
            );
            assert_eq!(
                jobs.tick()
                    .all(["status_began", "load", "blank", "DISPLAY_PENDING"]),
                [0; 4]
            );
            assert_eq!(
                jobs.all(["LCD_STALE", "LCD_UPDATING", "DISPLAY_BUSY"]),
                [stale, true, has_job].map(u32::from)
            );

            let [fails, sleeps, disables] = [(); 3].map(|()| sometimes());
            let fault = jobs.random.usize(..FAULTS.len());
            jobs.set(&format!("faults_{}", FAULTS[fault]), fails)
                .tick()
                .clear("faults");
            jobs.set("DISPLAY_ENABLE", !disables)
                .set("DISPLAY_AWAKE", !sleeps)
                .ticks(3);
            (had_job, has_job) = (has_job, has_job && !disables);
            stale = fails || sleeps || had_job && disables;
            let during = jobs.all(["duty_stop", "DISPLAY_BUSY", "awake", "darken"]);
            assert_eq!(
                during,
                [stale, had_job || sleeps, !sleeps, sleeps && !has_job].map(u32::from)
            );
            assert_eq!(
                jobs.clear("in_frame").count("status_ended", 3),
                usize::from(!sleeps)
            );
            if fails && !sleeps {
                (damaged, faults) = (damaged + 1, 1 << fault);
            }
            for (name, value) in [
                ("frames", frame),
                ("damaged", damaged),
                ("faults", faults),
                ("taken", taken),
                ("busy", has_job.into()),
            ] {
                let ports = [
                    format!("status_{name}"),
                    format!("DISPLAY_{}", name.to_uppercase()),
                ];
                assert_eq!(ports.map(|port| jobs.get(&port)), [value; 2], "{name}");
            }
            jobs.set("DISPLAY_QUEUE", disables)
                .tick()
                .clear("DISPLAY_QUEUE");
            jobs.set("DISPLAY_AWAKE", true).set("DISPLAY_ENABLE", true);
        }
    }
}

/// Nothing changes until `input` is set so, and then `output` does, within three states' time.
#[track_caller]
fn waits_for(update: &mut Block, (input, level): (&str, bool), (output, to): (&str, bool)) {
    assert_eq!(update.set(input, !level).until(output, to, 40), None);
    assert!(update.set(input, level).until(output, to, 24).is_some());
}

/// From before its seek to the end of its lines.
fn check_pass(update: &mut Block, rows: [u32; 2], [dry, boxed]: [bool; 2], cost: u32) {
    assert!(update.clear("quiet").until("seek", true, 24).is_some());
    assert_eq!(update.all(["rows_first", "rows_last"]), rows);
    assert_eq!(update.count("seek", 9), 0);
    update.set("counted", true).ticks(cost).clear("counted");
    let [first, last] = match dry || update.random.bool() {
        true => ["may_write", "quiet"],
        false => ["quiet", "may_write"],
    };
    update.clear("may_write").set(first, !dry);
    waits_for(update, (last, true), ("pass_running", true));
    assert_eq!(
        update.all(["pass_dry", "pass_boxed"]),
        [dry, boxed].map(u32::from)
    );
    assert_eq!(update.clear("quiet").until("start", true, 9), Some(2));
    assert_eq!(update.count("start", 9), 0);
}

#[test]
fn an_update_surveys_what_may_have_changed_and_then_sends_it_the_cheaper_way() {
    let mut update = Block::new(&LCD_UPDATE, 1);
    let mut random = update.random.fork();
    for _ in 0..300 {
        let [whole, stops] = [(); 2].map(|()| random.u8(..5) == 0);
        let [has_job, is_new, named, changes, sparse] = [(); 5].map(|()| random.u8(..3) > 0);
        let [last_line, first, last] = [(); 3].map(|()| random.u32(..4) * 170 + random.u32(..2));
        update
            .clear("")
            .set("last_line", last_line)
            .set("last_pixel", 799_u32);
        update
            .set("CHANGES_NAMED", named)
            .set("CHANGED_FIRST", first)
            .set("CHANGED_LAST", last);
        update.pulse("load").scramble("CHANGE");
        update
            .set("duty_whole", whole)
            .set("duty_has_job", has_job)
            .set("duty_is_new", is_new);
        update.set("LCD_HOLD", named).set("due", named);
        waits_for(
            &mut update,
            if named {
                ("LCD_HOLD", false)
            } else {
                ("due", true)
            },
            ("in_frame", true),
        );
        assert_eq!(update.clear("due").count("seek", 30), 0);
        assert!(update.high("select"));
        update.set("selected", true);
        let rows = match whole || if has_job { !named } else { is_new } {
            true => Some([0, last_line]),
            false => Some([first, last.min(last_line)]).filter(|[top, end]| is_new && top <= end),
        };
        if let Some(rows) = rows {
            // A survey counts no line against the box.
            check_pass(&mut update, rows, [!whole, whole], 300);
            for (line, first) in [(rows[0], 5), (rows[1], 7)].into_iter().filter(|_| changes) {
                update.set_all("", &[("line", line), ("run_first", first), ("run_last", 9)]);
                update.pulse("found").ticks(3);
            }
            waits_for(
                &mut update,
                (if stops { "duty_stop" } else { "finished" }, true),
                ("pass_running", false),
            );
            assert_eq!(update.clear("finished").count("select", 30), 30);
            update.set("quiet", true).ticks(3);
            if !whole && changes && !stops {
                // The runs take 30 writes. The box takes 11, and 5 a line.
                check_pass(&mut update, rows, [false, !sparse], 3 + u32::from(sparse));
                update.set("run_first", 0_u32).pulse("found").ticks(4);
                assert_eq!(update.all(["columns_first", "columns_last"]), [5, 9]);
                update.set("finished", true).set("quiet", true);
            } else if whole {
                assert_eq!(update.all(["columns_first", "columns_last"]), [0, 799]);
            }
        }
        assert_eq!(update.count("seek", 30), 0);
        assert_eq!(update.all(["select", "pass_running"]), [0, 0]);
        waits_for(&mut update, ("selected", false), ("in_frame", false));
    }
}

#[test]
fn frames_are_a_period_apart_and_writes_wait_for_a_tearing_pin_that_is_alive() {
    let mut timer = Block::new(&FRAME_TIMER, 1);
    let ticks_until =
        |timer: &mut Block, name| (1..).find(|_| timer.ticks(2).pulse("tick").high(name));
    for period in [1_u32, 2, 3, 77, 1_030] {
        timer.abuse().ticks(9).set("LCD_PERIOD", period);
        assert!(timer.pulse("began").pulse("asleep").high("due"));
        assert_eq!(timer.pulse("began").count("due", 9), 0);
        assert_eq!(ticks_until(&mut timer, "due"), Some(period));
        for _ in 0..2 {
            timer.set("lcd_te", true).ticks(3).clear("lcd_te").ticks(12);
        }
        // Under three clocks is a spike, either way.
        for (level, clocks, rises) in [(true, 2, 0), (true, 3, 1), (false, 2, 1), (false, 3, 2)] {
            let mut seen = timer.set("lcd_te", !level).count("may_write", 12);
            seen += timer.set("lcd_te", level).count("may_write", clocks);
            seen += timer.set("lcd_te", !level).count("may_write", 12);
            assert_eq!(seen, rises);
            timer.clear("lcd_te").ticks(12);
        }
        assert_eq!(ticks_until(&mut timer, "may_write"), Some(2 * period));
        assert_eq!(timer.set("tick", true).count("may_write", 9), 9);
    }
}

#[test]
fn each_write_has_its_setup_its_strobe_and_its_rest_whoever_makes_it() {
    let mut bus = Block::new(&LCD_BUS, 1);
    let mut random = bus.random.fork();
    for round in 0..60 {
        let [strobe, rest] = [(); 2].map(|()| random.u32(..128) >> random.u32(..7));
        bus.abuse()
            .ticks(900)
            .set("LCD_STROBE_CLOCKS", strobe)
            .set("LCD_REST_CLOCKS", rest);
        let words = [(); 3].map(|()| [random.u32(..1 << 16), random.u32(..2)]);
        let check_write = |bus: &mut Block, word, is_updates: bool| {
            assert_eq!(bus.count("wires_strobe_n", rest + 1), rest as usize + 1);
            assert_eq!(bus.all(["taken", "selected"]), [u32::from(is_updates); 2]);
            for clock in 0..strobe + 2 {
                assert_eq!(bus.all(["wires_data", "wires_is_data"]), word);
                assert_eq!(
                    bus.all(["wires_select_n", "hosting", "LCD_WRITING"]),
                    [0, 1, 1]
                );
                assert_eq!(
                    bus.tick().all(["wires_strobe_n", "taken"]),
                    [(clock > strobe).into(), 0]
                );
            }
        };
        // The host's word waits for the update's.
        bus.set("LCD_WORD", words[2][0])
            .set("LCD_IS_DATA", words[2][1])
            .pulse("LCD_SEND");
        bus.scramble("LCD_WORD").scramble("LCD_IS_DATA");
        if round % 2 == 0 {
            assert_eq!(
                bus.set("select", true).until("wires_select_n", false, 9),
                Some(1)
            );
            for word in &words[..2] {
                bus.set_all(
                    "word_",
                    &[("valid", 1), ("value", word[0]), ("is_data", word[1])],
                );
                check_write(&mut bus, *word, true);
            }
            bus.clear("word");
            if round % 4 == 0 {
                assert_eq!(bus.count("wires_select_n", 200), 0);
            }
            let wait = if round % 4 == 0 { 1 } else { rest + 1 };
            assert_eq!(
                bus.clear("select").until("wires_select_n", true, 200),
                Some(wait)
            );
            assert_eq!(bus.until("wires_select_n", false, 200), Some(rest + 1));
        } else {
            assert_eq!(bus.until("wires_select_n", false, 9), Some(1));
        }
        check_write(bus.set("select", true), words[2], false);
        assert_eq!(bus.until("wires_select_n", true, 200), Some(rest + 1));
        assert!(!bus.tick().high("hosting"));
        assert!(bus.until("selected", true, 200).is_some());
        assert_eq!(
            bus.clear("select").until("selected", false, 200),
            Some(rest + 2)
        );
    }
}
