//! The random soak: one board a seed, and on it a series of random modes and faults.

pub mod any_design;
pub mod broadcast;
pub mod converter;
mod faults;
mod formats;
mod full_size;
pub mod keyed;
mod lcd;
mod pins;
pub mod screens;
pub mod signals;

use faults::fault;
pub use faults::Tally;
use formats::STANDARD;
pub use formats::{capture_format, display_format};
pub use pins::Pins;

use crate::converter::{bridge, small};
use crate::{expect, mixtures, processing, Language, Rig};
use fastrand::Rng;
use formats::full_or_half;
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::*;
use lartvio_sim::lart::PadDelays;
use lartvio_sim::video::Picture;
use lartvio_sim::{Fault, Setup, Time, NS, US};

const ROUNDS: u32 = 6;
/// In each round. That is enough for every pin to have its turn on each board.
const GLITCHES: u32 = 4;
/// The seeds after which the designs repeat. The last three are the sources without a miniature
/// raster, the one before them is a tape or a console on each design that takes one, and the one
/// before that has the monitor and the panels. Two more have the parts that process pictures,
/// one the composite source in colour, one the converters, and one a design with random options.
pub const CYCLE: u64 = 32;

/// Runs one seed, and panics if the promise is broken.
pub fn run(language: Language, seed: u64, tally: &mut Tally) {
    let mut random = Rng::with_seed(seed);
    let (designs, others): (Vec<_>, Vec<_>) = Design::all()
        .into_iter()
        .partition(|d| d.source_kind() == Source::Saa7113);
    if let Some(design) = others.get((CYCLE - 1 - seed % CYCLE) as usize) {
        return full_size::run(language, design, &mut random, tally);
    }
    if seed % CYCLE == CYCLE - 1 - others.len() as u64 {
        for design in signals::DESIGNS {
            for info in signals::Signal::draw(design, &mut random).check(language) {
                tally.irregular += u64::from(info.oddities.is_some());
                tally.good += u64::from(info.oddities.is_none());
            }
        }
        let (frame, _) = broadcast::Broadcast::draw(&mut random).check(language);
        tally.irregular += u64::from(frame.info.oddities.is_some());
        tally.good += u64::from(frame.info.oddities.is_none());
        return;
    }
    if seed % CYCLE == CYCLE - 2 - others.len() as u64 {
        let designs = crate::screens::designs().into_iter();
        return designs
            .chain([
                crate::screens::streams(),
                crate::screens::fast_hdmi(),
                crate::screens::widest(),
            ])
            .chain(crate::lcd::designs())
            .for_each(|design| screens::run(language, &design, &mut random, tally));
    }
    match CYCLE - seed % CYCLE - others.len() as u64 {
        3 => {
            for design in [processing::monitor(), processing::streams()] {
                screens::run(language, &design, &mut random, tally);
                keyed::run(language, &design, &mut random, tally);
            }
        }
        4 => {
            television(
                language,
                &processing::television(),
                seed,
                &mut random,
                tally,
            );
            keyed::run(language, &processing::television(), &mut random, tally);
        }
        5 => full_size::run(language, &crate::composite::design(), &mut random, tally),
        6 => {
            let decoders = [Source::Saa7113, Source::Tvp5150, Source::Adv7180].map(small);
            for design in decoders.into_iter().chain([bridge()]) {
                // No driver takes part, so each language only makes another draw.
                converter::run(&design, 2 * seed + language as u64, 8, tally);
            }
        }
        7 => any_design::run(language, &mixtures::drawn(seed), random.usize(..60), tally),
        _ => television(
            language,
            &designs[seed as usize % designs.len()],
            seed,
            &mut random,
            tally,
        ),
    }
}

/// A design with the decoder, and perhaps the encoder.
pub fn television(
    language: Language,
    design: &Design,
    seed: u64,
    random: &mut Rng,
    tally: &mut Tally,
) {
    let mut setup = Setup::for_design(design, STANDARD).expect("a design");
    setup.seed = seed;
    setup.video_ppm = [(); 2].map(|()| random.i32(-10_000..=10_000));
    setup.pads = PadDelays::corner(random.u8(..32));
    setup.grant_delay = [18 * NS, random.u64(18..600) * NS];
    setup.cpu_pause = random.u64(300..4_000) * NS;
    (setup.axi_stalls, setup.axi_latency) = (random.f32() * 0.5, random.u32(..=200));
    setup.interrupt_latency = random.u64(..30) * US;
    (setup.decoder_deaf, setup.decoder_lock) =
        (random.u64(1..3_000) * US, random.u64(1..3_000) * US);
    setup.bus_hz = match random.u8(..3) {
        0 if design.memory == Memory::Lart => 55_296_000,
        1 => random.u32(80_000_000..=design.bus_hz()),
        _ => design.bus_hz(),
    };
    let mut rig = Rig::driven(language, setup);
    let mut pins = Pins::of(design, random);
    assert!(pins.count() <= (ROUNDS * GLITCHES) as usize);
    for _ in 0..ROUNDS {
        rig.scatter = (rig.features().page_tables && random.bool()).then(|| random.fork());
        round(&mut rig, random, &mut pins, tally);
    }
}

/// The picture on show, and a check that every frame which is not that picture has been counted.
struct Screen {
    expected: Picture,
    /// For rounding, in a converter or in the adjuster.
    tolerance: u8,
    /// The pairs on the screen that one word in memory reaches.
    word_reach: usize,
    /// Wrong frames, and frames counted as damaged, since the picture first showed.
    wrong: u32,
    damaged_before: u32,
}

impl Screen {
    fn start(rig: &mut Rig, random: &mut Rng, formats: &[Format]) -> Self {
        let shown = Vec::from_iter(
            formats
                .iter()
                .copied()
                .filter(|format| format.can_be_shown()),
        );
        let (display, pan) = display_format(random, &shown);
        let adjustment = processing::adjust(rig, random).unwrap_or_default();
        rig.start_display(display);
        let (buffer, bytes) = rig.painted(random.u32(..));
        rig.flip(buffer).expect("a flip");
        rig.pan(pan.0, pan.1).expect("a pan");
        let mut screen = Self {
            expected: expect::display_of(
                &expect::buffer_of(&bytes, display),
                display,
                pan,
                adjustment,
            ),
            tolerance: (display.format.is_rgb() || adjustment != Adjustment::default()).into(),
            // A word of grey is four pixels, and doubling and an odd start spread them. One of chroma is eight, in two lines.
            word_reach: if display.format.is_planar() { 16 } else { 5 },
            wrong: 0,
            damaged_before: 0,
        };
        screen.settle(rig);
        screen
    }

    fn settle(&mut self, rig: &mut Rig) {
        let shown = rig.fresh_shown();
        expect::assert_close(
            &shown.uyvy,
            &self.expected.uyvy,
            2 * shown.width,
            self.tolerance,
        );
        (self.wrong, self.damaged_before) = (0, rig.display_counters().damaged);
    }

    fn check(&mut self, rig: &mut Rig, fault: Fault, tally: &mut Tally) {
        let excused = self.word_reach * usize::from(matches!(fault, Fault::Glitch("d", _)));
        while let Some(shown) = rig.board().encoder.0.take_frame() {
            let wrong_pairs = expect::wrong_groups(
                &shown.picture().uyvy,
                &self.expected.uyvy,
                4,
                self.tolerance,
            );
            self.wrong += u32::from(wrong_pairs > excused);
            tally.shown += 1;
        }
        rig.service();
        let counted = rig.display_counters().damaged - self.damaged_before;
        assert!(
            self.wrong <= counted,
            "a wrong frame was shown, and not counted, after {fault:?}"
        );
    }
}

fn round(rig: &mut Rig, random: &mut Rng, pins: &mut Pins, tally: &mut Tally) {
    let formats: Vec<Format> = Format::ALL
        .iter()
        .copied()
        .filter(|format| rig.features().has(*format))
        .collect();
    let mut screen = rig
        .features()
        .display
        .then(|| Screen::start(rig, random, &formats));
    let mut capture = match rig.features().any_size {
        true => capture_format(random, &formats),
        false => full_or_half(random, &formats),
    };
    if rig.features().statistics {
        let plain = rig
            .try_capture_format(capture.with_format(Format::Uyvy))
            .or(rig.try_capture_format(capture));
        capture = processing::complete(
            capture,
            plain.expect("a format").size,
            rig.features(),
            random,
        );
    }
    capture.tolerant = random.bool();
    capture.on_damage = [OnDamage::Drop, OnDamage::Keep][random.usize(..2)];
    rig.start_capture(capture, 4);
    if !rig.camera().is_on() {
        rig.play();
    }
    rig.board().await_source();

    let frame = rig.frame_time();
    for turn in 0..2 + GLITCHES {
        let at = rig.board().now() + random.u64(..frame);
        let (fault, lasts) = if turn < 2 {
            let (fault, lasts) = fault(random, frame);
            rig.board().inject(at, fault);
            (fault, lasts)
        } else {
            tally.glitches += 1;
            (pins.glitch_next(rig, at, random), US)
        };
        tally.faults += 1;
        if let (Fault::Glitch("reset_n" | "aresetn", _), Some(screen)) = (fault, &mut screen) {
            rig.display_on().expect("the display to start again");
            screen.settle(rig);
        }
        recover(rig, fault, at + lasts, &mut screen, tally);
    }
    if let Some(screen) = &mut screen {
        // Capture runs out of buffers meanwhile.
        screen.settle(rig);
    }
    let captured = rig.next_frame();
    count(rig, &captured, 0, tally);
    // It is stopped at any clock.
    rig.board().run_for(random.u64(..frame));
    for captured in rig.stop_capture() {
        count(rig, &captured, 0, tally);
    }
    if screen.is_some() {
        rig.stop_display();
    }
}

/// Checks every frame up to the first whole one that begins after `over`, which must be good.
fn recover(
    rig: &mut Rig,
    fault: Fault,
    over: Time,
    screen: &mut Option<Screen>,
    tally: &mut Tally,
) {
    // A byte of chroma is two pixels', and scaling can share those between two pairs.
    let excused = if matches!(fault, Fault::Glitch("dec_data", _)) {
        processing::reach(4, rig.capture_format().format, rig.features())
    } else {
        0
    };
    let mut next = |rig: &mut Rig| {
        let captured = rig.next_frame();
        if let Some(screen) = screen {
            screen.check(rig, fault, tally);
        }
        count(rig, &captured, excused, tally)
    };
    while rig.board().now() < over {
        next(rig);
    }
    if matches!(fault, Fault::Glitch("reset_n" | "aresetn", _)) {
        rig.capture_on().expect("capture to start again");
        rig.board().await_source();
    }
    // The first pattern to begin from here on is a whole, clean frame.
    let clean = rig.playing() + 1;
    let mut seen = None;
    while seen < Some(clean) {
        seen = next(rig).or(seen);
        assert!(rig.playing() < clean + 3, "no good frame after {fault:?}");
    }
    assert_eq!(seen, Some(clean), "the first clean frame after {fault:?}");
}

/// A good and regular frame's number. It may have `excused` wrong pixels.
fn count(rig: &Rig, frame: &crate::Captured, excused: usize, tally: &mut Tally) -> Option<u32> {
    if frame.info.damage.is_some() {
        tally.damaged += 1;
        return None;
    }
    if frame.info.oddities.is_some() {
        tally.irregular += 1;
        return None;
    }
    tally.good += 1;
    match rig.likeliest(frame) {
        (number, wrong) if wrong <= excused && (excused > 0 || frame.statistics.is_none()) => {
            Some(number)
        }
        _ => Some(rig.identify(frame)),
    }
}
