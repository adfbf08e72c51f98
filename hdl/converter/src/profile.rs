//! A converter's registers and timing at one field rate. The driver's own code makes the registers.

use crate::modes;
use crate::settings::Converter;
use crate::timing::Timing;
use lartvio_host::direct::{set_up_source, Pace, Placing, Sink};
use lartvio_host::*;
use lartvio_regmap::{field, offset, Step};
use std::time::Duration;

/// Offsets and values, in their order.
pub type Writes = Vec<(u32, u32)>;

/// Weights go through a window, so they keep their order and their repeats.
pub fn is_weight((at, _): &(u32, u32)) -> bool {
    *at == offset::WEIGHTS_TABLE || at >> 8 == offset::WEIGHTS >> 8
}

/// What a converter is built around.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub source: SourceKind,
    pub sink: SinkKind,
    pub clock_hz: u32,
    /// What a design with these parts, both scalers and memory says of itself at an offset.
    pub constant_register: &'a dyn Fn(u32) -> u32,
}

struct Recorder<'a> {
    parts: Parts<'a>,
    writes: &'a std::cell::RefCell<Writes>,
}

impl Bus for Recorder<'_> {
    fn read(&mut self, offset: u32) -> u32 {
        (self.parts.constant_register)(offset)
    }

    fn write(&mut self, offset: u32, value: u32) {
        self.writes.borrow_mut().push((offset, value));
    }

    fn delay_ns(&mut self, _: u32) {}

    fn wait_for_interrupt(&mut self, _: Duration) -> bool {
        false
    }

    fn clock_hz(&self) -> u32 {
        self.parts.clock_hz
    }

    fn region(&self) -> &[Segment] {
        &[]
    }

    fn read_memory(&mut self, _: Physical, _: &mut [u8]) {}

    fn write_memory(&mut self, _: Physical, _: &[u8]) {}
}

/// A converter at one field rate.
#[derive(Clone, Debug)]
pub struct Profile {
    /// With the crop and the size of a field filled in.
    pub capture: CaptureFormat,
    /// With the mode and that size.
    pub display: DisplayFormat,
    /// Where a top field or a whole picture lies on the screen.
    pub place: Rect,
    /// The part of a field that it takes.
    pub window: Rect,
    pub fields_a_second: f64,
    pub(crate) chip_settings: Vec<Step>,
    /// All that does not change from field to field.
    pub(crate) writes: Writes,
    /// The rest, for a top field, a bottom one and a whole picture; or for the one kind that there is.
    pub(crate) pictures: Vec<Writes>,
    pub(crate) timing: Timing,
}

/// The screen's rows a second, and the rest of its part of a [`Timing`].
fn screen_timing(display: &DisplayFormat, line_out: u32) -> (f64, Timing) {
    let raster = display.standard.raster();
    let (hz, row_clocks, row_lead, [rows, active_rows, front, lead, least_lead]) =
        match display.mode {
            Some(VideoMode {
                pixel_hz,
                across,
                down,
                ..
            }) => {
                let rows = [
                    down.total(),
                    down.active,
                    down.front,
                    down.sync + down.back,
                    down.sync + 1,
                ];
                (pixel_hz, across.total(), across.sync + across.back, rows)
            }
            None => {
                // Its front gate is first asked at the end of the picture's last line.
                let (rows, active, lead) = (
                    raster.frame_lines / 2,
                    raster.height / 2,
                    raster.lead_lines + 1,
                );
                let blanking = raster.line_clocks - 2 * raster.width;
                (
                    Standard::CLOCK_HZ,
                    raster.line_clocks,
                    blanking - 16,
                    [rows, active, (rows + 1 - active - lead).min(2), lead, 2],
                )
            }
        };
    let share = |clocks: u32| f64::from(clocks) / f64::from(row_clocks);
    let timing = Timing {
        row_clocks,
        row_lead: share(row_lead),
        rows,
        active_rows,
        front,
        lead,
        least_lead,
        line_out: share(line_out),
        ..Default::default()
    };
    (f64::from(hz) / f64::from(row_clocks), timing)
}

impl Profile {
    /// A television source has the settings' crop and size in proportion.
    pub(crate) fn new(
        settings: &Converter,
        parts: Parts<'_>,
        standard: Standard,
    ) -> Result<Self, String> {
        let (mut capture, mut display) = (settings.capture, settings.display);
        let [from, to] = [capture.standard, standard].map(|one| Size::of(one).height);
        let scaled = |lines: u32| {
            if from == to {
                lines
            } else {
                (lines * to / from) & !1
            }
        };
        capture.crop = capture
            .crop
            .map(|Rect { size, x, y }| Rect::new(size.width, scaled(size.height), x, scaled(y)));
        let asked = capture
            .size
            .take()
            .map(|size| Size::new(size.width, scaled(size.height)));
        if let Some(sampling) = capture.sampling.as_mut().filter(|_| from != to) {
            let usual = Sampling::bt601(parts.source, standard);
            (sampling.back_porch, sampling.skip_lines) = (usual.back_porch, usual.skip_lines);
        }
        (capture.standard, display.standard) = (standard, standard);
        let is_television = parts.source.is_decoder() || parts.source.is_analogue();
        let has_fields = is_television || capture.mode.is_some_and(|mode| mode.interlaced);
        capture.format = if parts.source == SourceKind::Rgb {
            Format::Rgb24
        } else {
            Format::Uyvy
        };
        capture.fields = if has_fields {
            Fields::Alternate
        } else {
            Fields::Woven
        };
        (capture.on_damage, capture.matrix) = (OnDamage::Keep, Some(ColourMatrix::Bt601));
        (display.format, display.matrix, display.deinterlace) =
            (capture.format, capture.matrix, Deinterlace::Weave);

        let writes = Default::default();
        let bus = |clock_hz: u32| Recorder {
            parts: Parts { clock_hz, ..parts },
            writes: &writes,
        };
        let explain = |cause: Error| cause.to_string();
        let Pace {
            lines_a_second,
            fields_a_second,
        } = set_up_source(bus(parts.clock_hz), capture, settings.decoder, drop).map_err(explain)?;
        let whole = capture.source_size(parts.source);
        let window = capture.crop.map_or(whole, |crop| crop.size);
        let field = Size::new(window.width, window.height >> u32::from(has_fields));
        if parts.sink == SinkKind::Adv7171 {
            (display.mode, display.enlarge, display.size) =
                (None, Enlarge::None, Size::of(standard));
            capture.size = Some(field);
        } else {
            let mode = display
                .mode
                .unwrap_or(capture.mode.unwrap_or(VideoMode::of(standard)));
            let refused = || {
                format!("no mode like {mode} has the source's {fields_a_second:.2} fields a second")
            };
            display.mode = Some(modes::at_rate(mode, fields_a_second).ok_or_else(refused)?);
            let (wide, high) = display
                .aspect
                .or(capture.mode.map(VideoMode::aspect))
                .unwrap_or((4, 3));
            let side =
                |own: u32, part: u32, all: u32| f64::from(own) * f64::from(part) / f64::from(all);
            let shape =
                side(wide, window.width, whole.width) / side(high, window.height, whole.height);
            // Every usual shape is a whole number of 7,200ths.
            display.aspect = Some(((7_200.0 * shape).round().clamp(1.0, 65_535.0) as u32, 7_200));
            let room = if display.enlarge == Enlarge::Fit {
                display.largest_fit()
            } else {
                display.raster()
            };
            let wanted = asked.map_or(field, |size| {
                Size::new(
                    size.width,
                    size.height >> u32::from(size.height > field.height),
                )
            });
            display.size = Size::new(
                wanted.width.min(room.width & !1),
                wanted.height.min(room.height),
            );
            (capture.size, display.fields) = (Some(display.size), capture.fields);
        }
        let stored = capture.size.unwrap_or(field);

        writes.take();
        let mut chip_settings = Vec::new();
        set_up_source(bus(parts.clock_hz), capture, settings.decoder, |step| {
            chip_settings.push(step)
        })
        .map_err(explain)?;
        // No bus lies between the ring and the screen, so it is given one that is never too slow.
        let mut sink = Sink::new(bus(u32::MAX), display).map_err(explain)?;
        let mut raster = display.mode.unwrap_or(VideoMode::of(standard));
        (raster.down.front, raster.down.back) = (1, 1);
        sink.set_up(raster, settings.backlight, parts.clock_hz);
        let (rows_a_second, screen) = screen_timing(&display, stored.width);
        let line = rows_a_second / lines_a_second;
        let is_bobbed = has_fields && display.mode.is_some();
        let half_line = line / 2.0 * f64::from(u8::from(is_bobbed));
        let kinds: &[Option<u32>] = if is_bobbed {
            &[Some(0), Some(1), None]
        } else {
            &[None]
        };
        let mut fixed = writes.take();
        let (mut pictures, mut placings) = (Vec::<Writes>::new(), Vec::<(Placing, f64)>::new());
        for kind in kinds {
            placings.push((
                sink.write_picture(*kind),
                half_line * f64::from(u8::from(*kind != Some(0))),
            ));
            let (weights, mut job): (Writes, Writes) =
                writes.take().into_iter().partition(is_weight);
            job.push((
                offset::HDMI_CONTENT,
                field::GAME_CONTENT.put((is_bobbed && kind.is_none()).into()),
            ));
            fixed.extend(weights);
            pictures.push(job);
        }
        let mut shared = pictures[0].clone();
        shared.retain(|write| pictures.iter().all(|job| job.contains(write)));
        pictures
            .iter_mut()
            .for_each(|job| job.retain(|write| !shared.contains(write)));
        fixed.extend(shared);

        let corner = capture.crop.map_or((0, 0), |crop| (crop.x, crop.y));
        let line_clocks = capture
            .mode
            .map_or(standard.raster().line_clocks, |mode| mode.across.total());
        let pixel_clocks = capture
            .sampling
            .map_or(2, |sampling| u32::from(sampling.pixel_wait) + 1);
        let span = match capture.mode {
            Some(_) => f64::from(window.width) / f64::from(line_clocks),
            None if is_television => {
                f64::from(window.width * pixel_clocks) / f64::from(line_clocks)
            }
            None => 1.0,
        };
        Ok(Self {
            capture,
            display,
            place: placings[0].0.place,
            window: Rect::new(
                field.width,
                field.height,
                corner.0,
                corner.1 >> u32::from(has_fields),
            ),
            fields_a_second,
            chip_settings,
            writes: fixed,
            pictures,
            timing: Timing {
                period: rows_a_second / fields_a_second,
                period_spread: line / 2.0 * f64::from(u8::from(is_television)),
                half_line,
                lines: stored.height,
                line: line * f64::from(field.height) / f64::from(stored.height),
                line_jitter: line * f64::from(u8::from(field.height != stored.height)),
                line_span: line * span,
                pictures: placings,
                ..screen
            },
        })
    }

    /// The area filter makes its fields smaller.
    pub(crate) fn shrinks(&self) -> bool {
        self.capture.size != Some(self.window.size)
    }
}
