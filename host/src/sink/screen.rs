//! What monitors and panels share: a mode in registers, and the pixel clock.

use crate::hardware::Hardware;
use crate::{AxisTiming, Bus, Error, VideoMode};
use lartvio_regmap::wait::SCREEN_SETTLING_NS;
use lartvio_regmap::{field, offset};

/// The values of an axis's two registers. The fields of rows lie as those of columns do.
pub fn marks(axis: AxisTiming) -> [u32; 2] {
    let before_sync = axis.active + axis.front - 1;
    [
        field::LAST_PIXEL.put(axis.active - 1) | field::LAST_COLUMN.put(axis.total() - 1),
        field::BEFORE_HSYNC.put(before_sync) | field::LAST_HSYNC.put(before_sync + axis.sync),
    ]
}

/// With the sink's own bits of `SCREEN_MODE`.
pub fn write_mode(hw: &mut Hardware<impl Bus>, mode: VideoMode, options: u32) {
    let ([columns, hsync], [rows, vsync]) = (marks(mode.across), marks(mode.down));
    let lead = hw.features.lead_rows(mode.down.blanking());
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
        hw.bus.write(register, value);
    }
}

/// Writes the mode, and starts its clock.
pub fn prepare(hw: &mut Hardware<impl Bus>, mode: VideoMode, options: u32) -> Result<(), Error> {
    write_mode(hw, mode, options);
    hw.bus.set_pixel_clock(mode.pixel_hz);
    hw.switch(&[field::ENCODER_CLOCK], true)?;
    hw.bus.delay_ns(SCREEN_SETTLING_NS);
    Ok(())
}
