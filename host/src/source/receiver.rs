//! A DVI receiver: its measured raster, and the EDID that the core serves.

use crate::hardware::Hardware;
use crate::streams::{micros, Streams};
use crate::{edid, AxisTiming, Bus, CaptureFormat, Error, SourceKind, VideoMode};
use core::time::Duration;
use lartvio_regmap::edid::SERVED_BYTES;
use lartvio_regmap::wait::PAUSE_STEP_US;
use lartvio_regmap::{field, offset};

pub type Served = [u8; SERVED_BYTES as usize];

/// As the core's RAM is to hold it.
pub fn padded(edid: &[u8]) -> Result<Served, Error> {
    let mut served = [0xFF; SERVED_BYTES as usize];
    crate::error::check_size(SERVED_BYTES, edid.len() as u32)?;
    served[..edid.len()].copy_from_slice(edid);
    Ok(served)
}

/// It never replaces an EDID: the computer would change its mode, and the user's code follow that.
pub fn begin_serving(streams: &mut Streams<impl Bus>, own: Option<Served>) -> Result<(), Error> {
    streams.hw.notice_reset();
    if streams.hw.is_on(field::EDID_SERVE) {
        return Ok(());
    }
    let asked = streams
        .capture
        .format()
        .unwrap_or(CaptureFormat::new(Default::default()));
    let bytes = own.unwrap_or(padded(&edid::write(asked.mode_or_standard())?)?);
    write_edid(&mut streams.hw.bus, &bytes);
    streams.hw.switch(&[field::EDID_SERVE], true)
}

pub fn write_edid(bus: &mut impl Bus, bytes: &Served) {
    for (register, word) in (offset::EDID..).step_by(4).zip(bytes.as_chunks().0) {
        bus.write(register, u32::from_le_bytes(*word));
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

fn read_measures(hw: &mut Hardware<impl Bus>) -> Option<VideoMode> {
    let [frame, line, line_end, lines, lines_end, clocks] =
        core::array::from_fn(|n| hw.bus.read(offset::RECEIVER + 4 * n as u32));
    let across = axis([line, line_end], field::FOUND_HSYNC_HIGH.get(frame) == 1)?;
    let down = axis([lines, lines_end], field::FOUND_VSYNC_HIGH.get(frame) == 1)?;
    let mut mode = VideoMode::new(0, across, down);
    mode.interlaced = field::FOUND_INTERLACED.get(frame) == 1;
    // The half line has been counted as a whole one.
    mode.down.front = down.front.checked_sub(mode.interlaced.into())?;
    let hz = (u64::from(mode.frame_clocks()) * u64::from(hw.bus.clock_hz()))
        .checked_div(clocks.into())?;
    mode.pixel_hz = hz.try_into().ok()?;
    (hw.get(field::MEASURE_COUNT) == field::MEASURE_COUNT.get(frame)).then_some(mode)
}

pub fn last_mode(hw: &mut Hardware<impl Bus>) -> Option<VideoMode> {
    let is_there = hw.features.source == SourceKind::Rgb && hw.has_signal();
    // A frame may end between two reads.
    is_there.then(|| (0..3).find_map(|_| read_measures(hw)))?
}

/// Waits for two frames in a row with the same raster.
pub fn measure(streams: &mut Streams<impl Bus>, timeout: Duration) -> Result<VideoMode, Error> {
    let (mut frame, mut last) = (streams.hw.get(field::MEASURE_COUNT), None::<VideoMode>);
    for _ in 0..=timeout.as_micros() / u128::from(PAUSE_STEP_US) {
        streams.pause(micros(PAUSE_STEP_US));
        if core::mem::replace(&mut frame, streams.hw.get(field::MEASURE_COUNT)) == frame {
            continue;
        }
        let found = last_mode(&mut streams.hw);
        if let Some((old, new)) = core::mem::replace(&mut last, found).zip(found) {
            let is_steady = old.pixel_hz.abs_diff(new.pixel_hz) < new.pixel_hz / 500;
            if is_steady
                && (old.across, old.down, old.interlaced) == (new.across, new.down, new.interlaced)
            {
                return Ok(new);
            }
        }
    }
    Err(match streams.hw.has_signal() {
        true => Error::Timeout("a steady raster"),
        false => Error::NoSignal,
    })
}
