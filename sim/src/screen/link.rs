//! What a screen asks of the receiver behind its pins.

use super::lock::Sample;
use crate::i2c::{Registers, Slave};
use crate::verilator::Pin;
use crate::{Log, Time};
use lartvio_host::VideoMode;
use std::any::Any;

/// The pins that carry the pixels. They come after `pixel_clock_enable` and the socket's.
pub(crate) trait Link: Any {
    /// Before an edge: what they carry, unless they are dead. It adds their bytes to `recording`.
    fn receive(
        &mut self,
        now: Time,
        pins: &[Pin],
        recording: &mut Vec<u8>,
        log: &mut Log,
    ) -> Option<Sample>;

    /// After an edge.
    fn changed(&mut self, _now: Time, _pins: &[Pin], _log: &mut Log) {}

    /// A whole frame has come, with these bytes of R, G and B. It may change them into what is seen.
    fn show(&mut self, _now: Time, _mode: VideoMode, _rgb: &mut [u8], _log: &mut Log) {}

    /// What came before says nothing of what comes next.
    fn forget(&mut self) {}

    /// The pixel clock has been switched off.
    fn switch_off(&mut self) {}

    /// A chip's interface on the core's I2C wires.
    fn i2c(&mut self) -> Option<(&mut Slave, Option<&mut dyn Registers>)> {
        None
    }
}

/// A panel of six bits shows its last level as full scale.
#[inline]
pub(crate) fn widen(rgb: [u8; 3], bits_18: bool) -> [u8; 3] {
    rgb.map(|level| {
        if bits_18 {
            level & 0xFC | level >> 6
        } else {
            level
        }
    })
}
