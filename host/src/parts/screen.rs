//! What monitors and panels share: a mode in registers, and the pixel clock.

use super::{Screen, SinkRules};
use crate::{AxisTiming, Bus, DisplayFormat, Error, Lartvio, Size, VideoMode};
use lartvio_regmap::{field, offset};

/// Rows from the first read to the picture. The enlarger needs two lines by then.
const LEAD_ROWS: u32 = 6;
/// Enough of the slowest pixel clock for the logic to copy its settings.
const SETTLING_NS: u32 = 10_000;

pub const RULES: SinkRules = SinkRules {
    screen: |asked, _| {
        let mode = check(asked.mode_or_standard())?;
        Ok(Screen {
            size: Size::of_mode(mode),
            smallest: Size::new(1, 1),
            lines_a_second: mode.pixel_hz / mode.across.total(),
        })
    },
    programmable_timing: true,
    lcd: None,
};

pub fn check(mode: VideoMode) -> Result<VideoMode, Error> {
    mode.objection()
        .map_or(Ok(mode), |why| Err(Error::Mode { mode, why }))
}

/// The values of an axis's two registers. The fields of rows lie as those of columns do.
pub fn marks(axis: AxisTiming) -> [u32; 2] {
    let before_sync = axis.active + axis.front - 1;
    [
        field::LAST_PIXEL.put(axis.active - 1) | field::LAST_COLUMN.put(axis.total() - 1),
        field::BEFORE_HSYNC.put(before_sync) | field::LAST_HSYNC.put(before_sync + axis.sync),
    ]
}

impl<B: Bus> Lartvio<B> {
    /// With the sink's own bits of `SCREEN_MODE`.
    pub(super) fn write_mode(&mut self, mode: VideoMode, options: u32) {
        let ([columns, hsync], [rows, vsync]) = (marks(mode.across), marks(mode.down));
        let lead = LEAD_ROWS.min(mode.down.blanking() - 2);
        let rest = field::BEFORE_FETCH.put(mode.down.total() - 1 - lead)
            | field::HSYNC_HIGH.put(mode.across.sync_high.into())
            | field::VSYNC_HIGH.put(mode.down.sync_high.into());
        for (register, value) in [
            (offset::SCREEN_COLUMNS, columns),
            (offset::SCREEN_HSYNC, hsync),
            (offset::SCREEN_ROWS, rows),
            (offset::SCREEN_VSYNC, vsync),
            (offset::SCREEN_MODE, rest | options),
        ] {
            self.bus.write(register, value);
        }
    }

    /// Writes the mode, and starts its clock.
    pub(super) fn prepare_screen(
        &mut self,
        format: DisplayFormat,
        options: u32,
    ) -> Result<(), Error> {
        let mode = format.mode_or_standard();
        self.write_mode(mode, options);
        self.bus.set_pixel_clock(mode.pixel_hz);
        self.switch(&[field::ENCODER_CLOCK], true)?;
        self.bus.delay_ns(SETTLING_NS);
        Ok(())
    }

    pub(super) fn stop_screen(&mut self) {
        self.switch_off(&[field::DISPLAY_AWAKE, field::ENCODER_CLOCK]);
    }
}
