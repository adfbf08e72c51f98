//! What can be built.

use crate::controller::Controller;
use crate::{Emitted, Error};
use lartvio_dma_master::{sizing, ChannelOptions, Dma};
use lartvio_primitives::prelude::Block;
use lartvio_regmap::{Format, LART_FAST_HZ};

/// Where pictures come from. The discriminant is what `SOURCE_KIND` reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// BT.656 from an SAA7113.
    Saa7113,
    /// An EL4583 sync separator and a 12-bit ADC.
    Videc,
    /// A 12-bit ADC alone.
    Composite,
    /// An 8-bit camera port, with an OV7660.
    Ov7660,
}

/// How memory and registers are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Memory {
    /// As bus master on LART's SA-1100.
    Lart,
    /// AXI4, with AXI4-Lite for the registers.
    Axi,
}

/// A choice of parts. What it leaves out costs no logic.
///
/// Start from a named design and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The name on the command line.
    pub name: &'static str,
    /// Where pictures come from.
    pub source: Source,
    /// How memory and the registers are reached.
    pub memory: Memory,
    /// Video output as well as input.
    pub display: bool,
    /// Cropping and any scale, not just full and half size. A camera needs it.
    pub any_size: bool,
    /// Spends less logic on the host: capture has one job at a time, so the next must be queued
    /// within vertical blanking, and the job registers read as zero. For capture only, on LART's bus.
    pub lean: bool,
    /// Buffers on scattered pages.
    pub page_tables: bool,
    /// The pixel formats that have logic.
    pub formats: Vec<Format>,
    /// Words in each FIFO: 512, 1,024 or 2,048.
    pub fifo_depth: u32,
    /// Makes the user's own pixel stage, which sees YCbCr after the scaler. It must have the
    /// ports of [`Stage`](lartvio_primitives::prelude::Stage).
    pub stage: Option<fn() -> Box<dyn Block>>,
}

impl Design {
    /// The LartVIO with everything but page tables, for an EP1K100.
    pub fn lart() -> Self {
        Self {
            name: "lart",
            source: Source::Saa7113,
            memory: Memory::Lart,
            display: true,
            any_size: true,
            lean: false,
            page_tables: false,
            formats: Format::ALL
                .iter()
                .copied()
                .filter(|f| !matches!(f, Format::Y16 | Format::Sbggr8))
                .collect(),
            fifo_depth: sizing::design_depth(),
            stage: None,
        }
    }

    /// Capture only, at full and half size, for an EP1K30.
    pub fn lart_mini() -> Self {
        Self {
            name: "lart-mini",
            display: false,
            any_size: false,
            lean: true,
            formats: vec![Format::Rgb24, Format::Uyvy],
            ..Self::lart()
        }
    }

    /// `lart` with page tables.
    pub fn lart_paged() -> Self {
        Self {
            name: "lart-paged",
            page_tables: true,
            ..Self::lart()
        }
    }

    /// `lart` with page tables, for an AXI system.
    pub fn axi() -> Self {
        Self {
            name: "axi",
            memory: Memory::Axi,
            ..Self::lart_paged()
        }
    }

    /// `lart` with another source, and that source's own format.
    pub fn with_source(source: Source) -> Self {
        let (name, own_format) = match source {
            Source::Saa7113 => return Self::lart(),
            Source::Videc => ("videc", Format::Y16),
            Source::Composite => ("composite", Format::Y16),
            Source::Ov7660 => ("ov7660", Format::Sbggr8),
        };
        let mut design = Self {
            name,
            source,
            ..Self::lart()
        };
        design.formats.push(own_format);
        design
    }

    /// Every named design.
    pub fn all() -> Vec<Self> {
        let sources = [Source::Videc, Source::Composite, Source::Ov7660].map(Self::with_source);
        [
            Self::lart(),
            Self::lart_mini(),
            Self::lart_paged(),
            Self::axi(),
        ]
        .into_iter()
        .chain(sources)
        .collect()
    }

    /// The design of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|design| design.name == name)
    }

    /// The fastest bus clock that it is built for.
    pub fn bus_hz(&self) -> u32 {
        match self.memory {
            Memory::Lart => LART_FAST_HZ,
            Memory::Axi => 100_000_000,
        }
    }

    /// The bits of a byte address that it keeps.
    fn address_bits(&self) -> u32 {
        match self.memory {
            // IA27 picks the DRAM bank; the bits above it only say "DRAM".
            Memory::Lart => 28,
            Memory::Axi => 32,
        }
    }

    pub(crate) fn dma(&self, write: bool) -> Dma {
        let options = ChannelOptions {
            write,
            address_bits: self.address_bits(),
            fifo_depth: self.fifo_depth,
            overlap: self.memory != Memory::Lart,
            copies_job: !self.lean,
        };
        Dma::new(options, self.page_tables)
    }

    /// The Verilog, with `root` as its top module.
    pub fn emit(&self, root: &str) -> Result<Emitted, Error> {
        let camera = self.source == Source::Ov7660;
        let cause = if ![512, 1024, 2048].contains(&self.fifo_depth) {
            format!(
                "a FIFO holds 512, 1024 or 2048 words, not {}",
                self.fifo_depth
            )
        } else if self.lean && (self.display || self.memory != Memory::Lart) {
            "a lean design has no display, and needs LART's bus; set `lean` to false".to_owned()
        } else if camera && !self.any_size {
            "a camera has no fields to halve its height by; set `any_size` to true".to_owned()
        } else if self.formats.is_empty() {
            "a design needs a pixel format; add one to `formats`".to_owned()
        } else {
            return lartvio_verilog::emit(root, &Controller::new(self));
        };
        Err(Error {
            block: self.name.to_owned(),
            cause,
        })
    }
}
