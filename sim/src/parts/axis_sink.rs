//! A slave of AXI4-Stream video.

use crate::verilator::Pin;
use crate::video::Picture;
use crate::{Displayed, Fault, Log, Setup, SinkModel, Time};
use lartvio_host::VideoMode;
use std::collections::VecDeque;

/// Frames kept for the taking. Older ones are dropped.
const KEPT: usize = 8;
const RESET_PIN: &str = "m_axis_aresetn";
/// Clocks for which a reset lasts.
const RESET_CLOCKS: u32 = 3;

pub fn fit(setup: &Setup) -> Option<Box<dyn SinkModel>> {
    Some(Box::new(StreamReceiver::new(setup.screen_mode, setup.seed)))
}

/// Stalls at random, and at times waits for TVALID before it raises TREADY. It reports a beat that
/// changes before it is taken, and a frame that is not a rectangle.
///
/// With a mode it takes frames of that size only, at that rate, as a video output would. A frame
/// that a stop has cut short is dropped.
pub struct StreamReceiver {
    /// The mode, if it has one.
    pub demands: Option<VideoMode>,
    /// TREADY stays low until then.
    pub stalled_until: Time,
    random: fastrand::Rng,
    /// TDATA, TUSER and TLAST of a beat that was offered and not taken.
    offered: Option<[u32; 3]>,
    /// When the frame under way began, and when its last beat came.
    times: Option<[Time; 2]>,
    rgb: Vec<u8>,
    width: Option<usize>,
    column: usize,
    clocks_in_frame: u32,
    reset_clocks: u32,
    was_reset: bool,
    shown: VecDeque<Displayed>,
}

impl StreamReceiver {
    /// Waiting for a TUSER.
    pub fn new(demands: Option<VideoMode>, seed: u64) -> Self {
        Self {
            demands,
            stalled_until: 0,
            random: fastrand::Rng::with_seed(seed),
            offered: None,
            times: None,
            rgb: Vec::new(),
            width: None,
            column: 0,
            clocks_in_frame: u32::MAX,
            reset_clocks: 0,
            was_reset: false,
            shown: VecDeque::new(),
        }
    }

    #[cold]
    fn end_frame(&mut self) {
        let Some(([began, ended], width)) = self.times.take().zip(self.width) else {
            return;
        };
        let height = self.rgb.len() / 3 / width;
        if self.column == 0
            && self
                .demands
                .is_none_or(|mode| mode.height() as usize == height)
        {
            self.shown
                .drain(..self.shown.len().saturating_sub(KEPT - 1));
            self.shown.push_back(Displayed {
                began: Some(began),
                ..Displayed::new(ended, Picture::from_rgb(width, height, &self.rgb))
            });
        }
    }

    fn take(&mut self, now: Time, [data, user, last]: [u32; 3], log: &mut Log) {
        if user == 1 {
            self.end_frame();
            self.rgb.clear();
            self.width = self.demands.map(|mode| mode.width() as usize);
            (self.times, self.column, self.clocks_in_frame) = (Some([now; 2]), 0, 0);
        }
        let Some([_, latest]) = &mut self.times else {
            return log.report("AXI4-Stream frame", now, "a beat outside a frame", "TUSER");
        };
        let [_, r, b, g] = data.to_be_bytes();
        self.rgb.extend([r, g, b]);
        (*latest, self.column) = (now, self.column + 1);
        if last == 1 {
            let found = std::mem::take(&mut self.column);
            let due = *self.width.get_or_insert(found);
            if found != due {
                log.report("AXI4-Stream line", now, format_args!("{found} pixels"), due);
            }
            let whole = self.demands.map(|mode| 3 * due * mode.height() as usize);
            if whole == Some(self.rgb.len()) {
                self.end_frame();
            }
        }
    }
}

impl SinkModel for StreamReceiver {
    fn pins(&self) -> &'static [&'static str] {
        &[
            RESET_PIN,
            "m_axis_tdata",
            "m_axis_tuser",
            "m_axis_tlast",
            "m_axis_tvalid",
            "m_axis_tready",
        ]
    }

    fn hz(&self) -> u32 {
        self.demands
            .map_or(lartvio_regmap::limit::USUAL_PIXEL_HZ, |mode| mode.pixel_hz)
    }

    #[inline]
    fn sample(&mut self, now: Time, pins: &[Pin], log: &mut Log) {
        let [reset_n, data, user, last, valid, ready] = pins else {
            return;
        };
        self.clocks_in_frame = self.clocks_in_frame.saturating_add(1);
        let beat = valid.high().then(|| [data, user, last].map(Pin::get));
        if std::mem::replace(&mut self.was_reset, !reset_n.high()) && beat.is_some() {
            log.report("AXI4-Stream reset", now, "TVALID", "none after ARESETn");
        }
        if self.was_reset {
            (self.offered, self.times) = (None, None);
            return;
        }
        if self.offered.is_some_and(|old| Some(old) != beat) {
            log.report(
                "AXI4-Stream handshake",
                now,
                "a change",
                "none until TREADY",
            );
        }
        self.offered = beat.filter(|_| !ready.high());
        if let Some(beat) = beat.filter(|_| ready.high()) {
            self.take(now, beat, log);
        }
    }

    #[inline]
    fn drive(&mut self, now: Time, pins: &[Pin], _: &mut Log) {
        let [reset_n, _, user, _, valid, ready] = pins else {
            return;
        };
        reset_n.set(self.reset_clocks == 0);
        self.reset_clocks = self.reset_clocks.saturating_sub(1);
        // With a mode, the stalls use up half of the blanking.
        let (stalls, of, is_early) = self.demands.map_or((1, 4, false), |mode| {
            let is_early = user.high() && self.clocks_in_frame < mode.frame_clocks() - 1;
            (mode.across.blanking() / 2, mode.across.total(), is_early)
        });
        let is_shy = !valid.high() && self.random.bool();
        let stalls = self.random.u32(..of) < stalls || now < self.stalled_until;
        ready.set(!(is_early || is_shy || stalls));
    }

    fn suffer(&mut self, _: Time, fault: Fault) {
        if matches!(fault, Fault::Glitch(RESET_PIN, _)) {
            self.reset_clocks = RESET_CLOCKS;
        }
    }

    fn take_shown(&mut self) -> Option<Displayed> {
        self.shown.pop_front()
    }
}
