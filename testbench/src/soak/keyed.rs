//! The soak of keyed video. Nothing serves the core while the video changes, or a fault passes.

use super::{capture_format, display_format, fault, Tally, STANDARD};
use crate::screens::{self, Expected};
use crate::{expect, pattern, processing, Language, Rig};
use fastrand::Rng;
use image::imageops;
use lartvio::frame::{Frame, Model};
use lartvio_hdl::Design;
use lartvio_host::*;
use lartvio_sim::video::{Picture, StreamReceiver};
use lartvio_sim::{time_of, Time};
use std::cell::Cell;
use std::rc::Rc;

const ROUNDS: u32 = 6;
const FAULTS: u32 = 2;

/// One choice of formats, place, key and graphics.
struct Scene {
    capture: CaptureFormat,
    display: DisplayFormat,
    pan: (u32, u32),
    place: Rect,
    key: [u8; 3],
    adjustment: Adjustment,
    source: Size,
    features: Features,
    /// The longer of the two sides' frames.
    frame: Time,
}

impl Scene {
    /// `None` if the two formats do not go together.
    fn draw(rig: &mut Rig, random: &mut Rng) -> Option<Self> {
        let features = rig.features();
        let ((mut display, pan), mut capture) = match features.display_side.interlaced {
            true => {
                let formats = Vec::from_iter(
                    Format::ALL
                        .iter()
                        .copied()
                        .filter(|one| features.shows(*one)),
                );
                (
                    display_format(random, &formats),
                    capture_format(random, &formats),
                )
            }
            false => {
                let [screen, source] = [(); 2].map(|()| screens::small_mode(random, 25_000_000));
                let display = screens::display_format(random, screen, features);
                (display, screens::capture_format(random, source, features))
            }
        };
        (capture.on_damage, capture.fields, display.when_dry) =
            (OnDamage::Drop, Fields::Woven, WhenDry::KeepLast);
        capture.matrix = display.matrix;
        let (own, size) = (capture.format, rig.try_capture_format(capture).ok()?.size);
        let fits =
            features.shows(own) && !own.is_planar() && own.is_rgb() == display.format.is_rgb();
        rig.try_both_formats(capture, display)
            .ok()
            .filter(|()| fits)?;
        let x = random.u32(..=display.size.width.checked_sub(size.width)?);
        let y = random.u32(..=display.size.height.checked_sub(size.height)?);
        let frames = [capture.mode, display.mode]
            .map(|mode| mode.map_or(STANDARD.frame_time(), VideoMode::frame_time));
        Some(Self {
            capture,
            display,
            pan,
            place: Rect { x, y, size },
            key: [(); 3].map(|()| random.u8(..)),
            adjustment: processing::adjust(rig, random).unwrap_or_default(),
            features,
            source: capture.source_size(features.source),
            frame: time_of(frames[0].max(frames[1])),
        })
    }

    fn unpacked(&self, bytes: &[u8], size: Size) -> Frame {
        match self.display.mode {
            None => expect::buffer_of(bytes, self.display),
            Some(_) => Frame::from_fields(
                bytes,
                size,
                self.display.format,
                self.display.deinterlace == Deinterlace::Bob,
            )
            .labelled(screens::matrix_of(self.display.matrix, size)),
        }
    }

    /// Noise with blocks of the key, and of colours next to it. It gives the key as the buffer has it too.
    fn graphics(&self, size: Size, random: &mut Rng) -> (Vec<u8>, [u8; 3]) {
        let mut frame = screens::noise(size, random.u32(..))
            .labelled(screens::matrix_of(self.display.matrix, size));
        for (x, y, pixel) in frame.pixels.enumerate_pixels_mut() {
            match (x / 6 + y / 4) % 4 {
                0 | 1 => pixel.0 = self.key,
                2 => {
                    pixel.0 = self.key;
                    pixel.0[random.usize(..3)] ^= 1 << random.u8(..4);
                }
                _ => {}
            }
        }
        let bytes = frame.to_memory(self.display.format);
        let key = self.unpacked(&bytes, size).pixels.get_pixel(0, 0).0;
        (bytes, key)
    }

    /// A source's picture, as the video's buffer holds it.
    fn video(&self, number: u32) -> Frame {
        let (format, size) = (self.capture.format, self.place.size);
        let mut frame = match self.capture.mode {
            Some(_) => screens::captured(self.source, number, self.capture, size, self.features),
            None => {
                let window = self.capture.crop.map_or(self.source, |crop| crop.size);
                let order = match size.height > window.height.div_ceil(2) {
                    true => FieldOrder::TopFirst,
                    false => FieldOrder::Top,
                };
                expect::capture(
                    &pattern(self.source, number),
                    self.capture,
                    size,
                    order,
                    self.features,
                )
            }
        };
        if format.is_rgb() {
            frame = Frame::new(processing::rgb_as_built(&frame), Model::Rgb);
        }
        Frame::from_memory(&frame.to_memory(format), size, format)
    }

    fn assert_shows(&self, shown: &Picture, graphics: &Frame, key: [u8; 3], video: Option<u32>) {
        let mut mixed = graphics.clone();
        if self.display.deinterlace == Deinterlace::Adaptive {
            let ((x, y), size) = (self.pan, self.display.size);
            let window =
                imageops::crop_imm(&graphics.pixels, x, y, size.width, size.height).to_image();
            let alone = screens::deinterlaced(
                &screens::field_of(&window, (1 + y) % 2),
                (1 + y) % 2,
                screens::Around::None,
            );
            imageops::replace(&mut mixed.pixels, &alone, x.into(), y.into());
        }
        for (x, y, pixel) in video
            .map(|number| self.video(number))
            .iter()
            .flat_map(|video| video.pixels.enumerate_pixels())
        {
            let behind = mixed
                .pixels
                .get_pixel_mut(self.pan.0 + self.place.x + x, self.pan.1 + self.place.y + y);
            if behind.0 == key {
                *behind = *pixel;
            }
        }
        match self.display.mode {
            Some(_) => Expected::settled(
                &mixed,
                self.display,
                self.pan,
                Some(self.adjustment),
                self.features,
            )
            .assert_is(shown, &(self.display, self.capture, self.place)),
            None => {
                let expected = expect::display_of(&mixed, self.display, self.pan, self.adjustment);
                expect::assert_close(&shown.uyvy, &expected.uyvy, 2 * shown.width, 1);
            }
        }
    }

    /// What is on the screen after time enough for a new picture, with or without the driver.
    fn later(&self, rig: &mut Rig, is_served: bool, tally: &mut Tally) -> Picture {
        let mut last = None;
        for _ in 0..70 {
            match is_served {
                true => drop(rig.wait(std::time::Duration::from_nanos(self.frame / 10_000))),
                false => rig.board().run_for(self.frame / 10),
            }
            last = std::iter::from_fn(|| rig.board().take_shown())
                .last()
                .or(last);
        }
        tally.shown += 1;
        last.expect("a frame on the screen").picture
    }
}

pub fn run(language: Language, design: &Design, random: &mut Rng, tally: &mut Tally) {
    let mut rig = Rig::driven(language, super::screens::draw_setup(design, random));
    // The video's buffer is the driver's own.
    let region = rig.bus().region().to_vec();
    rig.board().allow_writes(region);
    for _ in 0..ROUNDS {
        let scene = std::iter::repeat_with(|| Scene::draw(&mut rig, random))
            .flatten()
            .next();
        round(
            &mut rig,
            design,
            &scene.expect("formats that go together"),
            random,
            tally,
        );
    }
}

fn round(rig: &mut Rig, design: &Design, scene: &Scene, random: &mut Rng, tally: &mut Tally) {
    if let Some(receiver) = rig.board().own_sink::<StreamReceiver>() {
        receiver.demands = scene.display.mode;
    }
    let layout = rig.start_display(scene.display);
    rig.pan(scene.pan.0, scene.pan.1).expect("a pan");
    rig.set_capture_format(scene.capture)
        .expect("the capture format");
    if let Some(mode) = scene.capture.mode {
        rig.board().send_mode(mode).expect("a clock");
    }
    match rig.keyed_overlay_on(scene.place.x, scene.place.y, scene.key) {
        Err(Error::Bandwidth { .. } | Error::FifoDepth { .. }) => return rig.stop_display(),
        other => other.expect("keyed video"),
    }
    let number = Rc::new(Cell::new(random.u32(..1000)));
    let (playing, size, is_rgb) = (number.clone(), scene.source, scene.capture.mode.is_some());
    rig.board().play(Box::new(move || {
        Some(match is_rgb {
            true => screens::noise(size, playing.get()).into_picture(true),
            false => pattern(size, playing.get()),
        })
    }));
    rig.board().await_source();

    let (bytes, key) = scene.graphics(layout.size, random);
    let (buffer, graphics) = (
        rig.filled(layout, &bytes),
        scene.unpacked(&bytes, layout.size),
    );
    rig.flip(buffer).expect("a flip");
    scene.assert_shows(
        &scene.later(rig, true, tally),
        &graphics,
        key,
        Some(number.get()),
    );
    for _ in 0..FAULTS {
        let (fault, lasts) = fault(random, scene.frame);
        if fault.can_happen_to(design) {
            let at = rig.board().now() + random.u64(..scene.frame);
            rig.board().inject(at, fault);
            rig.board().run_for(scene.frame + lasts);
            tally.faults += 1;
        }
        number.set(number.get() + 1);
        scene.assert_shows(
            &scene.later(rig, false, tally),
            &graphics,
            key,
            Some(number.get()),
        );
    }
    rig.capture_off().expect("capture to stop");
    scene.assert_shows(&scene.later(rig, true, tally), &graphics, key, None);
    rig.stop_display();
}
