//! From a capture format to register values.

use super::signal::Signal;
use super::{CaptureFormat, FieldOrder, Fields, Grid, OnDamage};
use crate::area::{self, Rows};
use crate::channel::{FieldLines, Transfer};
use crate::error::{check_inside, check_multiple, check_range, check_within, need, require};
use crate::hardware::Hardware;
use crate::layout::{check_height, check_width};
use crate::load::{pixels_ns, Load};
use crate::{Bus, ColourMatrix, Error, Format, Layout, Oddities, Rect, Size, SourceKind};
use core::time::Duration;
use lartvio_regmap::limit::{CROP_STEP, MAX_AREA_RATIO, MAX_RATIO, MIN_AREA_WIDTH};
use lartvio_regmap::{field, offset};

/// A format that has been checked, with its defaults filled in.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub asked: CaptureFormat,
    pub layout: Layout,
    pub load: Load,
    pub signal: Signal,
    pub grid: Option<Grid>,

    source: Size,
    crop: Rect,
    /// Lines of a field to choose from, and lines kept of each field.
    window_lines: u32,
    lines: [u32; 2],
}

impl Plan {
    pub fn new(mut asked: CaptureFormat, hw: &Hardware<impl Bus>) -> Result<Self, Error> {
        let (features, kind) = (hw.features, hw.features.source);
        need(kind != SourceKind::Absent, "source to capture from")?;
        require(features.captures(asked.format), Error::Format(asked.format))?;
        let signal = Signal::of(&asked, hw)?;
        asked.mode = kind
            .has_programmable_timing()
            .then(|| asked.mode_or_standard());
        let source = asked.source_size(kind);
        let whole = Rect::new(source.width, source.height, 0, 0);
        let crop = asked.crop.unwrap_or(whole);
        check_inside(crop, source)?;
        check_multiple("the crop's X", crop.x, 2)?;
        check_multiple("the crop's Y", crop.y, 2)?;
        if (asked.own.is_none() && asked.mode.is_none()) || crop != whole {
            check_multiple("the crop's width", crop.size.width, CROP_STEP)?;
        }

        let field_lines = crop.size.height.div_ceil(1 + u32::from(signal.interlaced));
        // In a crop of odd height the bottom field is a line short.
        let shared_lines = crop.size.height / 2;
        if asked.fields == Fields::Alternate {
            need(
                signal.interlaced,
                match kind {
                    _ if kind.is_camera() => "fields: its camera is progressive",
                    _ => "fields: its source is progressive",
                },
            )?;
            let what = "the height of a crop with both fields";
            check_range(what, crop.size.height, 2, source.height)?;
        }
        let max = match asked.fields {
            Fields::Woven => crop.size,
            Fields::Alternate => Size::new(crop.size.width, shared_lines),
        };
        let [across, down] = match features.area_filter {
            // Scaling would mix the colours of a mosaic.
            _ if asked.format == Format::Sbggr8 => [1; 2],
            true if source.width < MIN_AREA_WIDTH => [MAX_AREA_RATIO, 1],
            true => [MAX_AREA_RATIO; 2],
            false => [MAX_RATIO; 2],
        };
        let min = Size::new(max.width.div_ceil(across), max.height.div_ceil(down));
        let size = asked.size.unwrap_or(max);
        check_within(size, min, max)?;
        let simple = crop == whole
            && [source.width, source.width / 2].contains(&size.width)
            && [source.height, source.height / 2].contains(&size.height);
        need(
            features.any_size || simple,
            "cropping, and no sizes but full and half",
        )?;
        check_width(asked.format, size.width)?;
        let lines = match size.height <= field_lines {
            true => [size.height, 0],
            false => [size.height.div_ceil(2), size.height / 2],
        };
        let alike =
            asked.fields == Fields::Alternate || (lines[0] == lines[1] && !features.area_filter);
        check_height(asked.format, size.height, lines[1] > 0)?;
        asked.edges.check()?;
        need(
            asked.statistics.is_none() || features.statistics,
            "statistics",
        )?;
        let grid = asked
            .statistics
            .map(|options| Grid::new(size, asked.format, options));
        let grid = grid.transpose()?;
        let mut layout = Layout::new(size, asked.format);
        let coded = asked.own.map_or(size, |own| own.size);
        layout.matrix = features.capture_side.matrix(asked.matrix, coded)?;
        layout.tail = grid.map_or(0, |grid| grid.bytes());
        (asked.crop, asked.size) = (Some(crop), Some(size));
        Ok(Self {
            asked,
            layout,
            load: Load {
                line_bytes: size.width * asked.format.packed().bytes(),
                beat_bytes: size.width
                    * asked.format.packed().bytes()
                    * u32::from(!asked.format.is_planar()),
                format: asked.format,
                lines: lines[0],
                paged: asked.paged,
                lines_a_second: signal.lines_a_second,
                line_ns: asked.mode.map(|mode| pixels_ns(mode, crop.size.width)),
            },
            signal,
            grid,
            source,
            crop,
            window_lines: if alike { shared_lines } else { field_lines },
            lines,
        })
    }

    /// Of the buffer, if it writes fewer than the layout has.
    pub fn rows(&self) -> Option<u32> {
        Some(self.lines[0] + self.lines[1]).filter(|rows| *rows < self.layout.size.height)
    }

    /// From one buffer to the next.
    pub fn period(&self) -> Duration {
        self.signal.frame_time / (1 + u32::from(self.asked.fields == Fields::Alternate))
    }

    pub fn order(&self, bottom: bool, oddities: Option<Oddities>) -> FieldOrder {
        let one_kind = oddities.is_some_and(|odd| odd.intersects(Oddities::NOT_INTERLACED));
        match (self.lines[1], bottom) {
            _ if !self.signal.interlaced => FieldOrder::Progressive,
            (1.., _) => FieldOrder::TopFirst,
            (0, _) if one_kind => FieldOrder::Progressive,
            (0, false) => FieldOrder::Top,
            (0, true) => FieldOrder::Bottom,
        }
    }

    /// For a frame at this corner of a buffer that has this layout.
    pub fn transfer(&self, layout: Layout, corner: (u32, u32)) -> Transfer {
        Transfer {
            layout,
            format: self.asked.format,
            corner,
            width: self.layout.size.width,
            lines: FieldLines {
                first: [0, 1],
                step: 1 + u32::from(self.lines[1] > 0),
                count: self.lines,
            },
        }
    }

    /// The area filter's registers, for lines that go `from` so many of the logic's pixels `to` so many.
    fn area_registers(&self, from: u32, to: u32) -> [u32; 4] {
        let (lines, height, [rows, second_rows]) =
            (self.window_lines, self.crop.size.height, self.lines);
        let is_short = second_rows > 0 && height % 2 == 1;
        let [top, bottom] = [0, 1].map(|field| match self.asked.fields {
            Fields::Alternate => Rows::within_field(lines, rows, field),
            _ if second_rows > 0 => Rows::within_field(height, rows + second_rows, field),
            // A field at its own size stays as it is.
            _ if self.signal.interlaced && rows < lines => Rows::of_field(height, rows, 0),
            _ => Rows::of_picture(lines, rows),
        });
        let second_surplus =
            lines - u32::from(is_short) - if second_rows > 0 { second_rows } else { rows };
        [
            field::AREA_STEP.put(area::step(from, to))
                | field::AREA_LINEAR.put(top.linear.into())
                | field::AREA_SHORT.put(is_short.into()),
            field::AREA_LINE.put(top.line) | field::AREA_ROW.put(top.row),
            field::AREA_ABOVE0.put(top.above as u32) | field::AREA_ABOVE1.put(bottom.above as u32),
            field::AREA_SURPLUS0.put(lines - rows) | field::AREA_SURPLUS1.put(second_surplus),
        ]
    }

    /// The registers that are the same for every buffer.
    pub fn write(&self, hw: &mut Hardware<impl Bus>) {
        let (asked, crop, source, bus) = (self.asked, self.crop, self.source, &mut hw.bus);
        let Signal {
            wire,
            interlaced,
            lines_525,
            ..
        } = self.signal;
        // The logic takes two bytes of a mosaic as one pixel, and counts lines within a field.
        let across = |pixels: u32| pixels / if wire == Format::Sbggr8 { 2 } else { 1 };
        let down = |lines: u32| lines.div_ceil(1 + u32::from(interlaced));
        let (width, window) = (across(self.layout.size.width), across(crop.size.width));
        let registers = [
            (
                offset::CAPTURE_MODE,
                field::CAPTURE_FORMAT.put(asked.format.code())
                    | field::CAPTURE_CONVERT
                        .put((asked.format.comes_from_rgb() && !wire.is_rgb()).into())
                    | field::CAPTURE_ANY_FIELD.put((asked.fields == Fields::Alternate).into())
                    | field::CAPTURE_TOLERANT.put(asked.tolerant.into())
                    | field::CAPTURE_KEEP.put((asked.on_damage == OnDamage::Keep).into())
                    | field::CAPTURE_BT709.put((self.layout.matrix == ColourMatrix::Bt709).into())
                    | field::SOURCE_525.put(lines_525.into())
                    | field::SOURCE_HALF_LINE.put(asked.standard.raster().line_clocks / 16),
            ),
            (
                offset::CAPTURE_SOURCE,
                field::SOURCE_LAST_PIXEL.put(across(source.width) - 1)
                    | field::SOURCE_LINES.put(down(source.height)),
            ),
            (
                offset::CAPTURE_COLUMNS,
                field::CROP_LEFT.put(across(crop.x))
                    | field::CROP_RIGHT.put(across(crop.x) + window - 1),
            ),
            (
                offset::CAPTURE_ROWS,
                field::CROP_TOP.put(down(crop.y)) | field::CROP_LINES.put(self.window_lines),
            ),
            (
                offset::CAPTURE_SCALE,
                field::SCALE_WIDTH.put(width) | field::SCALE_REMAINDER.put(window % width),
            ),
            (
                offset::CAPTURE_RATIO,
                field::SCALE_WHOLE.put(window / width - 1),
            ),
        ];
        registers
            .into_iter()
            .for_each(|(register, value)| bus.write(register, value));
        if asked.format == Format::Edges {
            bus.write(offset::EDGES, asked.edges.register());
        }
        if let Some((grid, options)) = self.grid.zip(asked.statistics) {
            grid.write(bus, options, wire, self.lines[1] > 0);
        }
        if hw.features.area_filter {
            hw.write_row(offset::AREA_MODE, &self.area_registers(window, width));
        }
        self.signal.write(&asked, hw);
    }
}
