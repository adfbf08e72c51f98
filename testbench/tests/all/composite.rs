//! The composite source in colour.

use lartvio_host::chips::ColourStandard::*;
use lartvio_host::chips::Controls;
use lartvio_host::Standard::{Ntsc, Pal};
use lartvio_host::*;
use lartvio_sim::video::{Picture, VerticalSync};
use lartvio_sim::{Fault, MS};
use lartvio_testbench::composite::{self, signal, Recording, NTSC, PAL, PAL_M};
use lartvio_testbench::soak::signals::{Signal, IN_COLOUR};
use lartvio_testbench::Language;
use lartvio_testbench::{processing, Rig};

#[test]
#[ignore = "long: make test-all, make mutants"]
fn hacktvs_bars_are_within_8_levels_from_the_first_frame_on_at_200_ppm() {
    for (mode, ppm) in [(PAL, 200), (NTSC, -200)] {
        // Row 2 shares its colour with half a line.
        let errors =
            composite::bar_errors(&composite::first_frame(&Recording::of(mode, None), ppm), 3);
        assert!(errors.0 <= 8.0 && errors.1 <= 2.0, "{mode:?}: {errors:?}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_photograph_is_within_4_db_of_floating_point_and_hacktvs_pal_m_is_found() {
    for (mode, ppm) in [(PAL, -200), (NTSC, 200)] {
        let (own, exact) =
            composite::scores(mode, &processing::photograph(Size::new(640, 480)), ppm);
        assert!(
            exact > 29.0 && own > exact - 4.0,
            "{mode:?}: {own} against {exact}"
        );
    }
    // Its burst is 5% too large, which the gain follows.
    let errors = composite::bar_errors(
        &composite::first_frame(&Recording::of(PAL_M, None), 200),
        20,
    );
    assert!(errors.0 <= 14.0, "{errors:?}");
}

const LEFT: [f64; 3] = [90.0, 100.0, 165.0];
const RIGHT: [f64; 3] = [160.0, 150.0, 100.0];

fn two_colours(standard: Standard) -> Rig {
    let mut rig = composite::rig(standard, Format::Uyvy);
    let height = Size::of(standard).height as usize;
    rig.board().show(Picture::from_fn(720, height, |x, _| {
        if x < 360 {
            LEFT
        } else {
            RIGHT
        }
    }));
    rig
}

/// The worst of the next frame's Y, Cb and Cr, away from the borders.
fn error(rig: &mut Rig, wanted: impl Fn([f64; 3]) -> [f64; 3]) -> f64 {
    let frame = rig.next_frame();
    assert_eq!(frame.info.damage, None);
    let rows = frame.bytes.chunks(1440).skip(2).take(470);
    let quads = rows.flat_map(|row| [(LEFT, &row[200..600]), (RIGHT, &row[840..1240])]);
    quads.fold(0.0, |worst: f64, (sent, bytes)| {
        let [y, cb, cr] = wanted(sent);
        let errors = bytes.iter().zip([cb, y, cr, y].into_iter().cycle());
        errors.fold(worst, |worst, (got, wanted)| {
            worst.max((f64::from(*got) - wanted).abs())
        })
    })
}

#[test]
#[ignore = "long: make test-all"]
fn it_finds_each_standard_as_the_signal_changes_and_is_grey_without_a_burst() {
    for (standard, colours) in [
        (Pal, [PalN, Ntsc443At50Hz, Secam].as_slice()),
        (Ntsc, &[Pal60, Ntsc443, PalM]),
    ] {
        let mut rig = two_colours(standard);
        for colour in colours.iter().map(Some).chain([None]) {
            let own = signal(&mut rig);
            (own.colour, own.camera.colour_standard) =
                (colour.is_some(), *colour.unwrap_or(&Usual));
            (own.setup, own.impairments.speed) = (colour != Some(&Pal60), 1.0002);
            // It changes in vertical blanking, and may take up to 50 lines.
            rig.next_frame();
            let (is_grey, most) = (
                matches!(colour, None | Some(Secam)),
                if colour == Some(&Secam) { 9.0 } else { 2.0 },
            );
            let error = error(&mut rig, |sent| {
                if is_grey {
                    [sent[0], 128.0, 128.0]
                } else {
                    sent
                }
            });
            assert!(error <= most, "{colour:?}: {error}");
        }
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn the_controls_are_the_saa7113s_and_the_next_frame_after_noise_is_right() {
    for (standard, controls) in [(Pal, [140, 50, 100, 40]), (Ntsc, [110, 100, 30, 230])] {
        let mut rig = two_colours(standard);
        let [brightness, contrast, saturation, hue] = controls;
        rig.set_controls(Controls {
            brightness,
            contrast,
            saturation,
            hue: hue as i8,
        })
        .unwrap();
        let (at, lasts) = (rig.board().now() + rig.frame_time() - 4 * MS, 5 * MS);
        rig.board().inject(at, Fault::Noise(lasts));
        assert!(rig.next_frame().info.damage.is_some());
        let [brightness, contrast, saturation, hue] = controls.map(f64::from);
        let (sin, cos) = (hue / 128.0 * std::f64::consts::PI).sin_cos();
        let error = error(&mut rig, |[y, cb, cr]| {
            let [u, v] =
                [0.872 * (cb - 128.0), 1.23 * (cr - 128.0)].map(|level| level * saturation / 64.0);
            [
                (y - 128.0) * contrast / 71.0 + brightness,
                128.0 + (u * cos - v * sin) / 0.872,
                128.0 + (u * sin + v * cos) / 1.23,
            ]
        });
        assert!(error <= 2.5, "{standard:?}: {error}");
    }
}

#[test]
#[ignore = "long: make test-all"]
fn a_vertical_edge_is_straight_and_in_its_place_and_the_comb_keeps_fine_luma_out_of_the_colour() {
    let mut rig = composite::rig(Ntsc, Format::Uyvy);
    signal(&mut rig).impairments.speed = 1.0001;
    // Left of the edge, stripes at the subcarrier's frequency.
    let luma = |x: usize| match x {
        ..300 => {
            120.0 + 50.0 * (x as f64 * std::f64::consts::TAU * NTSC.subcarrier_mhz / 13.5).sin()
        }
        _ => 120.0 + 80.0 * ((x as f64 - 360.0) / 3.0).tanh(),
    };
    rig.board()
        .show(Picture::from_fn(720, 480, |x, _| [luma(x), 128.0, 128.0]));
    for (y, row) in rig
        .next_frame()
        .bytes
        .chunks(1440)
        .enumerate()
        .skip(2)
        .take(470)
    {
        // A sixteenth of a pixel is 1.7 codes there, and 5 on the stripes.
        assert!(row[2 * 360 + 1].abs_diff(120) <= 2, "row {y}");
        for x in 40..260 {
            assert!(
                row[2 * x].abs_diff(128) <= 4 && (f64::from(row[2 * x + 1]) - luma(x)).abs() <= 8.0,
                "{x}, {y}"
            );
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn it_keeps_its_colour_on_tapes_and_consoles_at_the_ends_of_their_ranges() {
    let tape = |standard, level, head_switch| Signal {
        colour: Some(Usual),
        level,
        head_switch,
        flutter: 0.005,
        dropout: Some((6, 100)),
        copy_guard: true,
        ..Signal::clean(IN_COLOUR, standard)
    };
    let console = |standard, colour, vertical| Signal {
        colour: Some(colour),
        progressive: true,
        vertical,
        ..Signal::clean(IN_COLOUR, standard)
    };
    for signal in [
        tape(Pal, 0.4, 8.0),
        tape(Ntsc, 2.0, -8.0),
        console(Pal, Usual, VerticalSync::Solid(6)),
        console(Ntsc, Pal60, VerticalSync::Serrated),
    ] {
        signal.check(Language::Rust);
    }
}
