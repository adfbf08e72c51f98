//! From the source straight to the screen, at different rates.

use super::{monitor, with_clock, SMALL};
use lartvio_host::*;
use lartvio_sim::time_of;
use lartvio_testbench::screens::{noise, Computer};
use std::time::Duration;

/// The number of each frame on the screen, and the frames that the driver dropped.
fn watch(source_hz: u32, screen_hz: u32) -> (Vec<u32>, u32) {
    let (mut rig, source, screen) = (
        monitor(),
        with_clock(SMALL, source_hz),
        with_clock(SMALL, screen_hz),
    );
    let layout = rig
        .set_capture_format(CaptureFormat::of_mode(source))
        .unwrap();
    rig.start_display(DisplayFormat::of_mode(screen));
    let buffers = [(); 5].map(|()| rig.buffer(layout.bytes()));
    let segments = buffers
        .iter()
        .flat_map(|buffer| rig.segments(buffer))
        .collect();
    rig.board().allow_writes(segments);
    buffers
        .into_iter()
        .for_each(|buffer| rig.queue_capture(buffer).unwrap());
    rig.capture_on().unwrap();
    let (computer, began, mut numbers) = (
        Computer::start(&mut rig, source),
        rig.board().now(),
        Vec::new(),
    );
    while computer.begun() < 16 {
        rig.wait(Duration::from_micros(20));
        while let Some(frame) = rig.try_dequeue_capture() {
            rig.show_live(frame).unwrap();
        }
        while let Some(buffer) = rig.try_dequeue_display() {
            rig.queue_capture(buffer).unwrap();
        }
        let Some(shown) = rig.board().take_shown() else {
            continue;
        };
        let rgb = shown.picture.rgb().unwrap();
        match (0..computer.begun()).find(|number| *noise(layout.size, *number).pixels == *rgb) {
            Some(number) => {
                // No newer frame was whole when this one was chosen, ten lines before it began.
                let whole = began + time_of(source.frame_time()) * u64::from(number + 2);
                let lead = time_of(screen.frame_time()) * 12 / u64::from(screen.down.total());
                assert!(
                    shown.began.unwrap() < whole + lead + time_of(source.frame_time()) / 6,
                    "{number} after {numbers:?}"
                );
                numbers.push(number);
            }
            None => assert!(
                numbers.is_empty() && rgb.iter().all(|level| *level == 0),
                "a torn frame after {numbers:?}"
            ),
        }
    }
    assert_eq!(
        rig.capture_counters().lost
            + rig.capture_counters().damaged
            + rig.display_counters().damaged,
        0
    );
    (numbers, rig.display_counters().dropped)
}

#[test]
fn a_faster_screen_repeats_whole_frames_and_drops_none() {
    let (numbers, dropped) = watch(25_000_000, 30_000_000);
    let steps = Vec::from_iter(numbers.windows(2).map(|pair| pair[1] - pair[0]));
    assert!(
        dropped == 0
            && numbers[0] == 0
            && steps.iter().all(|step| *step <= 1)
            && steps.contains(&0),
        "{numbers:?}"
    );
}

#[test]
fn a_slower_screen_drops_whole_frames_and_counts_them() {
    for screen_hz in [25_000_000, 11_000_000] {
        let (numbers, dropped) = watch(30_000_000, screen_hz);
        assert!(
            numbers.windows(2).all(|pair| pair[1] > pair[0]),
            "{numbers:?}"
        );
        let unseen = numbers.last().unwrap() + 1 - numbers.len() as u32;
        assert!(
            unseen > 0 && (unseen..=unseen + 4).contains(&dropped),
            "{numbers:?} {dropped}"
        );
    }
}
