//! The digital sources, each with its pins, registers and timing.

mod axis;
mod bt656;
mod camera;
mod colours;
mod power;
mod rgb;

pub use power::SourcePower;

/// Each part, by its name in [`with_parts`](lartvio_regmap::with_parts).
pub mod parts {
    pub use crate::axis::part as axis_source;
    pub use crate::bt656::{
        part as saa7113, without_lock_pin as adv7180, without_lock_pin as tvp5150,
    };
    pub use crate::camera::{part as ov7660, part as ov7670};
    pub use crate::rgb::part as rgb_source;
}
