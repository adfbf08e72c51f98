//! Words to bits. These are modules of their own, outside the core.

mod ddr;
mod ecp5_x2;
mod gearbox;
mod serdes;

use ddr::DdrSerialiser;
use lartvio_primitives::prelude::*;
use lartvio_primitives::vendor::{Ecp5Ddr, GowinLane, Xc7Lane};
use serdes::Serdes;

/// For DVI's or HDMI's three lanes and their clock: two bits on each `bit_clock`, which is five times the pixel clock.
pub fn tmds_serialiser() -> DdrSerialiser<10, 4> {
    DdrSerialiser::new(2, || Slot::with(DdrOut::default()))
}

/// For the LVDS sink's four lanes and its clock: one bit on each `bit_clock`, which is seven times
/// the pixel clock.
pub fn lvds_serialiser() -> DdrSerialiser<7, 5> {
    DdrSerialiser::new(1, || Slot::with(DdrOut::default()))
}

/// The cells that a serialiser of TMDS can be made of. For each, `bit_clock` is five times the pixel clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VendorCells {
    /// The ECP5's ODDRX1F, which every pin has.
    Ecp5,
    /// The ECP5's ODDRX2F, which is faster, at the left and right edges.
    Ecp5X2,
    /// Gowin's OSER10.
    Gowin,
    /// The OSERDESE2 of AMD's 7 series.
    Xc7,
}

impl VendorCells {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Ecp5, Self::Ecp5X2, Self::Gowin, Self::Xc7];

    /// One word, for files and modules.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ecp5 => "ecp5",
            Self::Ecp5X2 => "ecp5_x2",
            Self::Gowin => "gowin",
            Self::Xc7 => "xc7",
        }
    }

    /// The serialiser's root block.
    pub fn serialiser(self) -> Box<dyn Block> {
        match self {
            Self::Ecp5 => Box::new(DdrSerialiser::<10, 4>::new(2, || {
                Slot::with(Ecp5Ddr::default())
            })),
            Self::Ecp5X2 => Box::new(ecp5_x2::Ecp5X2Serialiser::new()),
            Self::Gowin => Box::new(Serdes::new(|| Slot::with(GowinLane::default()))),
            Self::Xc7 => Box::new(Serdes::new(|| Slot::with(Xc7Lane::default()))),
        }
    }
}
