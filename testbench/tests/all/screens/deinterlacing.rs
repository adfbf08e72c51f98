//! Video through the deinterlacer, with both drivers: which fields make each frame, and when buffers come back.

use super::SMALL;
use image::{Rgb, RgbImage};
use lartvio_host::*;
use lartvio_sim::video::Picture;
use lartvio_sim::{time_of, Fault, US};
use lartvio_testbench::screens::{self, deinterlaced, field_of, noise, Around, Expected, Part};
use lartvio_testbench::{Language, Rig};
use std::time::Duration;

const SIZE: Size = Size::new(40, 24);

/// A patch of noise moves over a still one.
fn scene(moment: u32) -> RgbImage {
    let (still, moving) = (noise(SIZE, 0).pixels, noise(SIZE, 1 + moment).pixels);
    RgbImage::from_fn(SIZE.width, SIZE.height, |x, y| {
        match x.wrapping_sub(2 * moment) < 12 && y > 5 {
            true => *moving.get_pixel(x, y),
            false => *still.get_pixel(x, y),
        }
    })
}

fn field(moment: u32) -> RgbImage {
    field_of(&scene(moment), moment % 2)
}

/// What a frame on the screen is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shown {
    /// The field of this moment: with the next, with the past only, or alone.
    Both(u32),
    Past(u32),
    Alone(u32),
    Bob(u32),
    /// It is a whole picture of 240p.
    Whole(u32),
}
use Shown::*;

/// A source with SMALL's fields a second, whose frames the test makes up.
struct Video {
    rig: Rig,
    format: DisplayFormat,
    layout: Layout,
    spare: Vec<Buffer>,
    pictures: Vec<(Shown, Expected)>,
    shown: Vec<Shown>,
}

impl Video {
    fn new(language: Language, fields: Fields, deinterlace: Deinterlace, buffers: usize) -> Self {
        let mut rig = Rig::driven(language, screens::setup(&screens::monitor()));
        let mut source = SMALL;
        source.interlaced = true;
        rig.set_capture_format(
            CaptureFormat::of_mode(source)
                .with_fields(fields)
                .with_format(Format::Grey),
        )
        .unwrap();
        for _ in 0..buffers {
            let buffer = rig.buffer(96 * 64);
            rig.queue_capture(buffer).unwrap();
        }
        let woven = DisplayFormat::of_mode(SMALL)
            .with_size(SIZE)
            .with_enlarge(Enlarge::Fit);
        let mut format = woven;
        (format.fields, format.deinterlace) = (fields, deinterlace);
        format.size.height >>= u32::from(fields == Fields::Alternate);
        let (layout, features) = (rig.start_display(format), rig.features());
        let expected =
            |frame: &RgbImage, part: Part| Expected::new(frame, woven, (0, 0), part, features);
        let mut pictures = Vec::new();
        for n in 0..14 {
            let [next, own, previous, earlier, third] =
                [n + 1, n, n.max(1) - 1, n.max(2) - 2, n.max(3) - 3].map(field);
            let ways = [
                (Both(n), Around::Both([&next, &previous, &earlier])),
                (Past(n), Around::Past([&previous, &earlier, &third])),
                (Alone(n), Around::None),
            ];
            pictures.extend(ways.map(|(way, around)| {
                (
                    way,
                    expected(&deinterlaced(&own, n % 2, around), Part::Whole),
                )
            }));
            pictures.push((Bob(n), expected(&scene(n), Part::Field(n % 2))));
            pictures.push((Whole(n), expected(&scene(n), Part::Half(n % 2))));
        }
        rig.next_on_screen();
        Self {
            rig,
            format,
            layout,
            spare: Vec::new(),
            pictures,
            shown: Vec::new(),
        }
    }

    /// A buffer that comes back is spoilt at once, so it must no longer be read.
    fn run_for_frames(&mut self, frames: u32) {
        let end = self.shown.len() + frames as usize;
        while self.shown.len() < end {
            self.rig.wait(Duration::from_micros(10));
            while let Some(mut buffer) = self.rig.try_dequeue_display() {
                self.rig
                    .write_buffer(&mut buffer, 0, &vec![0x5A; self.layout.bytes() as usize])
                    .unwrap();
                self.spare.push(buffer);
            }
            if let Some(frame) = self.rig.board().take_shown() {
                let is_black = frame.picture.rgb().unwrap().iter().all(|level| *level == 0);
                let found = self
                    .pictures
                    .iter()
                    .find(|(_, expected)| expected.is(&frame.picture));
                assert!(
                    found.is_some() || is_black,
                    "a wrong frame after {:?}",
                    self.shown
                );
                self.shown.push(found.map_or(Whole(99), |(way, _)| *way));
            }
        }
    }

    /// The buffer that begins at this moment.
    fn buffer(&mut self, moment: u32) -> Buffer {
        let pixels = match self.format.fields {
            Fields::Alternate => field(moment),
            Fields::Woven => {
                let both = [moment, moment + 1].map(scene);
                RgbImage::from_fn(SIZE.width, SIZE.height, |x, y| {
                    *both[y as usize % 2].get_pixel(x, y)
                })
            }
        };
        let mut buffer = self
            .spare
            .pop()
            .unwrap_or_else(|| self.rig.buffer(self.layout.bytes()));
        self.rig.write_buffer(&mut buffer, 0, &pixels).unwrap();
        buffer
    }

    /// It comes in mid-frame, and then its time passes.
    fn send(&mut self, moment: u32, change: impl FnOnce(&mut FrameInfo)) {
        self.give(moment, SMALL.frame_time() / 2, change);
        self.run_for_frames(1 + u32::from(self.format.fields == Fields::Woven));
    }

    fn give(&mut self, moment: u32, after: Duration, change: impl FnOnce(&mut FrameInfo)) {
        let (buffer, mut info) = (self.buffer(moment), FrameInfo::default());
        let fields = 1 + u32::from(self.format.fields == Fields::Woven);
        (info.sequence, info.position) = (moment / fields, moment / fields);
        if fields == 1 {
            info.order = [FieldOrder::Top, FieldOrder::Bottom][moment as usize % 2];
        }
        change(&mut info);
        let end = self.rig.board().now() + time_of(after);
        while self.rig.board().now() < end {
            self.rig.wait(Duration::from_micros(10));
        }
        self.rig.show_live(Frame { buffer, info }).unwrap();
    }

    /// All that has been shown, up to the picture that stays.
    fn finish(mut self) -> Vec<Shown> {
        self.run_for_frames(3);
        assert_eq!(self.rig.display_counters().damaged, 0);
        self.shown.retain(|way| *way != Whole(99));
        while self
            .shown
            .iter()
            .rev()
            .take(2)
            .all(|way| Some(way) == self.shown.last())
            && self.shown.len() > 1
        {
            self.shown.pop();
        }
        self.shown
    }
}

fn with_both(
    fields: Fields,
    deinterlace: Deinterlace,
    buffers: usize,
    play: impl Fn(&mut Video),
    due: &[Shown],
) {
    for language in Language::BOTH {
        let mut video = Video::new(language, fields, deinterlace, buffers);
        play(&mut video);
        assert_eq!(video.finish(), due, "{language:?}");
    }
}

#[test]
#[ignore = "long: make test-all, make mutants"]
fn live_fields_are_deinterlaced_each_once_from_the_first_to_the_last_and_by_default_the_first_at_once(
) {
    let due = [
        Alone(0),
        Alone(0),
        Alone(1),
        Both(2),
        Both(3),
        Both(4),
        Both(5),
        Both(6),
        Past(7),
    ];
    let play = |video: &mut Video| {
        (0..8).for_each(|moment| video.send(moment, |_| ()));
        assert!(video.spare.len() <= 1, "buffers must go round");
    };
    with_both(Fields::Alternate, Deinterlace::Auto, 6, play, &due);
    with_both(Fields::Alternate, Deinterlace::Adaptive, 0, play, &due[1..]);
}

#[test]
fn live_frames_are_too() {
    let due = [
        Alone(0),
        Alone(0),
        Alone(1),
        Both(2),
        Both(3),
        Both(4),
        Past(5),
    ];
    with_both(
        Fields::Woven,
        Deinterlace::Auto,
        4,
        |video| (0..3).for_each(|n| video.send(2 * n, |_| ())),
        &due,
    );
}

#[test]
fn with_too_few_buffers_the_default_is_bob() {
    let due = [Bob(0), Bob(1), Bob(2), Bob(3)];
    with_both(
        Fields::Alternate,
        Deinterlace::Auto,
        5,
        |video| (0..4).for_each(|n| video.send(n, |_| ())),
        &due,
    );
    with_both(
        Fields::Woven,
        Deinterlace::Auto,
        3,
        |video| (0..2).for_each(|n| video.send(2 * n, |_| ())),
        &due,
    );
}

#[test]
fn no_frame_is_made_of_a_damaged_field_or_across_a_missing_one() {
    let play = |video: &mut Video| {
        (0..4).for_each(|moment| video.send(moment, |_| ()));
        video.send(4, |info| info.damage = Some(Damage::LINE));
        (5..7).for_each(|moment| video.send(moment, |_| ()));
        // Two go by unseen, so the parities still take turns.
        video.run_for_frames(2);
        (9..13).for_each(|moment| video.send(moment, |_| ()));
    };
    let due = [
        Alone(0),
        Alone(1),
        Both(2),
        Past(3),
        Past(3),
        Alone(5),
        Alone(6),
        Alone(6),
        Alone(6),
        Alone(9),
        Alone(10),
        Both(11),
        Past(12),
    ];
    with_both(Fields::Alternate, Deinterlace::Adaptive, 0, play, &due);
}

#[test]
fn the_pictures_of_240p_come_at_once_and_join_no_fields_history() {
    let as_240p = |info: &mut FrameInfo| {
        (info.order, info.oddities) = (FieldOrder::Progressive, Some(Oddities::NOT_INTERLACED))
    };
    let play = |video: &mut Video| {
        (0..4).for_each(|moment| video.send(moment, |_| ()));
        (4..7).for_each(|moment| video.send(moment, as_240p));
        (7..11).for_each(|moment| video.send(moment, |_| ()));
    };
    let due = [
        Alone(0),
        Alone(0),
        Alone(1),
        Both(2),
        Whole(4),
        Whole(5),
        Whole(6),
        Alone(7),
        Alone(7),
        Alone(8),
        Both(9),
        Past(10),
    ];
    with_both(Fields::Alternate, Deinterlace::Auto, 6, play, &due);
}

#[test]
fn fields_that_the_screen_has_no_time_for_still_serve_as_history() {
    let play = |video: &mut Video| {
        for moment in 0..12 {
            video.give(moment, SMALL.frame_time() / 4, |_| ());
            video.run_for_frames(u32::from(moment % 3 == 2));
        }
    };
    with_both(
        Fields::Alternate,
        Deinterlace::Adaptive,
        0,
        play,
        &[Alone(1), Both(4), Both(7), Both(10), Past(11)],
    );
}

#[test]
fn queued_buffers_are_one_video() {
    let play = |video: &mut Video| {
        for moment in [0, 2, 4] {
            let buffer = video.buffer(moment);
            video.rig.flip(buffer).unwrap();
        }
        video.run_for_frames(6);
    };
    with_both(
        Fields::Woven,
        Deinterlace::Adaptive,
        0,
        play,
        &[Alone(0), Alone(1), Both(2), Both(3), Both(4), Past(5)],
    );
}

#[test]
fn a_still_picture_is_woven_and_nothing_that_moves_leaves_a_comb() {
    let mut rig = super::monitor();
    let size = Size::of_mode(SMALL);
    let mut format = DisplayFormat::of_mode(SMALL).with_format(Format::Uyvy);
    format.deinterlace = Deinterlace::Adaptive;
    let layout = rig.start_display(format);
    let still = lartvio_testbench::pattern(size, 1).uyvy;
    // In the left half, a box that differs only in its chroma and a white one leap on, and a line shows in one field only.
    let frame = |first: u32| {
        let byte = |(at, still): (u32, &u8)| {
            let (x, y, is_luma) = (at % layout.stride / 2, at / layout.stride, at % 2 == 1);
            let moment = first + y % 2;
            match (x / 6 == moment, y, is_luma) {
                _ if x >= 48 => *still,
                (true, 1..=12, false) => 200,
                (true, 14..23, true) => 235,
                (_, 28, true) if moment == 2 => 235,
                _ => 128,
            }
        };
        Vec::from_iter((0..).zip(&still).map(byte))
    };
    rig.next_on_screen();
    for first in [0, 2, 4, 6] {
        let buffer = rig.filled(layout, &frame(first));
        rig.flip(buffer).unwrap();
    }
    let woven = lartvio::frame::Frame::from_memory(&still, size, Format::Uyvy).rgb();
    for (moment, picture) in (0..8).map(|moment| (moment, rig.next_on_screen().picture)) {
        let at = |x: u32, y: u32| picture.rgb_pixel(x as usize, y as usize);
        let is_woven = |(x, y, Rgb(due)): (u32, u32, &Rgb<u8>)| {
            x < 48 || (0..3).all(|c| at(x, y)[c].abs_diff(due[c]) <= 1)
        };
        assert!(
            moment < 2 || woven.enumerate_pixels().all(is_woven),
            "{moment}"
        );
        // Wherever the boxes are or were, a row must look like both of its neighbours.
        for (x, y) in (0..48).flat_map(|x| [5, 6, 7, 17, 18].map(|y| (x, y))) {
            assert_eq!(at(x, y), at(x, y + 1), "{x}, {y} at {moment}");
        }
        assert_eq!(
            (26..32).all(|y| at(0, y) == at(0, 26)),
            moment != 2,
            "{moment}"
        );
    }
}

#[test]
fn a_fault_on_any_of_its_channels_ends_the_frame_in_border_and_the_next_is_exact() {
    let mut rig = super::monitor();
    let mut format = DisplayFormat::of_mode(SMALL)
        .with_size(Size::new(120, 40))
        .with_enlarge(Enlarge::Fit);
    (format.deinterlace, format.format, format.border_rgb) =
        (Deinterlace::Adaptive, Format::Xbgr32, Some([1, 2, 3]));
    let expected = rig.show_noise(format, (0, 0), 1);
    expected.assert_is(&rig.settled_on_screen().picture, &format);
    let mut spoilt = 0;
    for step in 0..16 {
        let (now, before) = (rig.board().now(), rig.display_counters().damaged);
        let fault = [Fault::SlaveError, Fault::WithholdBus(250 * US)][step as usize % 2];
        rig.board().inject(now + (70 + step * 9) * US, fault);
        let picture: Picture = rig.next_on_screen().picture;
        let first_wrong = expected.wrong(&picture).next();
        let rest = &picture.rgb().unwrap()[3 * first_wrong.unwrap_or(96 * 32)..];
        assert!(rest.chunks(3).all(|pixel| pixel == [1, 2, 3]), "{step}");
        rig.board().axi_memory().unwrap().errors = [None; 2];
        expected.assert_is(&rig.next_on_screen().picture, &step);
        assert_eq!(
            rig.display_counters().damaged - before,
            u32::from(first_wrong.is_some()),
            "{step}"
        );
        spoilt += u32::from(first_wrong.is_some());
    }
    assert!(spoilt >= 8, "{spoilt}");
}
