//! The FIFO sizing formula, against the thesis and against the simulation.

use lartvio_hdl::sizing::Mode;
use lartvio_host::*;
use lartvio_sim::wave::{Declaration, Level, Sink, Span, Trigger};
use lartvio_sim::{Setup, Time, MS, NS, US};
use lartvio_testbench::Rig;
use std::cell::Cell;
use std::io;
use std::rc::Rc;

/// The capture FIFO's highest level, and the most that the display's has lacked.
struct Peaks(Rc<Cell<[u32; 2]>>);

impl Sink for Peaks {
    fn begin(&mut self, _: &[Declaration], _: Time) -> io::Result<()> {
        Ok(())
    }
    fn end(&mut self, _: Time) -> io::Result<()> {
        Ok(())
    }
    fn change(&mut self, _: Time, signal: usize, level: Level) -> io::Result<()> {
        let (Level::Known(words), mut peaks) = (level, self.0.get()) else {
            unreachable!()
        };
        peaks[signal] = peaks[signal].max(if signal == 0 { words } else { 512 - words });
        self.0.set(peaks);
        Ok(())
    }
}

#[test]
#[ignore = "long: make test-all"]
fn the_simulated_fill_stays_below_the_prediction_and_within_a_fifth_of_it() {
    for (format, bus_hz, delay, both_ways) in [
        (Format::Rgb24, 110_592_000, 100, true),
        (Format::Rgb24, 110_592_000, 1_500, true),
        (Format::Rgb24, 55_296_000, 1_000, true),
        (Format::Xbgr32, 55_296_000, 100, true),
        (Format::Uyvy, 110_592_000, 2_000, true),
        (Format::Rgb24, 110_592_000, 5_000, false),
    ] {
        let mut setup = Setup::new(Standard::Pal);
        // The clocks are 1% apart, so that the two sides' lines slide through every phase.
        (setup.bus_hz, setup.grant_delay, setup.video_ppm) =
            (bus_hz, [delay * NS; 2], [0, -10_000]);
        let mut rig = Rig::without_wave(setup);
        rig.start_capture(CaptureFormat::new(Standard::Pal).with_format(format), 1);
        if both_ways {
            let layout = rig.start_display(DisplayFormat::new(Standard::Pal).with_format(format));
            let buffer = rig.buffer(layout.bytes());
            rig.flip(buffer).unwrap();
        }
        rig.play();
        let (peaks, now) = (Rc::new(Cell::new([0; 2])), rig.board().now());
        let span = Span {
            trigger: Trigger::At(now + 1_500 * US),
            before: 0,
            after: 18 * MS,
        };
        rig.board().waves().record(
            now,
            span,
            |signal| signal.group == "fifos",
            Box::new(Peaks(peaks.clone())),
        );
        rig.board().run_for(20 * MS);

        let usage = rig.board().usage();
        let grant_delay = usage.longest_wait as f64 * 1e-12;
        let sizing = Mode {
            standard: Standard::Pal,
            format,
            width: 720,
            lines: 576,
            both_ways,
            bus_hz,
            grant_delay,
        }
        .sizing();
        for fill in &peaks.get()[..1 + usize::from(both_ways)] {
            assert!(
                *fill <= sizing.worst_fill && *fill * 5 >= sizing.worst_fill * 4,
                "{format} {bus_hz} {delay}: {:?} against {sizing:?}",
                peaks.get()
            );
        }
        let hold = usage.longest_hold as f64 * 1e-12 / sizing.longest_hold;
        let load = usage.held as f64 / (20 * MS) as f64 / sizing.bus_load;
        assert!(
            (0.99..=1.0).contains(&hold) && (0.98..1.02).contains(&load),
            "{hold} {load}"
        );
    }
}
