//! The random soak: one board a seed, and on it a series of random modes and faults.

use crate::{expect, Rig};
use fastrand::Rng;
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::*;
use lartvio_sim::lart::PadDelays;
use lartvio_sim::{Fault, Setup, NS, US};

const STANDARD: Standard = Standard::Miniature;
const ROUNDS: u32 = 6;

/// Frames of a soak. Every good one was compared with its source.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub good: u64,
    pub damaged: u64,
    pub shown: u64,
    pub faults: u64,
}

/// Runs one seed, and panics if the promise is broken.
pub fn run(seed: u64, tally: &mut Tally) {
    let mut random = Rng::with_seed(seed);
    let designs: Vec<_> = Design::all()
        .into_iter()
        .filter(|d| d.source == Source::Saa7113)
        .collect();
    let design = &designs[seed as usize % designs.len()];
    let mut setup = Setup::of(design.name, STANDARD).expect("a named design");
    setup.seed = seed;
    setup.video_ppm = [(); 2].map(|()| random.i32(-10_000..=10_000));
    setup.pads = PadDelays::corner(random.u8(..32));
    setup.grant_delay = [18 * NS, random.u64(18..600) * NS];
    setup.cpu_pause = random.u64(300..4_000) * NS;
    (setup.axi_stalls, setup.axi_latency) = (random.f32() * 0.5, random.u32(..=200));
    setup.interrupt_latency = random.u64(..30) * US;
    setup.bus_hz = match random.u8(..3) {
        0 if design.memory == Memory::Lart => 55_296_000,
        1 => random.u32(80_000_000..=design.bus_hz()),
        _ => design.bus_hz(),
    };
    let mut rig = Rig::without_wave(setup);
    for _ in 0..ROUNDS {
        rig.scatter = (rig.features().page_tables && random.bool()).then(|| random.fork());
        round(&mut rig, &mut random, tally);
    }
}

fn even_below(random: &mut Rng, limit: u32) -> u32 {
    2 * random.u32(..=limit / 2)
}

pub fn capture_format(random: &mut Rng, formats: &[Format]) -> CaptureFormat {
    let whole = Size::of(STANDARD);
    let mut format =
        CaptureFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    let mut window = whole;
    if random.bool() {
        window = Size::new(
            4 * random.u32(4..=whole.width / 4),
            random.u32(8..=whole.height),
        );
        let (x, y) = (
            even_below(random, whole.width - window.width),
            even_below(random, whole.height - window.height),
        );
        format.crop = Some(Rect { x, y, size: window });
    }
    if random.u8(..4) == 0 {
        (format.fields, window.height) = (Fields::Alternate, window.height.div_ceil(2));
    }
    if random.bool() {
        let width = random
            .u32(window.width.div_ceil(8)..=window.width)
            .next_multiple_of(1 + u32::from(format.format.is_paired()));
        format.size = Some(Size::new(
            width,
            random.u32(window.height.div_ceil(8).max(4)..=window.height),
        ));
    }
    format
}

fn full_or_half(random: &mut Rng, formats: &[Format]) -> CaptureFormat {
    let whole = Size::of(STANDARD);
    let format = CaptureFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    match random.u8(..3) {
        0 => format.with_size(Size::new(whole.width / 2, whole.height / 2)),
        1 => format.with_fields(Fields::Alternate),
        _ => format,
    }
}

pub fn display_format(random: &mut Rng, formats: &[Format]) -> (DisplayFormat, (u32, u32)) {
    let whole = Size::of(STANDARD);
    let mut format =
        DisplayFormat::new(STANDARD).with_format(formats[random.usize(..formats.len())]);
    let step = 1 + u32::from(format.format.is_paired());
    if random.bool() {
        format.size = Size::new(
            random.u32(4..=whole.width).next_multiple_of(step),
            random.u32(2..=whole.height),
        );
    }
    let spare = Size::new(even_below(random, 300), random.u32(..5));
    format.virtual_size = Some(Size::new(
        format.size.width + spare.width,
        format.size.height + spare.height,
    ));
    format.border = Colour::from_rgb(random.u8(..), random.u8(..), random.u8(..));
    (
        format,
        (
            random.u32(..=spare.width) / step * step,
            random.u32(..=spare.height),
        ),
    )
}

/// A fault, and how long it can go on doing harm.
fn fault(random: &mut Rng, frame: u64) -> (Fault, u64) {
    let length = random.u64(US..frame);
    let fault = match random.u8(..14) {
        0 => Fault::DropBytes(random.u32(1..60)),
        1 => Fault::AddBytes(random.u32(1..300)),
        2 => Fault::DropLines(random.u32(1..20)),
        3 => Fault::AddLines(random.u32(1..40)),
        4 => Fault::DropField,
        5 => Fault::RepeatField,
        6 => Fault::Noise(length),
        7 => Fault::SignalLoss(length),
        8 => return (Fault::OtherStandard(1), 2 * frame),
        9 => Fault::SourceClockStop(length / 3),
        10 => Fault::FlipXy(1 << random.u8(..8) | 1 << random.u8(..8)),
        11 => Fault::EncoderClockStop(length),
        12 => Fault::SlaveError,
        _ => Fault::WithholdBus(length),
    };
    (fault, frame)
}

fn round(rig: &mut Rig, random: &mut Rng, tally: &mut Tally) {
    let formats: Vec<Format> = Format::ALL
        .iter()
        .copied()
        .filter(|format| rig.features().has(*format))
        .collect();
    let display = rig.features().display.then(|| {
        let (display, pan) = display_format(random, &formats);
        rig.start_display(display);
        let (buffer, bytes) = rig.painted(random.u32(..));
        rig.flip(buffer).expect("a flip");
        rig.pan(pan.0, pan.1).expect("a pan");
        (expect::display(&bytes, display, pan), display.format)
    });
    let capture = match rig.features().any_size {
        true => capture_format(random, &formats),
        false => full_or_half(random, &formats),
    };
    rig.start_capture(capture, 4);
    if !rig.camera().is_on() {
        rig.play();
    }

    let frame = rig.frame_time();
    for _ in 0..2 {
        let ((fault, lasts), at) = (
            fault(random, frame),
            rig.board().now() + random.u64(..frame),
        );
        rig.board().inject(at, fault);
        tally.faults += 1;
        while rig.board().now() < at + lasts {
            let captured = rig.next_frame();
            count(rig, &captured, tally);
        }
        // The first pattern to begin from here on is a whole, clean frame.
        let clean = rig.playing() + 1;
        let mut seen = None;
        while seen < Some(clean) {
            let captured = rig.next_frame();
            seen = count(rig, &captured, tally).or(seen);
            assert!(rig.playing() < clean + 3, "no good frame after {fault:?}");
        }
        assert_eq!(seen, Some(clean), "the first clean frame after {fault:?}");
    }
    if let Some((expected, format)) = &display {
        // Capture runs out of buffers meanwhile.
        expect::assert_shows(&rig.fresh_shown(), expected, *format);
        tally.shown += 1;
    }
    let captured = rig.next_frame();
    count(rig, &captured, tally);
    // It is stopped at any clock.
    rig.board().run_for(random.u64(..frame));
    for captured in rig.stop_capture() {
        count(rig, &captured, tally);
    }
    if display.is_some() {
        rig.stop_display();
    }
}

fn count(rig: &Rig, frame: &crate::Captured, tally: &mut Tally) -> Option<u32> {
    let good = frame.info.damage.is_none();
    *(if good {
        &mut tally.good
    } else {
        &mut tally.damaged
    }) += 1;
    good.then(|| rig.identify(frame))
}
