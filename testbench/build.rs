//! Compiles single blocks with Verilator.

#[path = "src/fifo_bench.rs"]
mod fifo_bench;

use fifo_bench::FifoBench;
use lartvio_colorconv::{rgb_to_ycbcr, ycbcr_to_rgb, Packer, Unpacker};
use lartvio_dma_master::AddressGenerator;
use lartvio_hdl::{emit, Error};
use lartvio_primitives::prelude::Fifo;
use lartvio_regmap::Format;

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-changed=src/fifo_bench.rs");
    lartvio_verilate::Build::default()
        .model(emit("ycbcr_to_rgb", &ycbcr_to_rgb())?)
        .model(emit("rgb_to_ycbcr", &rgb_to_ycbcr())?)
        .model(emit("packer", &Packer::new(Format::ALL))?)
        .model(emit("unpacker", &Unpacker::new(Format::ALL))?)
        .model(emit("addresses", &AddressGenerator::new(32))?)
        .model(emit("fifo_8", &FifoBench::new(Fifo::new(8), true))?)
        .model(emit("fifo_512", &FifoBench::new(Fifo::new(512), false))?)
        .model(emit("fifo_lean", &FifoBench::new(Fifo::lean(512), false))?)
        .finish();
    Ok(())
}
