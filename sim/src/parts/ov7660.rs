//! The OV7660 camera.

use crate::i2c::Slave;
use crate::video::sensor::{Kind, Sensor};
use crate::{Fault, Setup, SourceModel};

pub fn fit(setup: &Setup) -> (Box<dyn SourceModel>, Slave) {
    (Sensor::fitted(Kind::Ov7660, setup), Slave::sccb(0x21))
}

pub fn suffers(fault: Fault) -> bool {
    !matches!(
        fault,
        Fault::FlipXy(_) | Fault::DropSync | Fault::RepeatField | Fault::OtherStandard(_)
    )
}
