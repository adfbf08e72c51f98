//! Each part's model. [`with_parts`] lists them.
//!
//! A source's file has `fit` and `suffers`; a sink's has `fit`.

use crate::i2c::Slave;
use crate::slots::{Nothing, SinkModel};
use crate::{Fault, Setup};
use lartvio_hdl::{Design, Memory};
use lartvio_regmap::with_parts;

macro_rules! parts {
    (
        sources { $($source:ident $source_code:tt $source_file:ident $source_name:tt $source_about:tt)* }
        sinks { $($sink:ident $sink_code:tt $sink_file:ident $sink_name:tt $sink_about:tt)* }
    ) => {
        $(pub mod $source_file;)*
        $(pub mod $sink_file;)*

        /// The chips of the source of this name, and their I2C interface.
        pub fn source(name: &str, setup: &Setup) -> (Box<dyn crate::SourceModel>, Slave) {
            match name {
                $($source_name => $source_file::fit(setup),)*
                _ => (Box::new(Nothing), Slave::new(0)),
            }
        }

        /// Whether that source's signal can have this fault.
        pub fn suffers(name: &str, fault: Fault) -> bool {
            match name {
                $($source_name => $source_file::suffers(fault),)*
                _ => false,
            }
        }

        /// The model of the sink of this name, off any board. `None` is [`Board::encoder`](crate::Board::encoder).
        pub fn sink(name: &str, setup: &Setup) -> Option<Box<dyn SinkModel>> {
            match name {
                $($sink_name => $sink_file::fit(setup),)*
                _ => Some(Box::new(Nothing)),
            }
        }
    };
}

with_parts!(parts);

impl Fault {
    /// Whether the models of lartvio's own parts can do this to a design.
    pub fn can_happen_to(self, design: &Design) -> bool {
        match self {
            Fault::SlaveError | Fault::DecodeError => design.memory == Memory::Axi,
            Fault::Unplug(_) => design
                .sink
                .is_some_and(|sink| ["dvi", "hdmi"].contains(&sink.name)),
            Fault::EncoderClockStop(_) => design.sink.and_then(|sink| sink.lcd).is_none(),
            Fault::WithholdBus(_) => design.memory != Memory::Absent,
            Fault::Glitch(..) | Fault::Reset(_) => true,
            _ => suffers(design.source_kind().name(), self),
        }
    }
}
