//! The OV7670 camera.

pub use super::ov7660::suffers;
use crate::i2c::Slave;
use crate::video::sensor::{Kind, Sensor};
use crate::{Setup, SourceModel};

pub fn fit(setup: &Setup) -> (Box<dyn SourceModel>, Slave) {
    (Sensor::fitted(Kind::Ov7670, setup), Slave::sccb(0x21))
}
