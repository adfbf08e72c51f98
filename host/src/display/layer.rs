//! Keyed video: the display's side of it.

use super::format::ycbcr_of;
use super::{Display, Plan};
use crate::job::{FieldLines, Load, Transfer};
use crate::switches::Engine;
use crate::{Buffer, Bus, ColourMatrix, Error, Format, Lartvio, Layout, Rect};
use core::time::Duration;
use lartvio_regmap::{field, offset, Channel};

/// For the display to take the job that ends the last keyed video.
const RETIRING: Duration = Duration::from_millis(200);

pub(crate) struct Layer {
    buffer: Buffer,
    format: Format,
    matrix: ColourMatrix,
    place: Rect,
    key: [u8; 3],
    /// Once it is not, it waits for the display to let go of its buffer.
    is_live: bool,
}

impl Layer {
    pub fn new(
        buffer: Buffer,
        format: Format,
        matrix: ColourMatrix,
        place: Rect,
        key: [u8; 3],
    ) -> Self {
        Self {
            buffer,
            format,
            matrix,
            place,
            key,
            is_live: true,
        }
    }

    /// The display's format may change under it. It is hidden while it does not fit.
    fn shows_in(&self, plan: &Plan) -> bool {
        self.is_live
            && self.place.check_inside(plan.asked.size).is_ok()
            && self.format.is_rgb() == plan.asked.format.is_rgb()
            && check_matrices(self.format, self.matrix, plan.layout.matrix).is_ok()
    }
}

impl Display {
    /// A picture's load, with that of any video.
    pub(super) fn load_of(&self, plan: &Plan) -> Load {
        match self.layer.as_ref().filter(|layer| layer.shows_in(plan)) {
            Some(layer) => with_video(plan.load(), layer.format, layer.place),
            None => plan.load(),
        }
    }
}

/// Video and the picture around it pass through one converter.
pub(crate) fn check_matrices(
    format: Format,
    video: ColourMatrix,
    picture: ColourMatrix,
) -> Result<(), Error> {
    match format.is_paired() && video != picture {
        true => Err(Error::Overlay(
            "in YCbCr needs one matrix for capture and display; set `matrix` in the formats",
        )),
        false => Ok(()),
    }
}

fn with_video(load: Load, format: Format, place: Rect) -> Load {
    Load {
        line_bytes: load.line_bytes + place.size.width * format.bytes(),
        ..load
    }
}

/// As the core unpacks it from a buffer of this format.
fn key_in(format: Format, matrix: ColourMatrix, [r, g, b]: [u8; 3]) -> [u8; 3] {
    let widened = |level: u8, bits: u32| level >> (8 - bits) << (8 - bits) | level >> bits;
    let [y, cb, cr] = ycbcr_of([r, g, b], matrix);
    match format {
        Format::Rgb565 => [widened(r, 5), widened(g, 6), widened(b, 5)],
        Format::Rgb555 => [r, g, b].map(|level| widened(level, 5)),
        _ if format.is_rgb() => [r, g, b],
        _ if format.is_paired() => [y, cb, cr],
        _ => [y, 128, 128],
    }
}

impl<B: Bus> Lartvio<B> {
    /// Whether video can lie there. It gives what the display would then ask of the bus.
    pub(crate) fn check_layer(
        &mut self,
        format: Format,
        matrix: ColourMatrix,
        place: Rect,
    ) -> Result<Load, Error> {
        if !self.features.key {
            return Err(Error::NotBuilt("key"));
        }
        let plan = self.display.plan.filter(|_| self.display.streaming);
        let plan = plan.ok_or(Error::Overlay("needs the display to be on"))?;
        if !self.features.shows(format) {
            return Err(Error::Format(format));
        }
        if format.is_rgb() != plan.asked.format.is_rgb() {
            return Err(Error::Overlay(
                "needs RGB for both capture and display, or for neither",
            ));
        }
        check_matrices(format, matrix, plan.layout.matrix)?;
        place.check_inside(plan.asked.size)?;
        let is_gone = |device: &mut Self| device.display.layer.is_none().then_some(());
        is_gone(self)
            .or_else(|| self.wait_for(RETIRING, is_gone))
            .ok_or(Error::Timeout("the last keyed video to leave the screen"))?;
        Ok(with_video(plan.load(), format, place))
    }

    pub(crate) fn show_layer(&mut self, layer: Layer) {
        self.display.layer = Some(layer);
        self.refresh();
    }

    /// Takes the video off the screen once its capture has stopped.
    pub(crate) fn retire_layer(&mut self) {
        if self.display.layer.is_some() {
            self.service_display();
        }
    }

    /// Follows capture, and frees the buffer when neither side has it.
    pub(super) fn poll_layer(&mut self) {
        let display = &mut self.display;
        let Some(layer) = display
            .layer
            .as_mut()
            .filter(|_| self.capture.overlay.is_none())
        else {
            return;
        };
        display.stale |= core::mem::take(&mut layer.is_live);
        let is_read = match display.engine {
            Engine::Idle => false,
            Engine::Running => display.stale || display.pending.is_some(),
            Engine::Draining => true,
        };
        if let Some(layer) = display.layer.take_if(|_| !is_read) {
            self.release_buffer(layer.buffer);
        }
    }

    /// Its part of a job in which the picture's fields have these lines, if a picture is shown.
    pub(super) fn write_layer(&mut self, plan: &Plan, picture: Option<FieldLines>) {
        let live = self
            .display
            .layer
            .as_ref()
            .filter(|layer| layer.shows_in(plan));
        let Some((layer, picture)) = live.zip(picture) else {
            return self
                .bus
                .write(Channel::VIDEO.offset(offset::CHANNEL_LINES), 0);
        };
        let (buffer, format, Rect { x, y, size }) =
            (layer.buffer.extent, layer.format, layer.place);
        let [first, second, third] =
            key_in(plan.asked.format, plan.layout.matrix, layer.key).map(u32::from);
        let above = |row: u32, field: usize| {
            let lines = row
                .saturating_sub(picture.first[field])
                .div_ceil(picture.step);
            lines.min(picture.count[field])
        };
        let transfer = Transfer {
            layout: Layout::new(size, format),
            format,
            corner: (0, 0),
            width: size.width,
            lines: FieldLines {
                first: [0, 1]
                    .map(|n| (picture.first[n] + above(y, n) * picture.step).saturating_sub(y)),
                count: [0, 1].map(|n| above(y + size.height, n) - above(y, n)),
                ..picture
            },
        };
        self.write_transfer(Channel::VIDEO, buffer, transfer);
        let columns = field::VIDEO_LEFT.put(x) | field::VIDEO_LAST_PIXEL.put(size.width - 1);
        let rows = field::VIDEO_TOP0.put(above(y, 0)) | field::VIDEO_TOP1.put(above(y, 1));
        let key = field::KEY_Y.put(first)
            | field::KEY_CB.put(second)
            | field::KEY_CR.put(third)
            | field::VIDEO_FORMAT.put(format.code());
        self.write_row(offset::VIDEO_COLUMNS, &[columns, rows, key]);
    }
}
