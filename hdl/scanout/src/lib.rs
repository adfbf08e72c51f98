//! The sink slot, and the display's logic that serves any sink: the picture's place in its
//! raster, and the supply of one that can wait.

mod placer;
mod slot;
mod supply;

pub use placer::{Place, PlaceOf, Placer};
pub use slot::{Progress, Scan, SinkSlot, PICTURE_DELAY};
pub use supply::Supply;
