//! A master of AXI4-Stream video.

pub use super::rgb_source::suffers;

use crate::i2c::Slave;
use crate::verilator::Pin;
use crate::video::Feed;
use crate::{Fault, Setup, SourceModel, Time};
use lartvio_host::VideoMode;

/// Clocks for which a reset lasts.
const RESET_CLOCKS: u32 = 3;

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    let sender = StreamSender::new(setup.source_mode, setup.seed);
    (Box::new(sender), Slave::new(0))
}

/// Sends at most its mode's frame rate, pauses at random, and waits for as long as it is told to.
/// Without TVALID its other signals carry rubbish. Its first beats are the end of some frame.
///
/// A picture of another size than the mode's is cut, or padded with black.
pub struct StreamSender {
    mode: VideoMode,
    /// Of the frame being sent.
    size: [u32; 2],
    feed: Option<Feed>,
    picture: (usize, Vec<u8>),
    /// Of the next beat.
    column: u32,
    row: u32,
    random: fastrand::Rng,
    /// The beat on the pins has not been taken.
    is_waiting: bool,
    clocks_in_frame: u32,
    reset_clocks: u32,
    /// Pixels to add to the next line, and lines to add to this frame.
    length_error: i32,
    height_error: i32,
    other_frames: u32,
    noise_until: Time,
    silent_until: Time,
}

impl StreamSender {
    /// Silent until it is started.
    pub fn new(mode: VideoMode, seed: u64) -> Self {
        Self {
            mode,
            size: [0; 2],
            feed: None,
            picture: (0, Vec::new()),
            column: 0,
            row: 0,
            random: fastrand::Rng::with_seed(seed),
            is_waiting: false,
            clocks_in_frame: 0,
            reset_clocks: 0,
            length_error: 0,
            height_error: 0,
            other_frames: 0,
            noise_until: 0,
            silent_until: 0,
        }
    }

    /// From the next frame on.
    pub(crate) fn change_mode(&mut self, mode: VideoMode) {
        self.mode = mode;
    }

    #[cold]
    fn begin_frame(&mut self) {
        if let Some(picture) = self.feed.as_mut().and_then(|feed| feed()) {
            self.picture = (picture.width, picture.to_rgb());
        }
        self.size = [self.mode.width(), self.mode.height()];
        if self.other_frames > 0 {
            self.other_frames -= 1;
            self.size = self.size.map(|length| length * 3 / 4);
        }
        (self.column, self.row, self.clocks_in_frame) = (0, 0, 0);
    }

    /// TDATA, TUSER and TLAST, unless it is between frames.
    fn next_beat(&mut self) -> Option<(u32, bool, bool)> {
        let [width, height] = [(0, self.length_error), (1, self.height_error)]
            .map(|(axis, error)| self.size[axis].saturating_add_signed(error).max(1));
        if self.row >= height {
            if self.row != u32::MAX {
                (self.row, self.height_error) = (u32::MAX, 0);
            }
            if self.clocks_in_frame >= self.mode.frame_clocks() {
                self.begin_frame();
            }
            return None;
        }
        let (x, y, (stride, rgb)) = (self.column as usize, self.row as usize, &self.picture);
        let data = match rgb.get(3 * (y * stride + x)..) {
            Some([r, g, b, ..]) if x < *stride => u32::from_be_bytes([0, *r, *b, *g]),
            _ => 0,
        };
        self.column += 1;
        let ends_line = self.column >= width;
        if ends_line {
            // A fault that came too late to shorten this line waits for the next.
            if self.column == width {
                self.length_error = 0;
            }
            (self.column, self.row) = (0, self.row + 1);
        }
        Some((data, (x, y) == (0, 0), ends_line))
    }
}

impl SourceModel for StreamSender {
    fn pins(&self) -> &'static [&'static str] {
        &[
            "s_axis_aresetn",
            "s_axis_tdata",
            "s_axis_tuser",
            "s_axis_tlast",
            "s_axis_tvalid",
            "s_axis_tready",
        ]
    }

    fn hz(&self) -> u32 {
        self.mode.pixel_hz
    }

    #[inline]
    fn step(&mut self, now: Time, _: Time, pins: &[Pin]) -> bool {
        let [reset_n, data, user, last, valid, ready] = pins else {
            return true;
        };
        self.clocks_in_frame = self.clocks_in_frame.saturating_add(1);
        reset_n.set(self.reset_clocks == 0);
        if self.reset_clocks > 0 {
            self.reset_clocks -= 1;
            (self.is_waiting, self.row) = (false, u32::MAX);
        }
        if !self.is_waiting {
            // The pauses use up what the receiver's 16 clocks leave of half the blanking.
            let across = self.mode.across;
            let pauses =
                self.random.u32(..across.total()) < (across.blanking() / 2).saturating_sub(8);
            let sends =
                !pauses && reset_n.high() && self.feed.is_some() && now >= self.silent_until;
            let beat = sends.then(|| self.next_beat()).flatten();
            let bits = self.random.u32(..);
            let rubbish = (bits >> 8, bits & 3 == 0, bits & 12 == 0);
            let (word, first, end) = beat.filter(|_| now >= self.noise_until).unwrap_or(rubbish);
            data.set(word);
            user.set(first);
            last.set(end);
            valid.set(beat.is_some());
        }
        self.is_waiting = valid.high() && !ready.high();
        true
    }

    fn start(&mut self, feed: Feed) {
        self.feed = Some(feed);
        (self.size, self.column, self.row) = ([7, 2], 3, 1);
        self.clocks_in_frame = self.mode.frame_clocks();
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        match fault {
            Fault::DropBytes(count) => self.length_error = -(count as i32),
            Fault::AddBytes(count) => self.length_error = count as i32,
            Fault::DropLines(count) => self.height_error = -(count as i32),
            Fault::AddLines(count) => self.height_error = count as i32,
            Fault::OtherStandard(frames) => self.other_frames = frames,
            Fault::Noise(time) => self.noise_until = now + time,
            Fault::SignalLoss(time) => self.silent_until = now + time,
            Fault::Glitch(..) => self.reset_clocks = RESET_CLOCKS,
            _ => {}
        }
    }
}
