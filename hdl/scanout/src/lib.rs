//! The sink slot, and the display's logic that serves any sink: the picture's place in its
//! raster, the enlarger, the supply of one that can wait, and the watch on its clock.

mod enlarger;
mod placer;
mod slot;
mod supply;
mod watch;

pub use enlarger::{Enlargement, Enlarger};
pub use placer::{Place, PlaceOf, Placer};
pub use slot::{Progress, Scan, SinkSlot, PICTURE_DELAY};
pub use supply::Supply;
pub use watch::ClockWatch;
