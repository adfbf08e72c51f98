//! A sink for a small RGB panel: its logic, what the driver must know of it, and its model.

mod logic;
mod model;
mod raster;

pub use model::Glass;
pub use raster::PICTURE;
use raster::WITH_BLANKING;

use lartvio_hdl::{Design, Limit, PinTiming, SinkPart, Video};
use lartvio_host::OwnRaster;

const CLOCK_HZ: u32 = 9_000_000;

/// For the driver.
pub const RASTER: OwnRaster = OwnRaster::new(PICTURE, WITH_BLANKING, CLOCK_HZ);

const TIMINGS: &[PinTiming] = &[PinTiming::new(
    &["panel_rgb", "panel_enable", "panel_vsync"],
    Limit::OtherHoldAndSetup(10.0, 10.0),
    "The panel needs 10 ns of setup and of hold.",
)];

/// `lart`, with the panel in place of the TV encoder.
pub fn design() -> Design {
    let video = Video::progressive(PICTURE.width, PICTURE.height, CLOCK_HZ).at_full_rate();
    let mut panel = SinkPart::new("panel", || Box::new(logic::Panel::new()), video);
    (panel.takes_rgb, panel.timings) = (true, TIMINGS);
    let mut design = Design::lart().with_sink(panel);
    design.name = "lart-panel";
    design
}
