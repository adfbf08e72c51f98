//! The C driver's display queue, and what only it has.

use super::CRig;
use crate::MINI;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup, US};
use lartvio_testbench::bench_parts::{self, BenchScreen};
use lartvio_testbench::c_driver::{types, Code, Handle};
use lartvio_testbench::{pattern, screens};

impl CRig {
    pub(super) fn next_shown(&mut self) -> Picture {
        for _ in 0..5_000 {
            if let Some(shown) = self.bus().take_shown() {
                return shown.picture;
            }
            self.bus().run_for(20 * US);
            self.service();
        }
        panic!("the screen completed no frame");
    }

    /// The fourth from now, by when a flip that just missed a frame shows its last picture.
    pub(super) fn settled(&mut self) -> Picture {
        while self.bus().take_shown().is_some() {}
        [(); 4].map(|()| self.next_shown())[3].clone()
    }
}

pub(super) fn brief(mut format: DisplayFormat) -> DisplayFormat {
    format.panel.waits = PanelWaits::BRIEF;
    format
}

#[test]
#[ignore = "long: make test-all"]
fn a_sink_of_ones_own_is_given_the_buffer() {
    let (size, hz) = (Size::new(96, 32), bench_parts::PIXEL_HZ);
    let mut c = CRig::new(screens::setup(&bench_parts::high_definition()));
    c.bus().fit_sink(BenchScreen::new(hz, size, false)).unwrap();
    let layout = c.start_display(DisplayFormat::of_own(bench_parts::raster(size, false, hz)));
    let bytes = screens::noise(size, 1).to_memory(Format::Rgb24);
    let buffer = c.filled(layout, &bytes);
    c.queue_display(buffer, 1).unwrap();
    (0..4).for_each(|_| c.wait_for_vsync(2_000).unwrap());
    let screen = c.bus().own_sink::<BenchScreen>().unwrap();
    assert!(screen.frames.back().unwrap().as_flattened() == bytes);
    screen.unplugged = true;
}

/// On the encoder, with three buffers that hold those patterns.
fn with_patterns() -> (CRig, [Handle; 3], [Picture; 3]) {
    let mut c = CRig::new(Setup::of("axi", MINI).unwrap());
    let layout = c.start_display(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    let pictures = [0, 1, 2].map(|number| pattern(Size::of(MINI), number));
    let buffers = [0, 1, 2].map(|n| c.filled(layout, &pictures[n].uyvy));
    (c, buffers, pictures)
}

/// Which of the pictures each of the next frames is, from the first that is one.
fn watch(c: &mut CRig, pictures: &[Picture], count: usize) -> Vec<Option<usize>> {
    let frames = std::iter::repeat_with(|| c.next_shown()).take(count + 4);
    let numbers = frames.map(|shown| pictures.iter().position(|picture| *picture == shown));
    numbers.skip_while(Option::is_none).take(count).collect()
}

#[test]
fn buffers_are_shown_in_order_for_their_frames_and_live_ones_overtake() {
    let (mut c, buffers, pictures) = with_patterns();
    for (buffer, repeat) in buffers.into_iter().zip([2, 1, 3]) {
        c.queue_display(buffer, repeat).unwrap();
    }
    assert_eq!(watch(&mut c, &pictures, 7), [0, 0, 1, 2, 2, 2, 2].map(Some));
    assert_eq!(
        [(); 3].map(|()| c.take_display()),
        [Some(buffers[0]), Some(buffers[1]), None]
    );

    c.show_live(buffers[0]).unwrap();
    c.show_live(buffers[1]).unwrap();
    assert_eq!(
        (c.take_display(), c.display_counters().lost),
        (Some(buffers[0]), 1)
    );
    assert!(c.settled() == pictures[1]);
    c.blank(true);
    assert!(c.settled() == Picture::filled(96, 32, [16, 128, 128]));
    c.display_off().unwrap();
    assert_eq!(
        [(); 3].map(|()| c.take_display()),
        [Some(buffers[2]), Some(buffers[1]), None]
    );
}

#[test]
fn the_picture_comes_back_after_slow_memory_and_after_a_reset() {
    let (mut c, buffers, pictures) = with_patterns();
    c.queue_display(buffers[0], 1).unwrap();
    c.settled();
    c.bus().inject(0, Fault::WithholdBus(400 * US));
    assert!(c.settled() == pictures[0]);
    let counters = c.display_counters();
    assert!(counters.damaged >= 1 && Damage::of(counters.last_faults) == Some(Damage::FIFO));

    c.bus().inject(0, Fault::Reset(US));
    c.bus().run_for(2 * US);
    assert_eq!(c.wait_for_vsync(2_000).unwrap_err().0, Code::CoreReset);
    c.display_on().unwrap();
    c.wait_for_vsync(2_000).unwrap();
    assert!(c.settled() == pictures[0]);
}

#[test]
fn a_buffer_of_another_format_replaces_the_last_between_two_frames_at_any_moment() {
    let (mut c, buffers, pictures) = with_patterns();
    let whole = types::DisplayFormat::from(DisplayFormat::new(MINI).with_format(Format::Uyvy));
    // The second picture's left half, at the top right.
    let half = Size::new(48, 32).into();
    let part = types::DisplayFormat {
        size: half,
        stride: 192,
        place: types::Rect {
            x: 48,
            y: 0,
            size: half,
        },
        ..whole
    };
    let placed = Picture::from_fn(96, 32, |x, y| match x.checked_sub(48) {
        Some(x) => pictures[1].pixel(x, y).map(f64::from),
        None => [16.0, 128.0, 128.0],
    });
    let wanted = [pictures[0].clone(), placed];
    for turn in 0..24 {
        c.replace_display(&[whole, part][turn % 2], Some(buffers[turn % 2]))
            .unwrap();
        while !c.display_is_settled() {
            assert_eq!(c.take_display(), None);
            c.bus().run_for(5 * US);
            c.service();
        }
        assert_eq!(
            c.take_display(),
            (turn > 0).then_some(buffers[1 - turn % 2])
        );
        c.bus().run_for(turn as u64 * 23 * US);
    }
    let seen = Vec::from_iter(std::iter::from_fn(|| c.bus().take_shown()));
    assert!(
        seen.len() > 2
            && seen
                .iter()
                .skip(1)
                .all(|shown| wanted.contains(&shown.picture))
    );
    assert!(c.settled() == wanted[1]);
    c.replace_display(&whole, None).unwrap();
    assert!(c.settled() == Picture::filled(96, 32, [16, 128, 128]));
    assert_eq!(c.take_display(), Some(buffers[1]));
}

#[test]
#[ignore = "long: make test-all"]
fn a_monitors_edid_is_read_over_a_poor_cable_and_gives_the_mode() {
    let mut setup = screens::setup(&screens::monitor());
    setup.screen_mode = VideoMode::named("720p60");
    let mut c = CRig::new(setup);
    c.bus().run_for(50 * US);
    c.bus().screen().unwrap().ddc().unwrap().spoilt_bytes = 1;
    let (mut edid, mut bytes, mut format) = ([0; 512], 512, types::DisplayFormat::default());
    c.read_edid(&mut edid, &mut bytes).unwrap();
    assert_eq!(edid[..bytes], c.bus().screen().unwrap().ddc().unwrap().edid);
    c.choose_mode(&edid[0], bytes, &mut format).unwrap();
    assert_eq!(
        format.raster.mode,
        VideoMode::named("720p60").unwrap().into()
    );

    c.bus().inject(0, Fault::Unplug(500 * US));
    c.bus().run_for(100 * US);
    assert_eq!(
        c.read_edid(&mut edid, &mut bytes).unwrap_err().0,
        Code::NoMonitor
    );
}
