//! A camera's statistics, and the loops that they close.

use image::{GrayImage, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Chip, Setup};
use lartvio_testbench::processing::{self, sums};
use lartvio_testbench::{screens, Rig};

pub fn setup() -> Setup {
    let mut setup = Setup::for_design(&processing::camera(), Standard::Pal).unwrap();
    setup.bus_hz = 55_296_000;
    setup
}

fn rig() -> Rig {
    Rig::without_wave(setup())
}

pub fn format(resolution: Resolution, format: Format) -> CaptureFormat {
    let mut format = CaptureFormat::new(Standard::Pal)
        .with_format(format)
        .with_statistics();
    format.sensor.resolution = resolution;
    format
}

fn look_at(rig: &mut Rig, pixels: RgbImage) {
    let picture: Picture = Frame::new(pixels, Model::Rgb).picture();
    rig.board().play(Box::new(move || Some(picture.clone())));
}

#[test]
#[ignore = "long: make test-all"]
fn the_sums_are_exact_for_a_mosaic_in_all_four_phases_and_for_the_sensors_rgb() {
    let mut rig = rig();
    let phases = [Phase::Bg, Phase::Gb, Phase::Gr, Phase::Rg].map(|phase| (Format::Sbggr8, phase));
    for (n, (own, phase)) in phases
        .into_iter()
        .chain([(Format::Rgb565, Phase::Bg)])
        .enumerate()
    {
        let resolution = [
            Resolution::Vga,
            Resolution::Qvga,
            Resolution::Cif,
            Resolution::Vga,
        ][n % 4];
        let (mut format, mut options) = (format(resolution, own), StatisticsOptions::default());
        (options.phase, options.double, options.spread) = (phase, n % 2 == 1, n as u8 % 3);
        format.statistics = Some(options);
        let size = rig.start_capture(format, 2).size;
        look_at(&mut rig, screens::noise(size, n as u32).pixels);
        let frame = rig.next_frame();
        let expected = match own {
            Format::Sbggr8 => sums::of_mosaic(
                &GrayImage::from_raw(size.width, size.height, frame.bytes).unwrap(),
                options,
            ),
            _ => sums::of_rgb(&Frame::from_memory(&frame.bytes, size, own).pixels, options),
        };
        assert!(expected.iter().flatten().all(|sum| *sum > 0));
        assert_eq!(
            sums::given(&frame.statistics.unwrap()),
            expected,
            "{options:?}"
        );
        rig.stop_capture();
    }
}

#[test]
#[ignore = "long: make test-all"]
fn white_gives_65280_and_no_focus_and_blur_lowers_focus() {
    let mut rig = rig();
    rig.set_capture_format(format(Resolution::Vga, Format::Sbggr8))
        .unwrap();
    let region = rig.bus().region().to_vec();
    rig.board().allow_writes(region);
    rig.wake_capture().unwrap();
    let sharp = screens::noise(Size::new(640, 480), 1).pixels;
    let pictures = [
        RgbImage::from_pixel(640, 480, image::Rgb([255; 3])),
        image::imageops::blur(&sharp, 1.5),
        sharp,
    ];
    let [white, blurred, sharp] = pictures.map(|pixels| {
        look_at(&mut rig, pixels);
        for _ in 0..2 {
            let patience = rig.patience();
            rig.read_frame(&mut vec![0; 640 * 480], patience).unwrap();
        }
        sums::given(rig.statistics_of_last_read().unwrap())
    });
    assert_eq!(white, [[65_280, 65_280, 65_280, 0]; 48]);
    assert!(blurred
        .iter()
        .zip(sharp)
        .all(|(blurred, sharp)| blurred[3] > 0 && blurred[3] < sharp[3] / 2));
}

/// The mean red, green and blue of a frame of QCIF.
pub fn mean(bytes: &[u8], own: Format) -> [f64; 3] {
    [0, 1, 2].map(|colour| {
        let holds = |at: &usize| match own {
            Format::Sbggr8 => 2 - at % 2 - at / 176 % 2 == colour,
            _ => at % 3 == colour,
        };
        let levels = Vec::from_iter(
            (0..bytes.len())
                .filter(holds)
                .map(|at| f64::from(bytes[at])),
        );
        levels.iter().sum::<f64>() / levels.len() as f64
    })
}

fn means(rig: &mut Rig, own: Format, count: usize) -> Vec<[f64; 3]> {
    (0..count)
        .map(|_| mean(&rig.next_frame().bytes, own))
        .collect()
}

pub fn light(board: &mut Board, factors: [f32; 3]) {
    let Chip::Sensor(sensor) = &mut board.source.chip else {
        panic!("a camera");
    };
    sensor.light = factors;
}

/// Shadows, highlights and texture, and grey on average at the target.
pub fn scene() -> RgbImage {
    let mut scene = screens::noise(Size::new(176, 144), 1).pixels;
    for (x, _, pixel) in scene.enumerate_pixels_mut() {
        pixel.0 = pixel.0.map(|noise| (x + u32::from(noise) / 5) as u8);
    }
    scene
}

/// The first of these frames is the first in the new light.
#[track_caller]
pub fn assert_settles(frames: &[[f64; 3]]) {
    println!("{frames:.0?}");
    assert!(frames[0].iter().any(|mean| (mean - 112.0).abs() > 15.0));
    for colour in 0..3 {
        let errors = Vec::from_iter(frames.iter().map(|mean| mean[colour] - 112.0));
        assert!(errors[9..]
            .iter()
            .all(|error| error.abs() < 4.0 && *error == errors[9]));
        let overshoots = |error: &f64| errors[0].abs() > 4.0 && error * errors[0].signum() < -4.0;
        assert!(!errors.iter().any(overshoots));
    }
}

#[test]
#[ignore = "long: make test-all"]
fn after_a_fourfold_change_of_light_or_a_cast_the_picture_settles_within_10_frames_and_does_not_swing(
) {
    for (own, lights) in [
        (
            Format::Rgb24,
            [[4.0; 3], [1.0; 3], [0.25; 3], [0.36, 0.25, 0.16]].as_slice(),
        ),
        (Format::Sbggr8, [[4.0; 3], [2.6, 4.0, 6.0]].as_slice()),
    ] {
        let mut rig = rig();
        rig.set_automatic(Automatic::new(true, true)).unwrap();
        rig.start_capture(format(Resolution::Qcif, own), 3);
        look_at(&mut rig, scene());
        means(&mut rig, own, 1);
        for factors in lights {
            light(rig.board(), *factors);
            // The frame that is under way has the old light.
            assert_settles(&means(&mut rig, own, 13)[1..]);
        }
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_sensor_shows_a_gain_after_one_vsync_and_an_exposure_after_two() {
    use embedded_hal::i2c::I2c;
    let mut rig = rig();
    rig.start_capture(format(Resolution::Qcif, Format::Sbggr8), 3);
    look_at(
        &mut rig,
        RgbImage::from_pixel(176, 144, image::Rgb([40; 3])),
    );
    means(&mut rig, Format::Sbggr8, 1);
    // With its own loops off: twice the gain, and half as much exposure again.
    for write in [[0x13, 0x88], [0x00, 0x10], [0x10, 0x60]] {
        rig.i2c().write(0x21, &write).unwrap();
    }
    let greens = Vec::from_iter(
        means(&mut rig, Format::Sbggr8, 3)
            .iter()
            .map(|mean| mean[1]),
    );
    assert_eq!(greens, [40.0, 80.0, 120.0]);
}
