//! A camera's statistics, and the loops that they close.

use image::{GrayImage, RgbImage};
use lartvio::frame::{Frame, Model};
use lartvio_host::chips::Resolution;
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{Board, Setup};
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
    let picture: Picture = Frame::new(pixels, Model::Rgb).into_picture(true);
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
        (format.statistics, format.sensor.always_yuv) = (Some(options), false);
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
    let Some(sensor) = board.source.model::<lartvio_sim::video::Sensor>() else {
        panic!("a camera");
    };
    sensor.light = factors;
}

/// A photograph with a part of its colour, between black bars that make it hard to meter.
pub fn scene() -> RgbImage {
    let mut scene = processing::photograph(Size::new(176, 144));
    for (x, _, pixel) in scene.enumerate_pixels_mut() {
        let (green, is_lit) = (pixel[1], (22..154).contains(&x));
        pixel.0 = pixel
            .0
            .map(|level| (level / 4 + green / 4 * 3) * u8::from(is_lit));
    }
    scene
}

/// Each light in turn must end in the picture that there was at first, which it gives.
pub fn assert_settles(
    lights: &[[f32; 3]],
    mut next_mean: impl FnMut([f32; 3]) -> [f64; 3],
) -> [f64; 3] {
    let first = [(); 9].map(|()| next_mean([1.0; 3]))[8];
    for factors in lights {
        // The frame that is under way has the old light.
        let frames = [(); 14].map(|()| next_mean(*factors))[1..].to_vec();
        println!("{first:.0?}, and with {factors:?}: {frames:.0?}");
        assert!((0..3).any(|colour| (frames[0][colour] / first[colour] - 1.0).abs() > 0.1));
        assert_eq!(frames[11], frames[12]);
        for colour in 0..3 {
            let errors = Vec::from_iter(frames.iter().map(|mean| mean[colour] - first[colour]));
            assert!(errors[9..].iter().all(|error| error.abs() < 4.0));
            let overshoots =
                |error: &f64| errors[0].abs() > 4.0 && error * errors[0].signum() < -4.0;
            assert!(!errors.iter().any(overshoots));
        }
    }
    first
}

#[test]
#[ignore = "long: make test-all"]
fn after_a_fourfold_change_of_light_or_a_cast_the_picture_settles_within_10_frames_and_does_not_swing(
) {
    for (own, lights) in [
        (
            Format::Rgb24,
            [[0.25; 3], [1.0; 3], [1.4, 1.0, 0.7]].as_slice(),
        ),
        (Format::Sbggr8, [[4.0; 3], [2.8, 4.0, 5.6]].as_slice()),
    ] {
        let mut rig = rig();
        rig.set_automatic(Automatic::new(true, true)).unwrap();
        rig.start_capture(format(Resolution::Qcif, own), 3);
        look_at(&mut rig, scene());
        let means = assert_settles(lights, |factors| {
            light(rig.board(), factors);
            mean(&rig.next_frame().bytes, own)
        });
        // The gamma curve makes 112 of a light of 50, and a quarter of the picture is black.
        assert!(
            own != Format::Sbggr8 || means.iter().all(|mean| (38.0..50.0).contains(mean)),
            "{means:?}"
        );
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
