//! A computer behind a TFP401 DVI receiver.

use crate::i2c::Slave;
use crate::verilator::Pin;
use crate::video::Feed;
use crate::{Fault, Setup, SourceModel, Time};
use lartvio_host::VideoMode;

/// SCDT falls only after so many clocks without a change of DE.
const DETECT_CLOCKS: u32 = 1_000_000;

pub fn fit(setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
    (Box::new(Tfp401::new(setup.source_mode)), Slave::new(0))
}

pub fn suffers(fault: Fault) -> bool {
    use Fault::*;
    matches!(
        fault,
        DropBytes(_)
            | AddBytes(_)
            | DropLines(_)
            | AddLines(_)
            | Noise(_)
            | SignalLoss(_)
            | OtherStandard(_)
            | SourceClockStop(_)
    )
}

/// Its data pins carry rubbish in blanking, and it is slow to say that its signal has gone.
///
/// A picture of another size than the mode's is cut, or padded with black.
pub struct Tfp401 {
    mode: VideoMode,
    /// That of the frame being sent.
    sending: VideoMode,
    feed: Option<Feed>,
    picture: (usize, Vec<u8>),
    /// Both count from their sync pulse's leading edge.
    column: u32,
    row: u32,
    /// Of an interlaced mode. The first field has a line more, in whose middle the second's VSYNC begins.
    is_second_field: bool,
    /// The frame is the end of a black one, from before the feed.
    leading_in: bool,
    random: fastrand::Rng,
    /// For the next picture line: pixels to add, and lines to leave out or send again.
    length_error: i32,
    lines_lost: u32,
    lines_again: u32,
    other_frames: u32,
    noise_until: Time,
    silent_until: Time,
    was_enabled: bool,
    still_clocks: u32,
}

impl Tfp401 {
    /// With no signal until it is started.
    pub fn new(mode: VideoMode) -> Self {
        Self {
            mode,
            sending: mode,
            feed: None,
            picture: (0, Vec::new()),
            column: 0,
            row: 0,
            is_second_field: false,
            leading_in: true,
            random: fastrand::Rng::with_seed(401),
            length_error: 0,
            lines_lost: 0,
            lines_again: 0,
            other_frames: 0,
            noise_until: 0,
            silent_until: 0,
            was_enabled: false,
            still_clocks: DETECT_CLOCKS,
        }
    }

    pub(crate) fn change_mode(&mut self, mode: VideoMode) {
        (self.mode, self.sending, self.leading_in) = (mode, mode, true);
        self.is_second_field = mode.interlaced;
        (self.column, self.row) = (0, mode.down.total().saturating_sub(mode.down.front + 2));
    }

    fn line(&self) -> Option<u32> {
        let down = self.sending.down;
        self.row
            .checked_sub(down.sync + down.back)
            .filter(|line| *line < down.active)
    }

    fn pixel(&self, x: u32, y: u32) -> u32 {
        let (width, rgb) = &self.picture;
        let y = (y << u32::from(self.sending.interlaced)) + u32::from(self.is_second_field);
        let at = 3 * (y as usize * width + x as usize);
        match rgb.get(at..at + 3) {
            Some([r, g, b]) if (x as usize) < *width && !self.leading_in => {
                u32::from_be_bytes([0, *r, *g, *b])
            }
            _ => 0,
        }
    }

    #[cold]
    fn end_line(&mut self) {
        let mut step = 1;
        if self.line().is_some() {
            self.length_error = 0;
            step += std::mem::take(&mut self.lines_lost);
            if self.lines_again > 0 {
                (step, self.lines_again) = (step - 1, self.lines_again - 1);
            }
        }
        // Only picture lines are lost.
        let down = self.sending.down;
        let last = (down.total() - down.front).max(self.row + 1);
        (self.column, self.row) = (0, (self.row + step).min(last));
        let is_first_field = self.sending.interlaced && !self.is_second_field;
        if self.row < down.total() + u32::from(is_first_field) {
            return;
        }
        (self.row, self.is_second_field) = (0, is_first_field);
        if is_first_field {
            return;
        }
        (self.sending, self.leading_in) = (self.mode, false);
        if let Some(picture) = self.feed.as_mut().and_then(|feed| feed()) {
            self.picture = (picture.width, picture.to_rgb());
        }
        if self.other_frames > 0 {
            self.other_frames -= 1;
            for axis in [&mut self.sending.across, &mut self.sending.down] {
                (axis.active, axis.sync_high) = (axis.active * 3 / 4, !axis.sync_high);
            }
        }
    }
}

impl SourceModel for Tfp401 {
    fn pins(&self) -> &'static [&'static str] {
        &["rx_data", "rx_de", "rx_hsync", "rx_vsync", "rx_detect"]
    }

    fn hz(&self) -> u32 {
        self.mode.pixel_hz
    }

    #[inline]
    fn step(&mut self, now: Time, _: Time, pins: &[Pin]) -> bool {
        let ([data, de, hsync, vsync, detect], Some(_)) = (pins, &self.feed) else {
            return true;
        };
        let (across, down, rubbish) = (self.sending.across, self.sending.down, self.random.u32(..));
        let length = across.active.saturating_add_signed(self.length_error);
        let x = self
            .column
            .checked_sub(across.sync + across.back)
            .filter(|x| *x < length);
        let place = x.zip(self.line());
        let is_late = self.column >= across.total() / 2;
        let in_vsync = match self.is_second_field {
            true => self.row + u32::from(is_late) < down.sync,
            false => self.row < down.sync || (self.row == down.total() && is_late),
        };
        let mut levels = [
            place.is_some(),
            (self.column < across.sync) == across.sync_high,
            in_vsync == down.sync_high,
        ];
        data.set(place.map_or(rubbish >> 8, |(x, y)| self.pixel(x, y)));
        if now < self.silent_until {
            levels = [false, hsync.high(), vsync.high()];
        } else if now < self.noise_until {
            levels = [0, 1, 2].map(|bit| rubbish >> bit & 1 == 1);
            data.set(rubbish >> 8);
        }
        [de, hsync, vsync]
            .into_iter()
            .zip(levels)
            .for_each(|(pin, level)| pin.set(level));
        self.still_clocks = match std::mem::replace(&mut self.was_enabled, levels[0]) == levels[0] {
            true => DETECT_CLOCKS.min(self.still_clocks + 1),
            false => 0,
        };
        detect.set(self.still_clocks < DETECT_CLOCKS);
        self.column += 1;
        if self.column >= across.blanking() + length {
            self.end_line();
        }
        true
    }

    fn start(&mut self, feed: Feed) {
        self.feed = Some(feed);
        self.change_mode(self.mode);
    }

    fn suffer(&mut self, now: Time, fault: Fault) {
        match fault {
            Fault::DropBytes(count) => self.length_error = -(count as i32),
            Fault::AddBytes(count) => self.length_error = count as i32,
            Fault::DropLines(count) => self.lines_lost = count,
            Fault::AddLines(count) => self.lines_again = count,
            Fault::OtherStandard(frames) => self.other_frames = frames,
            Fault::Noise(time) => self.noise_until = now + time,
            Fault::SignalLoss(time) => self.silent_until = now + time,
            _ => {}
        }
    }
}
