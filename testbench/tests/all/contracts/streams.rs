//! The blocks that wait: AXI4-Stream both ways, and what tells each side to go on.

use super::seen::{marks, step, without, Seen};
use lartvio_testbench::{blocks::*, Block};
use std::collections::VecDeque;

/// Data, TUSER and TLAST.
type Beat = (u32, bool, bool);

fn offer(source: &mut Block, beat: Option<Beat>) -> &mut Block {
    source.scramble("beat").set("beat_valid", beat.is_some());
    if let Some((data, first, last)) = beat {
        source.set("beat_data", data);
        source.set("beat_starts_frame", first);
        source.set("beat_ends_line", last);
    }
    source
}

fn awaiting_a_frame(source: &mut Block, width: usize, lines: usize) {
    // A frame has begun, and is given up.
    source
        .abuse()
        .pulse("stream_reset")
        .pulse("load")
        .set("expected_last_pixel", 9_u32);
    offer(source, Some((0, true, false)))
        .set("room", true)
        .tick();
    let clocks = source.random.u32(270..290);
    offer(source, Some((0, false, false)))
        .ticks(clocks)
        .clear("");
    source.pulse("stream_reset").ticks(2);
    assert_eq!(source.all(["events_no_signal", "ready"]), [1, 1]);
    source.set("expected_last_pixel", width as u32 - 1);
    source.set("expected_lines", lines as u32).pulse("load");
}

/// Up to the frame's end: what comes out, with its clock.
fn send(source: &mut Block, mut beats: VecDeque<Beat>, hesitates: bool) -> Vec<(u32, Seen)> {
    let (mut timed, mut had_room) = (Vec::new(), true);
    for clock in 0..20_000 {
        let [valid, room] = [(); 2].map(|()| !hesitates || source.random.bool());
        offer(source, beats.front().copied().filter(|_| valid)).set("room", room);
        if valid && source.high("ready") {
            beats.pop_front();
        }
        let mut seen = Vec::new();
        step(source, &mut seen);
        assert!(had_room || !source.high("marks_valid"));
        had_room = room;
        let seen = without(seen, &[Seen::Line, Seen::BadLine, Seen::BadField]);
        timed.extend(seen.iter().map(|event| (clock, *event)));
        if seen.contains(&Seen::End) {
            return timed;
        }
    }
    panic!("the frame never ended");
}

#[test]
fn a_stream_gives_whole_lines_and_names_each_wrong_end() {
    let mut source = Block::new(&STREAM_IN, 1);
    let mut random = source.random.fork();
    for round in 0..200 {
        let (width, lines) = match round {
            0 => (2_100, 1),
            _ => (random.usize(2..7), random.usize(1..4)),
        };
        let mut near =
            |right: usize| [right, right, right + 1, random.usize(1..right + 3)][random.usize(..4)];
        let lengths: Vec<usize> = (0..near(lines)).map(|_| near(width)).collect();
        let (has_tlast, falls_quiet) = (random.u8(..4) > 0, round % 16 == 1);
        let has_tlast = has_tlast || falls_quiet;
        let falls_quiet = falls_quiet && lengths.len() == lines;
        let mut beats: VecDeque<Beat> = (0..round % 3).map(|n| (7, false, n == 0)).collect();
        let (mut expected, mut wrong) = (vec![Seen::Begin(0)], [false; 4]);
        wrong[2..].copy_from_slice(&[lengths.len() < lines, lengths.len() > lines]);
        for (y, length) in lengths.iter().copied().enumerate() {
            let closed = has_tlast || y + 1 < lengths.len();
            let data: Vec<u32> = (0..length).map(|_| random.u32(..1 << 24)).collect();
            beats.extend((0..length).map(|x| (data[x], x + y == 0, closed && x + 1 == length)));
            if y < lines {
                wrong[if closed { 0 } else { 2 }] |= length < width;
                wrong[1] |= length > width || length == width && !closed;
                expected.extend((0..width).map(|x| {
                    let [_, r, b, g] = data.get(x).unwrap_or(&0).to_be_bytes().map(u32::from);
                    Seen::Pixel([r, g, b], marks(y == 0, x, width, 0))
                }));
            }
        }
        beats.extend((!falls_quiet).then_some((0, true, false)));
        expected.push(Seen::End);
        awaiting_a_frame(&mut source, width, lines);
        let hesitates = round % 2 == 0;
        let (clocks, seen): (Vec<u32>, Vec<Seen>) =
            send(&mut source, beats, hesitates).into_iter().unzip();
        assert_eq!(seen, expected, "{lengths:?} for {width} by {lines}");
        for (n, pair) in clocks.windows(2).enumerate() {
            let (gap, is_last) = (pair[1] - pair[0], n + 2 == clocks.len());
            let allowed = match n {
                0 => 257..=257,
                _ if is_last && falls_quiet => 4_096..=4_104,
                _ if n % width == 0 => 16..=17 + (width as u32 + 2) * u32::from(wrong[1]),
                _ => 1..=1 + u32::from(wrong[2]),
            };
            assert!(
                allowed.contains(&gap) || hesitates && gap > *allowed.end(),
                "{gap} clocks after event {n}"
            );
        }
        // The next frame waits for the next job, and the notes last until then.
        assert_eq!(offer(&mut source, None).count("events_field_begin", 40), 0);
        let notes = ["early_line", "late_line", "early_frame", "late_frame"];
        assert_eq!(
            notes.map(|name| source.high(&format!("events_{name}"))),
            wrong
        );
        assert_eq!(source.high("events_bad_line"), wrong[0] || wrong[1]);
        assert_eq!(source.high("events_bad_field"), wrong[2] || wrong[3]);
        assert!(!source.high("events_no_signal"));
        if !falls_quiet && !wrong[3] {
            source.pulse("reset").set("load", true);
            assert_eq!(source.until("events_no_signal", false, 99), Some(16));
            assert_eq!(source.count("events_field_begin", 9), 0);
            assert_eq!(source.clear("load").count("events_field_begin", 9), 1);
        }
    }
}

#[test]
fn a_new_job_or_a_reset_ends_a_streams_frame_at_once() {
    let mut source = Block::new(&STREAM_IN, 1);
    for cause in ["load", "reset", "stream_reset"] {
        awaiting_a_frame(&mut source, 100, 2);
        offer(&mut source, Some((0, true, false)))
            .set("room", true)
            .tick();
        assert!(offer(&mut source, Some((0, false, false)))
            .ticks(290)
            .high("marks_valid"));
        assert_eq!(source.pulse(cause).count("marks_valid", 40), 0);
    }
}

#[test]
fn a_stream_shows_life_unless_it_stops_in_mid_frame_or_its_line_never_ends() {
    let mut source = Block::new(&STREAM_IN, 1);
    for (next, has_room, beats) in [
        (None, true, 0),
        (Some((0, false, false)), true, 0),
        (Some((0, false, false)), false, 3),
    ] {
        awaiting_a_frame(&mut source, 4, 2);
        assert_eq!(source.ticks(70).count("events_line", 96), 3);
        assert!(source.high("events_no_signal"));
        offer(&mut source, Some((0, true, false)))
            .set("room", has_room)
            .tick();
        assert_eq!(
            offer(&mut source, next).ticks(340).count("events_line", 96),
            beats
        );
    }
}

#[test]
fn one_beat_in_32_clocks_is_life_enough_wherever_it_falls() {
    let mut source = Block::new(&STREAM_IN, 1);
    awaiting_a_frame(&mut source, 1_000, 2);
    offer(&mut source, Some((0, true, false)))
        .set("room", true)
        .tick();
    offer(&mut source, None).ticks(300);
    for _ in 0..32 {
        offer(&mut source, Some((0, false, false))).tick();
        assert_eq!(offer(&mut source, None).count("events_line", 64), 1);
    }
}

#[test]
fn a_stream_out_offers_each_pixel_in_order_until_it_is_taken() {
    let mut sink = Block::new(&STREAM_OUT, 1);
    let mut random = sink.random.fork();
    for _ in 0..40 {
        // A flush leaves the pixel on offer, and only the stream's reset takes it back.
        let offered = sink.abuse().all(["tvalid", "tdata"]);
        sink.pulse("flush");
        assert!(
            sink.get("tvalid") == offered[0]
                && (offered[0] == 0 || sink.get("tdata") == offered[1])
        );
        assert_eq!(
            sink.pulse("stream_reset")
                .all(["tvalid", "drained", "room"]),
            [0, 1, 1]
        );
        let (mut owed, mut coming) = (VecDeque::new(), VecDeque::from([None; 8]));
        let odds = [(); 2].map(|()| [30, 128, 255][random.usize(..3)]);
        for clock in 0..150 {
            let offering = sink.high("tvalid");
            assert_eq!(sink.high("room"), owed.len() < 16 + usize::from(offering));
            assert_eq!(sink.high("drained"), owed.is_empty());
            assert_eq!(
                offering,
                owed.front().is_some_and(|(asked, _)| clock >= asked + 11)
            );
            let ready = random.u8(..) <= odds[0];
            if offering {
                assert_eq!(sink.all(["tdata", "tuser", "tlast"]), owed[0].1);
                owed.drain(..usize::from(ready));
            }
            let ask = owed.len() < 19 && random.u8(..) <= odds[1];
            let beat = [24, 1, 1].map(|bits| random.u32(..1 << bits));
            owed.extend(ask.then_some((clock, beat)));
            coming.push_back(ask.then_some(beat[0]));
            sink.set("pixel", coming.pop_front().flatten().unwrap_or(0xBAD));
            sink.set("starts_frame", beat[1]).set("ends_line", beat[2]);
            sink.set("ask", ask).set("tready", ready).tick();
        }
    }
}

#[test]
fn a_waiting_raster_asks_when_both_ends_allow_and_ends_once_drained() {
    let mut raster = Block::new(&WAITING_RASTER, 1);
    let mut random = raster.random.fork();
    let progress = |raster: &mut Block| {
        raster.all([
            "progress_fetching",
            "progress_in_picture",
            "progress_adrift",
        ])
    };
    for round in 0..40 {
        if round % 2 == 0 {
            raster.abuse().pulse("reset");
        }
        let (width, lines) = (random.u32(1..6), random.u32(1..4));
        raster
            .set("last_pixel", width - 1)
            .set("last_line", lines - 1);
        for (go, stage) in [("may_begin", [0, 0, 0]), ("ready", [1, 0, 0])] {
            assert_eq!(raster.count("scan_in_line", 64), 0);
            raster.set("abandon", true).pulse(go).clear("abandon");
            assert_eq!(progress(&mut raster), stage);
            raster.pulse(go);
        }
        assert_eq!(raster.until("scan_in_line", true, 9), Some(1));
        for (y, x) in (0..lines).flat_map(|y| (0..width).map(move |x| (y, x))) {
            loop {
                let allowed = raster.high("ready") && raster.high("room");
                assert_eq!(
                    raster.all(["scan_in_line", "scan_ask"]),
                    [1, allowed.into()]
                );
                let place = raster.all(["scan_column", "scan_row", "starts_frame", "ends_line"]);
                assert_eq!(place, [x, y, (x + y == 0).into(), (x + 1 == width).into()]);
                raster.scramble("ready").scramble("room").tick();
                if allowed {
                    break;
                }
            }
            if x + 1 == width {
                assert_eq!(
                    raster.until("scan_in_line", true, 80),
                    (y + 1 < lines).then_some(9)
                );
            }
        }
        assert_eq!(progress(&mut raster), [1, 1, 0]);
        raster
            .set("abandon", round % 3 == 0)
            .pulse("drained")
            .clear("abandon");
        assert_eq!(progress(raster.ticks(63)), [1, 1, (round % 3 == 0).into()]);
        assert_eq!(progress(raster.clear("").tick()), [0; 3]);
    }
}

/// The FIFOs of the design with streams.
const DEPTH: u32 = 2048;

#[test]
fn a_source_has_room_while_over_128_words_are_free_or_the_channel_is_idle() {
    let mut flow = Block::new(&SOURCE_FLOW, 1);
    for _ in 0..30 {
        let pushed = flow.random.u32(..3 * DEPTH) >> flow.random.u32(..8);
        flow.abuse()
            .pulse("fifo_reset")
            .set("push", true)
            .ticks(pushed)
            .clear("push");
        for free in [0, 127, 128, 129, 130, DEPTH] {
            flow.set("popped", (pushed + DEPTH + free) % (2 * DEPTH));
            assert_eq!(flow.ticks(3).high("room"), free > 128);
            assert!(flow.set("idle", true).ticks(3).high("room"));
            flow.clear("idle");
        }
    }
}

#[test]
fn a_field_is_exhausted_without_a_job_or_once_its_channel_is_done() {
    let mut flow = Block::new(&SINK_FLOW, 1);
    let (mut started, mut random) = (false, flow.random.fork());
    for _ in 0..400 {
        let [fetching, has_job, idle, released] = [(); 4].map(|()| random.u8(..3) > 0);
        let start = random.u8(..6) == 0;
        flow.set("fetching", fetching)
            .set("has_job", has_job)
            .set("idle", idle);
        flow.set("fifo_released", released)
            .set("start", start)
            .tick_on("bus_clock")
            .clear("start");
        started = fetching && (started || start);
        for _ in 0..14 {
            flow.tick_on("clock").tick_on("bus_clock");
        }
        assert_eq!(
            ["exhausted", "may_begin"].map(|name| flow.high(name)),
            [
                fetching && (!has_job || started && idle),
                !fetching && !released && idle
            ]
        );
    }
}

#[test]
fn a_sink_may_begin_only_four_clocks_after_the_last_field_was_fetched() {
    let mut flow = Block::new(&SINK_FLOW, 1);
    let mut shut_for = |clocks: u32| {
        let is_shut = |clock: &u32| {
            flow.set("idle", true)
                .set("fetching", (10..10 + clocks).contains(clock));
            !flow.tick_on("bus_clock").tick_on("clock").high("may_begin") && *clock >= 10
        };
        (0..40).filter(is_shut).count()
    };
    assert_eq!([0, 1, 6].map(&mut shut_for), [0, 4, 9]);
}
