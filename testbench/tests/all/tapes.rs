//! Tapes and consoles, at full size.

use crate::seeded;
use lartvio_host::chips::ColourStandard::{self, *};
use lartvio_host::Standard::{Ntsc, Pal};
use lartvio_host::*;
use lartvio_sim::video::VerticalSync;
use lartvio_sim::MS;
use lartvio_testbench::soak::signals::{Signal, DESIGNS};
use lartvio_testbench::Language;
use proptest::prelude::*;

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(1) })]

    #[test]
    fn a_drawn_signal_gives_its_pictures(seed: u64) {
        Signal::draw("composite", &mut fastrand::Rng::with_seed(seed)).check(Language::Rust);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(8) })]

    #[test]
    #[ignore = "long: make test-all"]
    fn every_drawn_signal_gives_its_pictures_on_every_source(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        for design in DESIGNS {
            Signal::draw(design, &mut random).check(Language::Rust);
        }
    }
}

fn changed(design: &'static str, standard: Standard, change: impl FnOnce(&mut Signal)) -> Signal {
    let mut signal = Signal::clean(design, standard);
    change(&mut signal);
    signal
}

fn oddities(signal: Signal) -> Option<Oddities> {
    signal.check(Language::Rust)[0].oddities
}

#[test]
#[ignore = "long: make test-all"]
fn each_oddity_is_named_at_the_ends_of_its_range() {
    for (design, standard, sign) in [
        ("composite", Pal, 1),
        ("videc", Ntsc, -1),
        ("composite", Ntsc, -1),
    ] {
        let step = changed(design, standard, |signal| {
            signal.head_switch = 8.0 * sign as f32
        });
        assert_eq!(oddities(step), Some(Oddities::LINE_TIMING));
    }
    for (design, standard, lines) in [
        ("composite", Pal, -5),
        ("videc", Ntsc, 5),
        ("lart", Ntsc, -5),
        ("lart-mini", Pal, -5),
        ("lart-mini", Ntsc, 5),
    ] {
        let search = changed(design, standard, |signal| signal.extra_lines = lines);
        assert_eq!(oddities(search), Some(Oddities::FIELD_LENGTH));
    }
    // In the picture, over the whole of vertical sync, and over its first pulses.
    for dropout in [(6, 100), (6, 310), (2, 312)] {
        let tape = changed("composite", Pal, |signal| signal.dropout = Some(dropout));
        assert_eq!(oddities(tape), Some(Oddities::DROPOUT));
    }
    for (design, vertical) in [
        ("composite", VerticalSync::Solid(6)),
        ("videc", VerticalSync::Solid(3)),
        ("lart", VerticalSync::Standard),
    ] {
        let console = changed(design, Pal, |signal| {
            (signal.progressive, signal.vertical) = (true, vertical)
        });
        assert_eq!(oddities(console), Some(Oddities::NOT_INTERLACED));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn other_levels_colours_spans_of_v_and_copy_guards_are_regular() {
    let colours: [(Standard, ColourStandard, f32); 4] = [
        (Ntsc, Ntsc443, 2.0),
        (Ntsc, PalM, 0.4),
        (Pal, PalN, 2.0),
        (Pal, Secam, 0.4),
    ];
    for (standard, colour, level) in colours {
        let tape = |signal: &mut Signal| {
            (signal.colour, signal.level, signal.copy_guard) = (Some(colour), level, true)
        };
        assert_eq!(oddities(changed("composite", standard, tape)), None);
    }
    for (design, span) in [("lart", 480), ("lart-mini", 480), ("lart", 486)] {
        assert_eq!(
            oddities(changed(design, Ntsc, |signal| signal.v_span = span)),
            None
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn gain_follows_sync_without_pumping_unless_it_is_fixed() {
    let mut rig = changed("composite", Pal, |signal| signal.level = 0.5).start(Language::Rust);
    let Some(front) = rig.board().source.model::<lartvio_sim::video::Analogue>() else {
        unreachable!()
    };
    (
        front.signal.impairments.noise,
        front.signal.impairments.drift,
    ) = (0.011, 0.05);
    // Of the blocks that were sent at 192, in each field.
    let brightest = |rig: &mut lartvio_testbench::Rig| {
        let bytes = rig.next_frame().bytes;
        [6, 13].map(|first| {
            let rows = (first..560).step_by(14);
            let codes: Vec<f64> = rows
                .flat_map(|y| (20..100).map(move |x| 2 * (720 * y + x) + 1))
                .map(|at| bytes[at].into())
                .collect();
            codes.iter().sum::<f64>() / codes.len() as f64
        })
    };
    let fields: Vec<f64> = (0..4).flat_map(|_| brightest(&mut rig)).collect();
    assert!(
        fields.iter().all(|mean| (mean - 192.0).abs() < 2.5),
        "{fields:?}"
    );
    assert!(
        fields
            .windows(2)
            .all(|pair| (pair[0] - pair[1]).abs() < 1.5),
        "{fields:?}"
    );

    rig.stop_capture();
    let mut format = CaptureFormat::new(Pal).with_format(Format::Uyvy);
    format.sampling = Some(rig.default_sampling(Pal));
    rig.start_capture(format, 1);
    assert!((brightest(&mut rig)[0] - 104.0).abs() < 1.5);
}

#[test]
#[ignore = "long: make test-all"]
fn a_console_gives_each_picture_a_buffer_and_its_change_to_interlace_is_followed() {
    let mut rig = changed("lart", Ntsc, |signal| signal.progressive = true).start(Language::Rust);
    rig.stop_capture();
    rig.start_capture(CaptureFormat::new(Ntsc).with_fields(Fields::Alternate), 3);
    rig.next_frame();
    rig.play();
    rig.board().run_for(2 * MS);
    rig.next_frame();
    let first = rig.next_frame();
    let second = rig.next_frame();
    assert_eq!(
        [first.info.order, second.info.order],
        [FieldOrder::Progressive; 2]
    );
    assert_eq!(rig.identify(&second), rig.identify(&first) + 1);
    rig.camera().progressive = false;
    let orders = [(); 3].map(|()| rig.next_frame().info.order);
    assert!(
        orders.contains(&FieldOrder::Top) && orders.contains(&FieldOrder::Bottom),
        "{orders:?}"
    );
}
