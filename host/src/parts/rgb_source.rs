//! A DVI receiver: its measured raster, and the EDID that the core serves.

use super::{screen, Signal, SourceChip, SourceRules};
use crate::edid::{self, Edid};
use crate::{AxisTiming, Bus, CaptureFormat, Error, Format, Lartvio, Size, SourceKind, VideoMode};
use core::time::Duration;
use lartvio_regmap::{field, offset};

/// What the core's RAM holds.
const EDID_BYTES: usize = 256;
/// HDMI's shortest hot plug pulse. A computer may ignore a shorter one.
const UNPLUGGED: Duration = Duration::from_millis(100);
const POLL: Duration = Duration::from_micros(100);

/// The user's own EDID.
pub type State = Option<[u8; EDID_BYTES]>;

fn mode_of(asked: &CaptureFormat) -> VideoMode {
    asked.mode.unwrap_or(VideoMode::of(asked.standard))
}

pub const RULES: SourceRules = SourceRules {
    size: |asked| Size::of_mode(mode_of(asked)),
    signal: |asked, _, _| {
        let mode = screen::check(mode_of(asked))?;
        Ok(Signal {
            interlaced: false,
            lines_525: false,
            wire: if asked.format.comes_from_rgb() {
                Format::Rgb24
            } else {
                Format::Yuyv
            },
            lines_a_second: mode.pixel_hz / mode.across.total(),
            frame_time: mode.frame_time(),
            rate: (mode.pixel_hz, mode.frame_clocks()),
        })
    },
    write: |asked, write| {
        write(
            offset::SOURCE_MODE,
            field::SOURCE_KEEP_RGB.put(asked.format.comes_from_rgb().into()),
        )
    },
    ..SourceRules::STANDARD
};

pub fn chip<B: Bus>() -> SourceChip<B> {
    SourceChip {
        prepare: Lartvio::begin_serving,
        trouble: Lartvio::receiver_trouble,
        ..SourceChip::NONE
    }
}

/// From the last clock or line of the pulse, the back porch, the picture and the whole.
fn axis(pairs: [u32; 2], sync_high: bool) -> Option<AxisTiming> {
    let [[sync, back], [picture, last]] = pairs.map(|pair| [pair & 0xFFFF, pair >> 16]);
    let lengths = [
        picture.checked_sub(back)?,
        last.checked_sub(picture)?,
        sync + 1,
        back.checked_sub(sync)?,
    ];
    (lengths[0] > 0).then_some(AxisTiming::new(lengths, sync_high))
}

impl<B: Bus> Lartvio<B> {
    fn check_receiver(&self) -> Result<(), Error> {
        match self.features.source {
            SourceKind::Rgb => Ok(()),
            _ => Err(Error::NotBuilt("RGB source")),
        }
    }

    /// Serves this EDID, of one or two blocks, from now on. If one was being served, hot plug drops
    /// for 100 ms, so that the computer reads again.
    ///
    /// Without this call, the first wake-up serves one for the capture format's mode.
    pub fn serve_edid(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.check_receiver()?;
        let bytes = Edid::parse(bytes)?.bytes();
        let mut own = [0xFF; EDID_BYTES];
        let too_long = Error::BufferTooSmall {
            has: EDID_BYTES as u32,
            needed: bytes.len() as u32,
        };
        own.get_mut(..bytes.len())
            .ok_or(too_long)?
            .copy_from_slice(bytes);
        self.parts.rgb_source = Some(own);
        if self.is_serving() {
            self.switch_off(&[field::EDID_SERVE]);
            self.pause(UNPLUGGED);
        }
        self.begin_serving()
    }

    fn is_serving(&mut self) -> bool {
        self.notice_reset();
        self.switches.is_on(field::EDID_SERVE)
    }

    /// It never replaces an EDID: the computer would change its mode, and the user's code follow that.
    fn begin_serving(&mut self) -> Result<(), Error> {
        if self.is_serving() {
            return Ok(());
        }
        let asked = self
            .capture
            .format()
            .unwrap_or(CaptureFormat::new(Default::default()));
        let mut bytes = [0xFF; EDID_BYTES];
        bytes[..edid::BLOCK_BYTES].copy_from_slice(&edid::write(mode_of(&asked))?);
        let bytes = self.parts.rgb_source.unwrap_or(bytes);
        for (register, word) in (offset::EDID..).step_by(4).zip(bytes.as_chunks().0) {
            self.bus.write(register, u32::from_le_bytes(*word));
        }
        self.switch(&[field::EDID_SERVE], true)
    }

    /// The raster of the RGB source's last frame, unless there is no signal or it makes no sense.
    /// The first frame of a signal is measured wrongly; [`Self::measure_mode`] waits that out.
    pub fn last_measured_mode(&mut self) -> Option<VideoMode> {
        if self.check_receiver().is_err() || !self.has_signal() {
            return None;
        }
        // A frame may end between two reads.
        (0..3).find_map(|_| self.read_measures())
    }

    fn read_measures(&mut self) -> Option<VideoMode> {
        let [frame, line, line_end, lines, lines_end, clocks] =
            core::array::from_fn(|n| self.bus.read(offset::RECEIVER + 4 * n as u32));
        let across = axis([line, line_end], field::FOUND_HSYNC_HIGH.get(frame) == 1)?;
        let down = axis([lines, lines_end], field::FOUND_VSYNC_HIGH.get(frame) == 1)?;
        let pixels = u64::from(across.total() * down.total());
        let hz = (pixels * u64::from(self.bus.clock_hz())).checked_div(clocks.into())?;
        (self.frames_measured() == field::MEASURE_COUNT.get(frame)).then_some(VideoMode::new(
            hz.try_into().ok()?,
            across,
            down,
        ))
    }

    fn frames_measured(&mut self) -> u32 {
        field::MEASURE_COUNT.get(self.bus.read(offset::RECEIVER))
    }

    /// Wakes the RGB source, and waits for two frames in a row with the same raster.
    pub fn measure_mode(&mut self, timeout: Duration) -> Result<VideoMode, Error> {
        self.check_receiver()?;
        self.wake_capture()?;
        let (mut frame, mut last) = (self.frames_measured(), None::<VideoMode>);
        for _ in 0..=timeout.as_nanos() / POLL.as_nanos() {
            self.pause(POLL);
            if core::mem::replace(&mut frame, self.frames_measured()) == frame {
                continue;
            }
            let found = self.last_measured_mode();
            if let Some((old, new)) = core::mem::replace(&mut last, found).zip(found) {
                let is_steady = old.pixel_hz.abs_diff(new.pixel_hz) < new.pixel_hz / 500;
                if is_steady && (old.across, old.down) == (new.across, new.down) {
                    return Ok(new);
                }
            }
        }
        Err(match self.has_signal() {
            true => Error::Timeout("a steady progressive raster"),
            false => Error::NoSignal,
        })
    }

    fn receiver_trouble(&mut self) -> Option<Error> {
        if !self.has_signal() {
            return Some(Error::NoSignal);
        }
        let expected = Size::of_mode(mode_of(&self.capture.format()?));
        let found = Size::of_mode(self.last_measured_mode()?);
        (found != expected).then_some(Error::WrongSize { found, expected })
    }
}
