//! The soak of the monitor, all panels, the upscaler, the RGB source and both streams.

use super::lcd::{self, Painter};
use super::{Pins, Tally};
use crate::screens::{self, Computer, Expected};
use crate::{processing, Language, Rig};
use fastrand::Rng;
use lartvio_hdl::{Design, Memory, Source};
use lartvio_host::*;
use lartvio_sim::hdmi::Sound;
use lartvio_sim::video::StreamReceiver;
use lartvio_sim::{time_of, Fault, Setup, Time, NS, US};

const ROUNDS: u32 = 6;
const FAULTS: u32 = 3;
const GLITCHES: u32 = 4;

/// A board with drawn clocks, memory and wiring.
pub(super) fn draw_setup(design: &Design, random: &mut Rng) -> Setup {
    let mut setup = screens::setup(design);
    setup.seed = random.u64(..);
    setup.video_ppm = [(); 2].map(|()| random.i32(-4_000..=4_000));
    setup.grant_delay = [18 * NS, random.u64(18..400) * NS];
    (setup.axi_stalls, setup.axi_latency) = (random.f32() * 0.25, random.u32(..=60));
    setup.interrupt_latency = random.u64(..10) * US;
    let [is_rgb, is_lvds] = ["rgb", "lvds"].map(|name| design.sink_name() == name);
    setup.panel.bits_18 = (is_rgb || is_lvds) && random.u8(..4) == 0;
    setup.panel.jeida = is_lvds && random.bool();
    (setup.panel.falling_edge, setup.panel.de_low) =
        (is_rgb && random.bool(), is_rgb && random.bool());
    setup
}

pub fn run(language: Language, design: &Design, random: &mut Rng, tally: &mut Tally) {
    let setup = draw_setup(design, random);
    let panel = setup.panel;
    let mut rig = Rig::driven(language, setup);
    let mut pins = Pins::of(design, random);
    assert!(pins.count() <= (ROUNDS * GLITCHES) as usize);
    for _ in 0..ROUNDS {
        rig.scatter = (design.page_tables && random.bool()).then(|| random.fork());
        let now = rig.board().now();
        if let Some(monitor) = rig.board().hdmi() {
            let hz = [32_000, 44_100, 48_000][random.usize(..3)];
            monitor.adc.samples = (1..100_000).map(|n| [n, -n]).collect();
            monitor.adc.start(now, Sound::new(hz, 24));
        }
        let mut round = Round::start(&mut rig, design, panel, random);
        for turn in 0..FAULTS + GLITCHES {
            if let Some(painter) = &mut round.painter {
                // A wrong bit in a word of data would last, if its row were not read again.
                let next = painter.change(&mut rig, turn < FAULTS && random.bool(), random);
                round.outgoing = Some(std::mem::replace(&mut round.expected, next));
            }
            let at = rig.board().now() + random.u64(..round.frame);
            let (fault, lasts) = match turn < FAULTS {
                true => round.inject(&mut rig, design, at, random),
                false => (pins.glitch_next(&mut rig, at, random), US),
            };
            tally.faults += 1;
            tally.glitches += u64::from(turn >= FAULTS);
            round.recover(&mut rig, fault, at + lasts, tally);
        }
        check_sound(&mut rig, &round.format);
        // The next round's modes come at any clock.
        rig.board().run_for(random.u64(..round.frame));
        if round.capture.is_some() {
            rig.stop_capture();
        }
        rig.stop_display();
    }
}

/// In a mode with room for it, the samples count up again once the faults are over.
fn check_sound(rig: &mut Rig, format: &DisplayFormat) {
    let has_sound = MonitorSignal::new(format, SinkKind::Hdmi, MonitorSupport::TV).audio;
    if rig.board().hdmi().is_none() || !has_sound {
        return;
    }
    rig.board().run_for(300 * US);
    let heard = &rig.board().hdmi().expect("a monitor").heard().samples;
    let last = &heard[heard.len() - 6..];
    assert!(
        (0..)
            .zip(last)
            .all(|(n, pair)| *pair == [last[0][0] + n, last[0][1] - n]),
        "{last:?}"
    );
}

struct Round {
    expected: Expected,
    format: DisplayFormat,
    capture: Option<(Computer, CaptureFormat, Size)>,
    /// The longer of the two sides' frames.
    frame: Time,
    /// On an 8080 panel the picture changes before each fault, from this one.
    painter: Option<Painter>,
    outgoing: Option<Expected>,
}

impl Round {
    fn start(rig: &mut Rig, design: &Design, panel: PanelOptions, random: &mut Rng) -> Self {
        // Short lines leave a slow memory little time for its first burst.
        let most_hz = if design.has_fast_display() {
            100_000_000
        } else if design.memory == Memory::Axi {
            40_000_000
        } else {
            16_000_000
        };
        let ((mut format, pan), capture) = loop {
            let [screen, source] = [(); 2].map(|()| screens::small_mode(random, most_hz));
            let screen = design
                .sink
                .and_then(|sink| sink.lcd)
                .map_or(screen, |_| lcd::mode(random));
            let display = screens::display_format(random, screen, rig.features());
            let capture = (design.source_kind() != Source::Absent)
                .then(|| screens::capture_format(random, source, rig.features()));
            let works = |capture| rig.try_both_formats(capture, display.0).is_ok();
            if rig.try_display_format(display.0).is_ok() && capture.is_none_or(works) {
                break (display, capture);
            }
        };
        format.panel = panel;
        if let Some(receiver) = rig.board().own_sink::<StreamReceiver>() {
            receiver.demands = format.mode;
        }
        let number = random.u32(..);
        let expected = rig.show_noise(format, pan, number);
        expected.assert_is(&rig.settled_on_screen().picture, &format);
        let modes = format
            .mode
            .into_iter()
            .chain(capture.and_then(|capture| capture.mode));
        let capture = capture.map(|capture| {
            let computer = Computer::start(rig, capture.mode.expect("a mode"));
            (computer, capture, rig.start_capture(capture, 6).size)
        });
        let frame = modes
            .map(|mode| time_of(mode.frame_time()))
            .max()
            .unwrap_or(0);
        let chip = design.sink.and_then(|sink| sink.lcd);
        Self {
            painter: chip.map(|_| Painter::new(rig, format, pan, number)),
            outgoing: None,
            expected,
            format,
            capture,
            frame: frame + chip.map_or(0, |chip| lcd::longest_update(chip, design.bus_hz())),
        }
    }

    /// A fault, and how long it can go on doing harm.
    fn inject(&self, rig: &mut Rig, design: &Design, at: Time, random: &mut Rng) -> (Fault, Time) {
        let length = random.u64(US..self.frame);
        let faults = [
            Fault::DropBytes(random.u32(1..30)),
            Fault::AddBytes(random.u32(1..200)),
            Fault::DropLines(random.u32(1..8)),
            Fault::AddLines(random.u32(1..8)),
            Fault::Noise(length),
            Fault::SignalLoss(length),
            Fault::OtherStandard(1),
            Fault::SourceClockStop(length),
            Fault::EncoderClockStop(length),
            Fault::Unplug(length),
            Fault::SlaveError,
            Fault::WithholdBus(length),
        ];
        let possible = Vec::from_iter(
            faults
                .into_iter()
                .filter(|fault| fault.can_happen_to(design)),
        );
        let fault = possible[random.usize(..possible.len())];
        rig.board().inject(at, fault);
        (
            fault,
            self.frame << u32::from(self.painter.is_none() || self.capture.is_some()),
        )
    }

    /// Checks every frame of both sides, up to the first that begins after `over`, which must be good.
    fn recover(&mut self, rig: &mut Rig, fault: Fault, mut over: Time, tally: &mut Tally) {
        let is_reset = matches!(fault, Fault::Glitch("reset_n" | "aresetn", _));
        if is_reset {
            rig.display_on().expect("the display to start again");
            self.expected
                .assert_is(&rig.settled_on_screen().picture, &self.format);
            self.capture
                .iter()
                .for_each(|_| rig.capture_on().expect("capture to start again"));
            over = rig.board().now();
        }
        // A wrong bit in a word of data cannot be seen.
        let excused_shown = if matches!(fault, Fault::Glitch("d", _)) {
            self.expected.reach
        } else {
            0
        };
        let excused_captured = if matches!(fault, Fault::Glitch("rx_data", _)) {
            let format = self
                .capture
                .as_ref()
                .map_or(Format::Grey, |(_, format, _)| format.format);
            processing::reach(2 + usize::from(format.is_planar()), format, rig.features())
        } else {
            0
        };
        let (counted_before, mut wrong) = (rig.display_counters().damaged, 0);
        let (mut clean, mut seen, mut is_shown) = (None, None, false);
        let mut last_ended = 0;
        while !is_shown || (self.capture.is_some() && (clean.is_none() || seen < clean)) {
            rig.wait(std::time::Duration::from_micros(10));
            let now = rig.board().now();
            assert!(
                now < over + 5 * self.frame + 200 * US,
                "no good frame after {fault:?}"
            );
            let is_over = self.painter.is_some() && now >= over;
            if let Some(memory) = rig.board().axi_memory().filter(|_| is_over) {
                // An error that has found nothing to strike must not wait for the next change.
                memory.errors = [None; 2];
            }
            while let Some(shown) = rig.board().take_shown() {
                tally.shown += 1;
                let differs = |one: &Expected| one.wrong(&shown.picture).count() > excused_shown;
                self.outgoing.take_if(|old| differs(old));
                wrong += u32::from(self.outgoing.is_none() && differs(&self.expected));
                // An 8080 panel's frame is read before any of it is sent.
                let began = shown.writes.map_or(shown.began, |_| Some(last_ended));
                last_ended = shown.ended;
                if began > Some(over + self.frame) {
                    self.expected
                        .assert_is(&shown.picture, &(fault, self.format));
                    is_shown = true;
                }
            }
            let Some((computer, format, size)) = &self.capture else {
                continue;
            };
            clean = clean.or((now >= over).then(|| computer.begun()));
            while let Some(frame) = rig.try_next_frame() {
                if frame.info.damage.is_some() {
                    tally.damaged += 1;
                    continue;
                }
                let (mut number, wrong) = computer.likeliest(&frame, *format, *size);
                // Frames without any edge are all alike, and the likeliest is then the newest.
                if let Some(clean) =
                    clean.filter(|clean| number > *clean && format.format == Format::Edges)
                {
                    let due = computer.exactly(clean, *format, *size);
                    if processing::wrong_pixels(&frame, &due, *format, rig.features()) == 0 {
                        number = clean;
                    }
                }
                assert!(
                    wrong <= excused_captured,
                    "{wrong} wrong pixels after {fault:?} in {format:?}"
                );
                if format.statistics.is_some() && excused_captured == 0 {
                    processing::assert_sums(
                        &frame,
                        &computer.exactly(number, *format, *size),
                        *format,
                    );
                }
                assert!(
                    seen >= clean || Some(number) <= clean,
                    "the first clean frame was lost after {fault:?} in {format:?}"
                );
                (tally.good, seen) = (tally.good + 1, Some(number));
            }
        }
        rig.service();
        let counted = rig.display_counters().damaged - counted_before;
        assert!(
            wrong <= counted,
            "a wrong frame was shown, and not counted, after {fault:?}"
        );
    }
}
