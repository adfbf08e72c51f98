//! AXI4-Stream video, both ways.

use crate::MINI;
use fastrand::Rng;
use lartvio_host::*;
use lartvio_regmap::{field, offset};
use lartvio_sim::video::StreamReceiver;
use lartvio_sim::{time_of, Fault, MS, US};
use lartvio_testbench::screens::{self, noise, Computer};
use lartvio_testbench::{folder_with, in_venv, root, run, Rig};
use std::time::Duration;

const SMALL: VideoMode = VideoMode::of(MINI);

fn rig() -> Rig {
    let mut setup = screens::setup(&screens::streams());
    setup.screen_mode = Some(SMALL);
    Rig::without_wave(setup)
}

fn capturing(format: CaptureFormat, buffers: usize) -> (Rig, Computer, Size) {
    let mut rig = rig();
    let computer = Computer::start(&mut rig, SMALL);
    let size = rig.start_capture(format, buffers).size;
    (rig, computer, size)
}

fn receiver(rig: &mut Rig) -> &mut StreamReceiver {
    rig.board().own_sink().unwrap()
}

/// Runs until the sender has begun another frame, and gives its number.
fn until_next_frame(rig: &mut Rig, computer: &Computer) -> u32 {
    let number = computer.begun();
    while computer.begun() == number {
        rig.board().run_for(US / 100);
    }
    number
}

#[test]
fn any_size_is_captured_and_shown_exactly_in_every_format() {
    let (mut rig, mut random) = (rig(), Rng::with_seed(1));
    let mut formats = std::collections::BTreeSet::new();
    for round in 0..30 {
        rig.scatter = random.bool().then(|| random.fork());
        let [sent, taken] = [(); 2].map(|()| screens::small_mode(&mut random, 30_000_000));
        rig.board().inject(0, Fault::Glitch("s_axis_aresetn", 1));
        let computer = Computer::start(&mut rig, sent);
        let format = screens::capture_format(&mut random, sent, rig.features());
        let size = rig.start_capture(format, 3).size;
        for number in 0..2 {
            let frame = rig.next_frame();
            let found = computer.likeliest(&frame, format, size);
            assert_eq!(
                (frame.info.damage, found),
                (None, (number, 0)),
                "{format:?}"
            );
        }
        formats.insert(format.format.code());
        rig.stop_capture();

        let (shown, pan) = screens::display_format(&mut random, taken, rig.features());
        rig.board().inject(0, Fault::Glitch("m_axis_aresetn", 1));
        rig.board().run_for(US);
        receiver(&mut rig).demands = Some(taken);
        let expected = rig.show_noise(shown, pan, round);
        expected.assert_is(&rig.settled_on_screen().picture, &shown);
        assert_eq!(rig.display_counters().damaged, 0);
        rig.stop_display();
    }
    assert_eq!(formats.len(), screens::streams().formats.len());
}

#[test]
fn each_wrong_end_is_named_and_the_next_frame_is_exact() {
    let format = CaptureFormat::of_mode(SMALL);
    let (mut rig, computer, size) = capturing(format, 4);
    let ends = [
        (Fault::DropBytes(1), Damage::LINE | Damage::EARLY_LINE_END),
        (
            Fault::DropBytes(size.width - 1),
            Damage::LINE | Damage::EARLY_LINE_END,
        ),
        (Fault::AddBytes(1), Damage::LINE | Damage::LATE_LINE_END),
        (Fault::DropLines(1), Damage::FIELD | Damage::EARLY_FRAME_END),
        (Fault::AddLines(1), Damage::FIELD | Damage::LATE_FRAME_END),
    ];
    // As a frame begins, and well into it.
    for ((fault, damage), delay) in ends.into_iter().flat_map(|end| [(end, 0), (end, 50 * US)]) {
        let harmed = until_next_frame(&mut rig, &computer);
        let at = rig.board().now() + delay;
        rig.board().inject(at, fault);
        let frame = std::iter::repeat_with(|| rig.next_frame())
            .take(4)
            .find(|f| f.info.damage.is_some());
        assert_eq!(frame.unwrap().info.damage, Some(damage), "{fault:?}");
        let next = rig.next_frame();
        let found = computer.likeliest(&next, format, size);
        assert_eq!(
            (next.info.damage, found),
            (None, (harmed + 1, 0)),
            "{fault:?}"
        );
    }
    let words = (Damage::LINE | Damage::LATE_LINE_END).to_string();
    assert_eq!(words, "a line was too short or too long; TLAST came late");
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_kept_frame_has_each_line_in_its_place() {
    let format = CaptureFormat::of_mode(SMALL).with_on_damage(OnDamage::Keep);
    let (mut rig, computer, size) = capturing(format, 4);
    for (fault, black) in [(Fault::DropBytes(10), 10), (Fault::AddBytes(30), 0)] {
        let number = until_next_frame(&mut rig, &computer);
        rig.board().inject(0, fault);
        let frame = std::iter::repeat_with(|| rig.next_frame())
            .take(4)
            .find(|f| f.info.damage.is_some());
        let mut due = noise(size, number).to_memory(format.format);
        due[3 * (size.width - black) as usize..3 * size.width as usize].fill(0);
        assert!(frame.unwrap().bytes == due, "{fault:?}");
    }
}

#[test]
fn the_source_waits_for_slow_memory_and_for_a_buffer_and_loses_nothing() {
    let format = CaptureFormat::of_mode(SMALL).with_format(Format::Xbgr32);
    let (mut rig, computer, size) = capturing(format, 1);
    for number in 0..4 {
        // Longer than the watchdog's time, and the frame is three FIFOs long.
        rig.board().inject(0, Fault::WithholdBus(2 * MS));
        let (frame, buffer) = rig.take_within(Duration::from_millis(5));
        let found = computer.likeliest(&frame, format, size);
        assert_eq!(
            (frame.info.damage, frame.info.sequence, found),
            (None, number, (number, 0))
        );
        rig.board().run_for(3 * time_of(SMALL.frame_time()));
        rig.queue(buffer);
    }
    assert_eq!(rig.capture_counters().lost, 0);
}

#[test]
fn a_sender_that_stops_or_is_reset_or_never_ends_its_line_ends_the_job() {
    let format = CaptureFormat::of_mode(SMALL);
    let (mut rig, computer, size) = capturing(format.with_on_damage(OnDamage::Keep), 4);
    let endless = Fault::AddBytes(SMALL.pixel_hz / 500);
    for fault in [
        Fault::SignalLoss(2 * MS),
        Fault::Glitch("s_axis_aresetn", 1),
        endless,
    ] {
        let harmed = until_next_frame(&mut rig, &computer);
        let at = rig.board().now() + 60 * US;
        rig.board().inject(at, fault);
        rig.board().run_for(1_600 * US);
        rig.service();
        let frames = Vec::from_iter(std::iter::from_fn(|| rig.try_next_frame()));
        let damage = Vec::from_iter(frames.iter().filter_map(|frame| frame.info.damage));
        assert!(
            damage.len() == 1 && damage[0].intersects(Damage::SIGNAL),
            "{fault:?}: {damage:?}"
        );
        let next = frames
            .into_iter()
            .skip_while(|frame| frame.info.damage.is_none())
            .nth(1);
        let next = next.unwrap_or_else(|| rig.next_frame());
        assert_eq!(
            computer.likeliest(&next, format, size),
            (harmed + 1, 0),
            "{fault:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_job_that_takes_fewer_words_than_come_still_ends() {
    let format = CaptureFormat::of_mode(SMALL).with_format(Format::Xbgr32);
    let (mut rig, _, _) = capturing(format, 1);
    rig.take();
    let board = rig.board();
    let (extent, before) = (
        board.read(offset::CHANNEL_LINE),
        board.read(offset::CAPTURE_STATUS),
    );
    board.write(offset::CHANNEL_LINE, extent & !field::LAST_BYTE.mask());
    board.allow_writes(vec![Segment {
        address: 0,
        bytes: u32::MAX,
    }]);
    board.write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.mask());
    board.run_for(3 * time_of(SMALL.frame_time()));
    let done =
        [before, board.read(offset::CAPTURE_STATUS)].map(|word| field::CAPTURE_DONE.get(word));
    assert_eq!(done, [1, 2]);
    assert_eq!(
        Damage::of(field::FAULTS1.get(board.read(offset::RESULT1))),
        Some(Damage::FIFO)
    );
}

#[test]
fn the_sink_waits_for_either_end_and_keeps_its_beat_through_a_stop() {
    let (mut rig, format) = (rig(), DisplayFormat::of_mode(SMALL));
    let expected = rig.show_noise(format, (0, 0), 1);
    rig.settled_on_screen();
    let frame = time_of(SMALL.frame_time());
    for step in 0..12 {
        rig.board().run_for(frame * step / 12);
        match step % 2 {
            0 => rig.board().inject(0, Fault::WithholdBus(2 * frame)),
            _ => receiver(&mut rig).stalled_until = rig.board().now() + 2 * frame,
        }
        (0..2).for_each(|_| expected.assert_is(&rig.next_on_screen().picture, &step));
    }
    assert_eq!(rig.display_counters().damaged, 0);

    // The receiver reports a beat that is taken back.
    rig.board().run_for(frame / 2);
    receiver(&mut rig).stalled_until = rig.board().now() + frame;
    rig.board().run_for(10 * US);
    rig.sleep_display().unwrap();
    rig.board().run_for(10 * US);
    assert!(rig.board().model().pin("m_axis_tvalid").high());
    rig.wake_display().unwrap();
    expected.assert_is(&rig.settled_on_screen().picture, &"after a sleep");
}

#[test]
fn a_reset_of_the_sinks_stream_costs_one_frame_which_is_counted() {
    let mut rig = rig();
    let expected = rig.show_noise(DisplayFormat::of_mode(SMALL), (0, 0), 1);
    rig.settled_on_screen();
    for count in 1..=8 {
        rig.board()
            .run_for(time_of(SMALL.frame_time()) * u64::from(count) / 10);
        rig.board().inject(0, Fault::Glitch("m_axis_aresetn", 1));
        (0..2).for_each(|_| expected.assert_is(&rig.next_on_screen().picture, &count));
        assert_eq!(rig.display_counters().damaged, count);
    }
}

#[test]
fn extra_edges_of_the_sinks_clock_cost_nothing() {
    let mut rig = rig();
    let expected = rig.show_noise(DisplayFormat::of_mode(SMALL), (0, 0), 1);
    rig.settled_on_screen();
    for _ in 0..100 {
        rig.board().run_for(time_of(SMALL.frame_time()) / 100);
        rig.board().inject(0, Fault::Glitch("m_axis_aclk", 1));
    }
    (0..2).for_each(|frame| expected.assert_is(&rig.next_on_screen().picture, &frame));
    assert_eq!(rig.display_counters().damaged, 0);
}

#[test]
fn each_rule_of_the_receiver_fires() {
    use lartvio_sim::verilator::Pin;
    use lartvio_sim::{Log, SinkModel};
    // ARESETn, TDATA, TUSER, TLAST, TVALID and TREADY, clock by clock.
    let first = [1, 0, 1, 1, 1, 1];
    for (rule, clocks) in [
        ("handshake", &[[1, 5, 1, 0, 1, 0], [1, 6, 1, 0, 1, 0]][..]),
        ("handshake", &[[1, 5, 1, 0, 1, 0], [1, 5, 1, 0, 0, 0]]),
        ("reset", &[[0, 0, 0, 0, 0, 0], [1, 0, 1, 0, 1, 0]]),
        ("frame", &[[1, 0, 0, 0, 1, 1]]),
        ("line", &[first, [1, 0, 0, 0, 1, 1], [1, 0, 0, 1, 1, 1]]),
    ] {
        let (mut model, mut log) = (StreamReceiver::new(None, 1), Log::default());
        let pins = [(); 6].map(|()| Pin::unconnected());
        for levels in clocks {
            pins.iter()
                .zip(levels)
                .for_each(|(pin, level)| pin.set(*level as u32));
            model.sample(0, &pins, &mut log);
        }
        let rules = Vec::from_iter(log.first().iter().map(|one| one.rule));
        assert_eq!(rules, [format!("AXI4-Stream {rule}")]);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn cocotbext_axi_agrees_on_both_streams_and_both_buses_at_each_width() {
    [32, 64, 128].into_iter().for_each(judge_with_cocotb);
}

fn judge_with_cocotb(axi_width: u32) {
    let mut design = screens::streams().with_formats(&[Format::Yuv422p]);
    design.axi_width = axi_width;
    let files = lartvio::emit::files_of(&design, "video", true).unwrap();
    let files = files
        .iter()
        .filter(|(name, _)| ["video.v", "video.h"].contains(&name.as_str()));
    let folder = folder_with(&Vec::from_iter(
        files.map(|(name, text)| (&name[..], &text[..])),
    ));
    let script = root().join("testbench/python/stream_judge.py");
    let log = run(
        folder.path(),
        &in_venv("python"),
        &["-B", script.to_str().unwrap()],
    );
    assert!(log.contains("TESTS=4 PASS=4 FAIL=0"), "{log}");
}
