//! The promise under faults of the host.

use crate::{capturing_designs, full_designs, MINI};
use lartvio_host::*;
use lartvio_regmap::{field, offset, registers, Bank, Channel};
use lartvio_sim::{Board, Fault, Setup, NS, US};
use lartvio_testbench::{expect, pattern, Rig, TimeScaledBus};

fn assert_captures(rig: &mut Rig, format: CaptureFormat) {
    rig.start_capture(format, 2);
    rig.play();
    let frame = rig.next_frame();
    assert_eq!(rig.identify(&frame), 0);
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn stop_restart_and_a_new_format_at_any_clock() {
    for mut rig in full_designs().map(Rig::new) {
        for step in 0..40 {
            let format = [Format::Rgb24, Format::Yuyv, Format::Xbgr32][step as usize % 3];
            rig.start_display(DisplayFormat::new(MINI).with_format(format));
            let expected = rig.flip_to(step, 1);
            assert_captures(&mut rig, CaptureFormat::new(MINI).with_format(format));
            if step % 8 == 0 {
                expect::assert_shows(&rig.fresh_shown(), &expected, format);
            }
            // 40 steps of 271 ns cover a line and the bursts in it.
            rig.board().run_for(100 * US + u64::from(step) * 271 * NS);
            rig.stop_display();
            for frame in rig.stop_capture() {
                rig.identify(&frame);
            }
        }
    }
}

#[test]
fn without_a_buffer_nothing_is_written_and_frames_count_as_lost() {
    for mut rig in capturing_designs().flat_map(Rig::both) {
        rig.start_capture(CaptureFormat::new(MINI), 1);
        rig.play();
        let (_, buffer) = rig.take();
        let frames = 5 * rig.frame_time() / 2;
        rig.board().run_for(frames);
        rig.service();
        assert_eq!(rig.capture_counters().lost, 3);
        rig.queue(buffer);
        let frame = rig.next_frame();
        assert_eq!(
            (
                rig.identify(&frame),
                frame.info.sequence,
                rig.capture_counters().lost
            ),
            (4, 4, 3)
        );
    }
}

/// Leaves a driver streaming both ways, and gives its board's registers to `meddle`. A new driver must then work.
fn after_meddling(mut meddle: impl FnMut(&mut Board, u32), rounds: u32) {
    for setup in capturing_designs() {
        let mut board = Board::new(setup).unwrap();
        let picture = pattern(Size::of(MINI), 1);
        for round in 0..=rounds {
            let mut device = Lartvio::open(&mut board).unwrap();
            let first = device.bus().region()[0];
            device.bus_mut().allow_writes(vec![Segment {
                bytes: 0x4000,
                ..first
            }]);
            device
                .set_capture_format(CaptureFormat::new(MINI).with_format(Format::Uyvy))
                .unwrap();
            let displays = device.features().display;
            if displays {
                device
                    .set_display_format(DisplayFormat::new(MINI).with_format(Format::Uyvy))
                    .unwrap();
                device.display_on().unwrap();
            }
            device.bus_mut().show(picture.clone());
            let mut bytes = vec![0; picture.uyvy.len()];
            device
                .read_frame(&mut bytes, 9 * MINI.frame_time())
                .unwrap();
            assert_eq!(bytes, picture.uyvy, "round {round}");
            if displays {
                let mut buffer = device.request_buffer(bytes.len() as u32).unwrap();
                device.write_buffer(&mut buffer, 0, &bytes).unwrap();
                device.flip(buffer).unwrap();
                (0..3).for_each(|_| device.wait_for_vsync(9 * MINI.frame_time()).unwrap());
                let shown = std::iter::from_fn(|| device.bus_mut().encoder.0.take_frame())
                    .last()
                    .unwrap();
                assert_eq!(shown.picture().uyvy, bytes, "round {round}");
            }
            if round < rounds {
                meddle(device.bus_mut(), round);
            }
        }
        let bus_rules: Vec<_> = board
            .violations()
            .first()
            .iter()
            .filter(|v| !v.rule.starts_with("ADV7171"))
            .collect();
        assert!(bus_rules.is_empty(), "{}", bus_rules[0]);
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_reset_command_at_any_clock_and_a_write_straight_after_it() {
    after_meddling(
        |board, round| {
            board.write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.put(1));
            board.run_for(120 * US + u64::from(round) * 1_777 * NS);
            board.write(offset::COMMAND, field::RESET.put(1));
            board.write(offset::INTERRUPT_MASK, 2);
            assert_eq!(
                (
                    board.read(offset::INTERRUPT_MASK),
                    board.read(offset::CAPTURE_CONTROL) | board.read(offset::DISPLAY_CONTROL)
                ),
                (2, 0)
            );
        },
        6,
    );
}

#[test]
fn the_reset_pin_while_either_video_clock_is_stopped() {
    after_meddling(
        |board, round| {
            board.inject(
                0,
                [
                    Fault::SourceClockStop(50 * US),
                    Fault::EncoderClockStop(50 * US),
                ][round as usize],
            );
            board.run_for(20 * US);
            board.boot();
            board.write(offset::INTERRUPT_MASK, 2);
            assert_eq!(
                (
                    board.read(offset::INTERRUPT_MASK),
                    board.read(offset::CAPTURE_CONTROL) | board.read(offset::DISPLAY_CONTROL)
                ),
                (2, 0)
            );
        },
        2,
    );
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn nonsense_in_the_registers_keeps_the_limit_and_the_hold() {
    let (mut random, mut busy_rounds) = (fastrand::Rng::with_seed(9), 0);
    after_meddling(
        |board, _| {
            let first = board.region()[0];
            let controls =
                [offset::CAPTURE_CONTROL, offset::DISPLAY_CONTROL].map(|at| board.read(at));
            let all = Vec::from_iter(registers());
            // The buffer is whatever START and LIMIT say, so those stay within one.
            let near = |random: &mut fastrand::Rng| first.address + random.u32(..0x4000);
            let held = board.usage().held;
            for _ in 0..1_500 {
                let register = all[random.usize(..all.len())];
                let control = controls[usize::from(register.offset == offset::DISPLAY_CONTROL)];
                let value = match register.offset {
                    offset::CHANNEL_START0 | offset::CHANNEL_START1 | offset::CHANNEL_LIMIT => {
                        near(&mut random)
                    }
                    offset::CHANNEL_TABLE | offset::I2C => 0,
                    offset::COMMAND => random.u32(..8),
                    offset::CAPTURE_CONTROL | offset::DISPLAY_CONTROL => {
                        control ^ (random.u32(..4) * u32::from(random.u8(..16) == 0))
                    }
                    offset::DISPLAY_TIMING => random.u32(..) & !field::EMBEDDED_CODES.mask(),
                    _ => random.u32(..) >> random.u32(..32),
                };
                board.write(register.offset, value);
                if Channel::at(register.offset).is_some() {
                    board.write(Channel::DISPLAY.offset(register.offset), value);
                }
                board.write(offset::CAPTURE_COMMAND, 1);
                board.write(offset::DISPLAY_COMMAND, 1);
                board.run_for(random.u64(..2 * US));
            }
            busy_rounds += u32::from(board.usage().held > held);
        },
        5,
    );
    assert!(busy_rounds >= 6, "the nonsense must reach the bus");
}

/// Runs one job from the driver's registers, with these amounts added, and gives its faults.
fn job_with(changes: &[(u32, i32)]) -> Option<Damage> {
    let mut rig = Rig::miniature();
    let layout = rig.start_capture(CaptureFormat::new(MINI), 1);
    rig.play();
    let (_, buffer) = rig.take();
    let address = rig.locate(&buffer, 0).address;
    let board = rig.board();
    for (register, change) in changes {
        let old = board.read(*register);
        board.write(*register, old.wrapping_add_signed(*change));
    }
    let bytes = layout
        .bytes()
        .min((board.read(offset::CHANNEL_LIMIT) | 0xC000_0000) - address);
    board.allow_writes(vec![Segment { address, bytes }]);
    board.write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.put(1));
    board.run_for(2_500 * US);
    assert_eq!(
        field::CAPTURE_DONE.get(board.read(offset::CAPTURE_STATUS)),
        2
    );
    Damage::of(field::FAULTS1.get(board.read(offset::RESULT1)))
}

#[test]
fn a_job_that_does_not_fit_its_buffer_or_itself_ends_with_the_cause() {
    assert_eq!(job_with(&[]), None);
    assert_eq!(
        job_with(&[(offset::CHANNEL_LIMIT, -4)]),
        Some(Damage::LIMIT)
    );
    assert_eq!(
        job_with(&[(offset::CHANNEL_STRIDE, 4)]),
        Some(Damage::LIMIT)
    );
    assert_eq!(
        job_with(&[(offset::CAPTURE_ROWS, 1)]),
        Some(Damage::SETTINGS)
    );
}

#[test]
fn a_single_job_cannot_be_changed_or_queued_again_until_it_is_over() {
    let mut rig = Rig::new(Setup::of("lart-mini", MINI).unwrap());
    rig.start_capture(CaptureFormat::new(MINI), 1);
    rig.play();
    let board = rig.board();
    board.run_for(120 * US);
    for register in registers().filter(|r| r.bank == Bank::CaptureJob) {
        board.write(register.offset, 0);
    }
    board.write(offset::CAPTURE_COMMAND, field::CAPTURE_QUEUE.put(1));
    let (frame, _) = rig.take();
    assert_eq!(rig.identify(&frame), 0);
    let jobs = field::CAPTURE_PENDING.mask() | field::CAPTURE_BUSY.mask();
    assert_eq!(rig.board().read(offset::CAPTURE_STATUS) & jobs, 0);
}

#[test]
fn a_host_held_up_just_after_queueing_a_job_still_gets_its_result() {
    for setup in capturing_designs() {
        let held_up = |ns| if ns == 1_000 { 700_000 } else { ns };
        let mut device =
            Lartvio::open(TimeScaledBus::new(Board::new(setup).unwrap()).with_delays(held_up))
                .unwrap();
        let layout = device.set_capture_format(CaptureFormat::new(MINI)).unwrap();
        device.wake_capture().unwrap();
        for _ in 0..2 {
            let buffer = device.request_buffer(layout.bytes()).unwrap();
            device.queue_capture(buffer).unwrap();
        }
        let board = &mut device.bus_mut().board;
        board.show(pattern(Size::of(MINI), 0));
        board.inject(board.now() + 120 * US, Fault::DropBytes(1));
        device.capture_on().unwrap();
        let damage = [(); 2].map(|()| {
            device
                .dequeue_capture(9 * MINI.frame_time())
                .unwrap()
                .info
                .damage
        });
        assert_eq!(damage, [Some(Damage::LINE), None]);
    }
}

#[test]
fn one_clock_domain_reset_alone_also_while_the_other_is_stopped() {
    for mut rig in full_designs().map(Rig::new) {
        rig.start_display(DisplayFormat::new(MINI));
        let expected = rig.flip_to(1, 1);
        assert_captures(&mut rig, CaptureFormat::new(MINI));
        for (domain, stopped) in [
            (field::CAPTURE_AWAKE, None),
            (field::DISPLAY_AWAKE, None),
            (field::CAPTURE_AWAKE, Some(Fault::EncoderClockStop(40 * US))),
            (field::DISPLAY_AWAKE, Some(Fault::SourceClockStop(40 * US))),
            (field::CAPTURE_AWAKE, Some(Fault::SourceClockStop(40 * US))),
            (field::DISPLAY_AWAKE, Some(Fault::EncoderClockStop(40 * US))),
        ] {
            rig.board().run_for(170 * US);
            stopped
                .into_iter()
                .for_each(|fault| rig.board().inject(0, fault));
            let control = rig.board().read(domain.offset);
            rig.board().write(domain.offset, control & !domain.mask());
            rig.board().write(domain.offset, control);
            let (hit, affected) = (rig.playing(), rig.next_frame());
            let harmed = domain == field::CAPTURE_AWAKE
                || matches!(stopped, Some(Fault::SourceClockStop(_)));
            assert_eq!(
                affected.info.damage.is_some(),
                harmed,
                "{domain:?} {stopped:?}"
            );
            while rig.board().encoder.0.take_frame().is_some() {}
            for number in 1..=3 {
                let frame = rig.next_frame();
                assert_eq!(rig.identify(&frame), hit + number);
            }
            let shown = std::iter::from_fn(|| rig.board().encoder.0.take_frame())
                .last()
                .unwrap();
            expect::assert_shows(&shown.picture(), &expected, Format::Rgb24);
        }
    }
}
