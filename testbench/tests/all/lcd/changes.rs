//! The panel gets what has changed, and no more.

use super::{noise, panel, COUNT};
use crate::seeded;
use fastrand::Rng;
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::US;
use lartvio_testbench::lcd::{self, bytes_of, Changes, Panel, QUICK};
use lartvio_testbench::{screens, Rig};
use proptest::prelude::*;
use std::time::Duration;

#[test]
fn the_references_count_as_their_rules_say() {
    // Three runs, of which the last two are nearer than a window costs.
    let mut new = [0; 200];
    for at in [3, 4, 5, 150, 159] {
        new[at] = 1;
    }
    let changes = Changes::between("md050sd", 100, &[0; 200], &new);
    assert_eq!(changes.best_runs(), (9 + 3) + (9 + 10));
    assert_eq!(changes.forty_pixel_runs(), 2 * (9 + 40));
    assert_eq!((changes.rectangle(), changes.band()), (9 + 2 * 57, 9 + 200));
    let rows = Changes::between("ssd1289", 100, &[0; 200], &new);
    assert_eq!((rows.rectangle(), rows.whole()), (2 * (11 + 57), 2 * 111));
}

/// Each update takes the fewer of the writes of the best runs and of one rectangle.
fn assert_updates_are_least(panel: &mut Panel, random: &mut Rng, updates: usize) {
    for _ in 0..updates {
        let mut pixels = panel.pixels.clone();
        for _ in 0..[0, 1, 1, 1, 1, 2, 3][random.usize(..7)] {
            lcd::change(&mut pixels, panel.width, random);
        }
        let changes = panel.changes_to(&pixels);
        let differs = |at: &usize| pixels[*at] != panel.pixels[*at];
        let row = |at: Option<usize>| (at.unwrap_or(0) / panel.width) as u32;
        let mut all = 0..pixels.len();
        let rows = row(all.clone().find(differs))..row(all.rfind(differs)) + 1;
        let writes = panel.show(&pixels, random.bool().then_some(rows));
        assert_eq!(writes, changes.best_runs().min(changes.rectangle()));
    }
    assert_eq!(panel.display_counters().damaged, 0);
}

fn check_random_changes(design: &Design, seed: u64) {
    let (mut setup, random) = (screens::setup(design), &mut Rng::with_seed(seed));
    (setup.seed, setup.axi_latency) = (seed, random.u32(..100));
    let mut panel = Panel::on(design, setup, QUICK);
    panel.scatter = design.page_tables.then(|| random.fork());
    assert_updates_are_least(&mut panel, random, 24);
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn after_any_change_an_ssd1963_holds_the_frame_by_the_least_writes(seed: u64) {
        check_random_changes(&lcd::ssd1963(), seed);
    }

    #[test]
    #[ignore = "long: make test-all"]
    fn after_any_change_an_ssd1289_and_an_md050sd_hold_the_frame(seed: u64) {
        check_random_changes(&lcd::ssd1289(), seed);
        check_random_changes(&lcd::md050sd(), seed);
    }
}

#[test]
fn a_box_is_sent_only_when_it_is_no_dearer_than_the_runs() {
    let mut panel = panel();
    // Two runs cost 24, and their box 11 and its area.
    for (apart, writes) in [(5, 23), (6, 24)] {
        let mut pixels = panel.pixels.clone();
        for at in [200, 200 + 96 + apart] {
            pixels[at] ^= 1;
        }
        assert_eq!(panel.show(&pixels, None), writes);
    }
}

#[test]
#[ignore = "long: make test-all"]
fn at_full_size_each_panel_gets_its_corners_and_a_whole_frame_in_one_window() {
    let widest = VideoMode::new(
        30_000_000,
        AxisTiming::new([864, 8, 8, 8], true),
        AxisTiming::new([40, 1, 1, 2], true),
    );
    let named = |name: &str| VideoMode::named(name).unwrap();
    for (design, mode) in [
        (lcd::ssd1963(), named("800x480")),
        (lcd::ssd1963(), widest),
        (lcd::ssd1289(), named("240x320")),
        (lcd::ssd1289(), named("320x240")),
    ] {
        let mut panel = Panel::new(&design, mode);
        let (width, mut pixels) = (panel.width, noise(1, panel.pixels.len()));
        let whole = panel.changes_to(&pixels).whole();
        assert_eq!(panel.show(&pixels, None), whole);
        let count = pixels.len();
        // The most runs that a line can have.
        for at in [0, width - 1, count - 1]
            .into_iter()
            .chain((count - width..count - 13).step_by(13))
        {
            pixels[at] ^= 0x8000;
        }
        let best = panel.changes_to(&pixels).best_runs();
        assert_eq!(panel.show(&pixels, None), best);
    }
}

#[test]
fn a_change_to_the_buffer_during_an_update_is_sent_by_the_next() {
    let (mut panel, random) = (panel(), &mut Rng::with_seed(3));
    for _ in 0..12 {
        for _ in 0..6 {
            let mut pixels = panel.pixels.clone();
            lcd::change(&mut pixels, 96, random);
            panel.write_shown(0, &bytes_of(&pixels)).unwrap();
            panel.pixels = pixels;
            panel.board().run_for(random.u64(..150 * US));
        }
        // The one under way, and the next.
        panel.writes_of(2);
        panel.assert_holds();
        assert_eq!(panel.writes_of(1), [0]);
    }
}

#[test]
fn a_change_beside_a_box_that_is_being_sent_is_not_taken_for_sent() {
    let mut panel = panel();
    let mut pixels = panel.pixels.clone();
    (0..32).for_each(|y| pixels[96 * y + 41] ^= 1);
    panel.queue_frame(&pixels, None);
    let strobe_n = panel.board().model().pin("lcd_wr_n");
    while strobe_n.high() {
        panel.board().run_for(US / 200);
    }
    // These lines have been surveyed, but not yet read again.
    for at in [96 * 30 + 40, 96 * 31 + 42] {
        panel.pixels[at] ^= 1;
    }
    let bytes = bytes_of(&panel.pixels);
    panel.write_shown(0, &bytes).unwrap();
    let writes = panel.writes_of(2);
    assert_eq!(writes[writes.len() - 2..], [11 + 32, 11 + 6]);
    panel.assert_holds();
}

/// On AXI, the words that memory moves during this and three frames.
fn words_moved(panel: &mut Panel, act: impl FnOnce(&mut Panel)) -> u64 {
    let before = panel.board().usage().held;
    act(panel);
    panel.writes_of(3);
    (panel.board().usage().held - before) / 10_000
}

#[test]
fn rows_that_are_not_named_are_not_read() {
    let mut panel = panel();
    panel.update_rows(0..0);
    panel.writes_of(3);
    assert_eq!(words_moved(&mut panel, |_| ()), 0);
    for (row, is_named) in [(3, false), (9, true), (11, true), (12, false)] {
        panel.write_shown(2 * 96 * row, &[0, 0]).unwrap();
        panel.pixels[96 * row as usize] *= u16::from(!is_named);
    }
    // Of three lines: the buffer's and the shadow's twice, and the shadow's stored.
    let moved = words_moved(&mut panel, |panel| panel.update_rows(9..12));
    assert!((48 * 14..=48 * 15).contains(&moved), "{moved}");
    panel.assert_holds();
    panel.update_rows(0..u32::MAX - 1);
    (panel.pixels[96 * 3], panel.pixels[96 * 12]) = (0, 0);
    panel.writes_of(3);
    panel.assert_holds();
}

#[test]
fn no_named_row_is_lost_however_the_calls_meet_the_frames() {
    let (mut panel, random) = (panel(), &mut Rng::with_seed(4));
    for _ in 0..30 {
        for _ in 0..random.u8(1..5) {
            let (row, pixel) = (random.u32(..32), random.u16(..));
            panel.pixels[96 * row as usize] = pixel;
            panel
                .write_shown(2 * 96 * row, &pixel.to_le_bytes())
                .unwrap();
            panel.update_rows(row..row + 1);
            panel.board().run_for(random.u64(..40 * US));
        }
        panel.writes_of(3);
        panel.assert_holds();
    }
}

#[test]
fn named_rows_follow_the_pan_and_the_place_and_a_new_setting_is_all_sent() {
    let mut rig = Rig::without_wave(screens::setup(&lcd::ssd1963()));
    let mut format = DisplayFormat::of_mode(QUICK).with_size(Size::new(40, 10));
    (format.format, format.panel.waits) = (Format::Rgb565, PanelWaits::BRIEF);
    format.virtual_size = Some(Size::new(40, 30));
    let layout = rig.start_display(format);
    let mut buffer = rig.buffer(layout.bytes());
    rig.write_buffer(&mut buffer, 0, &[0; 2 * 40 * 30]).unwrap();
    rig.flip_rows(buffer, 0..0).unwrap();
    let lit = |rig: &mut Rig| {
        rig.settled_on_screen();
        let pixels = rig.board().lcd().unwrap().pixels();
        Vec::from_iter(
            (0..COUNT)
                .filter(|at| pixels[*at] != 0)
                .map(|at| (at % 96, at / 96)),
        )
    };
    rig.pan(0, 5).unwrap();
    assert_eq!(lit(&mut rig), []);
    for row in [4, 5, 14, 15] {
        rig.write_shown(80 * row, &[1, 0]).unwrap();
        rig.update_rows(row..row + 1);
        rig.settled_on_screen();
    }
    assert_eq!(lit(&mut rig), [(28, 11), (28, 20)]);
    rig.pan(0, 15).unwrap();
    assert_eq!(lit(&mut rig), [(28, 11)]);
    for (is_blank, count) in [(true, 0), (false, 1)] {
        rig.blank(is_blank);
        assert_eq!(lit(&mut rig).len(), count);
    }
    rig.set_border(Colour::from_rgb(200, 0, 0)).unwrap();
    assert_eq!(lit(&mut rig).len(), COUNT - 400 + 1);
    rig.stop_display();
    assert_eq!(lit(&mut rig).len(), COUNT);
}

#[test]
fn every_format_size_and_pan_is_shown_in_rgb565() {
    let mut rig = Rig::without_wave(screens::setup(&lcd::ssd1963()));
    let random = &mut Rng::with_seed(5);
    for number in 0..24 {
        let (mut format, pan) = screens::display_format(random, QUICK, rig.features());
        format.panel.waits = PanelWaits::BRIEF;
        rig.scatter = random.bool().then(|| random.fork());
        let expected = rig.show_noise(format, pan, number);
        expected.assert_is(&rig.settled_on_screen().picture, &(format, pan));
        assert_eq!(rig.display_counters().damaged, 0);
        rig.stop_display();
    }
}

#[test]
fn with_its_tearing_effect_pin_no_update_tears_and_without_it_they_go_on() {
    let mode = VideoMode::of(crate::MINI);
    for is_wired in [true, false] {
        let mut panel = Panel::new(&lcd::ssd1963(), mode);
        panel.model().tearing_is_wired = is_wired;
        let torn = panel.model().torn_frames();
        for seed in 0..12 {
            panel.show(&noise(seed, COUNT), None);
            // So that the next meets another part of the scan.
            panel.panel_command(0x20, &[]).unwrap();
            panel.bus_mut().skip(37 * seed * US);
        }
        assert_eq!(panel.model().torn_frames() == torn, is_wired);
    }
}

#[test]
fn frames_keep_the_modes_rate_and_a_buffer_its_repeats() {
    let mode = VideoMode::of(crate::MINI);
    let mut panel = Panel::new(&lcd::ssd1963(), mode);
    let ends = [(); 9].map(|()| panel.next_update().ended);
    let period = Duration::from_nanos((ends[8] - ends[0]) / 8_000);
    assert!(
        period.abs_diff(mode.frame_time()) < mode.frame_time() / 40,
        "{period:?}"
    );
    for (pixel, repeat) in [(1, 3), (2, 1), (3, 1)] {
        let mut buffer = panel.buffer(2 * COUNT as u32);
        panel
            .write_buffer(&mut buffer, 0, &bytes_of(&[pixel; COUNT]))
            .unwrap();
        panel.queue_display(buffer, repeat).unwrap();
    }
    let writes = panel.writes_of(7);
    let from_first = writes.iter().skip_while(|count| **count == 0).take(6);
    assert_eq!(
        Vec::from_iter(from_first.copied()),
        [3083, 0, 0, 3083, 3083, 0]
    );
}
