//! Frame times without a good frame: counted, and repeated.

use crate::{capturing_designs, MINI};
use lartvio_host::*;
use lartvio_sim::{Fault, US};
use lartvio_testbench::{pattern, Rig};

#[test]
fn frame_times_without_signal_are_counted_while_they_pass_and_give_each_frame_its_position() {
    for mut rig in capturing_designs().flat_map(Rig::both) {
        let frame_time = rig.frame_time();
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.play();
        rig.next_frame();
        let now = rig.board().now();
        rig.board()
            .inject(now + 5 * US, Fault::SignalLoss(7 * frame_time));
        for passed in 1..7 {
            rig.board().run_for(frame_time);
            rig.service();
            let counters = rig.capture_counters();
            assert_eq!(
                [counters.without_signal, counters.frame_times],
                [passed as u32, passed as u32 + 1]
            );
        }
        let frame = rig.next_frame();
        assert_eq!(
            (
                rig.identify(&frame),
                frame.info.position,
                frame.info.sequence
            ),
            (8, 8, 1)
        );
        let counters = rig.capture_counters();
        assert_eq!(
            [counters.without_signal, counters.lost, counters.damaged],
            [7, 0, 0]
        );
    }
}

#[test]
fn frames_lost_for_want_of_a_buffer_are_not_without_signal_though_the_source_is_slow() {
    let mut setup = lartvio_sim::Setup::new(MINI);
    setup.video_ppm = [-10_000; 2];
    let mut rig = Rig::new(setup);
    rig.start_capture(CaptureFormat::new(MINI), 1);
    rig.play();
    let (_, buffer) = rig.take();
    for _ in 0..80 {
        rig.board().run_for(523 * US);
        rig.service();
    }
    rig.queue(buffer);
    let frame = rig.next_frame();
    let counters = rig.capture_counters();
    assert_eq!(
        (counters.lost + 1, counters.without_signal),
        (frame.info.sequence, 0)
    );
    assert!(frame.info.position > frame.info.sequence && counters.lost > 70);
}

#[test]
fn read_frame_gives_one_frame_for_each_frame_time_when_it_repeats() {
    let mut board = lartvio_sim::Board::new(lartvio_sim::Setup::new(MINI)).unwrap();
    let mut device = Lartvio::open(&mut board).unwrap();
    let format = CaptureFormat::new(MINI)
        .with_format(Format::Uyvy)
        .with_on_damage(OnDamage::Repeat);
    device.set_capture_format(format).unwrap();
    device.wake_capture().unwrap();
    let mut numbers = 0..;
    device.bus_mut().play(Box::new(move || {
        Some(pattern(Size::of(MINI), numbers.next()?))
    }));
    let start = device.bus().now();
    // Frame 2 is damaged; 5 too, and 6 to 8 never come; 11 is lost.
    for (at, fault) in [
        (2.3, Fault::DropBytes(1)),
        (5.3, Fault::SignalLoss(1_900 * US)),
        (11.0, Fault::SignalLoss(200 * US)),
    ] {
        device
            .bus_mut()
            .inject(start + (at * 522.7) as u64 * US, fault);
    }
    let mut out = vec![0; 96 * 32 * 2];
    for (position, shown) in (0..).zip([0, 1, 1, 3, 4, 4, 4, 4, 4, 9, 10, 10, 12]) {
        let info = device.read_frame(&mut out, 3 * MINI.frame_time()).unwrap();
        assert_eq!(
            (info.position, info.repeated, info.damage),
            (position, position != shown, None)
        );
        assert!(out == pattern(Size::of(MINI), shown).uyvy, "{position}");
    }
}
