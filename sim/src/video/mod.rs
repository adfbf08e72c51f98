//! The video chips, and the pictures that go through them.

mod adv7171;
mod analogue;
mod camera;
mod composite;
mod lines;
mod ov7660;
mod picture;
mod saa7113;
mod stream;

pub use adv7171::{Adv7171, Shown};
pub use analogue::{Analogue, Separated};
pub use camera::{Camera, Feed};
pub use composite::{Composite, Impairments};
pub use lines::Lines;
pub use ov7660::{CameraPins, Ov7660};
pub use picture::Picture;
pub use saa7113::Saa7113;
