//! The TVP5150 and the ADV7180, which have no lock pin.

use crate::MINI;
use lartvio_hdl::{Design, Source};
use lartvio_host::chips::{ColourStandard, Controls, Input, SVideo};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Fault, Setup, MS};
use lartvio_testbench::{pattern, Driver, Language, Rig, TimeScaledBus};

const CHIPS: [Source; 2] = [Source::Tvp5150, Source::Adv7180];

fn setup(source: Source, standard: Standard) -> Setup {
    let mut design = Design::with_source(source);
    design.sink = None;
    let mut setup = Setup::for_design(&design, standard).unwrap();
    setup.bus_hz = 55_296_000;
    setup
}

fn rigs() -> impl Iterator<Item = Rig> {
    CHIPS
        .into_iter()
        .flat_map(|source| Rig::both(setup(source, MINI)))
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn a_decoder_that_makes_frames_up_has_no_signal() {
    for (source, language) in CHIPS.into_iter().zip(Language::BOTH) {
        let board = Board::new(setup(source, MINI)).unwrap();
        let mut driver = Driver::open(language, TimeScaledBus::new(board));
        driver.wake_capture().unwrap();
        // The drivers look for 3 s.
        driver.bus_mut().delay = |ns| if ns < 500_000 { ns } else { ns / 200 };
        assert_eq!(driver.detect_signal(), Ok(None));
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn no_frame_that_a_decoder_made_up_passes_for_good() {
    for mut rig in rigs() {
        rig.start_capture(CaptureFormat::new(MINI), 3);
        rig.play();
        for round in 0..12 {
            // At every phase of a frame, and too short for a driver that asks only for the lock of the moment.
            let when = rig.board().now() + rig.frame_time() * round / 12;
            rig.board()
                .inject(when, Fault::SignalLoss(MS / 10 + MS * (round % 3)));
            let frames = [(); 9].map(|()| rig.next_frame());
            let (good, bad): (Vec<_>, Vec<_>) =
                frames.iter().partition(|frame| frame.info.damage.is_none());
            good.iter().for_each(|frame| _ = rig.identify(frame));
            assert!(!bad.is_empty() && frames[8].info.damage.is_none());
            assert!(bad
                .iter()
                .any(|frame| frame.info.damage.unwrap().intersects(Damage::SIGNAL)));
        }
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn colour_comes_only_on_the_right_input_and_standard_and_what_a_chip_lacks_is_refused() {
    for mut rig in rigs() {
        rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 2);
        rig.board().show(Picture::filled(96, 32, [100, 90, 200]));
        let pixel = |rig: &mut Rig| -> [u8; 3] {
            rig.board().await_source();
            let frame = (0..8).map(|_| rig.next_frame()).last().unwrap();
            assert_eq!(frame.info.damage, None);
            frame.bytes[..3].try_into().unwrap()
        };
        // They find these by themselves. The miniature raster passes for one of 50 Hz.
        for standard in [
            ColourStandard::Usual,
            ColourStandard::PalN,
            ColourStandard::Secam,
        ] {
            rig.camera().colour_standard = standard;
            assert_eq!(pixel(&mut rig), [90, 100, 200]);
        }
        rig.set_colour_standard(ColourStandard::PalN).unwrap();
        assert_eq!(pixel(&mut rig), [128, 100, 128]);
        rig.set_colour_standard(ColourStandard::Secam).unwrap();
        rig.camera().input = 1;
        rig.set_input(Input::Ai12).unwrap();
        assert_eq!(pixel(&mut rig), [90, 100, 200]);

        assert!(rig.set_colour_standard(ColourStandard::NtscN).is_err());
        if rig.features().source == SourceKind::Tvp5150 {
            assert!(rig.set_input(Input::Ai21).is_err());
        }
        assert_eq!(pixel(&mut rig), [90, 100, 200], "a refusal changes nothing");
    }
}

#[test]
fn the_controls_mean_the_same_on_every_decoder() {
    let pixels = [Source::Saa7113, Source::Tvp5150, Source::Adv7180].map(|source| {
        let mut rig = Rig::new(setup(source, MINI));
        rig.start_capture(CaptureFormat::new(MINI).with_format(Format::Uyvy), 2);
        rig.board().show(Picture::filled(96, 32, [100, 90, 200]));
        rig.camera().s_video = true;
        rig.set_s_video(SVideo::First).unwrap();
        rig.set_controls(Controls {
            brightness: 148,
            contrast: 35,
            saturation: 32,
            hue: 32,
        })
        .unwrap();
        rig.board().await_source();
        (0..8).map(|_| rig.next_frame()).last().unwrap().bytes[..3].to_vec()
    });
    // Half of (-38, 72) turned by 45 degrees, and half of -28, with 20 more.
    for pixel in pixels {
        assert!(
            pixel
                .iter()
                .zip([89, 134, 140])
                .all(|(got, wanted)| got.abs_diff(wanted) <= 1),
            "{pixel:?}"
        );
    }
}

#[test]
#[ignore = "long: make test-all"]
fn each_finds_its_standard_and_gives_an_exact_frame_of_it() {
    let standards = [Standard::Pal, Standard::Ntsc, Standard::Ntsc, Standard::Pal];
    let drivers = CHIPS
        .into_iter()
        .flat_map(|source| lartvio_testbench::Language::BOTH.map(|language| (source, language)));
    for ((source, language), standard) in drivers.zip(standards) {
        let mut rig = Rig::driven(language, setup(source, standard));
        let picture = pattern(Size::of(standard), 3);
        rig.board().show(picture.clone());
        assert_eq!(rig.detect_signal(), Ok(Some(standard)));
        rig.start_capture(CaptureFormat::new(standard).with_format(Format::Uyvy), 1);
        let frame = rig.next_frame();
        rig.assert_is(&frame, &picture);
    }
}
