//! The video chips, and the pictures that go through them.

mod adv7171;
mod camera;
mod lines;
mod picture;
mod saa7113;
mod stream;

pub use adv7171::{Adv7171, Shown};
pub use camera::{Camera, Feed};
pub use lines::Lines;
pub use picture::Picture;
pub use saa7113::Saa7113;
