//! The soak of the sources that have no miniature raster: a glitch on each of their own pins.

use super::{Pins, Tally};
use crate::{expect, Language, Rig};
use fastrand::Rng;
use lartvio_hdl::{Design, Source};
use lartvio_host::chips::Resolution;
use lartvio_host::{CaptureFormat, Format, Rect, Standard};
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup};

/// An analogue line's sampling moves by up to a clock, and that is 7 codes on these slopes.
const JITTER: u8 = 10;
/// The colour filter spreads a wrong sample over this many pixels.
const SPREAD: usize = 9;

pub fn run(language: Language, design: &Design, random: &mut Rng, tally: &mut Tally) {
    let standard = [Standard::Pal, Standard::Ntsc][random.usize(..2)];
    let mut setup = Setup::for_design(design, standard).expect("a design");
    let in_colour = design.source_kind() == Source::CompositeColour;
    (setup.seed, setup.bus_hz) = (random.u64(..), 55_296_000);
    let mut rig = Rig::driven(language, setup);
    let (own, chroma) = match in_colour {
        true => (Format::Uyvy, 150.0),
        false => (Format::Grey, 128.0),
    };
    let mut format = CaptureFormat::new(standard).with_format(own);
    format.sensor.resolution = Resolution::Cif;
    let whole = format.source_size(rig.features().source);
    // The picture's edges are too steep to compare.
    rig.start_capture(
        format.with_crop(Rect::new(whole.width - 16, whole.height - 4, 8, 2)),
        3,
    );
    rig.board().show(Picture::from_fn(
        whole.width as usize,
        whole.height as usize,
        |x, y| {
            [
                125.0 + 70.0 * (x as f64 / 5.0 + y as f64 * 0.9).sin(),
                chroma,
                256.0 - chroma,
            ]
        },
    ));
    let clean = rig.next_frame();
    assert_eq!(clean.info.damage, None);

    let mut pins = Pins::of(design, random);
    pins.keep(|name| {
        ["adc_", "sep_", "cam_"]
            .iter()
            .any(|prefix| name.starts_with(prefix))
    });
    let tolerance = if design.source_kind().kind().is_camera() {
        0
    } else {
        JITTER
    };
    for _ in 0..pins.count() {
        let at = rig.board().now() + random.u64(..rig.frame_time() * 4 / 5);
        let fault = pins.glitch_next(&mut rig, at, random);
        let (over, mut good) = (rig.now(), false);
        (tally.faults, tally.glitches) = (tally.faults + 1, tally.glitches + 1);
        let excused = if matches!(fault, Fault::Glitch("adc_data" | "cam_data", _)) {
            // In sync's edge or in the burst, it spoils its line's place or colour, and the next line's colour.
            if in_colour {
                2 * 2 * 720
            } else {
                SPREAD
            }
        } else {
            0
        };
        // One edge more moves the rest of its line by another clock, which the promise allows.
        let tolerance = tolerance * (1 + u8::from(matches!(fault, Fault::Glitch("adc_clock", _))));
        while !good {
            let frame = rig.next_frame();
            if frame.info.damage.is_some() || frame.info.oddities.is_some() {
                tally.damaged += u64::from(frame.info.damage.is_some());
                tally.irregular += u64::from(frame.info.damage.is_none());
                assert!(
                    frame.info.timestamp < over + standard.frame_time(),
                    "no good frame after {fault:?}"
                );
                continue;
            }
            let wrong = expect::wrong_groups(&frame.bytes, &clean.bytes, 1, tolerance);
            assert!(wrong <= excused, "{wrong} wrong pixels after {fault:?}");
            (tally.good, good) = (tally.good + 1, true);
        }
    }
}
