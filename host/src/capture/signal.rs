//! What each kind of source makes of a format.

use super::{CaptureFormat, SensorClock};
use crate::error::{check_input_mode, check_range, need, require};
use crate::hardware::Hardware;
use crate::{Bus, Error, Format, OwnRaster, Sampling, SourceKind, Standard};
use core::time::Duration;
use lartvio_regmap::chips::analogue::FrontEnd;
use lartvio_regmap::limit::{CAMERA_RATE, LAST_SAMPLE_CLOCK, MAX_PIXEL_WAIT, MAX_SAMPLED_PIXELS};
use lartvio_regmap::{field, offset};

/// What a source sends, for a format.
#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub interlaced: bool,
    /// The first field has a line more, as line 263 of 525.
    pub lines_525: bool,
    /// What its pixels are: `Yuyv` for any YCbCr.
    pub wire: Format,
    pub lines_a_second: u32,
    pub frame_time: Duration,
    /// So many frames in so many seconds.
    pub rate: (u32, u32),
}

impl Signal {
    /// It refuses what only this source cannot do.
    pub fn of(asked: &CaptureFormat, hw: &Hardware<impl Bus>) -> Result<Self, Error> {
        let kind = hw.features.source;
        need(
            asked.sampling.is_none() || kind.is_analogue(),
            "analogue source to set the sampling of",
        )?;
        need(
            asked.own.is_none() || kind == SourceKind::Own,
            "source of the user's own",
        )?;
        need(
            asked.mode.is_none() || kind.has_programmable_timing(),
            "RGB source to set the mode of",
        )?;
        let raster = |hz: u32, line_clocks: u32, frame_clocks: u32, wire: Format| Self {
            interlaced: hw.features.capture_side.interlaced,
            lines_525: false,
            wire,
            lines_a_second: hz / line_clocks,
            frame_time: Duration::from_secs(frame_clocks.into())
                .checked_div(hz)
                .unwrap_or_default(),
            rate: (hz, frame_clocks),
        };
        Ok(match kind {
            _ if kind.is_camera() => {
                let sizes = kind.sensor().map_or(&[][..], |sensor| sensor.resolutions);
                need(
                    sizes.contains(&asked.sensor.resolution),
                    "such size in its camera; take VGA, and scale that",
                )?;
                let clock = SensorClock::for_resolution(hw.bus.clock_hz(), asked.sensor.resolution);
                let wire = asked.sensor.wire_format(asked.format);
                let mut signal = raster(clock.hz, clock.line_clocks, clock.frame_clocks, wire);
                // Whole idle lines bring it only near its rate.
                if clock.hz >= CAMERA_RATE * clock.frame_clocks {
                    signal.rate = (CAMERA_RATE, 1);
                }
                signal
            }
            SourceKind::Own => {
                let OwnRaster {
                    pixel_hz, total, ..
                } = OwnRaster::checked(asked.own, hw.features.capture_side)?;
                raster(
                    pixel_hz,
                    total.width,
                    total.width * total.height,
                    Format::Yuyv,
                )
            }
            _ if kind.has_programmable_timing() => {
                let mode = asked.mode_or_standard();
                check_input_mode(mode)?;
                let why = "this design is built for a slower pixel clock";
                require(
                    mode.pixel_hz <= hw.features.capture_side.max_pixel_hz,
                    Error::Mode { mode, why },
                )?;
                let takes_fields = !mode.interlaced || kind == SourceKind::Rgb;
                need(takes_fields, "RGB source to take an interlaced mode")?;
                let wire =
                    [Format::Yuyv, Format::Rgb24][usize::from(asked.format.comes_from_rgb())];
                Self {
                    interlaced: mode.interlaced,
                    ..raster(
                        mode.pixel_hz,
                        mode.across.total(),
                        mode.frame_clocks(),
                        wire,
                    )
                }
            }
            _ => {
                let is_real = asked.standard != Standard::Miniature;
                need(
                    is_real || !kind.is_analogue(),
                    "miniature raster for its source",
                )?;
                asked
                    .sampling
                    .map_or(Ok(()), |sampling| check_sampling(sampling, kind))?;
                let own = asked.standard.raster();
                let frame_clocks = own.line_clocks * own.frame_lines;
                Self {
                    lines_525: asked.standard == Standard::Ntsc,
                    ..raster(
                        Standard::CLOCK_HZ,
                        own.line_clocks,
                        frame_clocks,
                        Format::Yuyv,
                    )
                }
            }
        })
    }

    /// Fields, or frames, in 1,000 seconds.
    pub fn millihertz(&self) -> u32 {
        let fields = u64::from(self.rate.0) << u32::from(self.interlaced);
        (1_000 * fields / u64::from(self.rate.1).max(1)) as u32
    }

    /// The source's own job registers.
    pub fn write(&self, asked: &CaptureFormat, hw: &mut Hardware<impl Bus>) {
        let (kind, is_rgb) = (hw.features.source, self.wire.is_rgb().into());
        let is_raw = matches!(asked.format, Format::Y16 | Format::Sbggr8);
        let raw = field::SOURCE_RAW.put(is_raw.into());
        let (register, value) = match (kind, asked.own) {
            (_, Some(own)) => (offset::OWN_SOURCE, own.settings),
            _ if kind.is_camera() => {
                let polarities = field::HREF_LOW.put(asked.sensor.href_low.into())
                    | field::VSYNC_LOW.put(asked.sensor.vsync_low.into());
                (
                    offset::SOURCE_MODE,
                    raw | field::SOURCE_RGB565.put(is_rgb) | polarities,
                )
            }
            _ if kind.has_programmable_timing() => (
                offset::SOURCE_MODE,
                field::SOURCE_KEEP_RGB.put(is_rgb)
                    | field::SOURCE_INTERLACED.put(self.interlaced.into()),
            ),
            _ if kind.is_analogue() => {
                write_sampling(asked, hw, is_raw);
                (offset::SOURCE_MODE, raw)
            }
            _ => return,
        };
        hw.bus.write(register, value);
    }
}

fn check_sampling(sampling: Sampling, kind: SourceKind) -> Result<(), Error> {
    let [wait, pixels] = [sampling.pixel_wait.into(), u32::from(sampling.pixels)];
    check_range("the clocks between pixels", wait, 1, MAX_PIXEL_WAIT)?;
    check_range("the pixels a line", pixels, 4, MAX_SAMPLED_PIXELS)?;
    check_range(
        "the gain",
        sampling.gain.into(),
        0,
        FrontEnd::of(kind).most_gain,
    )?;
    let end = u32::from(sampling.back_porch) + pixels * (wait + 1);
    check_range(
        "the clock of a line's last pixel",
        end,
        0,
        LAST_SAMPLE_CLOCK,
    )
}

fn write_sampling(asked: &CaptureFormat, hw: &mut Hardware<impl Bus>, is_raw: bool) {
    let kind = hw.features.source;
    let sampling = asked
        .sampling
        .unwrap_or(Sampling::bt601(kind, asked.standard));
    // Half a code more makes the high byte a rounded one.
    let level_offset = sampling.offset.saturating_add(if is_raw { 0 } else { 128 });
    let timing = field::BACK_PORCH.put(sampling.back_porch.into())
        | field::SKIP_LINES.put(sampling.skip_lines.into())
        | field::PIXEL_WAIT.put(sampling.pixel_wait.into());
    let levels = field::LEVEL_GAIN.put(u32::from(sampling.gain) * FrontEnd::of(kind).gain_step)
        | field::LEVEL_OFFSET.put(level_offset as u32)
        | field::LEVEL_AUTOMATIC.put((sampling.automatic_gain || asked.sampling.is_none()).into());
    hw.bus.write(offset::ANALOGUE_TIMING, timing);
    hw.bus.write(offset::ANALOGUE_LEVELS, levels);
}
