//! The RGB source: its pictures, its measuring, and the EDID that it serves.

use super::{assert_same_mode, monitor, slow_monitor, with_clock, SMALL};
use crate::edid::with_extension;
use fastrand::Rng;
use lartvio_host::*;
use lartvio_sim::{time_of, Fault, US};
use lartvio_testbench::screens::{self, noise, Computer};
use lartvio_testbench::Rig;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(10);

#[test]
#[ignore = "long: make test-all, make mutants"]
fn an_interlaced_mode_is_measured_and_its_fields_are_woven_or_come_in_turn() {
    let mut random = Rng::with_seed(1);
    for mut rig in Rig::both(screens::setup(&screens::monitor())) {
        for _ in 0..6 {
            let mut sent = screens::small_mode(&mut random, 20_000_000);
            sent.interlaced = true;
            let computer = Computer::start(&mut rig, sent);
            assert_same_mode(rig.measure_mode(5 * PATIENCE).unwrap(), sent);
            let format = CaptureFormat::of_mode(sent);
            let size = rig.start_capture(format, 3).size;
            let [first, second] = [(); 2].map(|()| rig.next_frame());
            let (number, wrong) = computer.likeliest(&first, format, size);
            assert_eq!(
                (first.info.damage, first.info.order, wrong),
                (None, FieldOrder::TopFirst, 0),
                "{sent:?}"
            );
            assert_eq!(computer.likeliest(&second, format, size), (number + 1, 0));
            rig.stop_capture();

            rig.start_capture(format.with_fields(Fields::Alternate), 3);
            let mut orders = [(); 2].map(|()| rig.next_frame().info.order as u8);
            orders.sort();
            assert_eq!(orders, [FieldOrder::Top as u8, FieldOrder::Bottom as u8]);
            rig.stop_capture();
        }
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn any_mode_is_measured_and_then_captured_exactly_in_every_format() {
    let (mut rig, mut random) = (monitor(), Rng::with_seed(1));
    assert_eq!(
        rig.measure_mode(Duration::from_millis(1)),
        Err(Error::NoSignal)
    );
    let mut formats = std::collections::BTreeSet::new();
    for _ in 0..30 {
        let sent = screens::small_mode(&mut random, 40_000_000);
        let computer = Computer::start(&mut rig, sent);
        let found = rig.measure_mode(5 * PATIENCE).unwrap();
        assert_same_mode(found, sent);
        let format = screens::capture_format(
            &mut random,
            with_clock(found, sent.pixel_hz),
            rig.features(),
        );
        let size = rig.start_capture(format, 3).size;
        let [first, second] = [(); 2].map(|()| rig.next_frame());
        let (number, wrong) = computer.likeliest(&first, format, size);
        assert_eq!(
            (first.info.damage, first.info.order, wrong),
            (None, FieldOrder::Progressive, 0),
            "{format:?}"
        );
        assert_eq!(
            computer.likeliest(&second, format, size),
            (number + 1, 0),
            "{format:?}"
        );
        assert_eq!(second.info.sequence, first.info.sequence + 1);
        formats.insert(format.format.code());
        rig.stop_capture();
    }
    assert_eq!(formats.len(), screens::monitor().formats.len());
}

#[test]
fn each_fault_marks_its_frame_with_the_cause_and_the_next_clean_one_is_exact() {
    let (mut rig, format) = (monitor(), CaptureFormat::of_mode(SMALL));
    let (computer, size) = (
        Computer::start(&mut rig, SMALL),
        rig.start_capture(format, 4).size,
    );
    for (fault, cause) in [
        (Fault::DropBytes(1), Damage::LINE),
        (Fault::AddBytes(1), Damage::LINE),
        (Fault::AddBytes(500), Damage::LINE),
        (Fault::DropLines(1), Damage::FIELD),
        (Fault::AddLines(1), Damage::FIELD),
        (Fault::Noise(30 * US), Damage::LINE),
        (Fault::SignalLoss(50 * US), Damage::LINE | Damage::FIELD),
        (Fault::SourceClockStop(2_000 * US), Damage::SIGNAL),
        (Fault::OtherStandard(1), Damage::LINE),
    ] {
        assert_eq!(rig.next_frame().info.damage, None);
        let now = rig.board().now();
        rig.board()
            .inject(now + time_of(SMALL.frame_time()) / 2, fault);
        let damage = (0..2).find_map(|_| rig.next_frame().info.damage);
        assert!(
            damage.is_some_and(|damage| damage.intersects(cause)),
            "{fault:?}: {damage:?}"
        );
        // Noise makes several short frames.
        let good = (0..6)
            .map(|_| rig.next_frame())
            .find(|frame| frame.info.damage.is_none());
        assert_eq!(
            good.map(|good| computer.likeliest(&good, format, size).1),
            Some(0),
            "{fault:?}"
        );
    }
}

#[test]
fn a_short_line_of_a_kept_frame_ends_in_black_and_costs_no_other() {
    let (mut rig, format) = (
        monitor(),
        CaptureFormat::of_mode(SMALL).with_on_damage(OnDamage::Keep),
    );
    let (computer, size) = (
        Computer::start(&mut rig, SMALL),
        rig.start_capture(format, 3).size,
    );
    let before = rig.next_frame();
    let (number, now) = (
        computer.likeliest(&before, format, size).0,
        rig.board().now(),
    );
    rig.board()
        .inject(now + time_of(SMALL.frame_time()) / 2, Fault::DropBytes(10));
    let (frame, sent) = (rig.next_frame(), noise(size, number + 1));
    let pixels = frame.bytes.chunks(3).zip(sent.pixels.chunks(3)).enumerate();
    let wrong = Vec::from_iter(
        pixels
            .filter(|(_, (got, sent))| got != sent)
            .map(|(n, (got, _))| (n % 96, got == [0; 3])),
    );
    assert_eq!(
        (frame.info.damage, wrong),
        (
            Some(Damage::LINE),
            Vec::from_iter((86..96).map(|x| (x, true)))
        )
    );
}

#[test]
fn a_computer_that_changes_its_mode_spoils_frames_until_the_host_follows() {
    let mut rig = monitor();
    Computer::start(&mut rig, SMALL);
    rig.start_capture(CaptureFormat::of_mode(SMALL), 3);
    rig.next_frame();
    let larger = VideoMode::new(
        40_000_000,
        AxisTiming::new([160, 8, 8, 30], true),
        AxisTiming::new([50, 2, 2, 4], true),
    );
    let computer = Computer::start(&mut rig, larger);
    // The rig fails on any write beyond the smaller buffers.
    (0..4).for_each(|_| assert!(rig.next_frame().info.damage.is_some()));
    rig.stop_capture();
    let format = CaptureFormat::of_mode(rig.measure_mode(5 * PATIENCE).unwrap());
    let size = rig.start_capture(format, 2).size;
    let frame = rig.next_frame();
    assert_eq!(
        (size, computer.likeliest(&frame, format, size).1),
        (Size::new(160, 50), 0)
    );
}

#[test]
fn the_core_serves_an_edid_that_only_the_host_can_rewrite() {
    let (mut rig, mode) = (slow_monitor(), VideoMode::named("800x480").unwrap());
    assert_eq!(rig.board().computer_reads_edid(0, 1), None);
    assert!(!rig.board().computer_writes(0x50, &[0]));
    rig.set_capture_format(CaptureFormat::of_mode(mode).with_format(Format::Grey))
        .unwrap();
    rig.wake_capture().unwrap();
    // It needs no pixel clock.
    rig.sleep_capture().unwrap();
    let served = rig.board().computer_reads_edid(0, 128).unwrap();
    assert_eq!(edid::Edid::parse(&served).unwrap().preferred(), Some(mode));

    let own = with_extension(
        edid::write(VideoMode::named("480p60").unwrap())
            .unwrap()
            .to_vec(),
        &[2, 4],
    );
    let before = rig.board().now();
    rig.serve_edid(&own).unwrap();
    assert!(rig.board().now() > before + 100_000 * US);
    assert!(
        rig.board().computer_writes(0x50, &[20]) && !rig.board().computer_writes(0x50, &[20, 0x55])
    );
    assert!((0..7).all(|bit| !rig.board().computer_writes(0x50 ^ 1 << bit, &[])));
    assert_eq!(rig.board().computer_reads_edid(0, 256).as_ref(), Some(&own));
    assert_eq!(
        rig.board().computer_reads_edid(254, 4).unwrap(),
        [own[254], own[255], 0, 0xFF]
    );

    assert!(matches!(rig.serve_edid(&own[..200]), Err(Error::Edid(_))));
    assert!(matches!(
        rig.serve_edid(&with_extension(own.clone(), &[])),
        Err(Error::BufferTooSmall {
            has: 256,
            needed: 384
        })
    ));
    rig.board().inject(0, Fault::Reset(US));
    rig.board().run_for(5 * US);
    assert_eq!(rig.board().computer_reads_edid(0, 1), None);
    rig.wake_capture().unwrap();
    assert_eq!(
        rig.board().computer_reads_edid(126, 4).unwrap(),
        own[126..130]
    );
}
